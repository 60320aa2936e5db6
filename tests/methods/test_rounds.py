"""Which coloring each round of the search starts from, and which classes it keeps."""

import itertools

import networkx as nx
import numpy as np
import pytest
from harness import adjacency, make_task, make_worker
from oracles import first_fit

from grundy.core.coloring import by_color
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.decomposition.splitting import make_problem
from grundy.methods.search import rounds

GRAPH = nx.gnp_random_graph(150, 0.5, seed=1)


@pytest.fixture
def climbs(monkeypatch):
    """The coloring and the frozen classes of each climb, all of which are short."""
    started, make = [], rounds.Climb

    def noting(piece, worker, tuning, colors, frozen):
        started.append((colors, frozen))
        return make(piece, worker, tuning._replace(patience=50), colors, frozen)

    monkeypatch.setattr(rounds, "Climb", noting)
    return started


def search_on(graph, start=None):
    task = make_task(graph, False)
    task.start = start
    piece = Piece(make_problem(adjacency(graph), False, start))
    return piece, rounds.Rounds(piece, task, make_worker())


def test_the_first_climb_starts_from_the_users_order(climbs):
    order = np.random.default_rng(0).permutation(len(GRAPH)).astype(np.uint32)
    next(search_on(GRAPH, order)[1].climbs())
    ((colors, frozen),) = climbs
    assert (dict(enumerate(colors)), frozen) == (first_fit(GRAPH, order.tolist()), 0)


def test_every_other_climb_takes_up_what_another_thread_has_found(climbs):
    piece, search = search_on(GRAPH)
    others = search_on(GRAPH)[1].beams_and_climbs()
    for finding in itertools.islice(others, 30):
        piece.accept(finding, "search")
    climbs.clear()
    findings = search.climbs()
    while len(climbs) < 12:
        next(findings)
    assert [colors is piece.colors for colors, _ in climbs[:12]] == [False, True] * 6
    assert {frozen > 0 for _, frozen in climbs[1:12:2]} == {False, True}


def test_each_order_that_is_found_is_a_record_and_keeps_to_first_fit(climbs):
    piece, search = search_on(GRAPH)
    for finding in itertools.islice(search.beams_and_climbs(), 200):
        if finding.order is not None:
            assert max(first_fit(GRAPH, finding.order.tolist()).values()) > piece.value
            assert piece.accept(Finding(finding.order), "search")
    polished = [(colors, frozen) for colors, frozen in climbs if frozen]
    assert polished
    for colors, frozen in polished:
        assert first_fit(GRAPH, by_color(colors).tolist()) == dict(enumerate(colors))
        assert frozen < colors.max()


@pytest.mark.parametrize(("top", "frozen"), [(1, 3), (2, 2), (3, 2), (4, 1), (6, 1), (7, 0)])
def test_the_fewest_classes_are_frozen_that_leave_so_few_vertices(top, frozen):
    assert rounds._classes_below(np.array([1, 1, 1, 2, 2, 3, 4]), top) == frozen


def test_runs_of_each_length_get_the_same_time():
    lengths = [rounds._ruler(number) for number in range(1, 16)]
    assert [lengths.count(length) * length for length in (1, 2, 4, 8)] == [8] * 4
