"""Draw a witness for a paper: in black and white, at its final size, and without a title.

Each vertex has its color inside and its label beside it. The top vertex is black.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from grundy.core.coloring import first_fit
from grundy.errors import GrundyError
from grundy.graph import Witness, adjacency_of
from grundy.plots import canvas
from grundy.plots.curves import best_bends, clearest_angles, curves, left_to_right, lines
from grundy.plots.layout import Points, given_places, place_vertices
from grundy.plots.lettering import choose_fonts, shortened, with_turn
from grundy.system import latex
from grundy.system.files import PathLike, atomic_output

# Lengths are in centimeters. A plain article is 12.1 wide.
_WIDEST, _RADIUS = 9.0, 0.24
_ROOM = 1.5  # between two vertices at the user's positions, with their labels
_POINTS = 72 / 2.54
_SPRING_VERTICES, _SPRING_DEGREE = 40, 4  # beyond either, edges would run through vertices
_SMALLEST_FONT = 4.5  # points
_LABEL_WIDTH, _UPRIGHT_WIDTH = 14, 3  # around a circle, longer ones stand as rays
_LIGHT_FROM_EDGES = 60


class _Drawing(NamedTuple):
    places: Points
    edges: NDArray[Any]
    bends: list[int]  # of the edges; a straight one would seem to end at a vertex on its way
    colors: list[int]
    captions: list[str]  # none if there is no room for text
    angles: NDArray[Any]  # at which they stand
    has_rays: bool
    radius: float
    font_size: float
    edge_gray: float
    edge_width: float  # in points


def write_picture(witness: Witness, path: PathLike, positions: Any) -> None:
    drawing = _lay_out(witness, positions)
    if Path(path).suffix.lower()[1:] in canvas.TIKZ_FORMATS:
        latex.warn_of_scripts(drawing.captions)
        with atomic_output(path) as stream:
            stream.writelines(f"{line}\n".encode() for line in _tikz(drawing))
    else:
        canvas.check_image_path(path)
        canvas.save(_axes(drawing), path, is_cropped=True)


def _lay_out(witness: Witness, positions: Any) -> _Drawing:
    size, edges = witness.num_vertices, adjacency_of(witness).edges()
    colors = first_fit(adjacency_of(witness), np.arange(size, dtype=np.uint32))
    is_sparse = 2 * len(edges) <= _SPRING_DEGREE * size
    width = min(_WIDEST, max(1.5, 1.6 * size**0.5))
    is_circle = positions is None and (not is_sparse or size <= 4)
    if positions is not None:
        places = _scaled(given_places(witness.vertices, positions), width)
        edges, angles = left_to_right(places, edges), np.zeros(size)
    elif is_circle:
        angles = np.pi / 2 - _around_a_circle(np.argsort(colors, kind="stable"))
        places = width / 2 * _directions(angles)
    else:
        places = width * (
            place_vertices(size, edges) if size <= _SPRING_VERTICES else _rings(size, edges)
        )
        angles = _widest_gaps(places, edges)
    radius = min(_RADIUS, 0.45 * _least_distance(places))
    font_size = min(8, 1.25 * radius * _POINTS)
    captions = shortened(witness.vertices, _LABEL_WIDTH) if font_size >= _SMALLEST_FONT else []
    if witness.connected:  # else any order by color will do
        captions = [with_turn(turn, caption) for turn, caption in enumerate(captions, 1)]
    bends = best_bends(places, edges, radius) if captions and not is_circle else [0] * len(edges)
    if positions is not None and captions:
        angles = clearest_angles(places, curves(places[edges], bends), 2.2 * radius)
    is_light = len(edges) > _LIGHT_FROM_EDGES
    return _Drawing(
        places=places,
        edges=edges,
        bends=bends,
        colors=colors.tolist(),
        captions=captions,
        angles=angles,
        has_rays=is_circle and size > 8 and any(len(text) > _UPRIGHT_WIDTH for text in captions),
        radius=radius,
        font_size=font_size,
        edge_gray=0.45 if is_light else 0,
        edge_width=0.25 if is_light else 0.5,
    )


def _scaled(places: Points, width: float) -> Points:
    """Scale the user's positions to this width, or wider if vertices would have too little room."""
    if len(places) < 2:
        return np.zeros_like(places)
    places = places - places.min(axis=0)
    if not (closest := _least_distance(places)):
        raise GrundyError("two vertices of the witness have the same position")
    extent = float(places.max())
    scaled: Points = places * min(max(width / extent, _ROOM / closest), _WIDEST / extent)
    return scaled


def _around_a_circle(order: Any) -> NDArray[Any]:
    """Return the angle of each vertex, when they stand around a circle in this order."""
    angles: NDArray[Any] = 2 * np.pi * (np.argsort(order) + 0.5) / max(len(order), 1)
    return angles


def _directions(angles: NDArray[Any]) -> Points:
    return np.column_stack((np.cos(angles), np.sin(angles)))


def _rings(size: int, edges: NDArray[Any]) -> Points:
    """Place the vertices on rings by their distance from the top vertex, with branches apart."""
    tree = nx.bfs_tree(nx.Graph(edges.tolist()), size - 1)
    depths = nx.shortest_path_length(tree, size - 1)
    radii = np.array([depths[vertex] for vertex in range(size)]) / (2 * max(depths.values()))
    angles = _around_a_circle(list(nx.dfs_preorder_nodes(tree, size - 1)))
    places: Points = radii[:, None] * _directions(angles)
    return places


