"""Read a mapping from vertices to their neighbors."""

import numbers
from collections.abc import Iterable, Mapping, Sized
from typing import Any

from grundy.errors import excerpt
from grundy.io.objects.rows import from_edges
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph, merged, typed
from grundy.io.tables.values import is_missing

Arcs = list[tuple[Any, Any]]


def arcs_of(origin: Origin, mapping: Mapping[Any, Any]) -> Arcs:
    """Return each key with each of its neighbors, which may come with a weight or as a record."""
    has_letters = all(isinstance(key, str) and len(key) == 1 for key in mapping)
    arcs: Arcs = []
    for vertex, around in mapping.items():
        if isinstance(around, str):  # one name, or as in {"a": "bc"} a letter for each neighbor
            around = around if has_letters else [around]
        elif isinstance(around, Mapping) and _is_row_of_matrix(around, mapping):
            around = [name for name, value in around.items() if not is_missing(value) and value]
        elif not isinstance(around, Iterable) or hasattr(around, "tocoo"):
            raise unknown_keys(origin, mapping)
        arcs += ((vertex, neighbor) for neighbor in around)
    if arcs and all(isinstance(v, Mapping) and "id" in v for _, v in arcs):
        return [(u, v["id"]) for u, v in arcs]
    if arcs and not any(isinstance(key, tuple) for key in mapping) and _are_weighted(mapping, arcs):
        return [(u, v[0]) for u, v in arcs]
    return arcs


def _is_row_of_matrix(row: Mapping[Any, Any], mapping: Mapping[Any, Any]) -> bool:
    is_whole = len(row) == len(mapping) and all(name in mapping for name in row)
    return is_whole and all(isinstance(value, numbers.Number | None) for value in row.values())


def _are_weighted(mapping: Mapping[Any, Any], arcs: Arcs) -> bool:
    """Return whether each neighbor is a pair such as (v, 5), and some v is a key."""
    are_pairs = all(
        isinstance(v, tuple | list)
        and len(v) == 2
        and isinstance(v[0], str | numbers.Number)
        and isinstance(v[1], numbers.Number | Mapping)
        for _, v in arcs
    )
    return are_pairs and any(v[0] in mapping or str(v[0]) in mapping for _, v in arcs)


def has_key_as_neighbor(mapping: Mapping[Any, Any]) -> bool:
    """Return whether some key of a mapping comes back in its values, as vertices do."""
    for around in mapping.values():
        if isinstance(around, Iterable) and not hasattr(around, "tocoo"):
            for item in [around, *around] if isinstance(around, str) else around:
                if any(map(mapping.__contains__, _spellings(item))):
                    return True
    return False


def _spellings(item: Any) -> list[Any]:
    """Return the keys that a neighbor may stand for: itself, its text, or the first of a pair."""
    if isinstance(item, Mapping):
        return _spellings(item["id"]) if "id" in item else []
    if isinstance(item, tuple | list) and len(item) == 2 and not isinstance(item[1], str):
        return [*_spellings(item[0]), *([item] if _is_hashable(item) else [])]
    return [item, str(item)] if _is_hashable(item) else []


def _is_hashable(item: Any) -> bool:
    try:
        hash(item)
    except TypeError:
        return False
    return True


def read_neighbors(origin: Origin, mapping: Mapping[Any, Any]) -> RawGraph:
    """Return the graph of a mapping, unless its keys may as well name columns or parts."""
    arcs = arcs_of(origin, mapping)
    if arcs and origin.hints.format != "adjlist" and not has_key_as_neighbor(mapping):
        are_lists = all(isinstance(around, list | tuple | set) for around in mapping.values())
        are_labels = all(isinstance(v, str | numbers.Integral) for _, v in arcs)
        are_names = all(isinstance(key, str) and not key.isdecimal() for key in mapping)
        if not (are_lists and are_labels) or (are_names and len(mapping) > 1 and is_table(mapping)):
            raise unknown_keys(origin, mapping)
    are_edges = all(isinstance(key, tuple) and isinstance(mapping[key], dict) for key in mapping)
    if mapping and not arcs and are_edges and origin.hints.format is None:  # as in dict(G.edges)
        raise unknown_keys(origin, mapping)
    raw = from_edges(origin, arcs, mapping).noting(format="adjlist")
    is_of_json = all(isinstance(u, str) and isinstance(v, int) for u, v in arcs)
    return with_one_spelling(raw) if is_of_json else raw


def is_table(mapping: Mapping[Any, Any]) -> bool:
    """Return whether the values of a mapping are equally long, as the columns of a table are."""
    values = mapping.values()
    if not all(isinstance(value, Sized) and not isinstance(value, str | set) for value in values):
        return False
    return not any(hasattr(value, "tocoo") for value in values) and len(set(map(len, values))) == 1


def unknown_keys(origin: Origin, mapping: Mapping[Any, Any]) -> Exception:
    """Return the refusal of a mapping whose keys are not those of a graph."""
    keys = [
        key for key, value in mapping.items() if not isinstance(value, str | bytes | int | float)
    ]
    keys = [key for key in keys if isinstance(key, str) and not key.startswith("__")]
    ways = [f"{origin.option('part', keys[-1])} if that key holds the graph"] if keys else []
    if all(_is_flat(value) for value in mapping.values()):
        if is_table(mapping) and len(keys) > 1:
            ways = [f"{origin.option('columns', ','.join(keys[:2]))} if they name columns"]
        ways.append(f"{origin.option('format', 'adjlist')} if the keys are vertices")
    cause = f"the keys {excerpt(list(mapping)[:10], 60)} are not those of a graph"
    return origin.error(None, f"{cause}: use {', or '.join(ways)}" if ways else cause)


def _is_flat(value: Any) -> bool:
    """Return whether a value is a collection that holds no lists."""
    if not isinstance(value, Iterable) or hasattr(value, "tocoo"):
        return False
    if isinstance(value, Mapping):
        return not any(isinstance(item, list) for item in value.values())
    return not any(isinstance(item, list | dict) for item in value)


def with_one_spelling(raw: RawGraph) -> RawGraph:
    """Merge labels such as "1" and 1, since the keys of JSON are text and its neighbors are not."""
    if {type(label) for label in raw.labels} != {int, str}:
        return raw
    texts, pairs = merged(list(map(str, raw.labels)), raw.pairs)
    if len(texts) == len(raw.labels):
        return raw
    return raw._replace(labels=typed(list(map(str, texts))), pairs=pairs)
