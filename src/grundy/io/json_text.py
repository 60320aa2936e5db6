"""Parse JSON, and word its errors in one line."""

import json
from typing import Any

from grundy.errors import GrundyError
from grundy.system.limits import MAX_NESTING


def parse_json(text: str | bytes) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise GrundyError(explain_json_error(error)) from None


def explain_json_error(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return f"the JSON nests deeper than the limit of {MAX_NESTING}"
    cause = getattr(error, "msg", None) or getattr(error, "reason", "a number is too long")
    return f"not valid JSON: {cause[0].lower()}{cause[1:]}"
