"""Show text and progress on a terminal or in a notebook."""

import re
import shutil
import sys
import time

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_BAR_WIDTH = 10
_REFRESH_SECONDS = 0.2


def printable(text: object) -> str:
    """Return users' text on one line, with its control characters escaped."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text))


def can_show_progress() -> bool:
    """Return whether standard error can overwrite a line, as terminals and notebooks can."""
    return sys.stderr is not None and (_is_notebook() or sys.stderr.isatty())


def _is_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


def progress_bar(share: float) -> str:
    """Return a bar such as "[###-------]" for the share of the work that is done."""
    filled = round(_BAR_WIDTH * min(share, 1))
    return f"[{'#' * filled}{'-' * (_BAR_WIDTH - filled)}]"


class StatusLine:
    """A line on standard error that each `show` overwrites, and that `close` wipes.

    Nothing is shown unless it is wanted, and standard error is a terminal or a notebook.
    """

    _shown_width = 0  # all instances write to the same line

    def __init__(self, is_wanted: bool) -> None:
        self.is_on = is_wanted and can_show_progress()
        self._started = self._refreshed = time.perf_counter()

    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def show(self, text: str) -> None:
        if self.is_on:
            if not _is_notebook():  # a line that wraps could not be overwritten
                text = text[: shutil.get_terminal_size().columns - 1]
            # Notebooks do not know the escape sequence that clears a line.
            print("\r" + text.ljust(StatusLine._shown_width), end="", file=sys.stderr, flush=True)
            StatusLine._shown_width = len(text)

    def is_due(self) -> bool:
        """Return True a few times a second, so that the caller need not build each text."""
        if self.is_on and (now := time.perf_counter()) > self._refreshed + _REFRESH_SECONDS:
            self._refreshed = now
            return True
        return False

    def count(self, number: int, things: str) -> None:
        """Show how many things are done, and how fast."""
        if self.is_due():
            seconds = self.seconds()
            self.show(f"{number:,} {things} in {seconds:.0f} s, {number / seconds:,.0f} a second")

    @staticmethod
    def close() -> None:
        """Wipe the line, so that other output can take its place. A later `show` brings it back."""
        if StatusLine._shown_width:
            print(f"\r{' ' * StatusLine._shown_width}\r", end="", file=sys.stderr, flush=True)
            StatusLine._shown_width = 0
