import dataclasses
import json
import os
import signal
from pathlib import Path

import known
import networkx as nx
import pytest
from hypothesis import given, settings
from oracles import nested_graphs

import grundy
from grundy.certificates import race, reductions
from grundy.checker import RULES
from grundy.cli.entry import run

EXAMPLE = str(Path(__file__).parents[2] / "examples" / "geometric_60.col")
STORED = Path(__file__).parents[1] / "fixtures/version_1/certificates_1.3"
PATH = [(1, 2), (2, 3), (3, 4)]


def certified(graph, connected=False):
    """After a way through JSON and the checker."""
    result = grundy.solve(graph, connected=connected, threads=1, time_limit=60)
    text = grundy.certify(graph, result).to_json()
    proved = grundy.verify(graph, grundy.Certificate.from_json(text))
    assert proved == (connected, result.num_colors, result.num_colors)
    return text


@pytest.mark.parametrize("connected", [False, True])
def test_small_graphs_are_certified_at_their_value(connected):
    for case in known.everything()[::2]:
        document = json.loads(certified(nx.Graph(case.sets), connected))
        assert document["upper_bound"] == case.value(connected)


@settings(max_examples=60)
@given(nested_graphs(22))
def test_nested_graphs_are_certified_at_their_value(graph):
    certified(graph)
    certified(graph, connected=True)


def random_graphs(size, density, count):
    return [nx.gnp_random_graph(size, density, seed=seed) for seed in range(count)]


@pytest.mark.parametrize(
    ("graph", "connected", "rule"),
    [
        (nx.Graph(), True, "psi"),
        (nx.random_labeled_tree(3000, seed=1), False, "psi"),
        (nx.grid_2d_graph(30, 30), True, "blocks"),
        (nx.complete_multipartite_graph(9, 8, 7), False, "modules"),
        (nx.full_join(*random_graphs(16, 0.4, 2), rename="ab"), True, "modules"),
        (nx.disjoint_union_all(random_graphs(12, 0.5, 40)), False, "modules"),
        (nx.lexicographic_product(nx.cycle_graph(7), nx.path_graph(4)), False, "modules"),
        (nx.complement(nx.bipartite.random_graph(30, 30, 0.3, seed=1)), False, "matching"),
        (nx.from_graph6_bytes(rb"Ls\kCYKSxbES[w"), True, "connected"),
        (nx.barabasi_albert_graph(40, 2, seed=1), False, "hubs|descent"),
    ],
)
def test_each_structure_gets_its_rule(graph, connected, rule):
    text = certified(graph, connected)
    assert any(f'"rule":"{name}"' in text for name in rule.split("|"))


@pytest.mark.parametrize(
    ("graph", "value", "hint"),
    [
        (nx.line_graph(nx.complete_bipartite_graph(8, 8)), 14, "automorphisms"),
        (nx.kneser_graph(9, 2), 15, "prices"),
    ],
    ids=["rook", "kneser"],
)
def test_hints_certify_what_a_plain_search_cannot(graph, value, hint):
    document = json.loads(certified(graph))
    assert document["upper_bound"] == value and document["proof"][hint]


def test_a_loose_bound_is_certified():
    graph = nx.gnp_random_graph(80, 0.3, seed=1)
    result = grundy.solve(graph, method="greedy")
    proved = grundy.verify(graph, grundy.certify(graph, result))
    assert proved.lower_bound == result.num_colors < proved.upper_bound <= result.upper_bound


def test_hubs_lower_the_quick_bound(monkeypatch):
    graph = nx.barabasi_albert_graph(300, 6, seed=1)
    quick = grundy.solve(graph, method="greedy")
    with pytest.warns(UserWarning):
        psi = grundy.certify(
            graph, dataclasses.replace(quick, upper_bound=quick.num_colors), check_limit=0
        )
    result = dataclasses.replace(quick, upper_bound=psi.upper_bound - 1)
    monkeypatch.setattr(
        race, "_suited_rules", lambda _, effort: ["hubs" if effort.tries_hubs else "descent"]
    )
    certificate = grundy.certify(graph, result, check_limit=600)
    assert certificate.proof["rule"] == "hubs"
    assert grundy.verify(graph, certificate).upper_bound <= result.upper_bound


def test_a_weaker_bound_is_certified_with_a_warning():
    result = grundy.solve(EXAMPLE, time_limit=60)
    with pytest.warns(UserWarning, match=r"only the upper bound \d+, not 18.* in 0 s"):
        certificate = grundy.certify(EXAMPLE, result, check_limit=0)
    assert grundy.verify(EXAMPLE, certificate).upper_bound == certificate.upper_bound > 18


def test_a_forged_result_gets_no_certificate_for_its_bound():
    graph = nx.petersen_graph()
    result = grundy.solve(graph, method="greedy")
    forged = dataclasses.replace(result, upper_bound=3, num_colors=3)
    forged = dataclasses.replace(forged, order=list(graph), colors=[1, 2, 1, 2, 3, 2, 1, 3, 3, 2])
    with pytest.warns(UserWarning, match="only the upper bound 4, not 3"):
        assert str(grundy.verify(graph, grundy.certify(graph, forged))).endswith("between 3 and 4")


@pytest.mark.posix
def test_an_interrupt_keeps_the_best_so_far(monkeypatch):
    result, by_search = grundy.solve(EXAMPLE, time_limit=60), reductions.by_search

    def interrupted(*arguments):
        os.kill(os.getpid(), signal.SIGINT)
        return by_search(*arguments)

    monkeypatch.setattr(reductions, "by_search", interrupted)
    with pytest.warns(UserWarning, match="interrupted"):
        assert grundy.verify(EXAMPLE, grundy.certify(EXAMPLE, result)).upper_bound > 18


