"""Turn a user's function or command into a method that can be sent to a worker."""

import importlib
import inspect
import os
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from grundy.campaign.user_methods import revisions
from grundy.campaign.user_methods.parameters import parameters_of_function, parameters_of_program
from grundy.errors import GrundyError, excerpt
from grundy.methods import METHODS

_NAME = re.compile(r"\w[\w.+-]{0,59}")


class UserMethod(NamedTuple):
    name: str
    words: tuple[str, ...] = ()  # of a program
    # Of a function: where it is imported from, and for a worker without its file, its pickle.
    reference: str = ""
    search_path: tuple[str, ...] = ()
    pickled: bytes = b""
    definition: str = ""  # stored with its runs: the command, or a digest of the function
    revision: revisions.Revision = revisions.Revision()
    parameters: tuple[str, ...] = ()  # that a grid may set


def sort_methods(methods: Iterable[Any], programs: Any) -> tuple[list[Any], dict[str, UserMethod]]:
    """Return the names of all methods, and the user's own among them by name."""
    if not isinstance(programs, Mapping):
        raise GrundyError("the programs must map each name to its command")
    names, user_methods = [], dict[str, UserMethod]()
    for method in [*methods, *(_program(*item) for item in programs.items())]:
        if callable(method):
            method = _from_callable(method)
        elif isinstance(method, str) and ":" in method:
            method = _from_reference(method)
        if isinstance(method, UserMethod):
            if method.name in METHODS or user_methods.setdefault(method.name, method) != method:
                raise GrundyError(f"two methods are named {excerpt(method.name)}")
            method = method.name
        if method not in names:
            names.append(method)
    return names, user_methods


def _program(name: object, command: Any) -> UserMethod:
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise GrundyError(f"a program's name has letters, digits and _.+-, not {excerpt(name)}")
    try:
        words = split_command(command) if isinstance(command, str) else [*map(str, command)]
    except (ValueError, TypeError) as error:
        raise GrundyError(f"the command of {name}: {str(error).lower()}") from None
    if not words:
        raise GrundyError(f"the command of {name} is empty")
    if shell := {"|", "<", ">", ">>", "2>", "&&", ";"}.intersection(words):
        cause = f"runs without a shell, so {excerpt(shell.pop())} means nothing: use a script"
        raise GrundyError(f"the command of {name} {cause}")
    return UserMethod(
        name,
        tuple(words),
        definition=shlex.join(words),
        revision=revisions.of_program(words),
        parameters=parameters_of_program(words),
    )


def split_command(command: str, is_windows: bool = os.name == "nt") -> list[str]:
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if is_windows:  # where backslashes and apostrophes are letters of a path
        lexer.escape, lexer.quotes = "", '"'
    return list(lexer)


def _digest(function: Any) -> str:
    """Return a hash of a function's source and bound arguments, but not of what it calls."""
    source = ""
    with suppress(OSError, TypeError):
        source = inspect.getsource(getattr(function, "func", function))
    if isinstance(function, partial):
        source += re.sub(r" at 0x\w+", "", repr((function.args, function.keywords)))
    return revisions.text_digest(source)


def _search_path() -> tuple[str, ...]:
    return (*map(os.path.abspath, sys.path), os.path.abspath(""))  # noqa: PTH100


def load_function(reference: str) -> Callable[..., Any]:
    module, _, name = reference.partition(":")
    function: Any = importlib.import_module(module.removesuffix(".py"))
    for part in name.split("."):
        function = getattr(function, part)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    return function  # type: ignore[no-any-return]


def _from_reference(reference: str) -> UserMethod:
    import cloudpickle

    path, sys.path[:] = sys.path.copy(), _search_path()
    try:
        importlib.invalidate_caches()
        function = load_function(reference)
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}"
        raise GrundyError(f"the method {excerpt(reference)} cannot be loaded: {cause}") from None
    finally:
        sys.path[:] = path
    pickled = b""
    with suppress(Exception):  # then a worker must have the module
        cloudpickle.register_pickle_by_value(module := sys.modules[function.__module__])
        try:
            pickled = cloudpickle.dumps(function)
        finally:
            cloudpickle.unregister_pickle_by_value(module)
    return UserMethod(
        reference,
        reference=reference,
        search_path=_search_path(),
        pickled=pickled,
        definition=_digest(function),
        revision=revisions.of_function(function),
        parameters=parameters_of_function(function),
    )


def _from_callable(function: Any) -> UserMethod:
    import cloudpickle

    named = getattr(function, "func", function)  # of a partial
    name = getattr(named, "__name__", type(named).__name__).strip("<>")
    try:
        return UserMethod(
            name,
            search_path=_search_path(),
            pickled=cloudpickle.dumps(function),
            definition=_digest(function),
            revision=revisions.of_function(function),
            parameters=parameters_of_function(function),
        )
    except Exception as error:
        raise GrundyError(f"the method {name} cannot be sent to a process: {error}") from None
