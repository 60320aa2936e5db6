"""Find the lists of neighbors in a document: beside its nodes, in them, or under a key."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from grundy.io.objects.edges import from_mapping
from grundy.io.objects.node_link import names_all
from grundy.io.objects.rows import read_rows
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph

ADJACENCY = re.compile(r"(?i)adj.*|neighbou?rs|matrix")
EDGES = re.compile(r"(?i)(edge|link|arc)(s|_?list)")


def neighbors_of_nodes(
    origin: Origin, data: Mapping[str, Any], nodes: Sequence[Any], listed: str
) -> tuple[str, list[Any]] | None:
    """Return the key that has the nodes' neighbors, and two ends for each edge; or None."""
    ids = list(map(_id_of, nodes))
    for key, rows in _rows(data, nodes, ids, listed):
        if len(rows) != len(ids) or not all(isinstance(r, list | tuple | Mapping) for r in rows):
            continue
        if all(len(row) == len(ids) and all(x in (0, 1) for x in row) for row in rows):  # a matrix
            rows = [[v for v, x in zip(ids, row, strict=True) if x] for row in rows]
        ends = [end for u, row in zip(ids, rows, strict=True) for v in row for end in (u, v)]
        if names_all(origin, nodes, ends):
            return key, ends
    return None


def _id_of(node: Any) -> Any:
    return node.get("id", node.get("name")) if isinstance(node, Mapping) else node


def _rows(
    data: Mapping[str, Any], nodes: Sequence[Any], ids: list[Any], listed: str
) -> Iterator[tuple[str, Sequence[Any]]]:
    """Yield each list in a document that may have a row for each node, with its key."""
    for key, value in data.items():
        if key == listed:
            continue
        is_named = ADJACENCY.fullmatch(key) or EDGES.fullmatch(key)
        if isinstance(value, list) and (value or is_named):
            yield key, value
        elif isinstance(value, Mapping) and is_named:
            by_text = {str(name): row for name, row in value.items()}
            if by_text.keys() <= set(map(str, ids)):
                yield key, [by_text.get(str(name), []) for name in ids]
    if nodes and all(isinstance(node, Mapping) for node in nodes):
        for field in nodes[0]:
            if any(rows := [node.get(field, []) for node in nodes]):
                yield f"{listed}.{field}", rows


def under_a_key(origin: Origin, data: Mapping[str, Any]) -> RawGraph | None:
    """Read neighbors without a list of nodes, as in {"adjacency": {"a": ["b"], "b": ["a"]}}."""
    for key, value in data.items():
        is_named = bool(ADJACENCY.fullmatch(key))
        if isinstance(value, Mapping) and data.keys().isdisjoint(value):
            raw = from_mapping(origin, value) if _keys_come_back(value, is_named) else None
        elif is_named and isinstance(value, list) and set(map(type, value)) == {list}:
            raw = read_rows(origin, value)
        else:
            continue
        if raw is not None:
            return raw.noting(key, (other for other in data if other != key), part=key)
    return None


def _keys_come_back(rows: Mapping[Any, Any], may_be_mappings: bool) -> bool:
    kinds = (list, dict) if may_be_mappings else list
    if not all(isinstance(row, kinds) for row in rows.values()):
        return False
    return any(isinstance(v, int | str) and str(v) in rows for row in rows.values() for v in row)