def test_labels_of_any_kind_come_through():
    certified(
        nx.relabel_nodes(
            nx.complete_multipartite_graph(7, 7), {0: ("a", (1, 2)), 1: frozenset("b"), 2: "3"}
        )
    )


def test_bad_arguments_get_their_cause():
    result = grundy.solve(PATH)
    for graph, solution, options, cause in (
        (PATH, [1, 2, 3, 4], {}, "not a result"),
        (PATH, result, {"check_limit": -1}, "the check limit"),
        (PATH[:2], result, {}, "for a graph with 4 vertices"),
    ):
        with pytest.raises(grundy.GrundyError, match=cause):
            grundy.certify(graph, solution, **options)
    twice = [(frozenset(), "frozenset()")]
    with pytest.raises(grundy.GrundyError, match="look the same"):
        grundy.certify(twice, grundy.solve(twice))


def test_verify_takes_the_document_too_and_a_coloring_stays_one():
    document = json.loads(certified(PATH))
    assert grundy.verify(PATH, document).upper_bound == 3
    with pytest.raises(grundy.InvalidSolutionError, match="not connected"):
        grundy.verify(PATH, document, connected=True)
    assert grundy.verify([("proof", "type")], {"proof": 1, "type": 2}) == 2


def test_a_certificate_of_format_version_1_opens_whole_and_holds():
    folder = Path(__file__).parents[1] / "fixtures/version_1"
    text = (folder / "certificate.json").read_text()
    certificate = grundy.Certificate.from_json(text)
    assert json.loads(certificate.to_json()) == json.loads(text)
    assert grundy.verify(EXAMPLE, certificate) == (True, 18, 18)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("blocks_psi", 3),
        ("connected", 4),
        ("descent_automorphisms", 12),
        ("descent_prices", 27),
        ("hubs", 11),
        ("matching_cliques", 27),
        ("modules", 9),
        ("peeling_automorphisms", 9),
    ],
)
def test_a_stored_certificate_of_each_rule_and_hint_opens_whole_and_holds(name, value):
    text = (STORED / f"{name}.json").read_text()
    assert all(f'"{word}"' in text for word in name.split("_"))
    certificate = grundy.Certificate.from_json(text)
    assert json.loads(certificate.to_json()) == json.loads(text)
    assert grundy.verify(STORED / f"{name}.g6", certificate)[1:] == (value, value)


def test_each_rule_has_a_stored_certificate():
    text = "".join(path.read_text() for path in STORED.glob("*.json"))
    assert [rule for rule in RULES if f'"rule":"{rule}"' not in text] == []


def test_the_command_line_refuses_a_forged_optimum(capsys):
    assert run(["solve", EXAMPLE, "--time-limit", "60", "--certificate", "proof.json"]) == 0
    assert "the Grundy number is 18 in proof.json; checking takes" in capsys.readouterr().err
    assert run(["verify", EXAMPLE, "proof.json"]) == 0
    assert capsys.readouterr().out.endswith("which proves that the Grundy number is 18\n")
    true, greedy = (
        json.loads(Path("proof.json").read_text()),
        grundy.solve(EXAMPLE, method="greedy"),
    )
    colors = greedy.num_colors
    forged = true | {"order": greedy.order, "num_colors": colors, "upper_bound": colors}
    for document in (forged, {k: v for k, v in true.items() if k != "proof"}):
        Path("forged.json").write_text(json.dumps(document))
        assert run(["verify", EXAMPLE, "forged.json"]) == 1
        assert ": invalid: " in capsys.readouterr().out


def test_a_repeated_key_is_refused_wherever_a_certificate_is_read(capsys):
    text = '{"upper_bound": 2, ' + certified(nx.path_graph(4))[1:]
    with pytest.raises(grundy.GrundyError, match=r"upper_bound.* twice"):
        grundy.Certificate.from_json(text)
    Path("path.g6").write_text("Ch\n")
    Path("proof.json").write_text(text)
    assert run(["verify", "path.g6", "proof.json"]) == 2
    assert "twice" in capsys.readouterr().err


def test_a_stream_gets_a_certificate_on_each_line(capsys):
    Path("two.g6").write_text("Ch\nDhc\n")
    assert run(["solve", "two.g6", "--connected", "--certificate", "proofs.json.gz"]) == 0
    assert "saved 2 certificates" in capsys.readouterr().err
    assert run(["verify", "two.g6", "proofs.json.gz"]) == 0
    assert [line[-1] for line in capsys.readouterr().out.splitlines()] == ["2", "3"]
    assert run(["solve", "two.g6", "--start", "proofs.json.gz"]) == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--certificate path.g6", "the graph file would be overwritten"),
        ("--certificate a.json -o a.json", "needs a file of its own"),
        ("--certificate none/a.json", "none/a.json"),
        ("--check-limit 5", "needs --certificate"),
        ("--certificate a.json --check-limit=-1", "the check limit"),
    ],
)
def test_bad_options_are_refused_before_the_solve(options, cause, capsys):
    Path("path.g6").write_text("Ch\n")
    assert run(["solve", "path.g6", *options.split()]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err and not printed.out


def test_a_check_that_must_outlast_its_limit_is_named(monkeypatch):
    monkeypatch.setattr("grundy.certificates.proofs._LIMITING", 1)
    with pytest.warns(UserWarning, match="checking will take about 10 s, not 1"):
        grundy.certify(PATH, grundy.solve(PATH), check_limit=1)
