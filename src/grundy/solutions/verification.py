"""Check an order, and what a result says about it, against a graph."""

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from grundy.core.coloring import first_disconnected, first_fit
from grundy.errors import InvalidSolutionError, excerpt
from grundy.graph import Graph, adjacency_of, describe_size, labels_of
from grundy.io.json_text import stored_label
from grundy.kernels.arrays import Indices
from grundy.result import Result, to_document


def checked_order(
    graph: Graph, order: Iterable[Hashable], connected: bool, noun: str = "order"
) -> Indices:
    """Return an order as vertex indices, if it has each vertex once and is connected as asked."""
    labels = labels_of(graph)
    vertices = np.array(vertex_indices(graph, order, noun), np.uint32)
    times_listed = np.bincount(vertices, minlength=graph.num_vertices)
    for is_wrong, fault in (
        (times_listed > 1, "is repeated in"),
        (times_listed == 0, "is missing from"),
    ):
        if is_wrong.any():
            raise InvalidSolutionError(
                f"vertex {excerpt(labels[int(is_wrong.argmax())])} {fault} the {noun}"
            )
    if connected and (position := first_disconnected(adjacency_of(graph), vertices)) is not None:
        raise InvalidSolutionError(
            f"the order is not connected: vertex {excerpt(labels[vertices[position]])}, "
            f"at position {position + 1}, has no earlier neighbor"
        )
    return vertices


def vertex_indices(graph: Graph, order: Iterable[Hashable], noun: str = "order") -> list[int]:
    """Return the index of each label, which may be spelled as in JSON or in a text file."""
    index = {label: position for position, label in enumerate(labels_of(graph))}
    order = list(order)
    with suppress(KeyError, TypeError):  # the usual case, at a third of the time
        return list(map(index.__getitem__, order))
    spelled: dict[Hashable, int] = {}
    indices = []
    for label in order:
        if not isinstance(label, Hashable):
            label = stored_label(label)
        if label not in index and not spelled:
            spelled = {form(known): i for known, i in index.items() for form in (str, stored_label)}
        position = index.get(label, spelled.get(label))
        if position is None:
            raise InvalidSolutionError(
                f"the {noun} has {excerpt(label)}, which is not in the graph"
            )
        indices.append(position)
    return indices


def replay(graph: Graph, fields: Mapping[str, Any], connected: bool) -> int:
    """Return the colors of `claims["order"]`, if the other fields of a result agree with it."""
    return replayed_order(graph, fields, connected)[1]


def replay_result(graph: Graph, result: Result, connected: bool) -> int:
    """Return the colors of a result, if it fits the graph. Its labels are taken as they are."""
    return replay(graph, to_document(result) | {"order": result.order}, connected)


def replayed_order(graph: Graph, fields: Mapping[str, Any], connected: bool) -> tuple[Indices, int]:
    """Check the fields of a result as `replay` does, and return its order and its colors."""
    stated = fields.get("graph", {})
    for name, actual in (("vertices", graph.num_vertices), ("edges", graph.num_edges)):
        if stated.get(name, actual) != actual:
            size = describe_size(graph.num_vertices, graph.num_edges)
            raise InvalidSolutionError(
                f"it is for a graph with {excerpt(stated[name])} {name}, not {size}"
            )
    order = checked_order(graph, fields["order"], connected or fields.get("connected", False))
    colors = first_fit(adjacency_of(graph), order)[order].tolist()
    count = max(colors, default=0)
    bound = fields.get("upper_bound")
    if fields.get("num_colors", count) != count:
        raise InvalidSolutionError(
            f"first-fit uses {count} colors, not {excerpt(fields['num_colors'])}"
        )
    if fields.get("colors", colors) != colors:
        raise InvalidSolutionError("first-fit on the order gives other colors than those listed")
    if bound is not None and bound < count:
        raise InvalidSolutionError(
            f"the upper bound {excerpt(bound)} is below the {count} colors of the order"
        )
    side = "lower" if "lower_bound" in fields else "upper"
    goal = fields.get(f"{side}_bound")
    if fields.get("lower_bound", 0) > count:
        raise InvalidSolutionError(
            f"the lower bound {excerpt(goal)} is above the {count} colors of the order"
        )
    if goal is not None and fields.get("optimal", goal == count) != (goal == count):
        raise InvalidSolutionError(f'"optimal" disagrees with the {side} bound')
    return order, count
