"""Make one run of a user's method, keeping the clock and replaying each order."""

import pickle
import tempfile
import time
from pathlib import Path

import numpy as np

from grundy.campaign.user_methods import functions
from grundy.campaign.user_methods.child import Program, running
from grundy.campaign.user_methods.naming import UserMethod
from grundy.campaign.user_methods.parameters import KEYWORDS, PLACEHOLDERS, filled
from grundy.core.bounds import quick_bounds
from grundy.core.coloring import first_fit
from grundy.core.structure.components import find_components
from grundy.errors import GrundyError, InvalidSolutionError, excerpt
from grundy.graph import Graph, adjacency_of, from_indices, labeled, labels_of
from grundy.io.formats import dimacs
from grundy.kernels.arrays import Indices
from grundy.methods.protocol import Offer
from grundy.result import Result, problem_name
from grundy.solutions.verification import checked_order
from grundy.solver.incumbent import Incumbent
from grundy.solver.outcome import make_result, snapshot
from grundy.solver.settings import Settings
from grundy.system.children import child_command

_LOADING_SECONDS = 300  # for a function's imports, which are not charged
# A program that stops at the limit must still print. One that has said nothing yet gets longer.
_SLACK_SECONDS, _SLACK_SHARE, _GRACE_SECONDS = 0.05, 0.01, 1.0


def run_user_method(method: UserMethod, graph: Graph, settings: Settings) -> Result:
    method.revision.check_unchanged()
    recorder = _Recorder(graph, settings, is_function=not method.words)
    with tempfile.TemporaryDirectory(prefix="grundy-", ignore_cleanup_errors=True) as name:
        command = _program if method.words else _function
        words = command(method, graph, settings, Path(name))
        with running(words, Path(name), longest_line=24 * graph.num_vertices + 2**16) as child:
            return recorder.record(child)


def _program(method: UserMethod, graph: Graph, settings: Settings, folder: Path) -> list[str]:
    with (path := folder / "graph.col").open("w") as file:
        file.writelines(dimacs.write(labeled(graph)._replace(labels=range(graph.num_vertices))))
    values = path, settings.seed, f"{settings.time_limit:.15g}", problem_name(settings.connected)
    texts = vars(settings.parameters) | dict(zip(PLACEHOLDERS, values, strict=True))
    return [filled(word, texts) for word in method.words]


def _function(method: UserMethod, graph: Graph, settings: Settings, folder: Path) -> list[str]:
    arguments = vars(settings.parameters) | {name: getattr(settings, name) for name in KEYWORDS}
    (path := folder / "job").write_bytes(pickle.dumps((method, graph, arguments)))
    return child_command(functions.serve, str(path))


class _Recorder:
    def __init__(self, graph: Graph, settings: Settings, is_function: bool) -> None:
        self._graph, self._settings, self._is_function = graph, settings, is_function
        lists, self._seconds, self._orders = adjacency_of(graph), 0.0, 0
        numbers = range(1, graph.num_vertices + 1)
        # Messages name the vertices as the method does.
        self._theirs = graph if is_function else from_indices(graph.name, numbers, lists.edges())
        self._components = find_components(lists)
        self._best = Incumbent(lists, settings.connected, lambda: self._seconds)
        bounds = quick_bounds(lists, self._components, settings.connected)
        self._best.consider(Offer(bound=bounds.best, argument=bounds.name))
        # Loads the kernels before the clock runs.
        labels = self._labels(graph, self._components.order)
        first_fit(lists, checked_order(graph, labels, connected=True))

    def record(self, child: Program) -> Result:
        started = self._ready(child) if self._is_function else child.started
        limit = self._settings.time_limit
        end = started + limit * (1 + _SLACK_SHARE) + _SLACK_SECONDS
        while not self._best.is_optimal:
            if (item := child.next_line(end if self._orders else end + _GRACE_SECONDS)) is None:
                break
            self._seconds = max(0.0, item[0] - started)
            self._take(item[1])
        if child.has_ended:
            child.check_status()
        if not (self._orders or self._best.is_optimal):
            when = "before it ended" if child.has_ended else f"within {limit:g} s"
            raise GrundyError(": ".join(filter(None, (f"no order {when}", child.last_words()))))
        if not self._best.is_optimal:
            self._seconds = max(self._seconds, min(time.perf_counter(), end) - started)
        return self._result("finished" if child.has_ended else "time_limit")

    def _ready(self, child: Program) -> float:
        while item := child.next_line(child.started + _LOADING_SECONDS):
            if item[1].startswith(functions.READY):
                return item[0]
        child.check_status()
        raise GrundyError(f"it was not loaded within {_LOADING_SECONDS} s")

    def _take(self, line: bytes) -> None:
        fields = line.removeprefix(b"\xef\xbb\xbf").replace(b",", b" ").split()
        if not fields or fields[0] == b"c" or fields[0].startswith(b"#"):
            return
        self._orders += 1
        if not all(field.isdigit() and len(field) < 19 for field in fields):
            text = excerpt(line.decode(errors="replace").strip())
            raise GrundyError(
                f"it printed {text}, which is not an order: use standard error for that"
            )
        order: list[object] = [*map(int, fields)]
        if self._is_function:
            order = self._labels(self._graph, np.array(order, np.uint32) - 1)
        try:
            self._best.consider(Offer(checked_order(self._theirs, order, self._settings.connected)))
        except InvalidSolutionError as error:
            hint = "; the vertices count from 1" if 0 in order and not self._is_function else ""
            raise GrundyError(f"its order number {self._orders} is false: {error}{hint}") from None

    @staticmethod
    def _labels(graph: Graph, order: Indices) -> list[object]:
        return list(map(labels_of(graph).__getitem__, order.tolist()))

    def _result(self, stop_reason: str) -> Result:
        outcome = snapshot(self._best)._replace(
            num_components=self._components.number,
            iterations=self._orders,
            seconds=self._seconds,
            stop_reason="optimal" if self._best.is_optimal else stop_reason,
        )
        return make_result(self._graph, self._settings, outcome)
