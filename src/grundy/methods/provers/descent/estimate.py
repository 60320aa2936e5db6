"""Estimate how long the descent would take for its open cases, from a sample of their nodes.

Of the nodes with one depth and color only some are followed, and stand for those that were dropped
(Purdom, "Tree size by partial backtracking", 1978; Chen, "Heuristic sampling", 1992).
A node weighs less by the chance that the real search finds its like in the table.
"""

import math
from typing import NamedTuple

import numpy as np

from grundy.core.decomposition.nodes import Piece
from grundy.core.matrix import everybody, make_matrix
from grundy.kernels.arrays import Reals, Records
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.rng import Rng, make_rng, random_below
from grundy.methods.protocol import worker_alone
from grundy.methods.provers.descent.case_runner import CaseRunner, make_targets
from grundy.methods.provers.descent.cases import Case
from grundy.methods.provers.descent.lookups import Lookups
from grundy.methods.provers.descent.search import Descent, has_branch, take_branch
from grundy.methods.provers.shared.memo import SharedMemo
from grundy.methods.provers.shared.orbits import UNASKED
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, WANTS_ORBITS, Budget
from grundy.result import OUT_OF_REACH
from grundy.system.clock import clock

# The table hits more often as it fills. At a tenth of a proof, the hits so far promise 1 to 5
# times the work that is left, the most on geometric graphs.
_FULLER_TABLE = 0.5
_GRAIN = 2**30  # of a random fraction
_MOST_SECONDS = 3600 * OUT_OF_REACH


class _Sample(NamedTuple):
    size: float  # the nodes to follow for each depth and color
    expected: Reals  # how many there are, by the earlier samples
    nodes: Reals  # and by this one, so far
    missed: Reals  # the share of lookups, for each depth and number of classes above
    work: Reals  # for each depth
    weights: Reals  # how many nodes the frame of the stack stands for
    rng: Rng


def seconds_left(piece: Piece, effort: float) -> float:
    """Estimate the core seconds until the bound falls by one, or infinity if that fails.

    It takes about `effort` seconds. Samples double in size, and count by their size.
    """
    runner = CaseRunner(piece, SharedMemo(make_matrix(piece.graph)), thread=0)
    cases = piece.shared(make_targets).of(piece.bound, runner.root(piece.bound)).cases
    sampler = _Sampler(runner, piece.shared(Lookups).shares_missed(), effort)
    size, total_size, seconds = 1.0, 0.0, math.inf
    nodes, work = np.zeros((piece.graph.size + 2, piece.bound + 1)), 0.0
    while cases and (sample := sampler.draw(cases, size, nodes)):
        total_size += size
        nodes += (sample.nodes - nodes) * size / total_size
        work += (sample.work.sum() - work) * size / total_size
        seconds = sampler.seconds_for(float(work))
        if seconds >= _MOST_SECONDS or size > nodes.max():
            break
        size *= 2
    return seconds if cases else 0


class _Sampler:
    def __init__(self, runner: CaseRunner, missed: Reals, effort: float) -> None:
        self._missed = missed
        self._runner, self._effort, self._rng = runner, effort, make_rng(0)
        self._budget = Budget(worker_alone(self._rng))
        self._started = clock.now()

    def seconds_for(self, work: float) -> float:
        """Return the seconds that so much work takes at the pace of the samples."""
        return _FULLER_TABLE * work * self._spent() / max(1, int(self._runner.search.state["work"]))

    def _spent(self) -> float:
        return clock.now() - self._started

    def draw(self, cases: list[Case], size: float, expected: Reals) -> _Sample | None:
        """Return a sample, or None if the time is up.

        One that is already out of reach is cut short.
        """
        nodes, (work, weights) = np.zeros_like(expected), np.zeros((2, len(expected)))
        sample = _Sample(size, expected, nodes, self._missed, work, weights, self._rng)
        for case in cases:
            weights[:] = 1
            self._runner.resume(case)
            while self._runner.call(self._budget, _follow, sample) != NO:
                self._budget.is_over()  # begins the next slice; there is nobody to yield to
                if self.seconds_for(work.sum()) >= _MOST_SECONDS:
                    return sample
                if self._spent() > self._effort:
                    return None
        return sample


@kernel
def _follow(search: Descent, sample: _Sample, last_work: int, last_node: int) -> int:
    state, vertices = search.state, everybody(search.matrix)
    while state.depth > state.floor:
        depth = state.depth - 1
        frame, before = search.frames[depth], state.work
        if frame.is_symmetric == UNASKED:
            return WANTS_ORBITS
        if state.work >= last_work or state.nodes >= last_node:
            return UNKNOWN
        if not has_branch(state, frame):
            state.depth -= 1
            continue
        is_open = take_branch(search, frame, vertices) == UNKNOWN
        if is_open and _is_followed(sample, search.frames, depth + 1):
            state.depth += 1
        sample.work[depth] += sample.weights[depth] * (state.work - before)
    return NO


@inline
def _is_followed(sample: _Sample, frames: Records, depth: int) -> bool:
    """Decide at random whether to follow a node.

    One that is followed with probability p weighs 1 / p as much, so the sums are unbiased.
    """
    inherited, color = sample.weights[depth - 1], frames[depth].color
    if frames[depth].first == depth:
        inherited *= sample.missed[depth, frames[0].color - color]
    sample.nodes[depth, color] += inherited
    alike = max(sample.nodes[depth, color], sample.expected[depth, color])
    weight = max(inherited, alike / sample.size)
    sample.weights[depth] = weight
    return bool(random_below(sample.rng, _GRAIN) * weight < _GRAIN * inherited)
