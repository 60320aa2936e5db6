"""Hand a graph and a certificate to the checker."""

from collections.abc import Hashable, Sequence
from typing import Any

from grundy import checker
from grundy.core.adjacency import Adjacency
from grundy.errors import GrundyError, InvalidSolutionError
from grundy.graph import Graph, adjacency_of, check_room, labels_of
from grundy.io.json_text import stored_label
from grundy.solutions.certificate import Certificate, to_document


def check(graph: Graph, certificate: Any, connected: bool, progress: bool) -> checker.Proved:
    """Check a `Certificate` or its JSON document, and return what it proves.

    `connected` requires a connected order, whatever the certificate says.
    """
    document = to_document(certificate) if isinstance(certificate, Certificate) else certificate
    check_room(graph, "checking a certificate for", per_vertex=1500, per_edge=600)
    sets = as_sets(adjacency_of(graph), stored_labels(graph))
    try:
        if connected and "order" in document:
            checker.first_fit(sets, document["order"], connected=True)
        return checker.check(sets, document, checker.progress() if progress else lambda: None)
    except checker.Refusal as refusal:
        raise InvalidSolutionError(checker.explain(refusal)) from None


def as_sets(graph: Adjacency, labels: Sequence[Hashable]) -> checker.Graph:
    return {
        label: {labels[neighbor] for neighbor in graph.around(vertex).tolist()}
        for vertex, label in enumerate(labels)
    }


def stored_labels(graph: Graph) -> list[Hashable]:
    labels = [stored_label(label) for label in labels_of(graph)]
    if len(set(labels)) < len(labels):
        raise GrundyError("a certificate cannot name two vertices that look the same as text")
    return labels
