"""Pack as many classes as possible, fractionally, so that each set is hit at most once.

This is the simplex method on a dense tableau, to which sets and classes are added as they are
found. It only proposes prices: no bound rests on its arithmetic.
"""

from typing import NamedTuple

import numpy as np

from grundy.kernels.arrays import Reals, Record, Records, record, record_type, u64
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.rng import Rng, make_rng, random_below
from grundy.kernels.sets import load
from grundy.methods.provers.prices.items import copy_item, hits, make_items
from grundy.methods.provers.shared.slicing import UNKNOWN, YES

ROOM = 640  # for rows, and for columns
PRICE_UNIT = 10_000  # the whole number that stands for 1
_IDLE = 0.1  # an item with more slack than this may be dropped
_ZERO, _LEAST_PIVOT = 1e-7, 1e-6


class Tableau(NamedTuple):
    """A tableau in which row i says: variable i = cells[i, 0] - sum of cells[i, j] * variable j.

    A variable is the amount of a class, or the slack of a set. Row 0 is the objective.
    """

    cells: Reals
    basic: Records  # the item of each row
    nonbasic: Records  # the item of each column
    norms: Reals
    spare: Records
    rng: Rng
    state: Record


def make_tableau() -> Tableau:
    return Tableau(
        cells=np.zeros((ROOM, ROOM)),
        basic=make_items(ROOM),
        nonbasic=make_items(ROOM),
        norms=np.zeros(ROOM),
        spare=make_items(1),
        rng=make_rng(0),
        state=record(record_type("height width work"), height=1, width=1),
    )


@kernel
def add_items(tableau: Tableau, items: Records) -> int:
    """Add the sets as rows and the classes as columns, and return how many were new and fitted."""
    state, count = tableau.state, 0
    for item in items:
        if item.is_class:
            count += _add(tableau, tableau.cells.T, item, tableau.nonbasic, tableau.basic)
        else:
            count += _add(tableau, tableau.cells, item, tableau.basic, tableau.nonbasic)
        state.work += 200 + 10 * (state.height + state.width)
    return count


@routine
def _add(tableau: Tableau, cells: Reals, item: Record, lines: Records, across: Records) -> int:
    """Add an item as the last line of `cells`, which is transposed for a class."""
    state = tableau.state
    count, length = (state.width, state.height) if item.is_class else (state.height, state.width)
    if count == ROOM:
        return 0
    for other in lines[1:count]:
        if other.is_class == item.is_class and load(other.members) == load(item.members):
            return 0
    sign = 1.0 if item.is_class else -1.0
    # A little noise breaks the ties on which the simplex method would stall.
    cells[count, 0] = -sign * (1 + 1e-8 * random_below(tableau.rng, 1000))
    for place in range(1, length):
        is_hit = across[place].is_class != item.is_class and hits(item, across[place])
        cells[count, place] = 1.0 if is_hit else 0.0
    for line in range(1, count):
        if lines[line].is_class != item.is_class and hits(item, lines[line]):
            for place in range(length):
                cells[u64(count), u64(place)] += sign * cells[u64(line), u64(place)]
    copy_item(lines[count], item)
    if item.is_class:
        state.width += 1
    else:
        state.height += 1
    return 1


