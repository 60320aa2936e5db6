"""The searches visit all that their lemmas say. A value alone would not show a lost branch."""

from functools import cache
from itertools import combinations

import known
import networkx as nx

from grundy import checker


def cases():
    larger = [each.sets for each in known.by_the_census() if len(each.sets) <= 9]
    return [each.sets for each in known.by_brute_force()[20::2]] + larger[::2]


def bits_of(sets):
    return checker.Bits(checker.Claim(sets, 0, False, lambda: None), {})


def independent_sets(sets, among):
    return [
        frozenset(some)
        for size in range(1, len(among) + 1)
        for some in combinations(among, size)
        if not any(sets[v].intersection(some) for v in some)
    ]


def dominates(sets, lower, upper):
    return all(sets[v] & lower for v in upper)


def has_lower_twin(sets, vertex, among):
    return any(u < vertex and sets[u] | {u} == sets[vertex] | {vertex} for u in among)


def colorings_in_form(sets, classes=()):
    """From the first three conditions in the docstring of `descent`."""
    yield classes
    above = frozenset().union(*classes)
    for lower in independent_sets(sets, sets.keys() - above):
        is_needless = [len(lower) > 1 and dominates(sets, lower - {v}, above) for v in lower]
        if not dominates(sets, lower, above) or any(is_needless):
            continue
        if len(lower) == 1 and (len(above) > len(classes) or max(above, default=-1) > min(lower)):
            continue
        if not any(has_lower_twin(sets, v, sets.keys() - above) for v in lower):
            yield from colorings_in_form(sets, (*classes, lower))


def meets_the_fourth(sets, classes):
    for v in sets:
        sees_all = all(sets[v] & each for each in classes if v not in each)
        is_above_a_clique = all(len(each) == 1 and min(each) < v for each in classes)
        if sees_all and {v} not in classes and not is_above_a_clique:
            return False
    return True


class EveryColoring(checker.Descent):
    """Notes each Grundy coloring, and goes on as if it were none."""

    def __init__(self, bits):
        super().__init__(bits, bits.all)
        self.path, self.found = [], set()

    def may_have_room(self, taken, count):
        self.barren = 10**6  # so that the test is never skipped
        return super().may_have_room(taken, count)

    def fits(self, above, count, dominated):
        if count == 0:
            self.found.add((*self.path, above))
            return False
        self.failed.clear()
        self.path.append(above)
        super().fits(above, count, dominated)
        self.path.pop()
        return False


def test_the_descent_visits_each_coloring_in_its_form():
    for sets in cases():
        search = EveryColoring(bits := bits_of(sets))
        for count in range(len(sets) + 1):
            search.reaches(count)
        in_form = {
            tuple(
                bits.set_of(set().union(*classes[:top])) for top in range(len(classes) + 1)
            ): classes
            for classes in colorings_in_form(sets)
        }
        needed = {key for key, classes in in_form.items() if meets_the_fourth(sets, classes)}
        assert needed <= search.found <= in_form.keys(), sets
        assert set(map(len, needed)) == set(map(len, in_form)), sets


def test_the_peeling_is_right_about_each_subgraph_whatever_it_remembers(monkeypatch):
    monkeypatch.setattr(checker, "MOST_REMEMBERED", 100)
    for sets in cases()[::2]:
        search, firsts = checker.Peeling(bits := bits_of(sets)), independent_sets(sets, sets)

        @cache
        def value(among, sets=sets, firsts=firsts):
            rests = [among - f for f in firsts if f <= among and dominates(sets, f, among - f)]
            return max((1 + value(rest) for rest in rests), default=0)

        for within in range(bits.all + 1):
            colors = value(frozenset(checker.members(within)))
            assert not search.reaches(within, colors + 1) and search.reaches(within, colors), sets
        assert len(search.failed) <= 100


def test_the_first_classes_are_those_that_hang_together():
    for sets in (sets for sets in cases() if nx.is_connected(nx.Graph(sets))):
        bits, square = bits_of(sets), nx.power(nx.Graph(sets), 2)
        assert sorted(checker.first_classes(bits)) == sorted(
            bits.set_of(first)
            for first in independent_sets(sets, sets)
            if dominates(sets, first, sets.keys() - first)
            and nx.is_connected(square.subgraph(first))
            and not any(has_lower_twin(sets, v, sets) for v in first)
        ), sets


def test_the_bound_on_a_matching_is_no_less_than_a_largest_one():
    for sets, _, _ in known.everything():
        size = len(nx.max_weight_matching(graph := nx.Graph(sets)))
        bound = checker.matching_bound(dict(enumerate(bits_of(sets).near)))
        assert bound == size if nx.is_bipartite(graph) else bound >= size
