"""Read JSON and the same data in Python, by the keys of the schemas that the manual names."""

import itertools
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from grundy.errors import excerpt
from grundy.io.objects.neighbors import (
    arcs_of,
    has_key_as_neighbor,
    is_table,
    read_neighbors,
    unknown_keys,
    with_one_spelling,
)
from grundy.io.objects.node_link import as_labels, ends_of, hyperedges, link, namings_of
from grundy.io.objects.rows import from_edges, one_graph, read_records, read_rows
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.column_names import bare, named_ends
from grundy.io.tables.sizes import with_all_vertices
from grundy.io.tables.values import table_of_columns

Data = Mapping[Any, Any]

_VERTICES = "nodes", "vertices", "nodelist", "v"
_EDGES = "edges", "links", "arcs", "edgelist", "e"
_NEIGHBORS = "adjacency", "adjacencylist", "adjacencymatrix", "adj", "neighbors", "matrix"
_SIZES = "n", "order", "numnodes", "numvertices", "nodes", "vertices"
_WRAPPERS = "graph", "graphs", "elements"
_HYPEREDGES = "hyperedges", "incidences"
_MOST_KEYS = 100  # with more, they are vertices


def read_data(origin: Origin, data: Any) -> list[RawGraph]:
    """Return the graphs in a mapping or a list."""
    if origin.hints.part is not None:
        return _from_part(origin, data, origin.hints.part)
    if isinstance(data, Mapping):
        return _from_document(origin, data) or [_from_plain_mapping(origin, data)]
    if not isinstance(data, list | tuple):
        raise origin.error(None, f"{excerpt(data)} is not a graph")
    if data and all(isinstance(item, Mapping) for item in data):
        return _from_records(origin, data)
    return [read_rows(origin, data)]


def _from_part(origin: Origin, data: Any, part: str) -> list[RawGraph]:
    """Read the graph under a key, or the edges under it with the vertices beside them."""
    if not isinstance(data, Mapping) or part not in data:
        keys = a_few(list(data), 10) if isinstance(data, Mapping) else "none"
        raise origin.error(None, f"there is no part {excerpt(part)} among its keys: {keys}")
    origin = replace(origin, hints=origin.hints._replace(part=None))
    if _lists_edges(data[part]) and (_keys(data, _VERTICES) or _size(data) is not None):
        return [_from_edges(origin, data, part)]
    return [raw.noting(part=part) for raw in read_data(origin, data[part])]


def _keys(data: Data, names: Sequence[str]) -> list[str]:
    """Return the keys with one of these names that hold a list or a mapping."""
    keys = (key for key in data if bare(key) in names)
    return [key for key in keys if isinstance(data[key], list | tuple | set | range | Mapping)]


def _lists_edges(value: Any) -> bool:
    is_list = isinstance(value, list | tuple | set)
    return is_list and isinstance(next(iter(value), ()), list | tuple | frozenset | Mapping)


def _size(data: Data) -> int | None:
    return next((v for k, v in data.items() if bare(k) in _SIZES and type(v) is int), None)


def _from_document(origin: Origin, data: Data) -> list[RawGraph]:
    """Return the graphs of a mapping whose keys name the parts of a graph, or else none."""
    if len(data) > _MOST_KEYS or not all(isinstance(key, str) for key in data):
        return []
    are_lists = all(isinstance(value, list | tuple | set | Mapping) for value in data.values())
    if origin.hints.format == "adjlist" or (are_lists and _are_vertices(data)):
        return []
    if all(column in data for column in origin.hints.columns or [None]):  # so it is a table
        return []
    if any(data[key] for key in _keys(data, _HYPEREDGES)):
        raise hyperedges(origin)
    vertices = _keys(data, _VERTICES)
    edges = [key for key in _keys(data, _EDGES) if _lists_edges(data[key])]
    if edges and (any(data[key] for key in edges) or vertices or not are_lists or len(data) == 1):
        key = max(edges, key=lambda key: len(data[key]) > 0)
        raw = _from_edges(origin, data, key)
        _check_no_more_edges(origin, data, key, raw)
        return [raw]
    for key in _keys(data, _NEIGHBORS):
        if vertices:
            return [_from_neighbors(origin, data, key, vertices[0]).noting(part=key)]
        return [read_one(origin, data[key]).noting(part=key)]
    for key in _keys(data, _WRAPPERS):
        if data[key] and not vertices:
            return [raw.noting(part=key) for raw in read_data(origin, data[key])]
    if isinstance(rows := data.get("data"), list) and ("columns" in data or "schema" in data):
        return [_from_pandas(origin, data, rows)]
    if vertices and (found := _from_vertex_records(origin, _unwrapped(data[vertices[0]]))):
        return [found.noting(part=vertices[0])]
    if vertices or edges or (_keys(data, _EDGES) and not is_table(data)):
        raise unknown_keys(origin, data)
    return []


