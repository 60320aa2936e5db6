"""Mappings whose keys are no vertices but name the parts of a graph, as in most JSON.

That covers node-link and adjacency data, Cytoscape, and the JSON Graph Format.
"""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from grundy.errors import GrundyError, excerpt, held_warnings
from grundy.io.objects.edge_items import Ends, ends_of, items_of, may_be_edges, names_ends
from grundy.io.objects.edges import from_edges, from_mapping, read_rows, with_one_spelling
from grundy.io.objects.frames import read_columns
from grundy.io.objects.node_link import as_labels, hyperedges, link, names_all
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Origin
from grundy.io.sources.sketch import Sketch

_MOST_KEYS = 100  # with more, they are vertices
_MOST_LEVELS = 4
_VERTICES = re.compile(r"(?i)(node|vertice|vertex)(e?s|_?list)?")
_EDGES = re.compile(r"(?i)(edge|link|arc)(s|_?list)")
_ADJACENCY = re.compile(r"(?i)adj.*|neighbou?rs|matrix")
_HYPER = re.compile(r"(?i)hyper.?(edge|arc)s|incidences")
_STANDARD = {"nodes", "edges", "links", "adjacency"}

Lists = dict[str, Sequence[Any]]


def read_document(origin: Origin, data: Any, level: int = 0) -> list[Sketch]:
    """The graphs in it, or none if it is no document."""
    if isinstance(data, list) and data and isinstance(data[0], Mapping) and level < _MOST_LEVELS:
        return _from_list(origin, data, level)
    if not isinstance(data, Mapping) or len(data) > _MOST_KEYS or level >= _MOST_LEVELS:
        return []
    if not all(isinstance(key, str) for key in data) or _is_closed(data):
        return []
    if (sketch := _from_keys(origin, data)) is not None:
        return [sketch]
    inner = {key: read_document(origin, value, level + 1) for key, value in data.items()}
    holders = [key for key, sketches in inner.items() if sketches]
    return [
        sketch.noting(key if holders[1:] else "", (k for k in data if k != key), part=key)
        for key in holders
        for sketch in inner[key]
    ]


def _is_closed(data: Mapping[str, Any]) -> bool:
    """Whether all that the values hold are keys. Then they are vertices, whatever their names."""
    if not all(isinstance(value, list | tuple | set | Mapping) for value in data.values()):
        return False
    held = (item for value in data.values() for item in value)
    return any(data.values()) and all(isinstance(item, str) and item in data for item in held)


def names_parts(data: Mapping[Any, Any]) -> bool:
    """Whether a mapping that is no document has the keys of one."""
    keys = [key for key in itertools.islice(data, _MOST_KEYS) if isinstance(key, str)]
    return any(map(_VERTICES.fullmatch, keys)) and not _is_closed(data)


def _from_list(origin: Origin, items: list[Any], level: int) -> list[Sketch]:
    """One document after another, vertices with their neighbors, or Cytoscape's elements."""
    if first := read_document(origin, items[0], level + 1):
        rest = [read_document(origin, item, level + 1) for item in items[1:]]
        if not all(rest):
            raise origin.error(None, f"item {rest.index([]) + 2} of the list is no graph")
        return first + [sketch for sketches in rest for sketch in sketches]
    fields = items[0]
    if fields.keys() & {"id", "name"} and not names_ends(fields):  # perhaps with their neighbors
        has_lists = any(isinstance(value, list) for value in fields.values())
        return read_document(origin, {"nodes": items}, level) if has_lists else []
    if not all(
        isinstance(item, Mapping) and isinstance(item.get("data"), Mapping) for item in items
    ):
        return []
    edges = [item for item in items if "source" in item["data"]]
    nodes = [item for item in items if "source" not in item["data"]]
    document = {"nodes": nodes, "edges": edges} if nodes else {"edges": edges}
    return read_document(origin, document, level) if edges else []


def _from_keys(origin: Origin, data: Mapping[str, Any]) -> Sketch | None:
    lists = {key: items for key, value in data.items() if (items := items_of(value)) is not None}
    if any(
        _HYPER.fullmatch(key) and (may_be_edges(lists.get(key, ())) or data[key]) for key in data
    ):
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
    elif listed and (found := _adjacency(origin, data, lists[listed], listed)):
        keys, ends = [found[0]], found[1]
    else:
        return _under_a_key(origin, data)
    if listed:
        sketch = link(origin, lists[listed], ends.flat)
    else:
        sketch = _without_nodes(origin, data, ends.flat)
    others = [key for key in data if key not in (*keys, listed)]
    choice = _choice(origin, lists, keys, listed, sketch)
    sketch = sketch._replace(reading=ends.reading)
    return sketch.noting(choice, others, format="json", part=keys[0], vertex_part=listed)


def _edge_keys(
    origin: Origin, data: Mapping[str, Any], lists: Lists, listed: str | None
) -> list[str]:
    """By their names, by the names of their fields, or since another list has all their ends."""
    if origin.hints.part in lists:
        return [origin.hints.part]
    shaped = [key for key, items in lists.items() if key != listed and may_be_edges(items)]
    empty = [key for key, items in lists.items() if not items and (listed or len(lists) == 1)]
    named = [key for key in lists if _EDGES.fullmatch(key) and key in (*shaped, *empty)]
    if named and (listed or not _names_a_key(data, lists[named[0]])):
        return [key for key in named if key in _STANDARD] or named[:1]
    for key in shaped:
        if isinstance(data[key], Mapping) or _ADJACENCY.fullmatch(key):
            continue
        if not listed and _names_a_key(data, lists[key]):
            break
        if names_ends(lists[key][0]) or _covering_key(origin, lists, key):
            return [key]
    return []


