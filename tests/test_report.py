import csv
import dataclasses
import io
from pathlib import Path

import networkx as nx
import pytest
from matplotlib.figure import Figure

import grundy
from grundy.campaign import store
from grundy.cli.entry import run
from grundy.solver.settings import make_settings

AWKWARD = "=a,b_c%&|$x^$"


def save(instance, method, values, bound=20, **settings):
    for seed, value in enumerate(values):
        result = dataclasses.replace(
            grundy.solve([(1, 2)]),
            method=method,
            seed=seed,
            num_vertices=30,
            order=list(range(30)),
            colors=[min(color, value) for color in range(1, 31)],
            num_colors=value,
            upper_bound=bound,
            seconds=4.0,
            seconds_to_best=seed + 1.0,
            trace=[(0.0, 1), (seed + 1.0, value)],
        )
        names = store.identify(
            instance, make_settings(method=method, seed=seed, threads=1, **settings)
        )
        store.prepare(folder := f"out{settings.get('time_limit', '')}")
        store.save(folder, store.Record(*names, "hash", "1", result))


@pytest.fixture(autouse=True)
def _campaign(_in_scratch_folder):
    save("rand_9_0.5_01", "auto", [10, 12], bound=12)
    save("rand_9_0.5_02", "auto", [8, 8], bound=10)
    save("rand_9_0.5_01", "brkga", [10, 10])
    save("rand_9_0.5_02", "brkga", [8, 12])
    save(AWKWARD, "auto", [5])


def row_of(table, *names):
    return next(row for row in table.rows if set(names) <= set(row.values()))


def test_figures_by_instance_and_by_group():
    row = row_of(grundy.report("out"), "rand_9_0.5_01", "auto")
    assert (
        row.items()
        >= {"runs": 2, "mean": 11, "max": 12, "gap": 0, "proved": 1, "time_to_best": 1.5}.items()
    )
    row = row_of(grundy.report("out", by="group"), "rand_9_0.5", "auto")
    assert (
        row.items()
        >= {"instances": 2, "runs": 4, "mean": 9.5, "max": 10, "gap": 12.5, "proved": 1}.items()
    )


def test_differences_from_a_baseline():
    row = row_of(grundy.report("out", by="class", baseline="brkga"), "rand", "auto")
    assert row["mean_diff"] == pytest.approx((10 - 20) / 2)
    assert (row["max_wins"], row["max_ties"], row["max_losses"]) == (1, 0, 1)


@pytest.mark.parametrize(
    "content",
    [
        b"instance,problem,best\nrand_9_0.5_01,plain,9.6\nrand_9_0.5_01,connected,3\nrand_9_0.5_02,plain,\n",
        "Title\r\n\r\nBest;Instance\r\n9,6;rand_9_0.5_01.col\r\n".encode("utf-16"),
    ],
)
def test_differences_from_reference_values(content):
    Path("best.csv").write_bytes(content)
    row = row_of(grundy.report("out", by="all", reference="best.csv"), "auto")
    assert (row["max_diff"], row["max_wins"], row["max_losses"]) == (pytest.approx(25), 1, 0)


def test_a_bad_reference_value_is_named():
    Path("best.csv").write_text("instance,best\na,many\n")
    with pytest.raises(grundy.GrundyError, match="line 2: expected a number"):
        grundy.report("out", reference="best.csv")


def test_folders_with_other_limits_are_kept_apart():
    save(AWKWARD, "auto", [7], time_limit=3)
    rows = [row for row in grundy.report(["out", "out3"]).rows if row["instance"] == AWKWARD]
    assert [(row["method"], row["max"]) for row in rows] == [
        ("auto [3 s, threads=1]", 7),
        ("auto [10 s, threads=1]", 5),
    ]


def test_names_stay_text_in_every_table():
    table = grundy.report("out")
    assert AWKWARD in str(table)
    assert next(csv.DictReader(io.StringIO(table.render("csv"))))["instance"] == f"'{AWKWARD}"
    assert r"| =a,b\_c%\&\|\$x^\$ |" in table.render("markdown")
    assert r"=a,b\_c\%\&\textbar{}\$x\textasciicircum{}\$ &" in table.render("latex")


def test_the_command_writes_a_table_and_three_figures():
    Path("best.csv").write_text("instance,$x^$\nrand_9_0.5_01,11\n")
    plots = "--deviation-plot a.png --convergence-plot b.svg --target-plot c.pdf"
    assert run(f"report out -o table.tex --reference best.csv {plots}".split()) == 0
    starts = [Path(name).read_bytes()[:4] for name in ("table.tex", "a.png", "b.svg", "c.pdf")]
    assert starts == [b"\\beg", b"\x89PNG", b"<?xm", b"%PDF"]


def test_time_to_target_counts_the_runs_that_arrive():
    ax = grundy.draw_campaign("out", "time-to-target", ax=Figure().add_subplot())
    assert [line.get_ydata()[-1] for line in ax.lines] == [40, 25]


@pytest.mark.parametrize("size", [0, 1, 10, 500])
def test_a_coloring_is_drawn_with_its_labels_as_text(size):
    graph = nx.relabel_nodes(nx.gnp_random_graph(size, 0.3, seed=1), lambda vertex: f"${vertex}^$")
    graph.name = AWKWARD
    result = grundy.solve(graph, method="greedy")
    ax = grundy.draw(graph, result, ax=Figure().add_subplot())
    ax.figure.savefig("picture.png")
    assert f"{result.num_colors} color" in ax.get_title()
    if size == 10:
        assert sorted(text.get_text() for text in ax.texts[::2]) == sorted(map(str, result.colors))
