"""For each condition a certificate that breaks only that one, and the words of its refusal."""

import networkx as nx
import pytest
from known import as_sets

from grundy import checker

PSI, DESCENT, CONNECTED = ({"rule": name} for name in ("psi", "descent", "connected"))
NO_BLOCKS = {"rule": "blocks", "parts": []}
PATH, TRIANGLE = nx.path_graph(4), nx.complete_graph(3)
FAN = nx.Graph([*PATH.edges, *((4, vertex) for vertex in PATH)])  # Γ = Γc = 4
TRUE = {"format_version": 1, "connected": False, "upper_bound": 3, "proof": PSI}
ORDERED = TRUE | {"order": [0, 3, 1, 2], "num_colors": 3}


def hubs(vertices, rest):
    return {"rule": "hubs", "vertices": vertices, "rest": rest}


def modules(*parts, rest=DESCENT):
    keys = "vertices", "bound", "proof"
    return {
        "rule": "modules",
        "parts": [dict(zip(keys, p, strict=True)) for p in parts],
        "rest": rest,
    }


def blocks(*parts):
    return {"rule": "blocks", "parts": [{"vertices": part, "proof": CONNECTED} for part in parts]}


def priced(sets, amounts):
    return DESCENT | {"prices": [{"above": [], "singles": [], "sets": sets, "amounts": amounts}]}


def nested(depth):
    return hubs([], nested(depth - 1)) if depth else PSI


def refusal(graph, document):
    with pytest.raises(checker.Refusal) as caught:
        checker.check(as_sets(graph), document)
    return checker.explain(caught.value)


