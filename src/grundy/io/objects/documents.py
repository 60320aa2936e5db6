"""Read documents: mappings whose keys are no vertices but name the parts of a graph.

That covers node-link and adjacency data, Cytoscape, and the JSON Graph Format.
"""

import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from grundy.errors import GrundyError, excerpt, held_warnings
from grundy.io.objects.adjacency import ADJACENCY, EDGES, neighbors_of_nodes, under_a_key
from grundy.io.objects.edge_items import (
    Ends,
    ends_of,
    is_wrapped,
    items_of,
    may_be_edges,
    names_ends,
)
from grundy.io.objects.edges import from_edges, with_one_spelling
from grundy.io.objects.frames import read_columns
from grundy.io.objects.node_link import as_labels, hyperedges, link, names_all
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import ObjectOrigin, Origin
from grundy.io.sources.raw_graph import RawGraph

_MOST_KEYS = 100  # with more, they are vertices
_MOST_LEVELS = 4
_VERTICES = re.compile(r"(?i)(node|vertice|vertex)(e?s|_?list)?")
_HYPER = re.compile(r"(?i)hyper.?(edge|arc)s|incidences")
_STANDARD = {"nodes", "edges", "links", "adjacency"}

Lists = dict[str, Sequence[Any]]


def read_document(origin: Origin, data: Any, level: int = 0) -> list[RawGraph]:
    """Return the graphs in a document, or none if this is no document."""
    if isinstance(data, list) and data and isinstance(data[0], Mapping) and level < _MOST_LEVELS:
        return _from_list(origin, data, level)
    if not isinstance(data, Mapping) or len(data) > _MOST_KEYS or level >= _MOST_LEVELS:
        return []
    if not all(isinstance(key, str) for key in data) or _is_closed(data):
        return []
    if (raw := _from_keys(origin, data)) is not None:
        return [raw]
    inner = {key: read_document(origin, value, level + 1) for key, value in data.items()}
    holders = [key for key, raw_graphs in inner.items() if raw_graphs]
    return [
        raw.noting(key if holders[1:] else "", (k for k in data if k != key), part=key)
        for key in holders
        for raw in inner[key]
    ]


def _is_closed(data: Mapping[str, Any]) -> bool:
    """Return whether the values hold only keys, which are then vertices, whatever their names."""
    if not all(isinstance(value, list | tuple | set | Mapping) for value in data.values()):
        return False
    held = (item for value in data.values() for item in value)
    return any(data.values()) and all(isinstance(item, str) and item in data for item in held)


def names_parts(data: Mapping[Any, Any]) -> bool:
    """Return whether a mapping that is no document has the keys of one."""
    keys = [key for key in itertools.islice(data, _MOST_KEYS) if isinstance(key, str)]
    return any(map(_VERTICES.fullmatch, keys)) and not _is_closed(data)


def _from_list(origin: Origin, items: list[Any], level: int) -> list[RawGraph]:
    """Read a list of documents, of vertices with their neighbors, or of Cytoscape's elements."""
    if first := read_document(origin, items[0], level + 1):
        rest = [read_document(origin, item, level + 1) for item in items[1:]]
        if not all(rest):
            raise origin.error(None, f"item {rest.index([]) + 2} of the list is not a graph")
        return first + [raw for raw_graphs in rest for raw in raw_graphs]
    fields = items[0]
    if fields.keys() & {"id", "name"} and not names_ends(fields):  # perhaps with their neighbors
        has_lists = any(isinstance(value, list) for value in fields.values())
        return read_document(origin, {"nodes": items}, level) if has_lists else []
    if not all(map(is_wrapped, items)):
        return []
    edges = [item for item in items if "source" in item["data"]]
    nodes = [item for item in items if "source" not in item["data"]]
    document = {"nodes": nodes, "edges": edges} if nodes else {"edges": edges}
    return read_document(origin, document, level) if edges else []


