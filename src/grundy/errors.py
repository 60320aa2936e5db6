"""Define the package's errors and warnings, and helpers that word them."""

import importlib.util
import inspect
import logging
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any


class GrundyError(ValueError):
    """Bad input or usage. The message is one line that names the cause.

    >>> import grundy
    >>> grundy.solve([(1, 2)], time_limit=-1)
    Traceback (most recent call last):
    grundy.errors.GrundyError: the time limit must be a number of at least 0, not -1
    """


class NotProvedError(GrundyError):
    """`grundy_number` ran out of time; `result` holds the best order and bound so far.

    >>> import grundy
    >>> try:
    ...     grundy.grundy_number(grundy.generate("random", 200, 0.5), time_limit=0)
    ... except grundy.NotProvedError as error:
    ...     error.result.optimal
    False
    """

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class InvalidSolutionError(GrundyError):
    """An order that does not fit its graph, or a result that claims what its order does not show.

    >>> import grundy
    >>> grundy.verify([(1, 2), (2, 3)], [1, 2])
    Traceback (most recent call last):
    grundy.errors.InvalidSolutionError: vertex 3 is missing from the order
    """


class GraphWarning(UserWarning):
    """A graph was read or written, but part of it was dropped or may be lost to other tools.

    >>> import grundy, warnings
    >>> with warnings.catch_warnings(action="ignore", category=grundy.GraphWarning):
    ...     grundy.solve([(1, 1), (1, 2)]).num_colors
    2
    """


_held: ContextVar[list[str] | None] = ContextVar("held", default=None)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect this thread's warnings about graphs, for a reading that may be thrown away."""
    remarks: list[str] = []
    token = _held.set(remarks)
    try:
        yield remarks
    finally:
        _held.reset(token)


def warn(remark: str, category: type[Warning] = GraphWarning) -> None:
    """Warn, in the name of the first caller outside this package."""
    if category is GraphWarning and (held := _held.get()) is not None:
        held.append(remark)
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("grundy."):
        frame, level = frame.f_back, level + 1
    warnings.warn(remark, category, stacklevel=level)


@cache
def note_once(remark: str) -> None:
    """Log a remark, but only once in each process."""
    logging.getLogger("grundy").warning(remark)


def require_extra(module: str, extra: str, purpose: str) -> None:
    """Refuse with the install command unless the optional `module` is present."""
    if importlib.util.find_spec(module) is None:
        raise GrundyError(
            f'{purpose} needs the extra "{extra}": '
            f'run pip install ".[{extra}]" in grundy\'s source folder, or pip install {module}'
        )


def excerpt(value: object, length: int = 40) -> str:
    """Return a value as a message quotes it: short, and on one line."""
    try:
        text = repr(value)
    except ValueError:  # an integer with more digits than Python will print
        return "a huge number"
    return text if len(text) <= length else f"{text[:length]}..."


def with_place(error: Exception) -> str:
    """Return an unforeseen error on one line, with the file and the line that raised it."""
    place = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{Path(place.filename).name}, line {place.lineno}"
    return f"{type(error).__name__}: {' '.join(str(error).split())} ({where})"


def counted(number: int, singular: str, plural: str = "") -> str:
    """Return a number with its noun, as in "1 edge" and "1,200 edges"."""
    noun = singular if number == 1 else plural or f"{singular}s"
    return f"{number:,} {noun}"
