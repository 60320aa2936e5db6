import networkx as nx
import pytest
from alone import bare_problem
from harness import make_worker

from grundy.core.decomposition.nodes import Piece
from grundy.core.matrix import members
from grundy.methods.provers.descent import estimate
from grundy.methods.provers.descent.case_runner import CaseRunner, make_table
from grundy.methods.provers.descent.cases import OpenCases
from grundy.methods.provers.descent.lookups import Lookups
from grundy.methods.provers.shared.slicing import NO, Budget
from grundy.result import OUT_OF_REACH

GRAPH, TARGET = nx.gnp_random_graph(24, 0.4, seed=1), 12


def begun(nodes):
    piece, worker = Piece(bare_problem(GRAPH, connected=False)), make_worker()
    runner, worker.quota = CaseRunner(piece, make_table(piece), thread=0), nodes
    return runner.advance(runner.root(TARGET), Budget(worker))[1]


def branches(case):
    return [
        (depth, vertex)
        for depth, frame in enumerate(case.frames)
        for vertex in members(frame["branches"]).tolist()
        if depth > case.floor or (depth == case.floor and vertex <= case.last)
    ]


@pytest.mark.parametrize("nodes", [1, 10, 100, 1000])
def test_splitting_gives_each_branch_to_one_case(nodes):
    whole = begun(nodes)
    waiting, parts = [whole], []
    while waiting:
        case = waiting.pop()
        if halves := case.split():
            waiting += halves
        else:
            parts.append(case)
    assert len(parts) > 1
    assert sorted(each for part in parts for each in branches(part)) == branches(whole)


def test_a_case_is_open_until_it_is_handed_back_closed():
    cases = OpenCases([whole := begun(100)])
    assert (cases.take(), cases.take(), cases.cases) == (whole, None, [whole])
    own = cases.hand_back(whole, whole, spare=2)
    assert len(cases.cases) == 3
    assert cases.take(own) is own is cases.cases[0]
    assert cases.hand_back(own, None, spare=9) is None
    assert len(cases.cases) == 2


def test_the_estimate_is_near_the_work_of_the_whole_search(monkeypatch):
    monkeypatch.setattr(estimate._Sampler, "seconds_for", lambda _, work: work / 1e9)
    monkeypatch.setattr(estimate._Sampler, "_spent", lambda self: self._runner.search.state["work"])
    piece = Piece(bare_problem(GRAPH, connected=False)._replace(bound=TARGET))
    runner = CaseRunner(piece, make_table(piece), thread=0)
    verdict, case = None, runner.root(TARGET)
    while case:
        verdict, case = runner.advance(case, Budget(make_worker()))
    work = runner.search.state["work"]
    assert verdict == NO
    piece.shared(Lookups).of_threads.append(runner.search.lookups)
    assert work / 1.5 < 1e9 * estimate.seconds_left(piece, effort=work / 4) < 1.5 * work


def test_a_hopeless_target_is_out_of_reach():
    piece = Piece(bare_problem(nx.gnp_random_graph(128, 0.5, seed=1), False)._replace(bound=48))
    assert 3600 * OUT_OF_REACH <= estimate.seconds_left(piece, effort=60) < float("inf")
