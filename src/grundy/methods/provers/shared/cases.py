"""A search in parts, its cases, which threads take one at a time."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from grundy.core.decomposition.nodes import Piece
from grundy.kernels.arrays import Bytes
from grundy.kernels.compiler import inline

_FREE, _TAKEN, DONE = range(3)
NO_CASE = -1


class Cases:
    """For each question about a piece, which cases of its search are free, taken or done."""

    def __init__(self, piece: Piece) -> None:
        self._by_question: dict[tuple[Hashable, ...], Bytes] = {}
        piece.keep("numbered cases", self)

    def of(self, *question: Hashable, count: int) -> Bytes:
        """All provers share this table, so a question starts with the name of its search.

        Checkpoints keep it: a search that comes to number its cases otherwise needs a new name.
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
    """After the one just finished, a case that is free, or else one that is not done.

    NO_CASE stands for none, both ways. Two threads may take the same one, which only repeats work.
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
