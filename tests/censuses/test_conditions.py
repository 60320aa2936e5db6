"""The names and operators of conditions, against Python, NetworkX and brute force."""

import functools
import itertools
import zipfile
from pathlib import Path

import networkx as nx
import pytest
from graph6_lines import code, saved
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import atlas, brute_force, graphs

import grundy
from grundy.censuses import ranges
from grundy.censuses.conditions import NAMES, NUMBERS
from grundy.censuses.parsing import parse_conditions
from grundy.cli.entry import run
from grundy.solver.settings import make_settings


def chromatic(graph):
    """The fewest maximal independent sets that cover it."""
    sets = list(map(set, nx.find_cliques(nx.complement(graph))))
    covers = (
        any(set().union(*c) == set(graph) for c in itertools.combinations(sets, k))
        for k in itertools.count()
    )
    return next(k for k, is_cover in enumerate(covers) if is_cover)


@functools.cache
def numbers_of(graph):
    degrees = [degree for _, degree in graph.degree]
    return {
        "vertices": len(graph),
        "edges": graph.size(),
        "min_degree": min(degrees, default=0),
        "max_degree": max(degrees, default=0),
        "clique": max(map(len, nx.find_cliques(graph)), default=0),
        "chromatic": chromatic(graph),
        "plain": brute_force(graph, False),
        "complement": brute_force(nx.complement(graph), False),
        "connected": brute_force(graph, True),
    }


SMALL = atlas(5, 0)


def test_each_number_of_each_small_graph():
    some = atlas(6, 0)
    for given_as in (saved(some), some):
        found = [entry.shown for entry in grundy.census_each(given_as, show=NAMES)]
        assert found == list(map(numbers_of, some))


@pytest.mark.parametrize("time_limit", [0, 10])
@pytest.mark.parametrize("name", NUMBERS)
def test_the_ranges_of_a_larger_graph_hold_its_numbers(name, time_limit, monkeypatch):
    monkeypatch.setattr(ranges, "ONE_WORD", -1)
    for graph in SMALL[1:] + atlas(6, 6)[::9]:
        ours = grundy.Graph(graph)
        intervals = ranges.first_ranges(ours)
        ranges.narrow(
            ours, intervals, name, make_settings(time_limit=time_limit, threads=1), is_hard=False
        )
        assert all(
            intervals[n][0] <= value <= intervals[n][1] for n, value in numbers_of(graph).items()
        )
        assert time_limit == 0 or intervals[name][0] == intervals[name][1]


@given(graphs(16, 7))
@settings(max_examples=60)
def test_batches_agree_with_the_search_for_larger_graphs(graph):
    (entry,) = grundy.census_each(saved([graph]), show="clique chromatic complement edges")
    padded = nx.disjoint_union(graph, nx.empty_graph(17))
    shown = next(grundy.census_each([padded], show="clique chromatic edges", threads=1)).shown
    assert entry.shown == shown | {"complement": grundy.grundy_number(nx.complement(graph))}


@pytest.mark.parametrize(("index", "size"), [(4, 11), (5, 23)])
def test_mycielski_graphs_need_many_colors_without_a_triangle(index, size):
    graph = nx.mycielski_graph(index)
    condition = f"clique == 2 and chromatic == {index} and vertices == {size}"
    assert list(grundy.census_where(saved([graph]), condition)) == [code(graph)]


def joined(parts, operators):
    pairs = st.tuples(parts, st.sampled_from(operators), parts).map(" ".join)
    return pairs | pairs.map("({})".format)


TERMS = st.recursive(
    st.sampled_from([*NAMES, "1", "4", "-2"]), lambda terms: joined(terms, "+-*"), max_leaves=3
)
CONDITIONS = st.recursive(
    joined(TERMS, ["<", "<=", "==", "!=", ">=", ">", "< 3 <"]),
    lambda parts: joined(parts, ["and", "or", "and not", "or not"]) | parts.map("not {}".format),
    max_leaves=4,
)


@given(CONDITIONS)
@settings(max_examples=60)
def test_conditions_agree_with_python(text):
    expected = [code(graph) for graph in SMALL if eval(text, dict(numbers_of(graph)))]
    assert list(grundy.census_where(saved(SMALL), text)) == expected
    assert list(grundy.census_where(SMALL, text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "3<plain<=5",
        "PLAIN ≥ 4 and plain ≤ 05",
        "'plain − 3 > 0 and ５ => plain'",
        "2×plain = 8 OR plain*plain = 25",
    ],
)
def test_conditions_as_people_type_them(text):
    condition = parse_conditions(text)
    assert [n for n in range(7) if condition.verdict({"plain": (n, n)})] == [4, 5]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("plain", "compares nothing"),
        ("plain < 2 or 3", "compares nothing"),
        ("conected < plain", "did you mean 'connected'"),
        ("__import__('os') < 1", "cannot have '__import__'"),
        ("plain / 2 < 3", "cannot have '/'"),
        ("plain ** 2 < 3", "cannot have '*'"),
        ("plain < 2.5", "cannot have '2.5'"),
        ("plain 2 < 3", "cannot have '2'"),
        ("plain <", "lacks a term"),
        ("(plain < 3", 'lacks a ")"'),
        ("(plain < 3) + 1 > 0", "where a number must stand"),
        (f"plain < {10**30}", "digits"),
        ("edges * " * 10 + "1 > 0", "too large"),
        ("(" * 400, "nested"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_condition_gets_one_line(text, words, capfd):
    assert run(["census", saved(atlas(3)), "--where", text]) == 2
    output, errors = capfd.readouterr()
    assert (output, errors.count("\n"), words in errors) == ("", 1, True)


def test_an_undecided_graph_is_never_counted_as_a_match(capfd, monkeypatch):
    monkeypatch.setattr(ranges, "_MOST_COLORED", 0)
    path = saved([nx.cycle_graph(67)])
    with pytest.warns(UserWarning, match=r"not decided.*chromatic 2\.\.3"):
        found = grundy.census(path, where="chromatic == 2")
    assert (found.counts, found.unproved) == ({}, {(67, (3, 3), (3, 3)): 1})
    assert run(["census", path, "--where", "chromatic == 2", "--csv"]) == 3
    output, errors = capfd.readouterr()
    assert (output.split()[1:], "not decided" in errors) == (["67,,,1"], True)


@pytest.mark.parametrize("number", ["2³", "2₃", "①②", "1½"])
def test_raised_digits_are_no_digits(number):
    with pytest.raises(grundy.GrundyError, match="cannot have"):
        grundy.census([], where=f"edges > {number}")


@pytest.mark.parametrize("name", ["all.g6", "all.zip"])  # in batches, and one by one
def test_without_a_match_each_step_is_counted_in_the_users_order(name, capfd):
    graphs = nx.graph_atlas_g()[1:53]
    Path("all.g6").write_bytes(b"".join(nx.to_graph6_bytes(g, header=False) for g in graphs))
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.write("all.g6")
    with_triangle = [graph for graph in graphs if any(nx.triangles(graph).values())]
    steps = "--where", "clique > 2 and vertices < 5", "--where", "edges < 3 or has(C5)"
    assert run(["census", name, *steps]) == 0
    assert capfd.readouterr().err.splitlines()[-4:] == [
        "grundy: 0 of 52 matched",
        f"grundy: {len(with_triangle)} met clique > 2",
        f"grundy: {sum(len(graph) < 5 for graph in with_triangle)} of those met vertices < 5",
        "grundy: 0 of those met edges < 3 or has(C5)",
    ]
