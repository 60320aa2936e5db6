"""Match the grid of a campaign with the parameters of users' functions and programs."""

import inspect
import math
import numbers
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from grundy.errors import GrundyError, excerpt, warn
from grundy.system.spelling import suggestion

PLACEHOLDERS = "graph", "seed", "time_limit", "problem"
KEYWORDS = "connected", "seed", "time_limit"  # that every function gets
ANY = "**"  # among the parameters of a function that takes any keyword
_BRACES = re.compile(r"\{([\w-]+)\}")


def parameters_of_function(function: Any) -> tuple[str, ...]:
    """Return the keywords that a function takes, beyond the graph and those that it always gets."""
    try:
        _, *parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # it has no signature, or no place for the graph
        return ()
    names = []
    for each in parameters:
        if each.kind == each.VAR_KEYWORD:
            names.append(ANY)
        elif each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            names.append(each.name)
    return tuple(name for name in names if name not in KEYWORDS)


def parameters_of_program(words: Iterable[str]) -> tuple[str, ...]:
    """Return the names that a command has in braces, beyond those that are always filled in."""
    names = (name.replace("-", "_") for word in words for name in _BRACES.findall(word))
    return tuple(name for name in dict.fromkeys(names) if name not in PLACEHOLDERS)


def filled(word: str, values: Mapping[str, Any]) -> str:
    """Return a word of a command with each known name in braces replaced by its value."""
    return _BRACES.sub(lambda found: str(values.get(found[1].replace("-", "_"), found[0])), word)


def check_placeholders(program: str, parameters: Iterable[str], grid: Collection[str]) -> None:
    """Refuse a misspelled placeholder, and warn of other braces, which may be the program's."""
    known = [*PLACEHOLDERS, *grid]
    for name in parameters:
        if name in known:
            continue
        cause = f"the command of {program} has the unknown placeholder {{{name}}}"
        if hint := suggestion(name, known):
            raise GrundyError(cause + hint)
        listed = ", ".join(f"{{{each}}}" for each in PLACEHOLDERS)
        remark = f"which is passed on as it stands; there are {listed} and the names of the grid"
        warn(f"{cause}, {remark}", UserWarning)


def storable(name: str, value: object) -> int | float | str | None:
    """Return the value of a parameter as a run's file holds it, or refuse it."""
    if isinstance(value, bool | str | None):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    raise GrundyError(f"the parameter {name} must be a finite number or text, not {excerpt(value)}")