@kernel
def optimize(tableau: Tableau, last_work: int) -> int:
    """Pivot until the tableau is optimal and return YES, or UNKNOWN if the work is used up."""
    state = tableau.state
    while state.work < last_work:
        row = _most_violated_row(tableau)
        if row:
            column = _column_to_restore(tableau, row)
        else:
            column = _steepest_column(tableau)
            row = _row_that_limits(tableau, column)
        if not (row and column):
            return YES
        _pivot(tableau, row, column)
        state.work += 200 + state.height * (10 + state.width // 2)
    return UNKNOWN


@inline
def _most_violated_row(tableau: Tableau) -> int:
    cells, best, highest = tableau.cells, 0, 0.0
    for row in range(1, tableau.state.height):
        if cells[row, 0] < -_ZERO:
            norm = 1.0
            for cell in cells[row, 1 : tableau.state.width]:
                norm += cell * cell
            if cells[row, 0] ** 2 > highest * norm:
                best, highest = row, cells[row, 0] ** 2 / norm
    return best


@inline
def _steepest_column(tableau: Tableau) -> int:
    cells, norms, best, highest = tableau.cells, tableau.norms, 0, 0.0
    norms[:] = 1
    for row in range(1, tableau.state.height):
        for column in range(tableau.state.width):
            norms[u64(column)] += cells[u64(row), u64(column)] ** 2
    for column in range(1, tableau.state.width):
        if cells[0, column] < -_ZERO and cells[0, column] ** 2 > highest * norms[column]:
            best, highest = column, cells[0, column] ** 2 / norms[column]
    return best


@inline
def _column_to_restore(tableau: Tableau, row: int) -> int:
    cells, best, least = tableau.cells, 0, np.inf
    for column in range(1, tableau.state.width):
        if cells[row, column] < -_LEAST_PIVOT:
            ratio = (max(cells[0, column], 0.0) + 1e-9) / -cells[row, column]
            if ratio < least:
                best, least = column, ratio
    return best


@inline
def _row_that_limits(tableau: Tableau, column: int) -> int:
    cells, best, least = tableau.cells, 0, np.inf
    for row in range(1, tableau.state.height):
        if cells[row, column] > _LEAST_PIVOT:
            ratio = (max(cells[row, 0], 0.0) + 1e-9) / cells[row, column]
            if ratio < least:
                best, least = row, ratio
    return best


@inline
def _pivot(tableau: Tableau, row: int, column: int) -> None:
    cells, width = tableau.cells, tableau.state.width
    pivots, inverse = tableau.norms, 1 / cells[row, column]
    cells[row, column] = 1
    for place in range(width):
        cells[u64(row), u64(place)] *= inverse
        pivots[u64(place)] = cells[u64(row), u64(place)]  # a copy, so that the loop is vectorized
    for other in range(tableau.state.height):
        if other != row:
            factor, cells[other, column] = cells[other, column], 0
            if abs(factor) > 1e-11:
                for place in range(width):
                    cells[u64(other), u64(place)] -= factor * pivots[u64(place)]
    copy_item(tableau.spare[0], tableau.basic[row])
    copy_item(tableau.basic[row], tableau.nonbasic[column])
    copy_item(tableau.nonbasic[column], tableau.spare[0])


@kernel
def drop_idle(tableau: Tableau) -> None:
    """Drop the sets that are far from full, and the classes that cost far too much.

    Sets of one vertex stay, since they keep the program bounded.
    """
    cells, state = tableau.cells, tableau.state
    for row in range(state.height - 1, 0, -1):
        item = tableau.basic[row]
        if not item.is_class and len(load(item.members)) > 1 and cells[row, 0] > _IDLE:
            state.height -= 1
            copy_item(item, tableau.basic[state.height])
            for column in range(state.width):
                cells[row, column] = cells[state.height, column]
    for column in range(state.width - 1, 0, -1):
        if tableau.nonbasic[column].is_class and cells[0, column] > _IDLE:
            state.width -= 1
            copy_item(tableau.nonbasic[column], tableau.nonbasic[state.width])
            for row in range(state.height):
                cells[row, column] = cells[row, state.width]


@kernel
def read_solution(tableau: Tableau, wants_classes: bool, items: Records) -> int:
    """Fill `items` with the classes in use or with the priced sets, and return their number.

    The `price` of a class is its amount.
    """
    state, count = tableau.state, 0
    for index in range(1, state.height if wants_classes else state.width):
        item = tableau.basic[index] if wants_classes else tableau.nonbasic[index]
        value = tableau.cells[index, 0] if wants_classes else tableau.cells[0, index]
        if item.is_class == wants_classes and value * PRICE_UNIT >= 1:
            copy_item(items[count], item)
            items[count].price = int(min(value, 100.0) * PRICE_UNIT + 0.5)
            count += 1
    return count
