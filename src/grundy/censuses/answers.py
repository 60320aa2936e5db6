"""Answer a question about a batch of small graphs, or about one graph of any size."""

from typing import NamedTuple

import numpy as np

from grundy.censuses.codes import OTHER, Batch, decode_lines
from grundy.censuses.conditions import NUMBERS, SIZES, Condition, Interval, cheapest_first
from grundy.censuses.funnel import Funnel
from grundy.censuses.ranges import first_ranges, narrow
from grundy.censuses.values import Values
from grundy.errors import warn
from grundy.graph import Graph, labeled
from grundy.io.formats import graph6
from grundy.kernels.arrays import Flags, Integers
from grundy.solver.settings import Settings

USUAL = "vertices", "plain", "connected"
_ALWAYS_COUNTED = 16  # vertices; a larger graph is not solved only to explain an empty result


class Question(NamedTuple):
    """What a census asks about each graph."""

    condition: Condition
    wanted: tuple[str, ...]  # of the graphs that match; the condition may need others
    settings: Settings
    funnel: Funnel | None = None


class Answers(NamedTuple):
    """The answers for a batch of small graphs, with an entry for each line."""

    batch: Batch
    matches: Flags
    wanted: Integers  # [line, name]


class Answer(NamedTuple):
    """The answer for one graph, whose numbers may be known only within intervals."""

    graph: Graph
    intervals: dict[str, Interval]
    matches: bool | None  # None if the intervals leave it open


def answer_lines(data: bytes, question: Question) -> Answers:
    batch = decode_lines(data)
    values = Values(batch)
    matches = question.condition.holds(values.column, batch.vertices != OTHER)
    wanted = np.empty((len(matches), len(question.wanted)), batch.plain.dtype)
    for index, name in enumerate(question.wanted):
        wanted[:, index] = values.column(name, matches)
    funnel, passed = question.funnel, None
    if funnel and funnel.is_counting:
        passed = funnel.passing(values.column, batch.vertices != OTHER)
    batch.vertices[values.given_up()] = OTHER  # these come back one by one
    if funnel and passed is not None:
        funnel.add_lines(passed, batch.vertices != OTHER)
    return Answers(batch, matches, wanted)


def answer_graph(graph: Graph, question: Question, is_hard: bool = False) -> Answer:
    """Answer the question for one graph, with a warning if it stays open whether it matches.

    If it `is_hard`, its Grundy numbers go to the solver at once.
    """
    condition, done = question.condition, set()
    intervals = dict.fromkeys(condition.names(), (0, 1)) | first_ranges(graph)

    def compute(name: str) -> None:
        if name not in done and intervals[name][0] < intervals[name][1]:
            narrow(graph, intervals, name, question.settings, is_hard)
            done.add(name)

    for name in cheapest_first(condition.names()):
        if name in condition.open_names(intervals):
            compute(name)
    for name in NUMBERS:
        if name in question.wanted and condition.verdict(intervals) is not False:
            compute(name)
    if (funnel := question.funnel) and funnel.is_counting:
        if graph.num_vertices <= _ALWAYS_COUNTED:
            for name in cheapest_first(condition.names()):
                compute(name)
        funnel.add_graph(intervals)
    if (matches := condition.verdict(intervals)) is None:
        names = (
            name for name in cheapest_first(condition.open_names(intervals)) if name not in SIZES
        )
        ranges = ", ".join(f"{name} {shown(intervals[name])}" for name in names)
        warn(f"not decided within the time limit ({ranges}): {name_of(graph)}", UserWarning)
    return Answer(graph, intervals, matches)


def code_of(graph: Graph) -> str:
    return "".join(graph6.write(labeled(graph))).rstrip()


def name_of(graph: Graph) -> str:
    return graph.name or code_of(graph)


def shown(interval: Interval) -> str:
    return str(interval[0]) if interval[0] == interval[1] else f"{interval[0]}..{interval[1]}"
