import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from alone import bare_problem
from harness import make_worker

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.matrix import record_with_sets
from grundy.methods.accounts import Account, PieceSchedule
from grundy.methods.activity import Activity, Role, Threads
from grundy.methods.provers.shared.cases import DONE
from grundy.methods.provers.shared.progress import share_done


def shares(slices, gap=5, time_left=math.inf, holder="", size=300, setup=0, **provers):
    """Who gets the slices. A prover is a function from those that it has had to its `done`."""
    piece = Piece(bare_problem(nx.path_graph(size), connected=False))
    piece.lower(piece.value + gap, holder)
    activities = [Activity(name, None, Threads.ALONE, setup=lambda _: setup) for name in provers]
    activities.append(Activity("search", None, Threads.APART, Role.SEARCHES))
    accounts = [Account(activity, piece, make_worker(), is_mine=True) for activity in activities]
    schedule, counts = PieceSchedule(piece, accounts, turn=0), Counter()
    for _ in range(slices):
        account = schedule.next_account()
        counts[name := account.activity.name] += 1
        done = provers[name](counts[name]) if name in provers else None
        schedule.charge(account, 1, Finding(done=done), time_left - counts.total())
    return {name: count / slices for name, count in counts.items()}


def needing(slices):
    return lambda spent: spent / slices


def test_the_prover_that_will_finish_first_is_backed():
    got = shares(1000, gap=1, slow=needing(10**4), quick=needing(1000), silent=lambda _: None)
    assert got["quick"] > 0.75


def test_the_search_gets_the_time_if_no_prover_can_finish():
    got = shares(3000, time_left=3000, one=needing(10**6), other=lambda _: None)
    assert got["search"] > 0.8
    assert min(got.values()) > 0.01


def test_under_a_wide_gap_the_search_goes_first_until_it_stalls():
    assert shares(20, gap=20, holder="prover", prover=needing(10**4))["search"] > 0.8
    assert shares(200, gap=20, holder="prover", prover=needing(10**4))["prover"] > 0.4


def test_a_last_color_is_sought_from_both_sides():
    got = shares(3000, gap=1, time_left=3000, prover=needing(10**6))
    assert got["search"] == pytest.approx(0.5, abs=0.05)


def test_a_prover_that_is_nearly_done_for_ever_starves_no_other():
    got = shares(3000, gap=1, stuck=lambda _: 0.999, silent=lambda _: None)
    assert got["stuck"] == pytest.approx(got["silent"], abs=0.02)


def test_the_holder_of_the_bound_leads_where_nothing_else_tells():
    got = shares(3000, holder="second", first=needing(10**9), second=needing(10**9))
    assert got["second"] > 4 * got["first"]


def test_the_share_done_counts_the_leaves_of_a_regular_tree():
    frames = np.zeros(2, record_with_sets(1, "branches", "width"))
    frames["width"] = 4, 3
    for leaf in range(12):
        left = 3 - leaf // 3, 2 - leaf % 3
        frames["branches"][:, 0] = [2**count - 1 for count in left]
        assert share_done(frames) == pytest.approx(leaf / 12)
        assert share_done(frames, np.array([DONE, 0])) == pytest.approx((12 + leaf) / 24)


def test_branches_that_were_put_back_are_not_done():
    frames = np.zeros(1, record_with_sets(1, "branches", "width"))
    frames["branches"] = 0b11
    assert share_done(frames) == 0


@pytest.mark.parametrize(("size", "first"), [(30, "prover"), (100, "search")])
def test_the_search_opens_unless_the_piece_is_small(size, first):
    assert shares(1, size=size, prover=needing(10)) == {first: 1}


@pytest.mark.parametrize(("time_left", "share"), [(1000, 0.5), (100, 0.1)])
def test_a_long_start_gets_its_time_only_if_it_can_end(time_left, share, monkeypatch):
    monkeypatch.setattr(Account, "is_gaining", lambda _: True)
    monkeypatch.setattr("grundy.methods.accounts._OPENING", 0)
    got = shares(100, gap=20, time_left=time_left, setup=200, prover=lambda _: None)
    assert got["prover"] == pytest.approx(share, abs=0.06)
