"""What goes to a terminal."""

import re
import sys

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def printable(text: object) -> str:
    """Users' text on one line, and unable to steer the terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text))


def can_show_progress() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()
