"""A mapping with a list of "nodes" and one of "edges" or "links", read by NetworkX."""

from collections.abc import Hashable, Mapping
from typing import Any

from grundy.errors import excerpt
from grundy.io.objects.libraries import from_networkx
from grundy.io.sources.origin import Origin
from grundy.io.sources.sketch import Sketch, warn_of_undeclared

_POSITION = object()  # a key that no node has, so that NetworkX numbers them


def is_node_link(data: Any) -> bool:
    return (
        isinstance(data, Mapping)
        and isinstance(data.get("nodes"), list)
        and any(isinstance(data.get(key), list) for key in ("edges", "links"))
    )


def read_node_link(origin: Origin, data: Mapping[str, Any]) -> Sketch:
    """Edges may name their ends by id, by name, or by position in the list of nodes."""
    nodes = [node if isinstance(node, Mapping) else {"id": node} for node in data["nodes"]]
    lists = (data[key] for key in ("edges", "links") if isinstance(data.get(key), list))
    edges = [_edge(origin, edge) for edges in lists for edge in edges]
    keys = [key for key in ("id", "key", "name", "label") if all(key in node for node in nodes)]
    if not keys and any("id" in node for node in nodes):
        raise origin.error(None, 'some of the "nodes" have an "id" and some have none')
    for key in [*keys, _POSITION]:
        graph, strays = _graph(origin, nodes, edges, key)
        if len(graph) - len(strays) < len(nodes) and key == "id":
            raise origin.error(None, 'two of the "nodes" have the same id')
        if not strays and len(graph) == len(nodes):
            if key is _POSITION and "id" in keys:
                origin.warn(None, "the ends of the edges are no ids, so they are read as positions")
            return from_networkx(graph)._replace(name=None)
    graph, strays = _graph(origin, nodes, edges, next(iter(keys), _POSITION))
    warn_of_undeclared(origin, strays)
    return from_networkx(graph)._replace(name=None)


def _edge(origin: Origin, edge: Any) -> dict[str, Hashable]:
    for keys in (("source", "target"), ("from", "to")):
        if isinstance(edge, Mapping) and all(key in edge for key in keys):
            edge = [edge[key] for key in keys]
    if not isinstance(edge, list | tuple) or len(edge) not in (2, 3):
        raise origin.error(None, f'the edge {excerpt(edge)} has no "source" and "target"')
    return {"source": _label(origin, edge[0]), "target": _label(origin, edge[1])}


def _label(origin: Origin, value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(_label(origin, part) for part in value)
    if isinstance(value, Mapping) and "id" in value:  # D3 puts the node itself at an end
        return _label(origin, value["id"])
    if value is None or not isinstance(value, Hashable) or value != value:
        raise origin.error(None, f"{excerpt(value)} cannot be a vertex")
    return value


def _graph(
    origin: Origin, nodes: list[Mapping[Any, Any]], edges: list[Any], key: object
) -> tuple[Any, list[Hashable]]:
    """The graph in which nodes go by `key`, and the ends that are no node."""
    import networkx as nx

    ids = [{"id": _label(origin, node[key])} if key in node else {} for node in nodes]
    bare = {"nodes": [node | {"is_listed": True} for node in ids], "edges": edges}
    graph = nx.node_link_graph(bare, multigraph=False, edges="edges")
    return graph, [name for name, data in graph.nodes.items() if not data]