def _least_distance(places: Points) -> float:
    distances = (np.hypot(*(places[:v] - places[v]).T).min() for v in range(1, len(places)))
    return float(min(distances, default=np.inf))


def _widest_gaps(places: Points, edges: NDArray[Any]) -> NDArray[Any]:
    """Return for each vertex the direction that is furthest from its edges."""
    arcs, angles = np.concatenate((edges, edges[:, ::-1])), []
    for vertex, place in enumerate(places):
        x, y = (places[arcs[arcs[:, 0] == vertex, 1]] - place).T
        taken = np.sort(np.arctan2(y, x))
        gaps = np.diff(taken, append=taken[:1] + 2 * np.pi)
        angles.append(taken[gaps.argmax()] + gaps.max() / 2)
    return np.array(angles)


def _stance(drawing: _Drawing, vertex: int) -> tuple[int, int, int]:
    """Return whether a caption runs to the right and upwards, and by how much it is turned."""
    angle = drawing.angles[vertex]
    if not drawing.has_rays:
        return round(1.3 * np.cos(angle)), round(1.3 * np.sin(angle)), 0
    if np.cos(angle) >= 0:
        return 1, 0, round(np.degrees(angle)) % 360
    return -1, 0, round(np.degrees(angle) + 180) % 360


def _tikz(drawing: _Drawing) -> Iterator[str]:
    def font(points: float) -> str:
        return rf"font=\fontsize{{{points:.0f}}}{{{points:.0f}}}\selectfont"

    yield r"% It needs \usepackage{tikz}. A vertex has its color inside, and its label beside it."
    yield r"\begin{tikzpicture}["
    yield "  vertex/.style={circle, draw, fill=white, inner sep=0pt,"
    yield f"    minimum size={2 * drawing.radius:.2f}cm, {font(max(drawing.font_size, 5))}}},"
    yield "  top/.style={vertex, fill=black, text=white},"
    yield f"  caption/.style={{inner sep=1.5pt, {font(max(drawing.font_size - 1, 5))}}},"
    gray = f"black!{100 * (1 - drawing.edge_gray):.0f}"
    yield f"  link/.style={{draw={gray}, line width={drawing.edge_width}pt}}]"
    for vertex, (x, y) in enumerate(drawing.places, 1):
        yield rf"\coordinate (v{vertex}) at ({x:.2f}, {y:.2f});"
    for (first, second), bend in zip(drawing.edges + 1, drawing.bends, strict=True):
        line = f"to[bend left={bend}]" if bend else "--"
        yield rf"\draw[link] (v{first}) {line} (v{second});"
    for vertex, color in enumerate(drawing.colors, 1):
        style = "top" if vertex == len(drawing.colors) else "vertex"
        yield rf"\node[{style}] at (v{vertex}) {{{color if drawing.captions else ''}}};"
    for vertex, caption in enumerate(drawing.captions):
        angle = round(np.degrees(drawing.angles[vertex])) % 360
        start = rf"\path (v{vertex + 1}) ++({angle}:{drawing.radius:.2f})"
        right, up, turn = _stance(drawing, vertex)
        anchor = f"{('north', 'mid', 'south')[up + 1]} {('east', '', 'west')[right + 1]}".strip()
        style = f"caption, anchor={anchor}, rotate={turn}"
        yield f"{start} node[{style}] {{{latex.escaped(caption)}}};"
    yield r"\end{tikzpicture}"


def _axes(drawing: _Drawing) -> Any:
    from matplotlib.collections import LineCollection
    from matplotlib.patches import Circle

    drawn = lines(drawing.places, drawing.edges, drawing.bends)
    places = np.vstack((drawing.places, *drawn)) if len(drawing.places) else np.zeros((1, 2))
    low, high = places.min(axis=0) - 1.1 * drawing.radius, places.max(axis=0) + 1.1 * drawing.radius
    ax = canvas.bare_axes(*(high - low) / 2.54)
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    gray = str(drawing.edge_gray)
    ax.add_collection(LineCollection(drawn, colors=gray, linewidths=drawing.edge_width, zorder=1))
    for vertex, place in enumerate(drawing.places):
        is_top = vertex == len(drawing.places) - 1
        fill, ink = ("black", "white") if is_top else ("white", "black")
        ax.add_patch(Circle(place, drawing.radius, fc=fill, ec="black", lw=0.5, zorder=2))
        if drawing.captions:
            color, size = str(drawing.colors[vertex]), drawing.font_size
            ax.text(*place, color, ha="center", va="center_baseline", color=ink, size=size)
            _caption(ax, drawing, vertex)
    choose_fonts(ax)
    return ax


def _caption(ax: Any, drawing: _Drawing, vertex: int) -> None:
    right, up, turn = _stance(drawing, vertex)
    ax.text(
        *drawing.places[vertex] + (drawing.radius + 0.05) * _directions(drawing.angles)[vertex],
        canvas.plain(drawing.captions[vertex]),
        ha=("right", "center", "left")[right + 1],
        va=("top", "center_baseline", "bottom")[up + 1],
        rotation=turn,
        rotation_mode="anchor",
        size=drawing.font_size - 1,
    )
