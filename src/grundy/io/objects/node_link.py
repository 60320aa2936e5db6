"""Join a list of vertices to a list of edges, whose ends are ids, names or positions."""

import itertools
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from grundy.errors import excerpt
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph, refuse_undeclared, typed
from grundy.io.tables.column_names import named_ends
from grundy.io.tables.ends import end_columns
from grundy.io.tables.values import table_of_columns, table_of_rows
from grundy.system.limits import MAX_NESTING

_NAMING_FIELDS = "id", "key", "name", "label"


def ends_of(origin: Origin, edges: Sequence[Any]) -> Sequence[Hashable]:
    """Return two ends for each edge, which is a pair or a record."""
    if edges and all(isinstance(edge, Mapping) for edge in edges):
        fields = _end_fields(origin, edges)
        for edge in edges:
            if fields[0] not in edge or fields[1] not in edge:
                cause = (
                    f"the edge {excerpt(edge)} lacks {excerpt(fields[0])} or {excerpt(fields[1])}"
                )
                raise origin.error(None, cause)
        return as_labels(origin, [edge[field] for edge in edges for field in fields])
    for edge in edges:
        if not isinstance(edge, list | tuple | set | frozenset) or len(edge) < 2:
            raise origin.error(None, f"the edge {excerpt(edge)} is no pair of vertices")
    if origin.hints.columns and edges:
        first, second = end_columns(table_of_rows(origin, [min(edges, key=len)]))
        edges = [(list(edge)[first], list(edge)[second]) for edge in edges]
    elif set(map(len, edges)) - {2}:
        _check_no_hyperedges(origin, list(map(list, edges)))
        edges = [list(edge)[:2] for edge in edges]
    return as_labels(origin, list(itertools.chain.from_iterable(edges)))


def _end_fields(origin: Origin, edges: Sequence[Mapping[Any, Any]]) -> list[Any]:
    """Return the two fields of the records that a table would have as the ends."""
    names = list(dict.fromkeys(itertools.chain.from_iterable(edges)))
    if origin.hints.columns is None and {"source", "target"} <= set(names):
        return ["source", "target"]
    columns = [[edge.get(name) for edge in edges] for name in names]
    if not named_ends(names) and any(isinstance(column[0], list) for column in columns):
        raise hyperedges(origin)
    return [names[column] for column in end_columns(table_of_columns(origin, names, columns))]


def _check_no_hyperedges(origin: Origin, edges: list[list[Any]]) -> None:
    """Refuse edges whose further items may be vertices, and not a key, a weight or data."""
    longer = [edge for edge in edges if len(edge) > 2 and not isinstance(edge[-1], Mapping)]
    further = [item for edge in longer for item in edge[2:] if isinstance(item, int | str)]
    if not further or any(edge[2] in edge[:2] for edge in longer):
        return
    ends = set(as_labels(origin, [end for edge in edges for end in edge[:2]]))
    is_alike = {type(item) for item in further} <= set(map(type, ends))
    is_triples = all(len(edge) == 3 for edge in edges)
    if is_alike and (not is_triples or isinstance(further[0], str) or not ends.isdisjoint(further)):
        way = origin.option("columns", "1,2")
        raise hyperedges(origin, f"; if the items after the second are attributes, use {way}")


def hyperedges(origin: Origin, way_on: str = "") -> Exception:
    return origin.error(None, f"hyperedges are not supported: an edge has two vertices{way_on}")


def link(origin: Origin, nodes: Sequence[Any], ends: Sequence[Hashable]) -> RawGraph:
    """Return the graph of these nodes and ends, and refuse an end that is no node."""
    used, namings = dict.fromkeys(ends), list(namings_of(origin, nodes))
    if namings and len(set(namings[0])) < len(nodes):
        raise origin.error(None, 'two of the "nodes" have the same id')
    # Ends that are numbers give positions only if the nodes have no numbers of their own.
    if not any(str(name).isdecimal() for ids in namings[:1] for name in ids):
        namings.append(range(len(nodes)))
    for ids in namings:
        index = _positions(ids, used)
        if len(index) == len(used) and len(set(ids)) == len(ids):
            if not index.keys() <= set(ids) and all(isinstance(name, str) for name in ids):
                ids = typed(list(map(str, ids)))
            return RawGraph(ids, list(map(index.__getitem__, ends)))
    index = _positions(namings[0], used)
    refuse_undeclared(origin, (end for end in used if end not in index))
    raise AssertionError("the first naming is distinct, so it must lack an end")


def namings_of(origin: Origin, nodes: Sequence[Any]) -> Iterator[Sequence[Hashable]]:
    """Yield the ways to tell the nodes apart: by "id", "key", "name", "label" or a "nodeId"."""
    records = [node if isinstance(node, Mapping) else {"id": node} for node in nodes]
    shared = [
        field for field in (records[0] if records else ()) if all(field in r for r in records)
    ]
    if "id" not in shared and any("id" in record for record in records):
        raise origin.error(None, 'some of the "nodes" have an "id" and some have none')
    others = [field for field in shared if str(field).lower().endswith("id")]
    for field in dict.fromkeys([*_NAMING_FIELDS, *others]):
        values = [record[field] for record in records] if field in shared else [None]
        if field == "id" in shared or (None not in values and _are_distinct(origin, values)):
            yield as_labels(origin, values)


def _are_distinct(origin: Origin, values: Sequence[Any]) -> bool:
    return len(set(as_labels(origin, values))) == len(values)


def _positions(ids: Sequence[Hashable], used: Mapping[Hashable, None]) -> dict[Hashable, int]:
    """Return the position of each end that is a node. The id "1" and the end 1 are one vertex."""
    exact = {name: position for position, name in enumerate(ids)}
    index = {end: exact[end] for end in used if end in exact}
    if len(index) < len(used):
        texts = {str(name): position for name, position in exact.items()}
        index |= {end: texts[str(end)] for end in used if end not in exact and str(end) in texts}
    return index


def as_labels(origin: Origin, values: Sequence[Any]) -> Sequence[Hashable]:
    """Return values of JSON as labels, with a tuple for each list."""
    if set(map(type, values)) <= {int, str}:
        return values
    return [_label(origin, value) for value in values]


def _label(origin: Origin, value: Any, depth: int = 0) -> Hashable:
    if depth > MAX_NESTING:
        raise origin.error(None, f"nested deeper than the limit of {MAX_NESTING}")
    if isinstance(value, list | tuple):
        return tuple(_label(origin, part, depth + 1) for part in value)
    if isinstance(value, Mapping) and "id" in value:  # D3 puts the node itself at an end
        return _label(origin, value["id"], depth + 1)
    if value is None or not isinstance(value, Hashable) or value != value:
        raise origin.error(None, f"{excerpt(value)} cannot be a vertex")
    return value
