import csv
import io
import itertools
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from matplotlib.figure import Figure
from samples import result_with

import grundy
from grundy.campaign import store
from grundy.cli.entry import run
from grundy.plots.canvas import new_axes
from grundy.solver.settings import make_settings

# The campaign of these tests is uneven on purpose.
pytestmark = pytest.mark.filterwarnings("ignore:the numbers of runs are unequal")

AWKWARD = "=a,b_c%&|$x^$"


def save(instance, method, values, bound=20, **settings):
    for seed, value in enumerate(values):
        result = result_with(
            [(0.0, 1), (seed + 1.0, value)],
            connected=settings.get("connected", False),
            method=method,
            seed=seed,
            upper_bound=bound,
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
        "instance,best\nrand_9_0.5_01,９．６\n".encode(),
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


def test_methods_side_by_side_with_means_totals_and_the_best_in_bold():
    options = {"baseline": "brkga", "columns": "vertices,mean,std,max_at_least", "only": "rand"}
    table = grundy.report("out", side_by_side=True, **options)
    assert table.render("markdown").splitlines()[2:] == [
        r"| rand\_9\_0.5\_01 | 30 | 10.00 | 0.00 | **11.00** | 1.41 | 1 |",
        r"| rand\_9\_0.5\_02 | 30 | **10.00** | 2.83 | 8.00 | 0.00 | 0 |",
        r"| Mean | 30.00 | **10.00** | 1.41 | 9.50 | 0.71 |  |",
        r"| Total |  |  |  |  |  | 1 |",
    ]
    assert r"\multicolumn{3}{c}{auto}" in table.render("latex")


def test_a_mean_over_other_instances_is_not_marked_best():
    table = grundy.report("out", by="all", side_by_side=True, columns="mean")
    assert "*" not in str(table)


def wide_tables():
    for method, number in itertools.product(("search", "exact", "brkga-ls"), range(50)):
        save(f"rand_9_0.{number}_01", method, [7 + number % 3])
    for is_wide in (False, True):
        yield grundy.report("out", by="group", baseline="brkga", side_by_side=is_wide)


def test_text_fits_a_terminal():
    for table in wide_tables():
        assert max(map(len, str(table).splitlines())) <= 100


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_compiles_and_fits_the_page():
    tables = "\n".join(table.render("latex") for table in wide_tables())
    Path("t.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{tables}\end{{document}}"
    )
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "t.tex"], text=True)
    assert "Overfull" not in log


def test_a_reference_has_columns_for_means_and_maxima_and_says_which(caplog):
    Path("best.csv").write_text("instance,avg,top\nrand_9_0.5_01,10,15\n")
    table = grundy.report("out", reference="best.csv", reference_mean="avg", reference_max="top")
    row = row_of(table, "rand_9_0.5_01", "auto")
    assert (row["mean_diff"], row["max_diff"]) == pytest.approx((10, -20))
    assert "'avg' for means, on 1 of 3 instances; and 'top' for maxima" in caplog.text


def test_our_own_csv_serves_as_a_reference():
    save("thirds", "auto", [3, 3, 4])
    Path("own.csv").write_text(grundy.report("out").render("csv"))
    row = row_of(grundy.report("out", by="all", reference="own.csv", baseline="auto"), "auto")
    assert (row["mean_ties"], row["max_ties"]) == (4, 4)
    with pytest.raises(grundy.GrundyError, match="name one of its methods"):
        grundy.report("out", reference="own.csv")


def test_the_best_values_are_drawn_only_where_they_differ():
    ax = grundy.draw_campaign("out", "best", baseline="brkga", only="*_01", ax=new_axes())
    marks = [line.get_ydata()[0] for line in ax.lines if line.get_zorder() == 4]
    assert marks == pytest.approx([0, 20])


def test_connected_runs_are_held_against_plain_ones():
    save("rand_9_0.5_01", "brkga", [8, 9], connected=True)
    options = {"problems": "connected", "baseline": "brkga@plain"}
    (row,) = grundy.report("out", **options).rows
    assert (row["mean_diff"], row["max_diff"]) == pytest.approx((-15, -10))
    ax = grundy.draw_campaign("out", "mean", ax=new_axes(), **options)
    marks = [line.get_ydata()[0] for line in ax.lines if line.get_zorder() == 4]
    assert marks == pytest.approx([-15])