@pytest.mark.parametrize(
    ("graph", "connected", "bound", "proof", "cause"),
    [
        (PATH, False, 2, PSI, "might get the color 3"),
        (PATH, False, 2, DESCENT, "a Grundy coloring has more colors"),
        (PATH, False, 2, {"rule": "peeling"}, "an order has more colors"),
        (PATH, False, 2, {"rule": "matching", "cliques": []}, "allow more colors"),
        (PATH, False, 2, {"rule": "matching", "cliques": [[0, 1, 2, 3]]}, "no clique"),
        (PATH, False, 2, DESCENT | {"vertices": [0, 1, 2]}, "lacks a vertex"),
        (PATH, False, 3, DESCENT | {"automorphisms": [[1, 0, 2, 3]]}, "no automorphism"),
        (PATH, False, 3, DESCENT | {"automorphisms": [[0, 1, 2]]}, "lacks a vertex"),
        (PATH, False, 3, DESCENT | {"automorphisms": [[0, 1, 0, 1]]}, "listed twice"),
        (PATH, False, 3, DESCENT | {"automorphisms": {}}, "is no list"),
        (PATH, False, 3, priced([[0]], [-1]), "a whole price"),
        (PATH, False, 3, priced([[0]], [0.5]), "a whole price"),
        (PATH, False, 3, priced([[0], [1]], [1]), "a whole price"),
        (PATH, False, 2, priced([[0], [1], [2], [3]], [0, 1, 1, 0]), "a Grundy coloring has more"),
        (PATH, False, 2, CONNECTED, "for connected orders"),
        (TRIANGLE, True, 2, CONNECTED, "a connected order has more colors"),
        (nx.disjoint_union(nx.path_graph(1), TRIANGLE), True, 2, CONNECTED, "not connected"),
        (TRIANGLE, False, 2, hubs([0], DESCENT), "hubs > descent, on 2 vertices, for at most 1"),
        (TRIANGLE, False, 2, hubs([0, 1, 2], DESCENT), "fewer than 0"),
        (FAN, True, 3, hubs([4], NO_BLOCKS), "for connected orders"),
        (PATH, False, 2, modules(([0, 3], 1, PSI)), "no module"),
        (PATH, False, 3, modules(([], 0, PSI)), "no module"),
        (TRIANGLE, False, 1, modules(([0, 1, 2], 1, PSI)), "modules > psi"),
        (nx.path_graph(3), False, 1, modules(([0, 2], 1, PSI), ([2, 0], 1, PSI)), "listed twice"),
        (FAN, True, 3, modules(([0, 1, 2, 3], 2, NO_BLOCKS)), "for connected orders"),
        (FAN, False, 3, modules(([0, 1, 2, 3], 3, PSI)), "modules > descent, on 4 vertices"),
        (nx.empty_graph(9), False, 9, modules(([*range(9)], 9, PSI)), "bound is too high"),
        (PATH, False, 2, NO_BLOCKS, "for connected orders"),
        (nx.cycle_graph(5), True, 2, NO_BLOCKS, "an odd cycle is in no part"),
        (TRIANGLE, True, 2, blocks([0, 1]), "a cycle leaves a part"),
        (PATH, True, 1, NO_BLOCKS, "the edges outside need more"),
        (nx.empty_graph(1), True, 0, NO_BLOCKS, "the edges outside need more"),
        (TRIANGLE, True, 2, blocks([0, 1, 2]), "blocks > connected"),
        (PATH, False, 3, hubs([4], PSI), "not in the graph"),
        (PATH, False, 3, hubs([{}], PSI), "an object is no vertex"),
        (PATH, False, 3, {"rule": "matching", "cliques": [0]}, "a list of vertices"),
        (PATH, False, 3, {"rule": "check"}, "there is no rule 'check'"),
        (PATH, False, 3, {"rule": "hubs", "vertices": []}, '"rest" is missing'),
        (PATH, False, 3, nested(checker.MOST_DEPTH), "nest deeper than 100"),
        (nx.empty_graph(checker.MOST_SEARCHED + 1), False, 1, DESCENT, "too large to search"),
    ],
)
def test_a_step_is_refused(graph, connected, bound, proof, cause):
    assert cause in refusal(
        graph, TRUE | {"connected": connected, "upper_bound": bound, "proof": proof}
    )


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ([], '"format_version" is missing'),
        (TRUE | {"format_version": 2}, "unknown format_version"),
        (TRUE | {"connected": 0}, '"connected" is missing, or is no bool'),
        (TRUE | {"upper_bound": 3.0}, '"upper_bound" is missing, or is no int'),
        (TRUE | {"upper_bound": True}, '"upper_bound" is missing, or is no int'),
        (TRUE | {"upper_bound": -1}, "out of range"),
        (TRUE | {"upper_bound": 10**5000}, "out of range"),
        (TRUE | {"num_colors": 3}, '"order" is missing'),
        (TRUE | {"order": [0, 1, 2, 3]}, '"num_colors" is missing'),
        (ORDERED | {"order": [0, 1, 2, 3]}, "the order has 2 colors"),
        (ORDERED | {"order": [0, 3, 1]}, "lacks a vertex"),
        (ORDERED | {"order": [0, 3, 1, 1]}, "listed twice"),
        (ORDERED | {"connected": True}, "the order is not connected"),
        (ORDERED | {"upper_bound": 2}, "more than the upper bound"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_document_is_refused(document, cause):
    assert cause in refusal(PATH, document)


def test_a_deep_label_is_refused():
    label = []
    for _ in range(10_000):
        label = [label]
    assert "too deeply" in refusal(PATH, TRUE | {"proof": hubs([label], PSI)})


@pytest.mark.parametrize(
    ("document", "sentence"),
    [
        (TRUE, "the Grundy number is at most 3"),
        (TRUE | {"proof": nested(checker.MOST_DEPTH - 1)}, "the Grundy number is at most 3"),
        (ORDERED, "the Grundy number is 3"),
        (ORDERED | {"upper_bound": 9, "proof": DESCENT}, "the Grundy number is between 3 and 9"),
        (
            TRUE | {"connected": True, "upper_bound": 2, "proof": NO_BLOCKS},
            "the connected Grundy number is at most 2",
        ),
    ],
)
def test_it_says_exactly_what_is_proved(document, sentence):
    assert str(checker.check(as_sets(PATH), document)) == sentence


def test_a_connected_order_finishes_each_component():
    sets = as_sets(nx.Graph([(0, 1), (2, 3)]))
    assert checker.first_fit(sets, [1, 0, 2, 3], connected=True) == 2
    with pytest.raises(checker.Refusal):
        checker.first_fit(sets, [1, 2, 0, 3], connected=True)
