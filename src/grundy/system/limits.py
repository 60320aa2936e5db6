"""Define the limits on inputs and options, and refuse what is beyond them."""

import math
import numbers
from collections.abc import Collection

from grundy.errors import GrundyError, excerpt
from grundy.system.spelling import suggestion

MAX_VERTICES = 100_000_000
MAX_EDGES = 500_000_000
MAX_BYTES = 4 * 2**30
MAX_EXPANSION = 200  # of compressed data, once it has grown to EXPANSION_FROM_BYTES
EXPANSION_FROM_BYTES = 2**27
MAX_COMPRESSION_LAYERS = 3
MAX_NESTING = 100
MAX_ARCHIVE_MEMBERS = 100_000
MAX_CAMPAIGN_RUNS = 2_000_000
MAX_THREADS = 1024
MAX_ITERATIONS = 10**18
MAX_SEED = 2**64 - 1


def check_graph_size(vertices: int, edges: int = 0) -> None:
    """Refuse a graph that is past the limits, before it is built."""
    if vertices > MAX_VERTICES:
        raise GrundyError(f"{vertices:,} vertices are over the limit of {MAX_VERTICES:,}")
    if edges > MAX_EDGES:
        raise GrundyError(f"{edges:,} edges are over the limit of {MAX_EDGES:,}")


def check_number(
    what: str, value: object, low: float, high: float = math.inf, *, whole: bool = False
) -> None:
    """Refuse an option that is not a number from `low` to `high`."""
    kind = numbers.Integral if whole else numbers.Real
    number: float = value  # type: ignore[assignment]
    if isinstance(value, bool) or not isinstance(value, kind) or not low <= number <= high:
        noun = "a whole number" if whole else "a number"
        span = f"of at least {low:,}" if high == math.inf else f"from {low:,} to {high:,}"
        raise GrundyError(f"{what} must be {noun} {span}, not {excerpt(value)}")


def check_choice(what: str, value: object, choices: Collection[str]) -> None:
    """Refuse an option that is none of `choices`."""
    if not isinstance(value, str) or value not in choices:
        cause = f"unknown {what} {excerpt(value)}: choose from {', '.join(choices)}"
        raise GrundyError(cause + suggestion(value, choices))
