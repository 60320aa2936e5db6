"""Split a search into numbered cases, which threads take one at a time."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from grundy.core.decomposition.nodes import Piece
from grundy.kernels.arrays import Bytes
from grundy.kernels.compiler import inline

_FREE, _TAKEN, DONE = range(3)
NO_CASE = -1


class Cases:
    """The state of each case, free, taken or done, for each question about a piece."""

    def __init__(self, piece: Piece) -> None:
        self._by_question: dict[tuple[Hashable, ...], Bytes] = {}
        piece.keep("numbered cases", self)

    def of(self, *question: Hashable, count: int) -> Bytes:
        """Return the states of the cases of a question.

        All provers share this table, so a question starts with the name of its search. Checkpoints
        keep it, so a search that changes how it numbers its cases needs a new name.
        """
        return self._by_question.setdefault((*question, count), np.zeros(count, np.uint8))

    def save(self) -> Any:
        questions = self._by_question.copy().items()
        return [[question, np.flatnonzero(cases == DONE).tolist()] for question, cases in questions]

    def load(self, saved: Any) -> None:
        for (*question, count), closed in saved:
            self.of(*question, count=count)[closed] = DONE


@inline
def next_case(cases: Bytes, finished: int) -> int:
    """Mark a case as finished, and return a free one, or else one that is not yet done.

    NO_CASE stands for none, as argument and as result. Two threads may take the same case, which
    only repeats work.
    """
    if finished != NO_CASE:
        cases[finished] = DONE
    for case in range(finished + 1, len(cases)):
        if cases[case] == _FREE:
            cases[case] = _TAKEN
            return case
    for case in range(len(cases)):
        if cases[case] != DONE:
            return case
    return NO_CASE
