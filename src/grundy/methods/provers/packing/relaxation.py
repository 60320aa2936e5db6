"""Solve the packing's linear relaxation by primal-dual steps with restarts (Chambolle and Pock).

The steps only propose prices. Those are rounded to whole numbers and raised until they are
feasible, so the bound is exact although the steps are neither exact nor finished.
"""

import math
from typing import NamedTuple

import numpy as np

from grundy.kernels.arrays import Longs, Reals, longs, signed
from grundy.kernels.compiler import kernel
from grundy.methods.protocol import SLICE_WORK
from grundy.methods.provers.packing.model import CLASS_VALUE, Model

_FIRST_ROUND, _ROUND_GROWTH = 20, 1.15  # steps between two restarts
_MOST_PRICE = 100  # classes; with it, no sum of prices overflows


class _Point(NamedTuple):
    amounts: Reals  # of the columns
    prices: Reals  # of the rows, and last of the cut


class Relaxation:
    def __init__(self, model: Model, size: int) -> None:
        self._model, self._size = model, size
        self._scale = 1 / max(1, np.abs(model.cut).max(initial=0))
        cut = np.abs(model.cut) * self._scale
        self._weights = _Point(
            np.diff(model.starts) + cut,
            np.append(np.bincount(model.rows, minlength=model.row_count), cut.sum()).clip(1),
        )
        self._point = self._zeros()
        self._point.prices[:size] = 0.5
        self._start, self._sums = _Point(*map(np.copy, self._point)), self._zeros()
        self._balance, self._round, self._steps = 10.0, float(_FIRST_ROUND), 0
        self.rounds = 0
        self._total = 2**62  # the lowest sum of feasible prices so far
        self._slacks = longs(len(model.values))

    def _zeros(self) -> _Point:
        return _Point(np.zeros(len(self._model.values)), np.zeros(self._model.row_count + 1))

    @property
    def classes(self) -> int:
        """The most classes that a packing can have."""
        return max(0, min(self._total // CLASS_VALUE, self._size))

    @property
    def bound(self) -> float:
        """The bound before it is rounded down, which shows how fast it falls."""
        return self._total / CLASS_VALUE

    def able_to_reach(self, classes: int) -> Model:
        """Return the model without the sets whose slack alone rules out so many classes."""
        spare = self._total - classes * CLASS_VALUE
        return self._model.restricted(self._slacks <= spare, self._size)

    def improve(self) -> int:
        """Iterate until the next restart, or for about a slice, and return the work done."""
        cost = len(self._model.rows) + 5 * len(self._model.values) + 2 * self._model.row_count
        steps = min(math.ceil(self._round) - self._steps, 1 + SLICE_WORK // cost)
        scale, loads = self._scale, np.zeros_like(self._point.prices)
        _step(
            self._model,
            self._size,
            scale,
            self._weights,
            self._balance,
            self._point,
            self._sums,
            loads,
            steps,
        )
        self._steps += steps
        if self._steps >= self._round:
            self._restart()
        return steps * cost + 100_000

    def _restart(self) -> None:
        """Restart from the round's mean, with step sizes that even out how far both sides move."""
        mean = _Point(*(total / self._steps for total in self._sums))
        self._try_prices(mean.prices)
        self._try_prices(self._point.prices)
        primal, dual = (
            math.sqrt((weights * (now - before) ** 2).sum())
            for weights, now, before in zip(self._weights, mean, self._start, strict=True)
        )
        if min(primal, dual) > 1e-9:
            self._balance = min(max(math.sqrt(self._balance * dual / primal), 1e-3), 1e3)
        self._start, self._point, self._sums = mean, _Point(*map(np.copy, mean)), self._zeros()
        self._round, self._steps = self._round * _ROUND_GROWTH, 0
        self.rounds += 1

    def _try_prices(self, proposed: Reals) -> None:
        """Round these prices to feasible integers, and keep their sum if it is the lowest bound."""
        scaled = np.nan_to_num(proposed).clip(-_MOST_PRICE, _MOST_PRICE) * CLASS_VALUE
        scaled[-1] *= self._scale
        prices, raises, slacks = scaled.astype(np.int64), longs(self._size), self._slacks.copy()
        _repair(self._model, prices, raises, slacks)
        total = int(prices[:-1].sum() + raises.sum())
        if total < self._total:
            self._total, self._slacks = total, slacks


@kernel
def _step(
    model: Model,
    size: int,
    scale: float,
    weights: _Point,
    balance: float,
    point: _Point,
    sums: _Point,
    loads: Reals,
    steps: int,
) -> None:
    amounts, prices, cut_row = point.amounts, point.prices, model.row_count
    for _ in range(steps):
        loads[:] = 0
        for column in range(len(amounts)):
            rows = model.rows[model.starts[column] : model.starts[column + 1]]
            gain = model.values[column] / CLASS_VALUE - scale * model.cut[column] * prices[cut_row]
            for row in rows:
                gain -= prices[row]
            amount = max(0.0, amounts[column] + gain / (balance * weights.amounts[column]))
            ahead, amounts[column] = 2 * amount - amounts[column], amount
            if ahead:
                sums.amounts[column] += amount
                loads[cut_row] += scale * model.cut[column] * ahead
                for row in rows:
                    loads[row] += ahead
        for index in range(len(prices)):
            limit = 0 if index == cut_row else 1
            price = prices[index] + balance * (loads[index] - limit) / weights.prices[index]
            prices[index] = price if index < size else max(0.0, price)
            sums.prices[index] += prices[index]


@kernel
def _repair(model: Model, prices: Longs, raises: Longs, slacks: Longs) -> None:
    """Fill `raises` with increases of the vertices' prices that make the prices feasible.

    They are feasible if no column costs less than its value.

    `slacks` gets what each column then costs beyond its value.
    """
    for column in range(len(slacks)):
        start, width = model.starts[column], signed(model.sizes[column])
        slacks[column] = model.cut[column] * prices[model.row_count] - model.values[column]
        for row in model.rows[start : model.starts[column + 1]]:
            slacks[column] += prices[row]
        for vertex in model.rows[start : start + model.sizes[column]]:
            raises[vertex] = max(raises[vertex], (width - 1 - slacks[column]) // width)
    for column in range(len(slacks)):
        start = model.starts[column]
        for vertex in model.rows[start : start + model.sizes[column]]:
            slacks[column] += raises[vertex]
