"""Draw a colored graph with its order.

A small graph is drawn as a network. A large one would be a hairball, so each vertex is placed by
its position in the order and its color. Neither relies on hue: colors are also numbers or heights.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency
from grundy.core.coloring import first_fit
from grundy.errors import GrundyError, counted, excerpt
from grundy.graph import Graph, adjacency_of, labels_of
from grundy.kernels.arrays import Indices
from grundy.plots.canvas import PALETTE, plain, pyplot_axes
from grundy.plots.curves import best_bends, left_to_right, lines
from grundy.plots.layout import given_places, place_vertices
from grundy.plots.lettering import choose_fonts, shortened, with_turn

_NETWORK_VERTICES = 40
_LETTERED_VERTICES = 120  # up to which a network at the user's positions has its texts
_MOST_EDGES = 4000  # drawn in the background
_MOST_BENT = 10_000  # edges, beyond which no single one can be followed by eye
_ACCENT = PALETTE[3]


class _Picture(NamedTuple):
    graph: Graph
    position: NDArray[Any]  # in the order, from 1
    colors: Indices
    top: int
    supports: NDArray[Any]  # rows of a vertex and a neighbor that keeps it from a lower color
    is_forcing: NDArray[np.bool_]
    labels: Mapping[Any, object]


def draw_coloring(graph: Graph, order: Indices, ax: Any, positions: Any, labels: Any) -> Any:
    if not isinstance(labels, Mapping | None):
        raise GrundyError(f"the labels must map vertices to their text, not {excerpt(labels)}")
    places = None if positions is None else given_places(labels_of(graph), positions)
    ax = ax or pyplot_axes()
    colors = first_fit(adjacency_of(graph), order)
    ax.set_title(
        f"{plain(graph.name)}: first-fit uses {counted(int(colors.max(initial=0)), 'color')}"
    )
    if graph.num_vertices == 0:
        ax.set_axis_off()
        choose_fonts(ax)
        return ax
    position, top = np.argsort(order) + 1, int(order[colors[order].argmax()])
    picture = _Picture(
        graph,
        position,
        colors,
        top,
        *_forcing(adjacency_of(graph), position, colors, top),
        labels or {},
    )
    if places is not None:
        _draw_network(ax, picture, places)
        ax.set_aspect("equal", "datalim")
    elif graph.num_vertices <= _NETWORK_VERTICES:
        _draw_network(ax, picture, place_vertices(graph.num_vertices, adjacency_of(graph).edges()))
    else:
        _draw_timeline(ax, picture)
    choose_fonts(ax)
    return ax


def _forcing(
    graph: Adjacency, position: NDArray[Any], colors: Indices, top: int
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Return what the top vertex depends on: an earlier neighbor of each lower color, and so on."""
    is_forcing = np.zeros(graph.size, np.bool_)
    is_forcing[top], pending, supports = True, [top], []
    while pending:
        vertex = pending.pop()
        around = graph.around(vertex)
        around = around[(colors[around] < colors[vertex]) & (position[around] < position[vertex])]
        around = around[np.argsort(~is_forcing[around], kind="stable")]  # reuse where possible
        for neighbor in around[np.unique(colors[around], return_index=True)[1]].tolist():
            supports.append((vertex, neighbor))
            if not is_forcing[neighbor]:
                is_forcing[neighbor] = True
                pending.append(neighbor)
    return np.array(supports, np.int64).reshape(-1, 2), is_forcing


def _shades(picture: _Picture) -> NDArray[Any]:
    shades: NDArray[Any] = (picture.colors - 1) / max(int(picture.colors.max()) - 1, 1)
    return shades


def _names(picture: _Picture, vertices: Sequence[Any], width: int) -> list[str]:
    return [plain(t) for t in shortened([picture.labels.get(v, v) for v in vertices], width)]


def _in_data_units(ax: Any, places: NDArray[Any], points: float) -> float:
    """Return about how long so many points are, once the axes show these places with margins."""
    room = ax.get_window_extent().size * 72 / ax.figure.dpi
    return points * float((1.2 * np.ptp(places, axis=0) / room).max())


def _lines_around(places: NDArray[Any], edges: NDArray[Any], radius: float) -> list[NDArray[Any]]:
    """Return a line for each edge, bent around any vertex that it would run through."""
    if len(edges) > _MOST_BENT:
        return list(places[edges])
    edges = left_to_right(places, edges)
    return lines(places, edges, best_bends(places, edges, radius))


