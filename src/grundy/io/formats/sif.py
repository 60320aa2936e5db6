"""Read Cytoscape's SIF: a vertex, a relation and its targets.

If any tab occurs, only tabs separate.
"""

from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text
from grundy.io.tables.column_names import ends_named_in_words


def read(text: Text) -> Iterator[RawGraph]:
    graph, separator = NamedGraph(), "\t" if b"\t" in text.data else None
    for line, content in enumerate(text.decoded().split("\n"), 1):
        fields = [field.strip() for field in content.split(separator) if field.strip()]
        if not fields or fields[0] == "#" or fields[0].startswith("# "):
            continue
        if len(fields) == 2:
            cause = f"expected a vertex, a relation and a target, not {excerpt(content)}"
            raise text.error(line, f"{cause}; --format edgelist reads pairs")
        if not graph.index and ends_named_in_words(fields[:3:2]):
            raise text.error(line, "SIF has no header: --format edgelist reads this as a table")
        if separator and len(fields) == 1 and len(fields[0].split()) > 2:
            cause = f"other lines have tabs, so {excerpt(fields[0])} would be one vertex"
            raise text.error(line, f"{cause}: use the same separator in all lines")
        graph.add_vertex(fields[0])
        for target in fields[2:]:
            graph.add_edge(fields[0], target)
    if graph.index:
        yield graph.raw_graph(text)
