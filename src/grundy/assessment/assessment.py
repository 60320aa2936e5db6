"""Define what `assess` returns, with its forms as text and as JSON."""

import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.assessment.rows import Row
from grundy.errors import require_extra
from grundy.graph import headline
from grundy.io.json_text import stored_label
from grundy.result import FORMAT_VERSION, Result
from grundy.system.terminal import printable

_TITLES = {
    "search": "best order found",
    "natural": "natural order",
    "yours": "your order",
    "recolored": "your classes in turn",
}


@dataclass(frozen=True, kw_only=True, repr=False)
class Assessment:
    """How many colors first-fit uses on a graph under various orders. Print it to see them all.

    Attributes
    ----------
    clique, clique_vertices
        The size and the members of a clique. No coloring has fewer colors.
    orders
        The colors of "natural", "largest-first", "smallest-last", "dsatur", perhaps "yours", and of
        the best order found as "search". If first-fit cannot give your coloring, "recolored" is the
        order of its classes.
    not_connected
        If connected orders were asked for, the names of those `orders` that are not.
    random
        The number of random orders as "runs", and the "min", "median" and "max" of their colors.
    best, worst
        The orders with the fewest and the most colors, each as a `Result`. `best.method` names it.
    groups
        The color of each vertex in the best order, from 0 and in the order of the input, as SciPy's
        `group_columns` returns it.
    degree_bound
        The highest degree plus one, which is the usual bound on first-fit.

    Examples
    --------
    >>> import grundy
    >>> found = grundy.assess(["ab", "bc", "cd"])
    >>> found.clique, found.best.num_colors, found.num_colors, found.upper_bound
    (2, 2, 3, 3)
    """

    clique_vertices: list[Hashable]
    orders: Mapping[str, int]
    not_connected: list[str]
    random: Mapping[str, int]
    best: Result
    groups: NDArray[np.intp] = field(compare=False)
    worst: Result
    degree_bound: int

    @property
    def clique(self) -> int:
        """The size of the clique."""
        return len(self.clique_vertices)

    @property
    def is_fewest(self) -> bool:
        """Whether the best order meets the clique, so that no coloring has fewer colors."""
        return self.best.optimal

    @property
    def num_colors(self) -> int:
        """The colors of the worst order that was found."""
        return self.worst.num_colors

    @property
    def upper_bound(self) -> int:
        """The number of colors that no order exceeds, or no connected one."""
        return self.worst.upper_bound

    def to_json(self) -> str:
        """Return the figures as one line of JSON. The orders are in `best` and `worst`."""
        worst = self.worst
        document = {
            "format_version": FORMAT_VERSION,
            "graph": {
                "name": worst.graph_name,
                "vertices": worst.num_vertices,
                "edges": worst.num_edges,
            },
            "connected": worst.connected,
            "clique": self.clique,
            "clique_vertices": [stored_label(label) for label in self.clique_vertices],
            "orders": dict(self.orders),
            "random": dict(self.random),
            "best": self.best.method,
            "is_fewest": self.is_fewest,
            "num_colors": self.num_colors,
            "upper_bound": self.upper_bound,
            "optimal": worst.optimal,
            "degree_bound": self.degree_bound,
        }
        if worst.connected:
            document["not_connected"] = self.not_connected
        if worst.read_as:
            document["read_as"] = worst.read_as
        return json.dumps(document)

    def draw(self, ax: Any = None) -> Any:
        """Draw the figures on Matplotlib axes, and return them. This needs the extra "plot"."""
        require_extra("matplotlib", "plot", "drawing")
        from grundy.assessment.picture import draw_rows

        return draw_rows(self.worst.graph_name, _rows(self), ax)

    def __str__(self) -> str:
        worst, rows = self.worst, _rows(self)
        lines = [headline(worst.graph_name, worst.num_vertices, worst.num_edges, worst.read_as)]
        title_width = max(len(row.title) for row in rows)
        figure_width = max(len(f"{row.low:,}") for row in rows)
        for row in rows:
            figure = " " * (figure_width - len(f"{row.low:,}")) + row.figure
            lines.append(f"{row.title:{title_width}}   {figure}   {row.remark}".rstrip())
        return "\n".join(map(printable, lines))

    __repr__ = __str__


def _rows(found: Assessment) -> list[Row]:
    """Return the lines of an assessment, with the orders by rising number of colors."""
    kind = "connected order" if found.worst.connected else "order"
    runs, low, median, high = (found.random[key] for key in ("runs", "min", "median", "max"))
    middle = [_named_row(found, name) for name in found.orders if name != "search"]
    remark = f"median {median:,}" if low < high else ""
    middle.append(Row("random", f"{runs} random {kind}s", low, high, remark))
    worst, bound = found.num_colors, found.upper_bound
    return [
        Row("limit", "Every coloring needs at least", found.clique, found.clique, "a clique"),
        _named_row(found, "search")._replace(kind="best"),
        *sorted(middle, key=lambda row: (row.low, row.high)),
        Row("worst", f"worst {kind} found", worst, worst, _if(worst == bound, "the most possible")),
        Row(
            "limit",
            f"No {kind} needs more than",
            bound,
            bound,
            f"the degree bound is {found.degree_bound:,}",
        ),
    ]


def _named_row(found: Assessment, name: str) -> Row:
    colors = found.orders[name]
    is_coloring = name == "yours" and "recolored" in found.orders
    remarks = [
        _if(is_coloring, "first-fit cannot give it"),
        _if(colors == found.clique, "the fewest possible"),
        _if(name in found.not_connected, "not connected"),
    ]
    kind = "yours" if name in ("yours", "recolored") else "usual"
    title = "your coloring" if is_coloring else _TITLES.get(name, name)
    return Row(kind, title, colors, colors, "; ".join(filter(None, remarks)))


def _if(condition: bool, remark: str) -> str:
    return remark if condition else ""