def _from_keys(origin: Origin, data: Mapping[str, Any]) -> RawGraph | None:
    lists = {key: items for key, value in data.items() if (items := items_of(value)) is not None}
    if any(_HYPER.fullmatch(key) and items for key, items in lists.items()):
        raise hyperedges(origin)
    names, rows = lists.get("columns"), lists.get("data")  # a table, as pandas splits it
    if names and rows and all(isinstance(row, list) and len(row) == len(names) for row in rows):
        return read_columns(origin, names, list(zip(*rows, strict=True)))
    for key in filter(_VERTICES.fullmatch, data):
        if isinstance(data[key], Mapping):  # such as a label for each id
            lists.setdefault(key, list(data[key]))
    listed = next(filter(_VERTICES.fullmatch, lists), None)
    if keys := _edge_keys(origin, data, lists, listed):
        edges = lists[keys[0]] if len(keys) == 1 else [e for key in keys for e in lists[key]]
        listed = listed or _covering_key(origin, lists, keys[0])
        ends = ends_of(origin, edges, lists[listed] if listed else None)
    elif listed and (found := neighbors_of_nodes(origin, data, lists[listed], listed)):
        keys, ends = [found[0]], Ends(found[1])
    else:
        return under_a_key(origin, data)
    if listed:
        raw = link(origin, lists[listed], ends.flat)
    else:
        raw = _without_nodes(origin, data, ends.flat)
    others = [key for key in data if key not in (*keys, listed)]
    choice = _choice(origin, lists, keys, listed, raw)
    raw = raw._replace(reading=ends.reading)
    return raw.noting(choice, others, format="json", part=keys[0], vertex_part=listed)


def _edge_keys(
    origin: Origin, data: Mapping[str, Any], lists: Lists, listed: str | None
) -> list[str]:
    """Return the keys of the edges, known by their names, their fields, or a list of their ends."""
    if origin.hints.part in lists:
        return [origin.hints.part]
    shaped = [key for key, items in lists.items() if key != listed and may_be_edges(items)]
    empty = [key for key, items in lists.items() if not items and (listed or len(lists) == 1)]
    named = [key for key in lists if EDGES.fullmatch(key) and key in (*shaped, *empty)]
    if named and (listed or not _names_a_key(data, lists[named[0]])):
        return [key for key in named if key in _STANDARD] or named[:1]
    for key in shaped:
        if isinstance(data[key], Mapping) or ADJACENCY.fullmatch(key):
            continue
        if not listed and _names_a_key(data, lists[key]):
            break
        if names_ends(lists[key][0]) or _covering_key(origin, lists, key):
            return [key]
    return []


def _names_a_key(data: Mapping[str, Any], items: Sequence[Any]) -> bool:
    """Return whether the items name a key of the mapping, as the neighbors of a vertex do."""
    if not all(isinstance(value, list | tuple | Mapping) for value in data.values()):
        return False
    rows = (item.values() if isinstance(item, Mapping) else item for item in items[:_MOST_KEYS])
    cells = (cell for row in rows if isinstance(row, Iterable) for cell in row)
    return any(isinstance(cell, str) and cell in data for cell in cells)


def _covering_key(origin: Origin, lists: Lists, edges: str) -> str | None:
    """Return the key of a list that has all ends of the edges, or None."""
    others = (key for key in lists if key != edges)
    return next((key for key in others if _covers(origin, lists[key], lists[edges])), None)


def _covers(origin: Origin, nodes: Sequence[Any], edges: Sequence[Any]) -> bool:
    with held_warnings(), suppress(GrundyError):
        return bool(edges) and names_all(origin, nodes, ends_of(origin, edges, nodes).flat)
    return False


def _without_nodes(origin: Origin, data: Mapping[str, Any], ends: Sequence[Any]) -> RawGraph:
    """Read edges that come without vertices, but perhaps with a count such as "n": 4."""
    labels = as_labels(origin, ends)
    raw = with_one_spelling(from_edges(origin, zip(labels[::2], labels[1::2], strict=True)))
    counts = (v for k, v in data.items() if re.fullmatch(r"(?i)n|order|\w*(nodes|vertices)", k))
    size = next((count for count in counts if type(count) is int), None)
    if size is None or size == len(raw.labels):
        return raw
    origin.check_size(None, size)
    start = 1 if size in raw.labels else 0
    if not all(type(label) is int and 0 <= label - start < size for label in raw.labels):
        origin.warn(None, f"{len(raw.labels):,} vertices found, {size:,} declared")
        return raw
    return link(origin, range(start, start + size), labels)


def _choice(
    origin: Origin, lists: Lists, keys: list[str], listed: str | None, graph: RawGraph
) -> str:
    """Return the keys that were chosen, if they are unusual, and warn of other lists of edges."""
    for key, items in lists.items():
        if key in (*keys, listed) or ADJACENCY.fullmatch(key) or origin.hints.part is not None:
            continue
        if may_be_edges(items) and (names_ends(items[0]) or _covers(origin, graph.labels, items)):
            remedy = "" if isinstance(origin, ObjectOrigin) else f"; --part {key} reads them"
            origin.warn(None, f"passed over the edges in {excerpt(key)}{remedy}")
    if (keys[0] in _STANDARD or EDGES.fullmatch(keys[0])) and _VERTICES.fullmatch(
        listed or "nodes"
    ):
        return ""
    return f"{a_few(keys)} with the vertices of {a_few([listed])}" if listed else a_few(keys)
