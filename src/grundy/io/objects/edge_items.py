"""Find the ends in a document's list of edges: pairs, or records with a field for each end."""

import itertools
import operator
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from grundy.errors import excerpt
from grundy.io.objects.frames import end_columns
from grundy.io.objects.node_link import as_labels, hyperedges, names_all
from grundy.io.sources.choices import Reading, a_few
from grundy.io.sources.origin import Origin
from grundy.io.tables.column_names import named_columns

_ENDS = "source", "target"


class Ends(NamedTuple):
    flat: Sequence[Any]  # two for each edge
    reading: Reading = Reading()


def items_of(value: Any) -> Sequence[Any] | None:
    """Return a list as it is, a mapping's values with their keys as ids, or else None."""
    if isinstance(value, Mapping):
        if not all(isinstance(item, Mapping) for item in value.values()):
            return None
        return [{"id": key, **item} for key, item in value.items()]
    if not isinstance(value, list | tuple | range | set):
        return None
    items: list[Any] = value if isinstance(value, list) else list(value)
    if items and is_wrapped(items[0]):
        return [{**item["data"], **item} if is_wrapped(item) else item for item in items]
    return items


def is_wrapped(item: Any) -> bool:
    """Return whether an item keeps its fields under "data", as Cytoscape's do."""
    return isinstance(item, Mapping) and isinstance(item.get("data"), Mapping)


def names_ends(item: Any) -> bool:
    return isinstance(item, Mapping) and named_columns(list(map(str, item))) is not None


def may_be_edges(items: Sequence[Any]) -> bool:
    return bool(items) and isinstance(items[0], list | tuple | Mapping) and len(items[0]) > 0


def ends_of(origin: Origin, edges: Sequence[Any], nodes: Sequence[Any] | None) -> Ends:
    kinds = set(map(type, edges))
    if edges and all(issubclass(kind, Mapping) for kind in kinds):
        return _from_records(origin, edges, nodes)
    if not kinds <= {list, tuple}:
        edges = [_pair(origin, edge) for edge in edges]
    lengths = set(map(len, edges))
    if lengths - {2}:
        _check_longer_edges(origin, edges, nodes)
        edges = [edge[:2] for edge in edges]
    return Ends(list(itertools.chain.from_iterable(edges)))


def _pair(origin: Origin, edge: Any) -> Sequence[Any]:
    if isinstance(edge, Mapping):
        return _from_records(origin, [edge], None).flat
    if not isinstance(edge, list | tuple | set | frozenset):
        raise origin.error(None, f'the edge {excerpt(edge)} has no "source" and "target"')
    return list(edge)


def _check_longer_edges(origin: Origin, edges: Sequence[Any], nodes: Sequence[Any] | None) -> None:
    """Refuse hyperedges. A third item of an edge is a weight or data, unless it is a vertex."""
    for edge in edges:
        if len(edge) < 2:
            raise origin.error(None, f'the edge {excerpt(edge)} has no "source" and "target"')
        if len(edge) > 3 and not isinstance(edge[-1], Mapping):
            raise hyperedges(origin)
    longer = [edge for edge in edges if len(edge) == 3]
    thirds = [edge[2] for edge in longer]
    if not longer or not set(map(type, thirds)) <= {int, str} or any(e[2] in e[:2] for e in longer):
        return
    ends = set(as_labels(origin, [end for edge in edges for end in edge[:2]]))
    is_text = isinstance(thirds[0], str)
    if nodes is not None:
        are_vertices = names_all(origin, nodes, thirds)
    else:
        are_vertices = not ends.isdisjoint(thirds) and (is_text or len(set(thirds)) > 1)
    if not are_vertices:
        return
    is_only_third = nodes is not None and len(set(thirds)) > 1 and not ends.issuperset(thirds)
    if is_text or is_only_third or len(longer) < len(edges):
        raise hyperedges(origin)
    origin.warn(None, "the third item of each edge is read as a weight; hyperedges are not read")


def _end_fields(
    origin: Origin, fields: dict[Any, list[Any]], nodes: Sequence[Any] | None
) -> list[Any]:
    """Return the two fields that name nodes, or else those that a table would have as ends."""
    names = list(fields)
    if nodes and origin.hints.columns is None:
        naming = [name for name in names if names_all(origin, nodes, fields[name])]
        if len(naming) == 2:
            return naming
    return [names[column] for column in end_columns(origin, names, list(fields.values()))]


def _from_records(
    origin: Origin, edges: Sequence[Mapping[Any, Any]], nodes: Sequence[Any] | None
) -> Ends:
    names = list(dict.fromkeys(itertools.chain.from_iterable(edges)))
    lists = [name for name in names if isinstance(edges[0].get(name), list)]
    if lists and not names_ends(edges[0]) and origin.hints.columns is None:
        members = [edge.get(lists[0]) for edge in edges]  # as in {"id": 7, "nodes": [1, 2]}
        if any(isinstance(each, list) and len(each) > 2 for each in members):
            raise hyperedges(origin)
        return ends_of(origin, members, None)
    chosen: Sequence[Any] = _ENDS
    is_standard = set(_ENDS) <= set(names) and origin.hints.columns is None
    if not is_standard and len(names) > 1:
        chosen = _end_fields(origin, {name: [e.get(name) for e in edges] for name in names}, nodes)
    try:
        flat = list(itertools.chain.from_iterable(map(operator.itemgetter(*chosen), edges)))
    except KeyError:
        odd = next(edge for edge in edges if not set(chosen) <= set(edge))
        cause = f'the edge {excerpt(odd)} has no "{chosen[0]}" and "{chosen[1]}"'
        raise origin.error(None, cause) from None
    others = tuple(str(name) for name in names if name not in chosen)
    is_choice = others and not is_standard and origin.hints.columns is None
    summary = a_few(list(map(str, chosen))) if is_choice else ""
    return Ends(flat, Reading(columns=(chosen[0], chosen[1]), left_out=others, summary=summary))
