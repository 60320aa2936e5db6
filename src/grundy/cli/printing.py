"""Put results and remarks into words."""

import sys
from typing import TYPE_CHECKING

from grundy.errors import counted
from grundy.result import Result, describe_cost, number_name
from grundy.system.terminal import StatusLine, printable

if TYPE_CHECKING:
    from grundy.graph import Graph

_ORDER_WIDTH = 72
_REACHABLE_HOURS = 100  # for the next step of the bound
_LONGER = {"time_limit": "Try a longer --time-limit", "iterations": "Try more --iterations"}
ARGUMENTS = {
    "degree": "the highest degree plus one",
    "stair": "too few vertices of high degree",
    "delta2": "the degrees at the ends of each edge",
    "psi": "the colors that each vertex's neighbors can hold",
    "bipartite": "a bipartite graph gets two colors",
    "components": "one component at a time",
    "join": "fully adjacent parts add up",
    "modules": "groups with the same neighbors were solved apart",
    "twins": "vertices with the same neighbors were merged",
    "blocks": "the graph was split at its cut vertices",
    "descent": "an exhaustive search from the top color down",
    "sparse-descent": "an exhaustive search from the top color down",
    "large-clique": "too few colors fit around a large clique",
    "peeling": "an exhaustive search from color 1 up",
    "hubs": "one color for each vertex that was set aside",
    "matching": "a count of the classes with one vertex",
    "pairs": "a count of the classes with one or two vertices",
    "chains": "a search of the classes with one or two vertices",
    "packing": "a linear program on the possible classes",
    "first-class": "a search of the vertices that can have color 1",
}


def note(remark: str) -> None:
    if sys.stderr is not None:
        StatusLine.close()
        print(f"grundy: {printable(remark)}", file=sys.stderr, flush=True)


def noted(graph: "Graph") -> "Graph":
    """Say how a graph was read, if there was a choice, and return it."""
    from grundy.graph import summary_of

    if graph.reading.summary:
        note(summary_of(graph))
    return graph


def describe(
    result: Result, is_saved: bool, at_least: int | None = None, has_checkpoint: bool = False
) -> str:
    from grundy.graph import headline

    quantity = number_name(result.connected)
    value, method, took = result.num_colors, result.method, f"{result.seconds:.2f} s"
    lines = [headline(result.graph_name, result.num_vertices, result.num_edges, result.read_as)]
    if result.optimal:
        lines.append(f"The {quantity} is {value}: proved optimal in {took} ({method}).")
    else:
        stopped = "interrupted" if result.stop_reason == "interrupted" else "stopped"
        found = f"{counted(value, 'color')} after {result.seconds_to_best:.2f} s"
        lines += [
            f"Found an order with {found} ({method}, {stopped} at {took}).",
            f"Not proved: the {quantity} is between {value} and {result.upper_bound}.",
        ]
        if result.next_bound_hours is not None:
            cost = describe_cost(result.next_bound_hours)
            lines.append(f"Lowering the bound to {result.upper_bound - 1} by the descent: {cost}.")
        if result.stop_reason != "decided":
            lines.append(_advice(result, has_checkpoint))
    if at_least is not None:
        verdict = _decision(result, at_least, if_reached="yes", if_refuted="no")
        lines.append(f"At least {counted(at_least, 'color')}: {verdict}.")
    if (at_most := result.at_most) is not None:
        verdict = _decision(result, at_most + 1, if_reached="no", if_refuted="yes")
        if result.clique:
            verdict += f"; a clique alone needs {result.clique}, so no order fits"
        kind = "connected order" if result.connected else "order"
        lines.append(f"At most {counted(at_most, 'color')} on every {kind}: {verdict}.")
    if result.bound_by:
        lines.append(f"Upper bound by: {_explained(result.bound_by)}.")
    if result.connected and result.num_components > 1:
        parts = counted(result.num_components, "component")
        lines.append(f"The graph is disconnected: this is the best of its {parts}.")
    return "\n".join(map(printable, [*lines, _order(result, is_saved)]))


def _explained(bound_by: str) -> str:
    """Return the names of the arguments behind a bound, each with a few words on what it is."""
    names = bound_by.split("+")
    return ", ".join(f"{n} ({ARGUMENTS[n]})" if n in ARGUMENTS else n for n in names)


def _decision(result: Result, at_least: int, if_reached: str, if_refuted: str) -> str:
    """Say whether some order has at least so many colors, and why."""
    if result.num_colors >= at_least:
        return f"{if_reached}, an order has {result.num_colors}"
    if result.upper_bound < at_least:
        return f"{if_refuted}, the bound is {result.upper_bound}"
    return f"not decided, the bound is {result.upper_bound}"


def _advice(result: Result, has_checkpoint: bool) -> str:
    """Return the one next step. Only auto and exact have provers, and both gain from time."""
    if result.method not in ("auto", "exact"):
        return "Try --method auto, which usually finds more colors and a lower bound."
    step = _LONGER.get(result.stop_reason, "Let it run for longer")
    if has_checkpoint:
        step = "Run the same command again to go on"
    if result.next_bound_hours is not None and result.next_bound_hours > _REACHABLE_HOURS:
        return f"{step}; that may find more colors, but the bound may well stay loose."
    return f"{step}; that may find more colors or lower the bound."


def _order(result: Result, is_saved: bool) -> str:
    words = [str(label) for label in result.order[:_ORDER_WIDTH]]
    words = [f'"{word}"' if len(word.split()) != 1 else word for word in words]
    if len(whole := " ".join(words)) <= _ORDER_WIDTH:
        return f"Order: {whole}"
    rest = "" if is_saved else " (-o FILE saves all of it)"
    return f"Order: {whole[: _ORDER_WIDTH // 2].rpartition(' ')[0]} ...{rest}"
