"""Each figure of a small campaign, against values that are worked out in the comments."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from samples import result_with

import grundy
from grundy.campaign import store
from grundy.solver.settings import make_settings

pytestmark = pytest.mark.filterwarnings("ignore:the numbers of runs are unequal")

# The best values are 10 on g and 20 on h. None is a failed run.
TRACES = {
    ("g", "brkga"): [[(0.8, 10)], [(1.0, 5), (2.0, 8)]],
    ("h", "brkga"): [[(0.9, 20)], None],
    ("g", "search"): [[(0.0, 5), (0.5, 10)], [(0.0, 5), (3.0, 9)]],
    ("h", "search"): [[(0.0, 10), (0.5, 15)], [(0.0, 10)]],
}


@pytest.fixture(autouse=True)
def _campaign(_in_scratch_folder):
    store.prepare("out")
    for (instance, method), traces in TRACES.items():
        for seed, trace in enumerate(traces):
            names = store.identify(instance, make_settings(method=method, seed=seed, threads=1))
            end = {"error": "it failed"}
            if trace:
                end = {"result": result_with(trace, method=method, seed=seed, upper_bound=20)}
            store.save("out", store.Record(*names, instance, grundy.__version__, **end))


def lines(kind):
    return grundy.draw_campaign("out", kind, ax=Figure().add_subplot()).lines


def heights(line, *times):
    x, y = line.get_data()
    return pytest.approx([y[np.searchsorted(x, time, "right") - 1] for time in times])


def test_a_curve_of_convergence_starts_when_each_run_has_an_order():
    brkga, search = lines("convergence")
    assert brkga.get_xdata()[0] == 1.0
    assert heights(brkga, 1, 1.99, 2, 4) == [-50 / 3, -50 / 3, -20 / 3, -20 / 3]
    # All four start at half of the best. Then come (0 - 50 - 25 - 50) and (0 - 10 - 25 - 50).
    assert heights(search, 0.49, 0.5, 3) == [-50, -125 / 4, -85 / 4]


def test_a_failed_run_never_reaches_the_target():
    brkga, search = lines("time-to-target")
    assert heights(brkga, 0.79, 0.8, 0.9, 4) == [0, 25, 50, 50]
    assert heights(search, 0.49, 0.5, 4) == [0, 25, 25]


@pytest.mark.parametrize(
    ("kind", "medians"),
    [
        ("deviation", [0, -17.5]),  # of (0, -20, 0) and of (0, -10, -25, -50)
        ("mean", [-5, -21.25]),  # of (-10, 0) and of (-5, -37.5)
        ("best", [0, -25]),  # only on h do they differ
    ],
)
def test_the_medians_of_the_boxes(kind, medians):
    marks = [line for line in lines(kind) if line.get_zorder() == 4]
    assert [mark.get_ydata()[0] for mark in marks] == pytest.approx(medians)


def test_the_table_of_all_instances():
    brkga, search = grundy.report("out", by="all").rows
    figures = "runs", "failed", "mean", "max", "time"
    assert [brkga[name] for name in figures] == [3, 1, (9 + 20) / 2, (10 + 20) / 2, 4]
    assert [search[name] for name in figures] == [4, 0, (9.5 + 12.5) / 2, (10 + 15) / 2, 4]


def test_sizes_and_remarks_are_no_reference_values():
    Path("best.csv").write_text("instance,Vertices,best,by\ng,30,10,us\nh,30,25,\n")
    rows = grundy.report("out", reference="best.csv", methods="brkga").rows
    assert [row["max_diff"] for row in rows] == pytest.approx([0, -20])


def test_several_columns_of_values_need_a_choice():
    Path("best.csv").write_text("instance,seconds,best\ng,30,10\n")
    with pytest.raises(grundy.GrundyError, match="not clear which of the columns"):
        grundy.report("out", reference="best.csv")
