"""Run the program, and bring errors, warnings and signals to the user."""

import gc
import inspect
import io
import logging
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from cyclopts import App, CycloptsError, Group, Parameter, UnusedCliTokensError

from grundy.cli import assessing, campaigns, census, files, reports, solving
from grundy.cli.printing import note
from grundy.errors import GrundyError, excerpt, with_place
from grundy.system.files import is_closed_pipe
from grundy.system.machine import available_memory
from grundy.system.spelling import suggestion
from grundy.version import __version__

USAGE_ERROR, INTERRUPTED, PIPE_CLOSED = 2, 130, 141

app = App(
    name="grundy",
    help="How many colors can first-fit be forced to use on this graph?\n\n"
    "For example, to solve a graph, and to read about a command:\n\n"
    "  grundy solve graph.col\n"
    "  grundy solve --help",
    help_format="plaintext",
    version=__version__,
    group_arguments=Group("Arguments", sort_key=-1),
    group_parameters=Group("Options", sort_key=0),
    default_parameter=Parameter(negative=()),
)
_COMMANDS: list[Callable[..., int | None]] = [
    *(
        solving.solve,
        assessing.assess,
        census.census,
        solving.bounds,
        solving.verify,
        files.checker,
    ),
    *(files.convert, files.generate, files.export),
    *(campaigns.bench, reports.report),
    files.compile,
]
for _position, _command in enumerate(_COMMANDS):
    app.command(_command, sort_key=_position)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit status."""
    handler = _Notes()
    logging.getLogger("grundy").addHandler(handler)
    try:
        with warnings.catch_warnings(action="always", category=UserWarning):
            warnings.showwarning = lambda message, *_: note(f"warning: {message}")
            command, bound = _parsed(arguments)
            status = command(*bound.args, **bound.kwargs) or 0
        sys.stdout.flush()
        return int(status)
    except (GrundyError, CycloptsError) as error:
        note(f"error: {' '.join(str(error).splitlines())}")
    except OSError as error:
        if is_closed_pipe(error):
            _discard_output()
            return PIPE_CLOSED
        note(f"error: {error.filename or 'standard output'}: {str(error.strerror).lower()}")
        if error.filename is None:
            _discard_output()
    except MemoryError as error:
        cause = f" ({str(error)[0].lower()}{str(error)[1:]})" if str(error) else ""
        note(f"error: out of memory{cause}, with {available_memory() / 1e9:,.1f} GB free")
    except KeyboardInterrupt:
        note("interrupted")
        return INTERRUPTED
    except Exception as error:  # Python would exit with 1, which means "over budget"
        note(f"error: unforeseen {with_place(error)}")
    finally:
        logging.getLogger("grundy").removeHandler(handler)
    return USAGE_ERROR


def _parsed(arguments: Sequence[str]) -> tuple[Callable[..., Any], inspect.BoundArguments]:
    """Return the command and its arguments, and name an unknown option.

    Cyclopts would take that for a file, since a file's name may start with a hyphen.
    """
    try:
        command, bound, _ = app.parse_args(arguments, print_error=False, exit_on_error=False)
    except UnusedCliTokensError:
        _check_options(arguments[0], arguments[1:])
        raise
    words = (each for each in bound.arguments.get("graphs", ()) if not os.path.exists(each))  # noqa: PTH110
    _check_options(arguments[0] if arguments else "", words)
    return command, bound


def _check_options(name: str, words: Iterable[str]) -> None:
    for option in (word.partition("=")[0] for word in words if re.match("--?[a-zA-Z]", word)):
        known = [n for argument in app[name].assemble_argument_collection() for n in argument.names]
        if option not in known:
            cause = f"{name} has no option {excerpt(option)}"
            raise GrundyError(cause + suggestion(option, known)) from None


def _discard_output() -> None:
    """Drop output that cannot be written. Python would try again at exit, and print a traceback."""
    with suppress(OSError):
        try:
            sys.stdout.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main() -> NoReturn:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write redirected text in a code page that lacks most letters.
            is_legacy = os.name == "nt" and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_legacy else None, errors="backslashreplace")
    status = run(sys.argv[1:])
    if any(thread.name == "grundy" for thread in threading.enumerate()):
        # A solver or the compiler has not stopped, and would crash as Python shuts down around it.
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)
    gc.freeze()  # spares a last collection of Numba's many objects, a tenth of a short solve
    sys.exit(status)