def _are_vertices(data: Data) -> bool:
    """Return whether the values hold only keys, which are then vertices, whatever their names."""
    held = (item for value in data.values() for item in value)
    names = (item[0] if isinstance(item, tuple | list) and item else item for item in held)
    return any(data.values()) and all(isinstance(name, str) and name in data for name in names)


def read_one(origin: Origin, data: Any) -> RawGraph:
    """Return the graph in a mapping or a list, and refuse one that holds several."""
    first, *others = read_data(origin, data)
    if others:
        raise origin.error(None, f"this holds {len(others) + 1:,} graphs: pass one at a time")
    return first


def _unwrapped(items: Any) -> list[Any]:
    """Return the items of a list, with the fields that Cytoscape keeps under "data"."""
    return [{**item["data"], **item} if _is_wrapped(item) else item for item in items]


def _is_wrapped(item: Any) -> bool:
    return isinstance(item, Mapping) and isinstance(item.get("data"), Mapping)


def _from_edges(origin: Origin, data: Data, key: str) -> RawGraph:
    edges = list(data[key])
    ends = ends_of(origin, _unwrapped(edges) if _is_wrapped(next(iter(edges), None)) else edges)
    listed = next((each for each in _keys(data, _VERTICES) if each != key), None)
    if listed is not None:
        raw = link(origin, _unwrapped(data[listed]), ends)
    else:
        raw = with_one_spelling(from_edges(origin, zip(ends[::2], ends[1::2], strict=True)))
        raw = _with_size(origin, raw, _size(data))
    others = (each for each in data if each not in (key, listed))
    return raw.noting("", others, format="json", part=key, vertex_part=listed)


def _with_size(origin: Origin, raw: RawGraph, size: int | None) -> RawGraph:
    """Return a graph with the lone vertices that a count such as "n": 4 adds."""
    if size is None or size == len(raw.labels):
        return raw
    origin.check_size(None, size)
    start = 1 if size in raw.labels else 0
    if not all(type(label) is int and 0 <= label - start < size for label in raw.labels):
        cause = f"{len(raw.labels):,} vertices found, {size:,} declared"
        raise origin.error(None, f'{cause}: list them under "vertices", or correct the number')
    return with_all_vertices(raw, range(start, start + size))


def _check_no_more_edges(origin: Origin, data: Data, key: str, raw: RawGraph) -> None:
    """Refuse a document in which another key lists edges between the same vertices."""
    for other, value in data.items():
        if other in (key, raw.reading.vertex_part) or not (_lists_edges(value) and value):
            continue
        first = next(iter(value))
        if isinstance(first, Mapping):
            is_edge = bool(named_ends(list(first)))
        else:
            is_edge = len(first) > 1 and {*map(str, list(first)[:2])} <= set(map(str, raw.labels))
        if bare(other) in _EDGES or (is_edge and bare(other) not in _NEIGHBORS):
            cause = f"both {excerpt(key)} and {excerpt(other)} list edges"
            way = "delete one" if origin.is_object else f"pick one, as with --part {key}"
            raise origin.error(None, f"{cause}: join the two lists, or {way}")


def _from_neighbors(origin: Origin, data: Data, key: str, listed: str) -> RawGraph:
    """Read the vertices under one key, and under another their neighbors or their matrix."""
    nodes, rows = _unwrapped(data[listed]), data[key]
    ids: Sequence[Hashable] = next(namings_of(origin, nodes), range(len(nodes)))
    if not isinstance(rows, Mapping):
        if len(rows) != len(ids) or not all(isinstance(r, list | tuple | Mapping) for r in rows):
            raise origin.error(
                None, f"{excerpt(key)} must have a list for each of {excerpt(listed)}"
            )
        if all(len(row) == len(ids) and _are_numbers(row) for row in rows):
            rows = [list(itertools.compress(ids, row)) for row in rows]
        rows = dict(zip(ids, rows, strict=True))
    ends = as_labels(origin, [end for arc in arcs_of(origin, rows) for end in arc])
    return link(origin, nodes, ends).noting(format="json", vertex_part=listed)


