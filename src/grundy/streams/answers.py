"""Answer a question about a batch of small graphs, or about one graph of any size."""

import dataclasses
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from grundy.graph import Graph, adjacency_of
from grundy.kernels.arrays import Flags
from grundy.solver.run import Run
from grundy.solver.settings import Settings
from grundy.streams.codes import MAX_VERTICES, OTHER, Batch, batch_of, decode_lines
from grundy.streams.conditions import Condition, Span
from grundy.streams.numbers import GAVE_UP, fill_numbers

PROBLEMS = "plain", "connected"
_THE_ONE = np.ones(1, np.bool_)  # line of a batch


class Question(NamedTuple):
    conditions: list[Condition]
    wants_numbers: bool  # of the graphs that match; else only the conditions decide what is solved
    settings: Settings

    def decided_by(self, problem: str | None) -> list[Condition]:
        """The conditions whose dearest term is this number; None for those without any."""
        return [c for c in self.conditions if problem == _dearest(c.factors)]


def _dearest(names: Iterable[str]) -> str | None:
    return next((problem for problem in reversed(PROBLEMS) if problem in names), None)


class Answers(NamedTuple):
    batch: Batch
    matches: Flags


class Answer(NamedTuple):
    graph: Graph
    plain: Span
    connected: Span
    matches: bool | None  # None if the bounds leave it open


def answer_lines(data: bytes, question: Question) -> Answers:
    """Each number is found only for the graphs that the cheaper conditions have left."""
    batch = decode_lines(data)
    matches, columns = batch.vertices != OTHER, batch._asdict()
    dearest = _dearest([name for condition in question.conditions for name in condition.factors])
    stages = [None, *PROBLEMS]
    if not question.wants_numbers:
        stages = stages[: stages.index(dearest) + 1]
    for problem in stages:
        if problem:
            fill_numbers(batch, matches, problem == "connected")
        for condition in question.decided_by(problem):
            matches &= condition.holds(columns)
    return Answers(batch, matches)


def answer_graph(graph: Graph, question: Question) -> Answer:
    degrees = adjacency_of(graph).degrees()
    degree = int(degrees.max(initial=0))
    sizes = {
        "vertices": graph.num_vertices,
        "edges": graph.num_edges,
        "min_degree": int(degrees.min(initial=degree)),
        "max_degree": degree,
    }
    spans = {name: (value, value) for name, value in sizes.items()}
    spans |= dict.fromkeys(PROBLEMS, (1, degree + 1) if graph.num_vertices else (0, 0))
    for problem in PROBLEMS:
        verdicts = [condition.verdict(spans) for condition in question.conditions]
        is_asked = any(
            verdict is None and problem in condition.factors
            for verdict, condition in zip(verdicts, question.conditions, strict=True)
        )
        if False not in verdicts and (is_asked or question.wants_numbers):
            spans[problem] = _span(graph, problem == "connected", question.settings)
            # Each connected order is an order.
            (low, high), (lower, higher) = spans["plain"], spans["connected"]
            spans |= {"plain": (max(low, lower), high), "connected": (lower, min(high, higher))}
    verdicts = [condition.verdict(spans) for condition in question.conditions]
    return Answer(graph, spans["plain"], spans["connected"], _all_hold(verdicts))


def _all_hold(verdicts: list[bool | None]) -> bool | None:
    if False in verdicts:
        return False
    return None if None in verdicts else True


def small_number(graph: Graph, connected: bool) -> int | None:
    """None if it takes the ordinary solver."""
    if graph.num_vertices > MAX_VERTICES:
        return None
    batch = batch_of(adjacency_of(graph))
    fill_numbers(batch, _THE_ONE, connected=False)
    if connected:
        fill_numbers(batch, _THE_ONE, connected=True)
    number = int((batch.connected if connected else batch.plain)[0])
    return None if number == GAVE_UP else number


def _span(graph: Graph, connected: bool, settings: Settings) -> Span:
    if (number := small_number(graph, connected)) is not None:
        return number, number
    result = Run(graph, dataclasses.replace(settings, connected=connected)).execute()
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return result.num_colors, result.upper_bound
