import json
import random
import shutil
from pathlib import Path

import networkx as nx
import pytest
from oracles import by_independent_sets, check_result
from processes import running, wait_for

import grundy
from grundy.cli.entry import run
from grundy.methods.provers import PROVERS
from grundy.methods.provers.shared import slicing
from grundy.solver import checkpoint
from grundy.system import files

FILE = Path("state/checkpoint.json")
HARD = nx.gnp_random_graph(60, 0.3, seed=1)
FIXTURES = Path(__file__).parents[1] / "fixtures/version_1"


def solve(graph=HARD, **options):
    return grundy.solve(graph, **{"checkpoint": "state", "iterations": 0, **options})


def saved_work():
    return [piece["work"] for piece in json.loads(FILE.read_text())["pieces"].values()]


def until_proved(graph, connected=False, most_steps=600):
    chance, before = random.Random(0), (0, len(graph))
    for count in range(1, 500):
        options = {"iterations": chance.randrange(most_steps), "threads": chance.randint(1, 3)}
        result = solve(graph, connected=connected, method="exact", seed=count, **options)
        check_result(graph, result)
        assert before[0] <= result.num_colors <= result.upper_bound <= before[1]
        before = result.num_colors, result.upper_bound
        if result.optimal:
            return result.num_colors, count
    raise AssertionError("the runs do not add up")


@pytest.mark.parametrize(
    ("name", "density", "seed", "most_steps"),
    [("descent", 0.45, 3, 200), ("peeling", 0.45, 3, 3000), ("pairs", 0.8, 2, 200)],
)
def test_short_runs_add_up_to_the_proof(name, density, seed, most_steps, monkeypatch):
    graph = nx.gnp_random_graph(20, density, seed=seed)
    solve(graph, start=grundy.solve(graph), method="greedy")
    monkeypatch.setattr("grundy.methods.portfolio._needs_search", lambda _: False)
    monkeypatch.setattr("grundy.methods.portfolio.PROVERS", [p for p in PROVERS if p.name == name])
    monkeypatch.setattr(slicing, "SLICE_WORK", 10_000)
    value, runs = until_proved(graph, most_steps=most_steps)
    assert value == by_independent_sets(graph)
    assert runs > 1


@pytest.mark.parametrize("connected", [False, True])
def test_the_pieces_of_a_decomposition_go_on(connected):
    one, other = (nx.gnp_random_graph(16, 0.4, seed=seed) for seed in (3, 4))
    join = nx.complement(nx.disjoint_union(nx.complement(one), nx.complement(other)))
    graph = nx.disjoint_union(join, one)
    value, _ = until_proved(graph, connected)
    assert value == by_independent_sets(one) + by_independent_sets(other)


def test_any_method_goes_on_with_the_order_and_the_bound():
    first = solve(time_limit=0.3, iterations=None)
    work = saved_work()
    again = solve(method="greedy")
    assert (again.num_colors, again.upper_bound) == (first.num_colors, first.upper_bound)
    assert again.bound_by == first.bound_by
    assert saved_work() == work
    assert "descent cases" in work[0]


def test_a_killed_command_leaves_a_checkpoint():
    grundy.write(HARD, "hard.col")
    with running("grundy", "solve", "hard.col", "--checkpoint", "state", "--time-limit", "inf"):
        wait_for(lambda: FILE.exists() and any("descent cases" in work for work in saved_work()))
        with pytest.raises(grundy.GrundyError, match="another solve is using this checkpoint"):
            solve("hard.col")
    saved = json.loads(FILE.read_text())
    result = solve("hard.col")
    assert result.upper_bound == saved["upper_bound"]
    assert list(FILE.parent.iterdir()) == [FILE]
    assert result.num_colors >= grundy.verify("hard.col", [each + 1 for each in saved["order"]])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"graph": nx.path_graph(60)}, "state: has a checkpoint of another graph"),
        ({"connected": True}, "state: has a checkpoint of the plain problem"),
        ({"checkpoint": FILE}, "is a file, and a checkpoint needs a folder"),
        ({"checkpoint": FILE / "below"}, "cannot be written"),
    ],
)
def test_what_does_not_fit_is_refused_and_left_alone(options, cause):
    solve()
    before = FILE.read_bytes()
    with pytest.raises(grundy.GrundyError, match=cause):
        solve(**options)
    assert FILE.read_bytes() == before


def test_a_later_format_is_refused():
    solve()
    FILE.write_text(json.dumps(json.loads(FILE.read_text()) | {"format_version": 2}))
    with pytest.raises(grundy.GrundyError, match="format version 2 is unknown"):
        solve()


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[: len(text) // 2],
        lambda text: "",
        lambda text: "[]",
        lambda text: "\0" * len(text),
        lambda text: json.dumps(json.loads(text) | {"upper_bound": 3}),
    ],
)
def test_a_damaged_checkpoint_is_set_aside(damage):
    bound = solve().upper_bound
    FILE.write_text(damaged := damage(FILE.read_text()))
    with pytest.warns(UserWarning, match="is damaged.*unused-1.json"):
        assert solve().upper_bound == bound
    assert Path("state/unused-1.json").read_text() == damaged


def test_a_checkpoint_may_be_reformatted(recwarn):
    solve()
    text = json.dumps(json.loads(FILE.read_text()), indent=2)
    FILE.write_text(text, encoding="utf-8-sig", newline="\r\n")
    solve()
    assert not recwarn


def test_a_run_that_cannot_save_still_answers(monkeypatch):
    def full(path):
        raise grundy.GrundyError(f"{path}: cannot be written: no space left on device")

    monkeypatch.setattr(checkpoint, "atomic_output", full)
    with pytest.warns(UserWarning, match="no space left"):
        check_result(HARD, solve())


def test_a_false_bound_does_not_outlive_its_run(monkeypatch):
    honest = solve().upper_bound
    monkeypatch.setattr(
        "grundy.methods.provers.descent.case_runner.CaseRunner.advance", lambda *_: (2, None)
    )
    monkeypatch.setattr("grundy.core.decomposition.nodes.Piece.goal", 0)
    with pytest.warns(RuntimeWarning, match="a part of the solver failed"):
        solve(iterations=None, threads=1)
    saved = json.loads(FILE.read_text())
    assert (saved["upper_bound"], saved["pieces"]) == (honest, {})


def test_a_draft_of_a_killed_save_is_removed_but_not_that_of_another_file():
    solve()
    ours, other = (files._draft_beside(path) for path in (FILE, FILE.with_name("result.json")))
    ours.touch()
    other.touch()
    solve()
    assert set(FILE.parent.iterdir()) == {FILE, other}


def test_a_file_of_several_graphs_is_refused_before_any_is_solved(capfd):
    Path("two.g6").write_text("Ch\nC~\n")
    assert run(["solve", "two.g6", "--checkpoint", "state"]) == 2
    output, errors = capfd.readouterr()
    assert "a checkpoint is for one" in errors
    assert not output
    assert not FILE.exists()


@pytest.mark.parametrize(("name", "bound"), [("checkpoint", 10), ("checkpoint_1.3", 11)])
def test_a_stored_checkpoint_opens_and_ends_right(name, bound, recwarn):
    shutil.copytree(FIXTURES / name, "state")
    assert len(saved_work()[0]["descent cases"][str(bound)]) > 1  # in the middle of a proof
    graph = grundy.read("state/graph.g6")
    assert solve(graph, method="greedy").upper_bound == bound
    assert solve(graph, iterations=None).upper_bound == by_independent_sets(
        nx.read_graph6("state/graph.g6")
    )
    assert not recwarn