def _names_a_key(data: Mapping[str, Any], items: Sequence[Any]) -> bool:
    """As the neighbors of a vertex do, in a mapping from all vertices."""
    if not all(isinstance(value, list | tuple | Mapping) for value in data.values()):
        return False
    rows = (item.values() if isinstance(item, Mapping) else item for item in items[:_MOST_KEYS])
    cells = (cell for row in rows if isinstance(row, Iterable) for cell in row)
    return any(isinstance(cell, str) and cell in data for cell in cells)


def _covering_key(origin: Origin, lists: Lists, edges: str) -> str | None:
    """That of a list which has all ends of the edges."""
    others = (key for key in lists if key != edges)
    return next((key for key in others if _covers(origin, lists[key], lists[edges])), None)


def _covers(origin: Origin, nodes: Sequence[Any], edges: Sequence[Any]) -> bool:
    with held_warnings(), suppress(GrundyError):
        return bool(edges) and names_all(origin, nodes, ends_of(origin, edges, nodes).flat)
    return False


def _adjacency(
    origin: Origin, data: Mapping[str, Any], nodes: Sequence[Any], listed: str
) -> tuple[str, Ends] | None:
    """The neighbors of each node, beside the nodes or in them."""
    ids = [
        node.get("id", node.get("name")) if isinstance(node, Mapping) else node for node in nodes
    ]
    for key, rows in _rows_of_neighbors(data, nodes, ids, listed):
        if len(rows) == len(ids) and all(isinstance(row, list | tuple | Mapping) for row in rows):
            if all(len(row) == len(ids) and all(x in (0, 1) for x in row) for row in rows):
                rows = [[v for v, x in zip(ids, row, strict=True) if x] for row in rows]
            flat = [end for u, row in zip(ids, rows, strict=True) for v in row for end in (u, v)]
            if names_all(origin, nodes, flat):
                return key, Ends(flat)
    return None


def _rows_of_neighbors(
    data: Mapping[str, Any], nodes: Sequence[Any], ids: list[Any], listed: str
) -> Iterator[tuple[str, Sequence[Any]]]:
    for key, value in data.items():
        if key != listed and isinstance(value, list) and (value or _ADJACENCY.fullmatch(key)):
            yield key, value
        elif (
            key != listed
            and isinstance(value, Mapping)
            and (_ADJACENCY.fullmatch(key) or _EDGES.fullmatch(key))
        ):
            texts = {str(name): row for name, row in value.items()}
            if texts.keys() <= set(map(str, ids)):
                yield key, [texts.get(str(name), []) for name in ids]
    if nodes and all(isinstance(node, Mapping) for node in nodes):
        for field in nodes[0]:
            if any(rows := [node.get(field, []) for node in nodes]):
                yield f"{listed}.{field}", rows


def _under_a_key(origin: Origin, data: Mapping[str, Any]) -> Sketch | None:
    """As in {"adjacency": {"a": ["b"], "b": ["a"]}}, where the inner keys come back."""
    for key, value in data.items():
        is_named = bool(_ADJACENCY.fullmatch(key))
        if isinstance(value, Mapping) and data.keys().isdisjoint(value):
            kinds = (list, dict) if is_named else list
            rows = value.values() if all(isinstance(r, kinds) for r in value.values()) else ()
            if any(isinstance(v, int | str) and str(v) in value for row in rows for v in row):
                sketch = from_mapping(origin, value)
                break
        elif (
            is_named
            and isinstance(value, list)
            and value
            and all(isinstance(r, list) for r in value)
        ):
            sketch = read_rows(origin, value)
            break
    else:
        return None
    return sketch.noting(key, (other for other in data if other != key), part=key)


def _without_nodes(origin: Origin, data: Mapping[str, Any], ends: Sequence[Any]) -> Sketch:
    """In place of the vertices may stand their number, as in {"n": 4, "edges": [[0, 1]]}."""
    labels = as_labels(origin, ends)
    sketch = with_one_spelling(from_edges(origin, zip(labels[::2], labels[1::2], strict=True)))
    counts = (v for k, v in data.items() if re.fullmatch(r"(?i)n|order|\w*(nodes|vertices)", k))
    size = next((count for count in counts if type(count) is int), None)
    if size is None or size == len(sketch.labels):
        return sketch
    origin.check_size(None, size)
    start = 1 if size in sketch.labels else 0
    if not all(type(label) is int and 0 <= label - start < size for label in sketch.labels):
        origin.warn(None, f"{len(sketch.labels):,} vertices found, {size:,} declared")
        return sketch
    return link(origin, range(start, start + size), labels)


def _choice(
    origin: Origin, lists: Lists, keys: list[str], listed: str | None, graph: Sketch
) -> str:
    """Names that are not the usual ones. Another list of edges gets a warning."""
    for key, items in lists.items():
        if key in (*keys, listed) or _ADJACENCY.fullmatch(key) or origin.hints.part is not None:
            continue
        if may_be_edges(items) and (names_ends(items[0]) or _covers(origin, graph.labels, items)):
            option = origin.option("part", key)
            origin.warn(None, f"passed over {excerpt(key)}, which {option} reads as edges")
    if _STANDARD.issuperset(filter(None, [*keys, listed])) or (
        _EDGES.fullmatch(keys[0]) and _VERTICES.fullmatch(listed or "nodes")
    ):
        return ""
    return f"{a_few(keys)} with the vertices of {a_few([listed])}" if listed else a_few(keys)
