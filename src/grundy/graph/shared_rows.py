"""Build the graph of the columns that share a row, or refuse it if it would not fit."""

from grundy.core.adjacency import Adjacency
from grundy.core.patterns import column_graph, count_conflicts
from grundy.errors import GrundyError, excerpt
from grundy.io.sources.raw_graph import SharedRows
from grundy.kernels.arrays import Indices
from grundy.system.limits import MAX_EDGES
from grundy.system.machine import available_memory

_BYTES_PER_EDGE = 32  # the graph takes 8, and anything that is done with it at least 24


def conflict_graph(shared: SharedRows, source: str) -> tuple[Adjacency, Indices]:
    """Return the graph of the columns that share a row, and the clique of the longest row."""
    pattern = shared.pattern
    most_edges = int(min(MAX_EDGES, available_memory() // _BYTES_PER_EDGE))
    row, clique = pattern.longest_row()
    clique_edges = len(clique) * (len(clique) - 1) // 2
    offsets = count_conflicts(pattern, most_edges) if clique_edges <= most_edges else None
    if offsets is None:
        limit = "is the limit" if most_edges == MAX_EDGES else "is what fits into the free memory"
        raise GrundyError(
            f"{source}: the graph would have over {most_edges:,} edges, which {limit}; "
            f"{shared.row_noun} {excerpt(shared.row_labels[row])} alone joins {len(clique):,} "
            f"vertices by {clique_edges:,} edges"
        )
    return column_graph(pattern, offsets), clique
