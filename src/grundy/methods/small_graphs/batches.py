"""Compute either number for many small graphs in one call."""

from grundy.kernels.arrays import Flags, Integers, Longs, signed
from grundy.kernels.compiler import kernel
from grundy.methods.small_graphs.connected import connected_number
from grundy.methods.small_graphs.plain import plain_number
from grundy.methods.small_graphs.rows import GAVE_UP
from grundy.methods.small_graphs.workspace import Workspace


@kernel
def fill_plain(
    space: Workspace, rows: Longs, sizes: Integers, is_wanted: Flags, numbers: Integers, work: int
) -> None:
    """Fill `numbers` with Γ, or with GAVE_UP for a graph that takes more than this work."""
    for line in range(len(sizes)):
        if is_wanted[line]:
            numbers[line] = plain_number(space, rows[line, : sizes[line]], work)


@kernel
def fill_connected(
    space: Workspace,
    rows: Longs,
    sizes: Integers,
    is_wanted: Flags,
    numbers: Integers,
    work: int,
    plain: Integers,
) -> None:
    """Fill `numbers` with Γc or GAVE_UP. `plain` has Γ where that is known, and else 0."""
    for line in range(len(sizes)):
        if is_wanted[line] and plain[line] == GAVE_UP:
            numbers[line] = GAVE_UP
        elif is_wanted[line]:
            most = signed(plain[line] or sizes[line])
            numbers[line] = connected_number(space, rows[line, : sizes[line]], most, work)
