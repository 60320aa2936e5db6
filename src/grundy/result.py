"""Define the answer to one problem, and its JSON form."""

import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict

from grundy.errors import counted
from grundy.io.json_text import parse_json, stored_label
from grundy.io.stored import check_format_version, converted

FORMAT_VERSION = 1
OUT_OF_REACH = 1e6  # core hours
# These are stored unless they are None.
_RARE_FIELDS = "bound_by", "lower_bound", "next_bound_hours", "read_as", "at_most", "clique"
_DETAILS = "num_components", "threads", "stop_reason", "parameters", "trace"


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """A vertex order, the colors that first-fit gives it, and a bound on every other order.

    Attributes
    ----------
    num_colors, upper_bound
        The (connected) Grundy number lies between these two; `optimal` says that they meet.
    bound_by
        The argument behind the bound, such as "psi" or "twins+hubs". None in a result that was
        stored without one.
    lower_bound
        Only for the best order of `assess`: the size of a clique. `optimal` then says that the
        order meets this bound, so that no coloring has fewer colors.
    at_most, verdict, clique
        Only if `at_most` was asked: that number, and "yes", "no" or "undecided". `clique` is the
        size of a clique that alone has more vertices, if one was found.
    next_bound_hours
        About how many core hours the descent would take to lower the bound by one. A million
        means that or more: out of reach. None if the value is proved, or there is no estimate.
    read_as
        The choices that were made in reading the graph, such as "from_bus, to_bus"; else None.
    order, colors
        `colors[i]`, from 1, is the color of the vertex labelled `order[i]`.
    iterations, seconds, seconds_to_best
        The effort. Times leave out reading and compiling.
    trace
        The pairs (seconds, colors) at which the order improved.
    stop_reason
        "optimal", "time_limit", "iterations", "interrupted", "decided" if the question of
        `at_least` or `at_most` was answered, or "finished" if the method had nothing left to try.

    Examples
    --------
    >>> import grundy
    >>> result = grundy.solve([("a", "b"), ("b", "c"), ("c", "d")])
    >>> result.num_colors, result.optimal, sorted(result.coloring)
    (3, True, ['a', 'b', 'c', 'd'])
    >>> Result.from_json(result.to_json()).order == result.order
    True
    """

    graph_name: str
    num_vertices: int
    num_edges: int
    connected: bool
    method: str
    seed: int
    num_colors: int
    upper_bound: int
    order: list[Hashable]
    colors: list[int]
    iterations: int
    seconds: float
    seconds_to_best: float
    num_components: int = 1
    threads: int = 1
    stop_reason: str = "finished"
    parameters: Mapping[str, Any] = field(default_factory=dict)
    trace: list[tuple[float, int]] = field(default_factory=list)
    bound_by: str | None = None
    next_bound_hours: float | None = None
    read_as: str | None = None
    lower_bound: int | None = None
    at_most: int | None = None
    clique: int | None = None

    @property
    def optimal(self) -> bool:
        """Whether `num_colors` is proved to be the most that any order gives, or the fewest."""
        return self.num_colors == (
            self.upper_bound if self.lower_bound is None else self.lower_bound
        )

    @property
    def verdict(self) -> str | None:
        """Whether every order stays within `at_most` colors: "yes", "no" or "undecided"."""
        if self.at_most is None:
            return None
        if self.upper_bound <= self.at_most:
            return "yes"
        return "no" if self.num_colors > self.at_most else "undecided"

    @property
    def coloring(self) -> dict[Hashable, int]:
        """The color of each vertex, from 1."""
        return dict(zip(self.order, self.colors, strict=True))

    def __repr__(self) -> str:
        problem = "connected " if self.connected else ""
        verdict = "proved optimal" if self.optimal else f"upper bound {self.upper_bound}"
        if self.lower_bound is not None:
            verdict = "the fewest possible" if self.optimal else f"lower bound {self.lower_bound}"
        found = counted(self.num_colors, "color")
        return f"<Result for {self.graph_name!r}: {problem}order with {found}, {verdict}>"

    def to_json(self) -> str:
        """Return the result as one line of JSON. Labels that JSON has no type for become text."""
        return json.dumps(to_document(self))

    @staticmethod
    def from_json(text: str) -> "Result":
        """Return the result that `to_json` wrote, in this release or an earlier one."""
        return from_document(parse_json(text))


def problem_name(connected: bool) -> str:
    return "connected" if connected else "plain"


def number_name(connected: bool) -> str:
    return "connected Grundy number" if connected else "Grundy number"


def describe_cost(hours: float) -> str:
    """Return core hours in words, such as "about 3 core minutes"."""
    if hours >= OUT_OF_REACH:
        return "out of reach"
    for unit, count in (("hour", hours), ("minute", 60 * hours), ("second", 3600 * hours)):
        if count >= 1:
            return f"about {counted(round(float(f'{count:.2g}')), f'core {unit}')}"
    return "under a core second"


def to_document(result: Result) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "graph": {
            "name": result.graph_name,
            "vertices": result.num_vertices,
            "edges": result.num_edges,
        },
        **{name: getattr(result, name) for name in ("connected", "method", "seed", "num_colors")},
        "upper_bound": result.upper_bound,
        **{name: value for name in _RARE_FIELDS if (value := getattr(result, name)) is not None},
        "optimal": result.optimal,
        **({"verdict": result.verdict} if result.verdict else {}),
        "order": [stored_label(label) for label in result.order],
        "colors": result.colors,
        **{name: getattr(result, name) for name in ("iterations", "seconds", "seconds_to_best")},
        **{name: getattr(result, name) for name in _DETAILS},
    }


class _StoredGraph(TypedDict):
    name: str
    vertices: int
    edges: int


class _Stored(TypedDict):
    """The fields of a stored result that `Result` holds in another form."""

    graph: _StoredGraph
    order: list[Any]


def from_document(document: Any) -> Result:
    check_format_version(document, FORMAT_VERSION)
    stored = converted(document, _Stored)
    fields = {
        "graph_name": stored["graph"]["name"],
        "num_vertices": stored["graph"]["vertices"],
        "num_edges": stored["graph"]["edges"],
        "order": [stored_label(label) for label in stored["order"]],
    }
    return converted(document | fields, Result)
