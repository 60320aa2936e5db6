"""What people call the two columns of an edge list."""

import re

_NOUN = "(node|vertex|id|name|label|index|character|user|protein|gene|airport)"
_SURE = "source|src|from|origin|sender", "target|tgt|dst|dest|destination|to|receiver|recipient"
_LIKELY = "start|head|tail|parent|left|first", "end|head|tail|child|right|second"
_PATTERNS = [
    *([f"{_NOUN}*({words}){_NOUN}*" for words in pair] for pair in (_SURE, _LIKELY)),
    *([f"({_NOUN}+|[vn]){mark}" for mark in pair] for pair in ("12", "01", "ab", "uv", "ij")),
    ["u", "v"],
    ["i", "j"],
]


def named_columns(cells: list[str]) -> tuple[int, int, bool] | None:
    """The columns of the two ends if this row names them, and whether that is beyond doubt."""
    names = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
    for patterns in _PATTERNS:
        sources, targets = (
            [column for column, name in enumerate(names) if re.fullmatch(pattern, name)]
            for pattern in patterns
        )
        if sources and (others := [column for column in targets if column != sources[0]]):
            return sources[0], others[0], patterns is _PATTERNS[0]
    return None
