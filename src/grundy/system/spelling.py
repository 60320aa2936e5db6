"""Suggest the name that was meant."""

import difflib
from collections.abc import Iterable


def suggestion(name: object, known: Iterable[str]) -> str:
    """Return "; did you mean ...?" for the end of a message, or nothing if no name is close."""
    typed, names = str(name)[:100].lower(), list(known)
    close = difflib.get_close_matches(typed, names, n=1, cutoff=0.7)
    close += [each for each in names if typed in each.split("_")]  # as "time" for "time_limit"
    return f"; did you mean {close[0]!r}?" if close else ""
