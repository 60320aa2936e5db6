"""Choose the width and the style of each beam. On some graphs widening pays, on others not."""

import numpy as np

from grundy.methods.protocol import Task
from grundy.methods.search.beam import MAX_WIDTH, Style

_STYLES = [
    Style(bias=1, discount=0.5, fine=0.6),
    Style(bias=2, discount=0.5, fine=0.6),
    Style(bias=1, discount=0.5, fine=0.35),
    Style(bias=3, discount=0.4, fine=0.5),
]
STYLE_COUNT = len(_STYLES)
_FIRST_BEAM = 2e6  # width times n², which takes about a slice
_FIRST_WIDENING, _FIRST_WIDEST = 36, 500
_WIDENING = 3
_CREEPING = 50  # beams, in which the widths double when widening has ceased to pay
_CLEARLY = 1.03  # better than the favorite style


class Widths:
    """Widens the beams of one thread for as long as that gives more colors."""

    def __init__(self, size: int, task: Task, random: np.random.Generator) -> None:
        self._task, self._random = task, random
        self._widest = min(MAX_WIDTH, 2**27 // size)
        self.best = self._drawn = max(2, round(_FIRST_BEAM / size**2)), _STYLES[0]
        self.value = self._count = 0
        self.is_widening = True
        self._started = self._seconds_per_width = 0.0

    @property
    def _is_starting(self) -> bool:
        """Whether the first beams are still trying each style."""
        return self._count < len(_STYLES)

    def draw(self) -> tuple[int, Style]:
        (width, style), draw = self.best, self._random.random
        if self._is_starting:
            factor, style = 1.0, _STYLES[self._count]
        elif self._count == STYLE_COUNT:
            factor = max(1, min(_FIRST_WIDENING, _FIRST_WIDEST / width))
        elif self.is_widening:
            factor = _WIDENING
        else:
            factor = (1 + self._count / _CREEPING) / _WIDENING ** (2 * draw())
            if draw() < 0.5:
                style = _STYLES[self._count % len(_STYLES)]
        self._drawn = max(1, int(min(self._in_time(width * factor), self._widest))), style
        self._started = self._task.seconds()
        return self._drawn

    def _in_time(self, width: float) -> float:
        """Return this width, or near the end of the run the widest that can still be finished."""
        if self._task.is_repeatable or self._is_starting:
            return width
        room = self._room()
        # If the next wider one would not end in time, this one takes what is left.
        wanted = 2.5 * width if self.is_widening else width
        return room if room < wanted else width

    def has_time_to_widen(self) -> bool:
        """Return whether a beam that is wider than the best so far can still be finished."""
        return self._task.is_repeatable or self._room() > self.best[0]

    def _room(self) -> float:
        """Return the width of a beam that would take most of the time that is left."""
        return 0.8 * self._task.seconds_left() / max(self._seconds_per_width, 1e-9)

    def note(self, value: int) -> None:
        """Take in the number of colors of the beam that was drawn last."""
        width, style = self._drawn
        if width >= self.best[0]:
            self._seconds_per_width = (self._task.seconds() - self._started) / width
        is_better = value > self.value * (1 if style == self.best[1] else _CLEARLY)
        if is_better or self._count == STYLE_COUNT:
            self.best, self.value = (max(width, self.best[0]), style), max(value, self.value)
        self.is_widening = is_better or self._is_starting
        self._count += 1