def _draw_network(ax: Any, picture: _Picture, places: NDArray[Any]) -> None:
    size = picture.graph.num_vertices
    area, shades = min(620, 9_500 / size), _shades(picture)
    radius = _in_data_units(ax, places, area**0.5 / 2 + 2)
    for edges, gray, width, layer in (
        (adjacency_of(picture.graph).edges(), "0.78", 0.8, 1),
        (picture.supports, "0.15", 1.5, 2),
    ):
        drawn = _lines_around(places, edges, radius)
        ax.add_collection(LineCollection(drawn, colors=gray, linewidths=width, zorder=layer))
    rims = np.where(picture.is_forcing, "0.0", "0.7").tolist()
    widths = np.where(picture.is_forcing, 2.4, 0.6)
    ax.scatter(
        *places.T,
        s=area,
        c=colormaps["viridis"](shades),
        edgecolors=rims,
        linewidths=widths,
        zorder=3,
    )
    ax.scatter(
        *places[picture.top],
        s=1.9 * area,
        facecolors="none",
        edgecolors=_ACCENT,
        linewidths=2.5,
        zorder=3,
    )
    backdrop = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.6}
    names = _names(picture, picture.graph.vertices, 14 if size <= 20 else 10)
    for vertex, place in enumerate(places if size <= _LETTERED_VERTICES else ()):
        ink = "black" if shades[vertex] > 0.55 else "white"
        ax.text(
            *place,
            str(picture.colors[vertex]),
            ha="center",
            va="center_baseline",
            color=ink,
            weight="bold",
            zorder=4,
        )
        below = (0, -(area**0.5) * (0.75 if vertex == picture.top else 0.55) - 2)
        ax.annotate(
            with_turn(picture.position[vertex], names[vertex]),
            place,
            below,
            textcoords="offset points",
            ha="center",
            va="top",
            size=7.5 if size <= 20 else 6.5,
            bbox=backdrop,
            zorder=5,
        )
    caption_key = "turn and label" if any(names) else "turn in the order"
    ax.margins(0.09, 0.13)
    ax.set_axis_off()
    _legend(
        ax,
        ("gets the top color", {"markeredgecolor": _ACCENT, "markeredgewidth": 2.5}),
        ("helps to force it", {"markeredgecolor": "black", "markeredgewidth": 2.4}),
        (f"color inside; {caption_key} below", {"markeredgecolor": "0.7"}),
    )


def _draw_timeline(ax: Any, picture: _Picture) -> None:
    size, supports = picture.graph.num_vertices, picture.supports
    places = np.column_stack((picture.position, picture.colors)).astype(float)
    direct = supports[supports[:, 0] == picture.top]
    shown = supports[:: len(supports) // _MOST_EDGES + 1]
    opacity = min(0.4, 8 / max(len(shown), 1) ** 0.7)
    ax.add_collection(
        LineCollection(list(places[shown]), colors="0.3", linewidths=0.5, alpha=opacity, zorder=1)
    )
    ax.add_collection(
        LineCollection(
            list(places[direct]),
            colors=_ACCENT,
            linewidths=0.7,
            alpha=min(0.7, 15 / max(len(direct), 1)),
            zorder=2,
        )
    )
    area, forcing = float(np.clip(5000 / size, 3, 40)), picture.is_forcing
    ax.scatter(
        *places[~forcing].T,
        s=0.6 * area,
        facecolors="none",
        edgecolors="0.6",
        linewidths=0.6,
        zorder=3,
        rasterized=size > 10**4,
    )
    ax.scatter(
        *places[forcing].T,
        s=area,
        color=PALETTE[0],
        linewidths=0,
        zorder=4,
        rasterized=size > 10**4,
    )
    ax.scatter(
        *places[direct[:, 1]].T,
        s=max(1.2 * area, 12),
        marker="D",
        color=_ACCENT,
        linewidths=0,
        zorder=5,
    )
    ax.scatter(*places[picture.top], s=220, marker="*", color=_ACCENT, edgecolors="black", zorder=6)
    ax.set(xlabel="position in the order", ylabel="color")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    ax.spines[["top", "right"]].set_visible(False)
    filled = {"markerfacecolor": _ACCENT, "markeredgecolor": _ACCENT}
    _legend(
        ax,
        (
            f"top vertex, {_names(picture, [labels_of(picture.graph)[picture.top]], 18)[0]}",
            filled | {"marker": "*", "markersize": 12},
        ),
        ("neighbors that force it", filled | {"marker": "D", "markersize": 6}),
        (
            "what forces those",
            {"markerfacecolor": PALETTE[0], "markeredgecolor": PALETTE[0], "markersize": 6},
        ),
        ("others", {"markeredgecolor": "0.6", "markersize": 5}),
        drop=0.12,
    )


def _legend(ax: Any, *entries: tuple[str, dict[str, Any]], drop: float = 0.0) -> None:
    usual: dict[str, Any] = {
        "linestyle": "",
        "marker": "o",
        "markersize": 10,
        "markerfacecolor": "white",
    }
    handles = [Line2D([], [], **(usual | style)) for _, style in entries]
    texts = [text for text, _ in entries]
    ax.legend(
        handles,
        texts,
        loc="upper center",
        bbox_to_anchor=(0.5, -drop),
        ncols=len(entries),
        frameon=False,
        fontsize=8.5,
        handletextpad=0.2,
    )
