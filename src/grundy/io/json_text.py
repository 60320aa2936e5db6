"""Parse JSON, word its errors in one line, and spell labels as it does."""

import json
import numbers
from collections.abc import Hashable
from typing import Any

from grundy.errors import GrundyError, excerpt
from grundy.system.limits import MAX_NESTING


def parse_json(text: str | bytes) -> Any:
    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except GrundyError:
        raise
    except (ValueError, RecursionError) as error:
        raise GrundyError(explain_json_error(error)) from None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object, unless it repeats a key, since a reader would see the other value."""
    document: dict[str, Any] = {}
    for key, value in pairs:
        if key in document:
            raise GrundyError(f"the JSON has the key {excerpt(key)} twice in one object")
        document[key] = value
    return document


def explain_json_error(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return f"the JSON nests deeper than the limit of {MAX_NESTING}"
    cause = getattr(error, "msg", None) or getattr(error, "reason", "a number is too long")
    return f"not valid JSON: {cause[0].lower()}{cause[1:]}"


def stored_label(label: object, depth: int = 0) -> Hashable:
    """Return a label as it comes back from JSON: a number, text, or a tuple of such labels."""
    if isinstance(label, int | str | float):
        return label
    if isinstance(label, numbers.Integral):
        return int(label)
    if isinstance(label, tuple | list):
        if depth == MAX_NESTING:
            raise GrundyError(f"a label nests deeper than the limit of {MAX_NESTING}")
        return tuple(stored_label(part, depth + 1) for part in label)
    return str(label)