@pytest.mark.or_tools
def test_each_command_for_the_papers_tables_makes_one():
    methods = "brkga", "brkga-ls", "ip-standard", "ip-representatives"
    for name, method in itertools.product(("geo_9_0.5_01", "rand_9_0.5_01", "queen"), methods):
        save(name, method, [9 + len(method) % 4], connected=True)
    page = (Path(__file__).parents[2] / "docs/reference/reports.md").read_text()
    short = dict(re.findall(r"- (\w+) stands for `(.*?)`", page))
    lines = re.findall(r"^\| .* \| `(.*)` \|$", page.partition("| In the paper |")[2], re.MULTILINE)
    assert len(lines) >= 8
    for line in lines:
        words = " ".join(short.get(word, word) for word in line.split()).split()
        assert run(["report", "out", "--side-by-side", "-o", "table.tex", *words]) == 0
        assert Path("table.tex").read_text().count(r"\\") >= 2
        assert all(Path(word).exists() for word in words if word.endswith(".pdf"))


def test_a_half_made_campaign_is_said_to_be(recwarn):
    graphs = [grundy.Graph([(1, 2)], name=name) for name in "ab"]
    grundy.bench(graphs, output="half", methods="greedy", runs=2)
    grundy.report("half")
    assert not recwarn.list
    grundy.bench(graphs[:1], output="half", methods="auto")
    with pytest.warns(UserWarning, match="up to 2, auto has 1 on 'a' and fewer than 2 on 1 more$"):
        table = grundy.report("half", columns="ttb, #opt; gap %, time to best,cub h")
    assert list(table.rows[0])[3:] == ["time_to_best", "proved", "gap", "quick_bound", "greedy"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_pdflatex_takes_each_letter_that_gets_no_warning(recwarn):
    tables = []
    for letter in map(chr, range(0xA0, 0x190)):
        table = grundy.Table([{"name": f"a{letter}"}]).render("latex")
        if not recwarn.list:
            tables.append(table)
        recwarn.clear()
    assert len(tables) == 224 - 27
    body = "\n".join(tables)
    Path("all.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], check=True, capture_output=True)


def test_a_tie_of_all_methods_is_not_bold():
    table = grundy.report("out", side_by_side=True, only="*_02", columns="max,proved")
    assert table.render("markdown").splitlines()[2] == r"| rand\_9\_0.5\_02 | 8 | 0 | **12** | 0 |"


def test_a_column_shows_the_reference():
    Path("best.csv").write_text("instance,mean,max\nrand_9_0.5_01,9.5,11\nrand_9_0.5_02,7,8\n")
    options = {"reference": "best.csv", "only": "rand"}
    row = row_of(grundy.report("out", **options), "rand_9_0.5_01", "auto")
    assert list(row.items())[-2:] == [("reference", 11), ("reference_mean", 9.5)]
    table = grundy.report("out", side_by_side=True, reference_column="max", **options)
    assert [row["reference"] for row in table.rows] == [11, 8, 9.5]


def test_classes_and_methods_are_renamed():
    rename = {"other": "DIMACS", "brkga": "GA & co", "*_02": "second"}
    table = grundy.report("out", by="class", side_by_side=True, baseline="brkga", rename=rename)
    assert [row["class"] for row in table.rows[:3]] == ["DIMACS", "rand", "second"]
    assert ("GA & co mean" in table.rows[0], "GA & co mean_diff" in table.rows[0]) == (True, False)
    assert len(grundy.report("out", only="DIMACS", rename=rename).rows) == 1
    ax = grundy.draw_campaign("out", "mean", baseline="brkga", rename=rename, ax=new_axes())
    assert [text.get_text() for text in ax.get_xticklabels()] == ["rand", "second"]
    assert "the mean of GA & co" in ax.get_ylabel()


@pytest.mark.parametrize(
    ("rename", "message"),
    [("brkgaa=x", "did you mean 'brkga'"), ("brkga=auto", "same name"), ("brkga", "OLD=NEW")],
)
def test_a_bad_renaming_is_named(rename, message, capsys):
    assert run(["report", "out", "--rename", rename]) == 2
    assert message in capsys.readouterr().err
