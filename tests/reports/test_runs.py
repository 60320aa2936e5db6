"""The table of single runs, the mark for the greedy start, and the rows of means and totals."""

import csv
import dataclasses
import io
import re

import pytest

import grundy
from grundy.campaign import store
from grundy.solver.settings import make_settings

GREEDY = 8


def save(instance, method, values):
    """Store a run for each value; None stands for a run that has failed."""
    store.prepare("out")
    for seed, value in enumerate(values):
        settings = dataclasses.replace(make_settings(seed=seed, threads=1), method=method)
        record = store.Record(*store.identify(instance, settings), instance, "1", error="crashed")
        if value:
            result = dataclasses.replace(
                grundy.solve([(1, 2)]),
                method=method,
                seed=seed,
                num_colors=value,
                upper_bound=12,
                num_vertices=12,
                order=list(range(12)),
                trace=[(0.5, value)],
                colors=[min(color, value) for color in range(1, 13)],
                seconds_to_best=0.5,
            )
            quick = store.Quick(12, GREEDY)
            record = dataclasses.replace(record, result=result, error=None, quick=quick)
        store.save("out", record)


@pytest.fixture(autouse=True)
def _campaign(_in_scratch_folder):
    for instance, more in (("geo_9_0.5_01", 0), ("rand_9_0.5_01", 1), ("rand_9_0.5_02", 2)):
        save(instance, "auto", [GREEDY + 2, 12])
        save(instance, "brkga", [GREEDY, GREEDY + more])
        save(instance, "mine", [GREEDY, GREEDY])


@pytest.mark.filterwarnings("ignore:the numbers of runs are unequal")
def test_each_run_has_a_row(cli):
    save("geo_9_0.5_01", "auto", [None, 12])
    answer = cli("report out --by run --only geo --baseline mine --to csv")
    rows = list(csv.DictReader(io.StringIO(answer.out)))
    shown = [[row[n] for n in ("method", "seed", "colors", "at_greedy", "diff")] for row in rows]
    assert shown == [
        ["auto", "0", "", "", ""],
        ["auto", "1", "12", "0", "50.0"],
        ["brkga", "0", "8", "1", "0.0"],
        ["brkga", "1", "8", "1", "0.0"],
        ["mine", "0", "8", "0", "0.0"],
        ["mine", "1", "8", "0", "0.0"],
    ]
    row = grundy.report("out", by="run", columns="class, stop reason, ttb, vertices").rows[0]
    assert list(row.values())[3:] == [0, "geo", "failed", None, 12]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--side-by-side", "none side by side"),
        ("--columns mean", "'mean'"),
        ("--columns diff", "needs a baseline"),
    ],
)
def test_what_does_not_fit_single_runs_is_refused(cli, options, cause):
    answer = cli(f"report out --by run {options}")
    assert answer.status == 2 and cause in answer.err


@pytest.mark.parametrize("side_by_side", [False, True])
@pytest.mark.parametrize(
    ("format", "mark"), [("text", "†"), ("markdown", "†"), ("latex", "dagger")]
)
def test_a_method_that_stays_at_its_greedy_start_is_marked(side_by_side, format, mark):
    def table(**options):
        return grundy.report("out", side_by_side=side_by_side, **options).render(format)

    assert table().count(mark) == 3  # the mean, the maximum and the footnote
    assert "no run beat the greedy order" in table()
    assert mark not in table(only="rand") + table(methods=["auto", "mine"])


def test_a_csv_file_stays_numbers_and_the_greedy_start_is_noted_beside_it(cli):
    answer = cli("report out --to csv")
    assert "†" not in answer.out and "greedy orders" in answer.err
    rows = grundy.report("out", by="all", columns="at_greedy").rows
    assert [row["at_greedy"] for row in rows] == [0, 4, 0]


def test_the_test_of_all_instances_stands_with_the_totals_and_no_row_is_empty():
    table = grundy.report("out", side_by_side=True, by="class", baseline="brkga")
    *_, mean, total = table.rows
    assert (mean["auto p_value"], total["auto p_value"]) == ("", 0.25)  # 3 wins of 3: 2 / 2³
    for format in ("text", "latex"):
        lines = re.findall(r"^(?:Mean|Total).*", table.render(format), re.MULTILINE)
        assert len(lines) > 2 and all(re.search(r"\d", line) for line in lines)


@pytest.mark.parametrize(
    "layout", [{}, {"by": "run"}, {"by": "all"}, {"side_by_side": True}], ids=str
)
def test_a_proved_value_has_its_argument_and_no_dagger(layout):
    graphs = [grundy.Graph([(1, 2), (2, 3)], name="path"), grundy.Graph([(1, 2)], name="edge")]
    grundy.bench(graphs, output="proved", methods="auto")
    assert "†" not in str(grundy.report("proved", **layout))
    shown = str(grundy.report("proved", columns="bound_by", **layout))
    assert "degree" in shown and "stair" in shown


@pytest.mark.parametrize("side_by_side", [False, True])
@pytest.mark.parametrize(("by", "is_tested"), [("group", False), ("all", True)])
def test_only_rows_of_several_instances_have_a_p_value(by, is_tested, side_by_side):
    graphs = [grundy.Graph([(1, 2)], name=name) for name in "ab"]
    grundy.bench(graphs, output="two", methods=["auto", "greedy"])
    table = grundy.report("two", by=by, baseline="greedy", side_by_side=side_by_side)
    assert any(name.endswith("p_value") for name in table.rows[0]) == is_tested
