"""Tell one revision of a user's function or program from another."""

import hashlib
import inspect
import marshal
import os
import shutil
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

from grundy.errors import GrundyError

_SCRIPTS = ".py .sh .jl .r .jar .js .rb .pl .m .lua .sage .gp .mzn".split()


class Revision(NamedTuple):
    """A digest of a method's code, and the files that must stay as they are while it runs."""

    digest: str = ""
    files: tuple[tuple[str, str], ...] = ()  # the path and the digest of each

    def check_unchanged(self) -> None:
        """Refuse if one of the files was edited. A worker on a cluster need not have them."""
        for path, digest in self.files:
            if _file_digest(path) not in ("", digest):
                raise GrundyError(f"{Path(path).name} was edited while the campaign ran")


def of_program(words: Sequence[str]) -> Revision:
    """Return the revision of the scripts and executables in a command's arguments, or its own."""
    files = [word for word in words[1:] if _is_code(word)]
    if "-m" in words[:-1]:
        files += filter(_is_code, [words[words.index("-m") + 1].replace(".", "/") + ".py"])
    if not files or Path(words[0]).suffix.lower() in _SCRIPTS:
        files += filter(None, [shutil.which(words[0])])
    digests = _with_digests(files)
    return Revision(text_digest("".join(each for _, each in digests)) if files else "", digests)


def _is_code(word: str) -> bool:
    is_executable = os.name == "posix" and os.access(word, os.X_OK)
    return os.path.isfile(word) and (is_executable or Path(word).suffix.lower() in _SCRIPTS)  # noqa: PTH113


def of_function(function: Any) -> Revision:
    """Return the revision of a function, with the user's own code and the constants that it names.

    The rest of its file does not count, so that another method may be added there.
    """
    walk = _Walk()
    walk.add_source(getattr(function, "func", function))  # even if it is installed
    walk.visit(function)
    return Revision(text_digest("\0".join(walk.texts)), _with_digests(walk.files))


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _with_digests(paths: Iterable[str]) -> tuple[tuple[str, str], ...]:
    return tuple((str(Path(path).absolute()), _file_digest(path)) for path in paths)


def _file_digest(path: str) -> str:
    with suppress(OSError), Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


class _Walk:
    """Collects the source and the constants that a function depends on."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.files: dict[str, None] = {}
        self._seen: dict[int, object] = {}  # with the objects, so that no id is used again
        libraries = sysconfig.get_path("stdlib"), site.getusersitepackages()
        self._installed = *libraries, *site.getsitepackages(), str(Path(__file__).parents[2])

    def visit(self, value: Any) -> None:
        if isinstance(value, int | float | str | bytes | None):
            self.texts.append(repr(value))
            return
        if id(value) in self._seen:
            return
        self._seen[id(value)] = value
        for part in self._parts(value):
            self.visit(part)

    def _parts(self, value: Any) -> Iterable[Any]:
        if isinstance(value, list | tuple):
            return value
        if isinstance(value, dict):
            return list(value.items())
        if isinstance(value, partial):
            return value.func, value.args, value.keywords
        if inspect.ismethod(value):
            return value.__func__, value.__self__
        if (wrapped := inspect.getattr_static(value, "__wrapped__", None)) is not None:
            return [wrapped]  # as under Numba's decorators
        if not isinstance(value, FunctionType | type | ModuleType):
            return [type(value), getattr(value, "__dict__", None)] if self._is_own(value) else []
        if not self._is_own(value):
            return []
        self.add_source(value)
        if isinstance(value, FunctionType):
            return [value.__defaults__, value.__kwdefaults__, *_named_by(value)]
        return [member for member in vars(value).values() if callable(member)]

    def _is_own(self, value: Any) -> bool:
        """Return whether an object comes from the user's code, and not from a library."""
        name = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
        if name == "__main__" or name not in sys.modules:
            return True
        path = getattr(sys.modules[name], "__file__", None)
        if not path or path.startswith(self._installed):
            return False
        self.files[path] = None  # each run imports it anew
        return True

    def add_source(self, value: Any) -> None:
        try:
            self.texts.append(inspect.getsource(value))
        except (OSError, TypeError):  # typed at a prompt
            for code in _codes(value.__code__) if isinstance(value, FunctionType) else ():
                constants = [each for each in code.co_consts if not isinstance(each, CodeType)]
                self.texts.append(marshal.dumps((code.co_code, code.co_names, constants), 2).hex())


def _named_by(function: FunctionType) -> Iterator[Any]:
    """Yield the values of the outer and the global variables that a function uses."""
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # it has no value yet
            yield cell.cell_contents
    for code in _codes(function.__code__):
        names = (name for name in code.co_names if not name.startswith("__"))
        yield from (function.__globals__[name] for name in names if name in function.__globals__)


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)
