"""What goes to a terminal."""

import re
import shutil
import sys
import time

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_WIPE = "\r\x1b[K"
_REFRESH_SECONDS = 0.3


def printable(text: object) -> str:
    """Users' text on one line, and unable to steer the terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text))


def can_show_progress() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


class StatusLine:
    """A line on standard error that is overwritten, if that is a terminal. `close` wipes it."""

    def __init__(self, is_wanted: bool) -> None:
        self._is_on, self._is_shown = is_wanted and can_show_progress(), False
        self._started = self._refreshed = time.perf_counter()

    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def show(self, text: str) -> None:
        if self._is_on:
            self._is_shown, width = True, shutil.get_terminal_size().columns
            print(_WIPE + text[: width - 1], end="", file=sys.stderr, flush=True)

    def is_due(self) -> bool:
        """True some times a second."""
        if self._is_on and (now := time.perf_counter()) > self._refreshed + _REFRESH_SECONDS:
            self._refreshed = now
            return True
        return False

    def count(self, number: int, things: str) -> None:
        if self.is_due():
            seconds = self.seconds()
            self.show(f"{number:,} {things} in {seconds:.0f} s, {number / seconds:,.0f} a second")

    def close(self) -> None:
        if self._is_shown:
            self._is_shown = False
            print(_WIPE, end="", file=sys.stderr, flush=True)
