"""Read iterables of edges, and mappings from vertices to their neighbors."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

import numpy as np

from grundy.errors import GrundyError, counted, excerpt
from grundy.io.objects.frames import is_missing, read_columns
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph, typed
from grundy.io.tables.column_names import named_columns


def from_edges(origin: Origin, edges: Iterable[Any], vertices: Iterable[Hashable] = ()) -> RawGraph:
    """Read pairs of vertices. A third item is a weight or data, and a key may come before data."""
    index = {vertex: position for position, vertex in enumerate(dict.fromkeys(vertices))}
    listed, ends = len(index), list[int]()
    for edge in edges:
        try:
            u, v, *extra = edge
            if extra and not _is_attributes(edge, extra):
                raise ValueError
            ends += index.setdefault(u, len(index)), index.setdefault(v, len(index))
        except (TypeError, ValueError):
            raise GrundyError(f"{excerpt(edge)} is not a pair of vertices") from None
    labels = tuple(index)
    missing = {
        position
        for position, label in enumerate(labels[listed:], listed)
        if type(label) not in (int, str) and is_missing(label)
    }
    return _without(origin, RawGraph(labels, ends), missing) if missing else RawGraph(labels, ends)


def _is_attributes(edge: Any, extra: list[Any]) -> bool:
    is_keyed = len(extra) == 2 and isinstance(extra[1], Mapping)
    return (len(extra) == 1 or is_keyed) and not isinstance(edge, str | Set | Mapping)


def _without(origin: Origin, raw: RawGraph, missing: set[int]) -> RawGraph:
    kept = [vertex for vertex in range(len(raw.labels)) if vertex not in missing]
    position = {vertex: index for index, vertex in enumerate(kept)}
    pairs = list(zip(raw.pairs[::2], raw.pairs[1::2], strict=True))
    ends = [position[end] for pair in pairs if missing.isdisjoint(pair) for end in pair]
    rows = counted(len(pairs) - len(ends) // 2, "pair")
    origin.warn(None, f"no edge for {rows} with None or NaN at an end")
    return RawGraph([raw.labels[vertex] for vertex in kept], ends)


def with_one_spelling(raw: RawGraph) -> RawGraph:
    """Merge labels such as "1" and 1, since the keys of JSON are text and its neighbors are not."""
    if {type(label) for label in raw.labels} != {int, str}:
        return raw
    index: dict[str, int] = {}
    positions = np.array([index.setdefault(str(label), len(index)) for label in raw.labels])
    if len(index) == len(positions):
        return raw
    return raw._replace(labels=typed(list(index)), pairs=positions[raw.pairs])


def from_mapping(origin: Origin, mapping: Mapping[Any, Any]) -> RawGraph:
    _refuse_matrices(origin, mapping)
    if origin.hints.describe_a_table or origin.hints.format not in (None, "adjlist"):
        return read_columns(origin, list(mapping), [_column(origin, c) for c in mapping.values()])
    if mapping and origin.hints.format is None:
        if _is_edge_data(mapping):
            return from_edges(origin, mapping)
        _warn_of_columns(origin, mapping)
    if not all(isinstance(around, Iterable) for around in mapping.values()):
        raise GrundyError("a mapping must give the neighbors of each vertex")
    arcs = [(u, v) for u, around in mapping.items() for v in _neighbors(mapping, around)]
    if arcs and all(isinstance(v, Mapping) and "id" in v for _, v in arcs):
        arcs = [(u, v["id"]) for u, v in arcs]
    if arcs and not any(isinstance(key, tuple) for key in mapping) and _are_weighted(mapping, arcs):
        arcs = [(u, v[0]) for u, v in arcs]
    raw = from_edges(origin, arcs, mapping).noting(format="adjlist")
    is_from_json = all(isinstance(u, str) and isinstance(v, int) for u, v in arcs)
    return with_one_spelling(raw) if is_from_json else raw


def _refuse_matrices(origin: Origin, mapping: Mapping[Any, Any]) -> None:
    """Refuse a mapping from names to matrices, such as `scipy.io.loadmat` returns."""
    if not all(isinstance(name, str) for name in mapping):
        return
    is_of_matlab = "__header__" in mapping and "__globals__" in mapping
    names = [
        name
        for name, value in mapping.items()
        if hasattr(value, "tocoo") or (is_of_matlab and not name.startswith("__"))
    ]
    if names:
        raise origin.error(
            None, f"this holds matrices: pass one of them, such as [{excerpt(names[0])}]"
        )


def _column(origin: Origin, column: Any) -> list[Any]:
    if isinstance(column, str) or not isinstance(column, Iterable):
        raise origin.error(None, f"{excerpt(column)} is not a column of a table")
    return list(column.values() if isinstance(column, Mapping) else column)


def _is_edge_data(mapping: Mapping[Any, Any]) -> bool:
    """Return whether a mapping's keys are edges, and its values their weights or attributes."""
    if not all(isinstance(key, tuple | frozenset) and len(key) == 2 for key in mapping):
        return False
    values = mapping.values()
    if all(isinstance(value, str) or not isinstance(value, Iterable) for value in values):
        return True
    return (
        all(isinstance(value, Mapping) for value in values)
        and any(values)
        and all(isinstance(name, str) for value in values for name in value)
    )


def _warn_of_columns(origin: Origin, mapping: Mapping[Any, Any]) -> None:
    """Warn of a mapping such as {"source": [...], "target": [...]}, which may be a table."""
    values = list(mapping.values())
    lengths = {len(value) if hasattr(value, "__len__") else None for value in values}
    if len(values) < 2 or len(lengths) > 1 or not all(isinstance(key, str) for key in mapping):
        return
    if not lengths.pop() or any(isinstance(value, str | Set) for value in values):
        return
    cells = [list(map(repr, _column(origin, value))) for value in values]
    if set(map(repr, mapping)) & {cell for value in values for cell in map(repr, value)}:
        return
    named = named_columns(list(mapping))
    if named or any(len(set(column)) < len(column) for column in cells):
        names = ",".join(list(mapping)[column] for column in (named.ends if named else (0, 1)))
        origin.warn(
            None,
            f"the keys are read as vertices, as with {origin.option('format', 'adjlist')}; "
            f"if they name columns, use {origin.option('columns', names)}",
        )


def _neighbors(mapping: Mapping[Any, Any], around: Any) -> Iterable[Any]:
    if isinstance(around, str):  # one name, or as in {"a": "bc"} a letter for each neighbor
        has_letters = all(isinstance(key, str) and len(key) == 1 for key in mapping)
        return around if has_letters else [around]
    if isinstance(around, Mapping):  # a whole row of a matrix has zeros
        is_row = len(around) == len(mapping) and all(
            isinstance(weight, numbers.Number) and name in mapping
            for name, weight in around.items()
        )
        return [v for v in around if not is_row or (around[v] and not is_missing(around[v]))]
    return list(around)


def _are_weighted(mapping: Mapping[Any, Any], arcs: list[tuple[Any, Any]]) -> bool:
    """Return whether each neighbor is a pair such as (v, 5), and some v is a key."""
    return all(
        isinstance(v, tuple | list)
        and len(v) == 2
        and isinstance(v[0], str | numbers.Number)
        and isinstance(v[1], numbers.Number | Mapping)
        for _, v in arcs
    ) and any(v[0] in mapping or str(v[0]) in mapping for _, v in arcs)