def _are_numbers(row: Any) -> bool:
    return not isinstance(row, Mapping) and all(isinstance(x, int | float) for x in row)


def _from_pandas(origin: Origin, data: Data, rows: list[Any]) -> RawGraph:
    """Read a table that pandas has written as "split" or as "table"."""
    names, index = data.get("columns"), data.get("index")
    if not isinstance(names, list):
        return read_one(origin, rows)
    if not all(isinstance(row, list) and len(row) == len(names) for row in rows):
        raise origin.error(None, 'each row of "data" must have a value for each of the "columns"')
    columns = [[row[column] for row in rows] for column in range(len(names))]
    if not isinstance(index, list):
        return one_graph(table_of_columns(origin, names, columns))
    return one_graph(table_of_columns(origin, ["", *names], [index, *columns], index_width=1))


def _from_records(origin: Origin, records: Sequence[Data]) -> list[RawGraph]:
    """Read a list of Cytoscape's elements, of documents, of vertices, or of edges."""
    if all(map(_is_wrapped, records)) and not _keys(records[0], _WRAPPERS):
        edges = [record for record in records if "source" in record["data"]]
        nodes = [record for record in records if "source" not in record["data"]]
        if edges or not named_ends(list(records[0])):
            data = {"nodes": nodes, "edges": edges} if nodes else {"edges": edges}
            return [_from_edges(origin, data, "edges")]
    if not named_ends(list(records[0])):
        if raw := _from_vertex_records(origin, records):
            return [raw]
        if _keys(records[0], (*_EDGES, *_NEIGHBORS, *_WRAPPERS)):
            return [raw for record in records for raw in read_data(origin, record)]
    raw = read_records(origin, records)
    return [raw if origin.is_object else with_one_spelling(raw)]


def _from_vertex_records(origin: Origin, records: Sequence[Any]) -> RawGraph | None:
    """Read records such as {"id": 1, "friends": [2]}, or return None if they are not such."""
    if not records or not all(isinstance(each, Mapping) and "id" in each for each in records):
        return None
    fields = {name for each in records for name, value in each.items() if isinstance(value, list)}
    fields.discard("id")
    if len(fields) != 1 or _keys(records[0], _VERTICES) or origin.hints.columns:
        return None
    (field,) = fields
    ends = [end for each in records for v in each.get(field) or () for end in (each["id"], v)]
    return link(origin, records, as_labels(origin, ends)).noting(format="json")


def _from_plain_mapping(origin: Origin, data: Data) -> RawGraph:
    """Read a mapping that is no document: a table by columns or by rows, or else neighbors."""
    hints, values = origin.hints, list(data.values())
    if hints.format == "adjlist":
        if not hints.wants_matrix:
            return read_neighbors(origin, data)
        return read_rows(origin, arcs_of(origin, data))
    is_named = len(data) <= _MOST_KEYS and bool(named_ends(list(data)))
    if (
        data
        and is_table(data)
        and (hints.are_given or (is_named and not has_key_as_neighbor(data)))
    ):
        if all(isinstance(value, Mapping) for value in values):
            index = list(values[0])
            columns = [index, *([value.get(key) for key in index] for value in values)]
            return one_graph(table_of_columns(origin, ["", *data], columns, index_width=1))
        return one_graph(table_of_columns(origin, list(data), values))
    if is_named and not any(isinstance(value, list | tuple | set | Mapping) for value in values):
        return read_records(origin, [data])
    are_records = bool(values) and all(isinstance(value, Mapping) for value in values)
    if are_records and named_ends(list(values[0])[:_MOST_KEYS]) and not has_key_as_neighbor(data):
        return read_records(origin, values)
    are_keys_edges = all(isinstance(key, tuple) and len(key) == 2 for key in data)
    if are_keys_edges and all(isinstance(value, int | float) for value in values):  # their weights
        return from_edges(origin, data)
    return read_neighbors(origin, data)
