import re
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import pytest

import grundy


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(0),
        nx.path_graph(4),
        nx.binomial_tree(3),
        nx.binomial_tree(6),
        nx.complete_graph(9),
    ],
    ids=len,
)
def test_a_picture_has_each_vertex_and_edge(graph):
    graph = nx.relabel_nodes(graph, "$v_{}%".format)
    witness = grundy.witness(graph, grundy.solve(graph, threads=1))
    for name in ("w.tex", "w.svg", "w.pdf"):
        grundy.write(witness, name)
    tikz = Path("w.tex").read_text()
    assert (tikz.count(r"\draw[link]"), tikz.count(r"\node[")) == (graph.size(), len(graph))
    assert tikz.count(r"{\$v\_") == (len(graph) if len(graph) <= 40 else 0)
    assert Path("w.svg").read_text().count('id="patch_') >= len(graph)
    assert b"/Type3" not in Path("w.pdf").read_bytes()


def test_no_figure_has_fonts_of_type_3():
    ax = grundy.draw([(1, 2)], [1, 2])
    ax.figure.savefig("g.pdf")
    assert b"/Type3" not in Path("g.pdf").read_bytes()
    assert b"/FontFile2" in Path("g.pdf").read_bytes()


def test_a_picture_keeps_the_given_positions_and_bends_an_edge_around_a_vertex():
    graph = nx.Graph([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d"), ("a", "d"), ("b", "d")])
    found = grundy.witness(graph, list("abcd"))
    positions = {"a": (10, 10), "b": (20, 10), "c": (30, 10), "d": (20, 30), "other": (0, 0)}
    grundy.write(found, "w.tex", positions=positions)
    text = Path("w.tex").read_text()
    places = [(float(x), float(y)) for x, y in re.findall(r"at \(([\d.]+), ([\d.]+)\)", text)]
    unit = places[1][0]
    assert places == [(0, 0), (unit, 0), (2 * unit, 0), (unit, 2 * unit)]
    assert re.findall(r"\((v\d)\) to\[bend left=\d+\] \((v\d)\)", text) == [("v1", "v3")]
    grundy.write(found, "w.png", positions=positions)
    assert Path("w.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("size", [0, 1])
def test_a_picture_of_hardly_a_graph_takes_positions(size):
    found = grundy.witness(nx.empty_graph(size), list(range(size)))
    grundy.write(found, "w.svg", positions={0: (3, 4)})
    assert "<svg" in Path("w.svg").read_text()


@pytest.mark.parametrize(
    ("path", "positions", "cause"),
    [
        ("w.tex", {1: (0, 0)}, "vertex 2 has no position"),
        ("w.tex", {1: (0, 0), 2: (0, 0)}, "the same position"),
        ("w.col", {1: (0, 0), 2: (0, 1)}, "only for a picture"),
    ],
)
def test_positions_that_cannot_be_drawn_are_refused(path, positions, cause):
    with pytest.raises(grundy.GrundyError, match=cause):
        grundy.write(grundy.witness([(1, 2)], [1, 2]), path, positions=positions)
    assert not Path(path).exists()


def test_a_label_with_a_byte_order_mark_is_drawn():
    graph = grundy.Graph([("\ufeffa", "b")])
    grundy.write(grundy.witness(graph, graph.vertices), "w.pdf")
    assert Path("w.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.parametrize("graph", [nx.binomial_tree(4), nx.complete_graph(9)], ids=len)
def test_tikz_compiles_and_fits_the_page(graph):
    graph = nx.relabel_nodes(graph, "$v_{}%".format)
    grundy.write(grundy.witness(graph, grundy.solve(graph, threads=1)), "w.tex")
    start = r"\documentclass{article}\usepackage{tikz}\begin{document}\noindent"
    Path("page.tex").write_text(start + r"\input{w}\end{document}")
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "page.tex"], text=True)
    assert "Overfull" not in log
