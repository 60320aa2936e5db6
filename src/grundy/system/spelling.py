"""Suggest the name that was meant."""

import difflib
import functools
import inspect
from collections.abc import Callable, Iterable
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def suggestion(name: object, known: Iterable[str]) -> str:
    """Return "; did you mean ...?" for the end of a message, or nothing if no name is close."""
    typed, names = str(name)[:100].lower(), list(known)
    close = difflib.get_close_matches(typed, names, n=1, cutoff=0.7)
    close += [each for each in names if typed in each.split("_")]  # as "time" for "time_limit"
    return f"; did you mean {close[0]!r}?" if close else ""


def suggesting(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Add a suggestion to the `TypeError` for an unknown keyword, as Python does from 3.13."""
    names = frozenset(inspect.signature(function).parameters)

    @functools.wraps(function)
    def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        for name in keywords.keys() - names:
            cause = f"{function.__qualname__}() got an unexpected keyword argument {name!r}"
            raise TypeError(cause + suggestion(name, names))
        return function(*arguments, **keywords)

    return checked
