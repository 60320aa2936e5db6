"""Split what is left of the descent's search into cases, for threads, checkpoints and clusters."""

import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from grundy.core.matrix import members, record_with_sets
from grundy.kernels.arrays import Records, from_columns, to_columns
from grundy.kernels.sets import words_for

ALL_BRANCHES = 2**30
_MOST_SPLITS = 4  # of a case at a time: its deeper parts are too small to be worth handing out

# A frame adds one vertex of `branches` to `chosen`, the class of `color` under the classes `above`.
# `pool` may still join it. Of those above, `needy` are not yet dominated and `twice` are twice.
# `first` is the frame that opened the class.
_FRAME_SETS = "above chosen pool branches needy twice"
_FRAME_NUMBERS = "width color first is_clique is_symmetric"


def frame_type(words: int) -> np.dtype[np.void]:
    return record_with_sets(words, _FRAME_SETS, _FRAME_NUMBERS)


@dataclass(frozen=True, eq=False)
class Case:
    """A part of the search tree: a stack whose frames, from `floor` on, have branches to try.

    Of that frame, it has only the branches up to the vertex `last`.
    """

    frames: Records
    floor: int
    last: int

    def split(self) -> "tuple[Case, Case] | None":
        """Return the case in two halves, or None.

        It is cut at the first frame that has two ways left, since the branches there are the
        largest.
        """
        for depth in range(self.floor, len(self.frames)):
            frame, is_under_way = self.frames[depth], depth + 1 < len(self.frames)
            last = self.last if depth == self.floor else ALL_BRANCHES
            branches = [each for each in members(frame["branches"]).tolist() if each <= last]
            # Of branches that are images of each other only one is taken, so they stay together.
            kept = [] if frame["is_symmetric"] else branches[: len(branches) // 2]
            if branches and (kept or is_under_way):
                given = self.frames[: depth + 1].copy()
                for vertex in kept:
                    for name in ("branches", "pool"):
                        given[name][depth, vertex // 64] &= ~np.uint64(1 << vertex % 64)
                return Case(self.frames, depth, max(kept, default=-1)), Case(given, depth, last)
        return None


class OpenCases:
    """The open cases for one target, in the order of the search. With none left, it is refuted.

    A case stays on the list while it is taken, so one that is lost can never count as closed.
    """

    def __init__(self, cases: list[Case]) -> None:
        self.cases = cases  # replaced and never changed, so that it can be read without the lock
        self._taken: set[Case] = set()
        self._changed = threading.Condition()

    def take(self, preferred: Case | None = None, patience: float = 0) -> Case | None:
        """Return a case that nobody else has, if one turns up within `patience` seconds."""
        with self._changed:
            self._changed.wait_for(lambda: not self.cases or self._free() > 0, patience)
            free = [case for case in self.cases if case not in self._taken]
            if not free:
                return None
            case = preferred if preferred is not None and preferred in free else free[0]
            self._taken.add(case)
            return case

    def hand_back(self, case: Case, rest: Case | None, spare: int = 0) -> Case | None:
        """Replace a case by its unsearched rest, and split that until `spare` cases are free.

        Returns the part that goes on where the case stopped.
        """
        with self._changed:
            parts = [rest] if rest else []
            wanted = min(spare - self._free(), _MOST_SPLITS)
            while 0 < len(parts) <= wanted and (halves := parts[0].split()):
                parts[:1] = halves
            place = self.cases.index(case)
            self.cases = [*self.cases[:place], *parts, *self.cases[place + 1 :]]
            self._taken.remove(case)
            self._changed.notify_all()
            return parts[0] if parts else None

    def _free(self) -> int:
        return len(self.cases) - len(self._taken)


class Targets:
    """The open cases of each target that was begun on a piece."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._by_target: dict[int, OpenCases] = {}

    def of(self, target: int, root: Case) -> OpenCases:
        return self._by_target.setdefault(target, OpenCases([root]))

    def save(self) -> Any:
        return {
            str(target): [[to_columns(case.frames), case.floor, case.last] for case in each.cases]
            for target, each in self._by_target.copy().items()
        }

    def load(self, saved: Any) -> None:
        kind = frame_type(words_for(self._size))
        for target, cases in saved.items():
            self._by_target[int(target)] = OpenCases(
                [Case(from_columns(frames, kind), floor, last) for frames, floor, last in cases]
            )
