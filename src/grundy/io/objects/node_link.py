"""Join a list of vertices to a list of ends, which name them by id, by name or by position."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph, refuse_undeclared, typed
from grundy.system.limits import MAX_NESTING

_KEYS = "id", "key", "name", "label"
_POSITION = "position"
_PLAIN = {int, str}


def link(origin: Origin, nodes: Sequence[Any], ends: Sequence[Any]) -> RawGraph:
    """Return the graph of these nodes and ends. An end that is no node is added, with a warning."""
    named = as_labels(origin, ends)
    used = dict.fromkeys(named)
    if found := _covering(origin, nodes, used):
        key, ids = found
    else:
        key, ids = next(_namings(origin, nodes))
    if len(set(ids)) < len(ids):
        raise origin.error(None, f'two of the "nodes" have the same {key}')
    if key == _POSITION and nodes and all("id" in node for node in _records(nodes)):
        origin.warn(None, "the ends of the edges are not ids, so they are read as positions")
    index = _positions(ids, used)
    is_respelled = not index.keys() <= set(ids)
    strays = [end for end in used if end not in index]
    if any(isinstance(end, tuple) and set(end) <= set(ids) for end in strays):
        raise hyperedges(origin)
    refuse_undeclared(origin, strays)
    index |= {end: position for position, end in enumerate(strays, len(ids))}
    if is_respelled and all(isinstance(name, str) for name in ids):
        ids = typed([str(name) for name in ids])
    return RawGraph([*ids, *strays], list(map(index.__getitem__, named)))


def names_all(origin: Origin, nodes: Sequence[Any], ends: Sequence[Any]) -> bool:
    """Return whether each end is a node by one of its fields. Positions do not count."""
    try:
        found = _covering(origin, nodes, dict.fromkeys(as_labels(origin, ends)))
    except GrundyError:
        return False
    return found is not None and found[0] != _POSITION


def hyperedges(origin: Origin) -> Exception:
    return origin.error(None, "hyperedges are not supported: an edge has two vertices")


def _covering(
    origin: Origin, nodes: Sequence[Any], used: Mapping[Hashable, None]
) -> tuple[str, Sequence[Hashable]] | None:
    for key, ids in _namings(origin, nodes):
        if len(set(ids)) < len(ids) and key == "id":
            return None
        if len(set(ids)) == len(ids) and len(_positions(ids, used)) == len(used):
            return key, ids
    return None


def _records(nodes: Sequence[Any]) -> list[Mapping[Any, Any]]:
    return [node if isinstance(node, Mapping) else {"id": node} for node in nodes]


def _namings(origin: Origin, nodes: Sequence[Any]) -> Iterator[tuple[str, Sequence[Hashable]]]:
    """Yield the ways to tell the nodes apart, the likeliest first."""
    records = _records(nodes)
    shared = [key for key in (records[0] if records else ()) if all(key in r for r in records)]
    if not set(shared) & set(_KEYS) and any("id" in record for record in records):
        raise origin.error(None, 'some of the "nodes" have an "id" and some have none')
    for key in _KEYS:
        if key in shared:
            yield key, as_labels(origin, [record[key] for record in records])
    others = [
        key for key in shared if key not in _KEYS and {type(r[key]) for r in records} <= _PLAIN
    ]
    for key in others:
        if str(key).lower().endswith("id"):  # such as "nodeId"
            yield key, [record[key] for record in records]
    yield _POSITION, range(len(records))
    yield from ((key, [record[key] for record in records]) for key in others)


def _positions(ids: Sequence[Hashable], used: Mapping[Hashable, None]) -> dict[Hashable, int]:
    """Return the position of each end that is a node. The id "1" and the end 1 are one vertex."""
    exact = {name: position for position, name in enumerate(ids)}
    index = {end: exact[end] for end in used if end in exact}
    if len(index) < len(used):
        texts = {str(name): position for name, position in exact.items()}
        index |= {end: texts[str(end)] for end in used if end not in exact and str(end) in texts}
    return index


def as_labels(origin: Origin, values: Sequence[Any]) -> Sequence[Hashable]:
    if set(map(type, values)) <= _PLAIN:
        return values
    return [_label(origin, value) for value in values]


def _label(origin: Origin, value: Any, depth: int = 0) -> Hashable:
    if depth > MAX_NESTING:
        raise origin.error(None, f"nested deeper than the limit of {MAX_NESTING}")
    if isinstance(value, list):
        return tuple(_label(origin, part, depth + 1) for part in value)
    if isinstance(value, Mapping) and "id" in value:  # D3 puts the node itself at an end
        return _label(origin, value["id"], depth + 1)
    if value is None or not isinstance(value, Hashable) or value != value:
        raise origin.error(None, f"{excerpt(value)} cannot be a vertex")
    return value
