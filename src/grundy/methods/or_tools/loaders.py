"""Load a function in the process of OR-Tools, so that the parent need not import it."""

from grundy.methods.or_tools.server import Solve


def load_packing() -> Solve:
    from grundy.methods.or_tools.packing import solve

    return solve
