import json
import pickle
import random
from contextlib import closing
from pathlib import Path

import distributed
import networkx as nx
import pytest
from alone import bare_problem
from harness import make_task
from oracles import by_independent_sets, check_result
from processes import dask_scheduler, dask_worker, wait_for

import grundy
from grundy.core.decomposition.nodes import Piece
from grundy.methods.portfolio import make_tree
from grundy.methods.provers.descent.case_runner import make_table
from grundy.methods.provers.shared import slicing
from grundy.solver.cluster import loop, worker_state
from grundy.solver.cluster.dispatcher import Dispatcher
from grundy.solver.cluster.jobs import CaseJob
from grundy.system.cluster import Cluster

GRAPH = nx.gnp_random_graph(20, 0.45, seed=2)
HARD = nx.gnp_random_graph(60, 0.3, seed=1)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with dask_scheduler(folder) as (address, _), dask_worker(address, cwd=folder) as worker:
        yield address, worker


@pytest.mark.parametrize("seed", range(6))
def test_cases_alone_give_the_value_though_jobs_are_lost_and_late(seed, monkeypatch):
    monkeypatch.setattr(slicing, "SLICE_WORK", 5000)
    chance, graph = random.Random(seed), nx.gnp_random_graph(16, 0.3 + seed / 20, seed=seed)
    task = make_task(graph, connected=False, loose=True)
    dispatcher = Dispatcher(tree := task.shared(make_tree), task, "exact", seed, solve=str(seed))
    dispatcher.cores, running = 5, []
    while tree.pieces:
        while dispatcher.running < dispatcher.cores and (assignment := dispatcher.assign()):
            running.append(assignment)
        assignment, outcome = running.pop(chance.randrange(len(running))), None
        if isinstance(assignment.job, CaseJob) and chance.random() < 0.8:
            outcome = pickle.loads(pickle.dumps(assignment.job._replace(seconds=0))).run()
        dispatcher.accept(assignment, outcome)
        dispatcher.settle()
    assert tree.root.value == tree.root.bound == by_independent_sets(graph)


@pytest.mark.parametrize(("method", "connected"), [("auto", False), ("exact", True)])
def test_a_cluster_proves_what_one_machine_does(cluster, method, connected):
    options = {"method": method, "connected": connected, "time_limit": 200}
    result = grundy.solve(GRAPH, scheduler=cluster[0], **options)
    check_result(GRAPH, result)
    assert result.optimal
    assert result.num_colors == grundy.grundy_number(GRAPH, connected=connected)


def test_a_prover_that_does_not_split_runs_on_a_worker(cluster):
    graph = grundy.generate("cobipartite", 60, 0.5, seed=1)
    result = grundy.solve(graph, scheduler=cluster[0], time_limit=200)
    assert (result.optimal, result.bound_by) == (True, "matching")


def test_the_search_runs_on_a_cluster_with_a_checkpoint(cluster):
    options = {"method": "search", "checkpoint": "state"}
    result = grundy.solve(HARD, scheduler=cluster[0], iterations=20_000, **options)
    assert result.num_colors > grundy.solve(HARD, method="greedy").num_colors
    assert grundy.solve(HARD, iterations=0, **options).num_colors == result.num_colors


def test_a_killed_worker_changes_nothing(cluster, monkeypatch):
    accept, outcomes = Dispatcher.accept, []

    def kill_at_the_first(*arguments):
        outcomes.append(arguments)
        if len(outcomes) == 1:
            for child in cluster[1].children():
                if "resource_tracker" not in " ".join(child.cmdline()):
                    child.kill()
        return accept(*arguments)

    monkeypatch.setattr(Dispatcher, "accept", kill_at_the_first)
    result = grundy.solve(GRAPH, scheduler=cluster[0], time_limit=200)
    assert len(outcomes) > 1
    assert result.num_colors == result.upper_bound == by_independent_sets(GRAPH)


def test_a_worker_of_another_version_ends_the_run(cluster, monkeypatch):
    monkeypatch.setattr(loop, "__version__", "0.9")
    with pytest.warns(RuntimeWarning, match="a Dask worker has grundy .*, and this is 0.9"):
        check_result(HARD, grundy.solve(HARD, scheduler=cluster[0], time_limit=200))


def test_a_lost_scheduler_loses_no_answer(tmp_path):
    with (
        dask_scheduler(tmp_path) as (address, scheduler),
        pytest.warns(RuntimeWarning, match="lost the Dask scheduler"),
    ):
        options = {"callback": lambda _: scheduler.kill(), "time_limit": 200}
        check_result(HARD, grundy.solve(HARD, scheduler=address, checkpoint="state", **options))
    assert Path("state/checkpoint.json").exists()


def test_a_method_that_cannot_be_spread_is_refused():
    with pytest.raises(grundy.GrundyError, match="brkga cannot use a scheduler"):
        grundy.solve(GRAPH, method="brkga", scheduler="tcp://127.0.0.1:1")


def test_a_client_stays_open_and_its_workers_keep_nothing(cluster):
    def kept_on_worker():
        from grundy.solver.cluster import worker_state

        return len(worker_state._idle), len(worker_state._timers)

    with distributed.Client(cluster[0], set_as_default=False) as client:
        assert grundy.solve(GRAPH, scheduler=client, time_limit=200).optimal
        assert set(client.run(kept_on_worker).values()) == {(0, 0)}
        wait_for(
            lambda: not client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))
        )


@pytest.mark.parametrize("kind", [str, Path])
def test_a_scheduler_file_names_the_cluster(cluster, kind):
    Path("dask.json").write_text(json.dumps({"address": cluster[0]}))
    assert grundy.solve(GRAPH, scheduler=kind("dask.json"), time_limit=200).optimal


def test_a_cluster_without_workers_is_asked_to_grow_and_its_silence_is_named():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, **options) as empty:
        with closing(Cluster(empty)) as connection:
            connection.ask_for(5)
            wait_for(lambda: empty.scheduler.adaptive_target() == 5)
        with pytest.warns(RuntimeWarning, match="no job came back"):
            check_result(HARD, grundy.solve(HARD, scheduler=empty, time_limit=0.5))
        wait_for(lambda: empty.scheduler.adaptive_target() == 0)


@pytest.mark.parametrize(
    ("scheduler", "cause"),
    [
        ("tls://127.0.0.1:1", "needs certificates"),
        (8786, "must be an address"),
        ("x://y", "scheme"),
    ],
)
def test_a_scheduler_that_cannot_be_used_gets_its_cause(scheduler, cause):
    with pytest.raises(grundy.GrundyError, match=cause):
        grundy.solve(GRAPH, scheduler=scheduler)


def test_a_worker_that_is_short_of_memory_drops_idle_state_and_grows_no_table():
    with worker_state.kept("short", "key", list) as first:
        pass
    with worker_state.within_memory(limit=2**20, threads=1):
        table = make_table(Piece(bare_problem(HARD, connected=False)))
        assert len(table.for_thread(0, nodes=10**9).table) == 2**12
        with worker_state.kept("short", "key", list) as second:
            assert second is not first
    assert len(table.for_thread(0, nodes=10**9).table) > 2**12
    worker_state.end_solve("short")
