"""Define the nodes of a decomposition, and the pieces that cannot be split any further."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Protocol, TypeVar

from grundy.core.adjacency import Adjacency
from grundy.core.coloring import completed, first_fit
from grundy.core.structure.components import Components
from grundy.kernels.arrays import Indices
from grundy.system.once import BuiltOnce

Shared = TypeVar("Shared")


class Problem(NamedTuple):
    """A graph with its quick bounds and a first order."""

    graph: Adjacency
    connected: bool
    components: Components
    limits: Indices  # the highest color that each vertex can get
    bound: int
    argument: str  # the names of the rules behind the bound
    order: Indices  # of all vertices
    colors: Indices


class Finding(NamedTuple):
    """What a slice of work has found on a piece: an order or its beginning, a bound, or nothing."""

    order: Indices | None = None
    bound: int | None = None
    plain_value: int = 0  # colors that some order reaches, connected or not
    done: float | None = None  # an estimate: the share of the work for the next bound

    @property
    def has_result(self) -> bool:
        return self.order is not None or self.bound is not None or self.plain_value > 0


class Resumable(Protocol):
    """Work on a piece that a checkpoint can keep, as values for JSON."""

    def save(self) -> Any:
        """Return the state as values for JSON, while other threads may be changing it."""

    def load(self, saved: Any) -> None: ...


def combined(step: str, *arguments: str) -> str:
    """Return the name of a reduction and of all that it builds on, such as "twins+join+peeling"."""
    names = [step, *(name for argument in arguments for name in argument.split("+"))]
    return "+".join(dict.fromkeys(filter(None, names)))


class Node:
    """A subproblem whose value is at least `value`, as `order` shows, and at most `bound`."""

    def __init__(self, problem: Problem) -> None:
        self.graph, self.connected = problem.graph, problem.connected
        self.components = problem.components
        self.bound, self.argument = problem.bound, problem.argument
        self.parent: Node | None = None
        self.value = int(problem.colors.max(initial=0))
        self.order = self._up_to_top(problem.order, problem.colors)

    @property
    def goal(self) -> int:
        """The number of colors that this node must beat to raise the value of the whole graph."""
        return max(self.value, self.parent.floor() if self.parent else 0)

    @property
    def is_open(self) -> bool:
        return self.bound > self.goal

    def floor(self) -> int:
        """Return the number of colors that a child must beat to matter."""
        return 0

    def pieces(self) -> Iterator["Piece"]:
        """Yield the open pieces at or below this node."""
        raise NotImplementedError

    def cost_of_step(self, cost: Callable[["Piece"], float]) -> float:
        """Return the cost of lowering the bound by one, given that cost for each piece."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Update the value and the bound with what the children have found."""

    def lower(self, bound: int, argument: str) -> None:
        if bound < self.bound:
            self.bound, self.argument = bound, argument

    def _up_to_top(self, order: Indices, colors: Indices) -> Indices:
        """Return the part of an order in the component of its top color.

        The parent may join that component to the others.
        """
        if self.components.number <= 1:
            return order
        label = self.components.label
        kept: Indices = order[label[order] == label[colors.argmax()]]
        return kept


class Piece(Node):
    """A subproblem that no reduction splits. The search and the provers work on these."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.limits, self.colors = problem.limits, problem.colors
        self.plain_value = self.value
        self.successes: Counter[str] = Counter()  # how often each method has narrowed the gap
        self._shared = BuiltOnce()
        self.keep: Callable[[str, Resumable], None] = lambda *_: None  # a checkpoint replaces it

    def pieces(self) -> Iterator["Piece"]:
        if self.is_open:
            yield self

    def cost_of_step(self, cost: Callable[["Piece"], float]) -> float:
        return cost(self)

    def floor(self) -> int:
        return self.goal

    @property
    def plain_target(self) -> int:
        """The number of colors that a proof about all orders should refute next, or 0 if none."""
        return self.bound if self.bound > max(self.goal, self.plain_value) else 0

    def accept(self, finding: Finding, source: str) -> bool:
        """Take in a finding, and return whether it improves the piece. Hold the tree's lock."""
        before, target = self.bound - self.value, self.plain_target
        self.plain_value = max(self.plain_value, finding.plain_value)
        if finding.order is not None:
            order = completed(self.graph, finding.order)
            colors = first_fit(self.graph, order)
            if (value := int(colors.max())) > self.value:
                self.order, self.colors, self.value = self._up_to_top(order, colors), colors, value
        if finding.bound is not None:
            self.lower(finding.bound, source)
        if self.value > self.bound:
            raise AssertionError(
                f"{self.value} colors beat the bound {self.bound} of {self.argument}"
            )
        has_narrowed = self.bound - self.value < before
        if has_narrowed:
            self.successes[source] += 1
        return has_narrowed or self.plain_target != target

    def shared(self, build: Callable[["Piece"], Shared]) -> Shared:
        """Return `build(self)`, which only the first thread to ask computes."""
        return self._shared.get(build, self)
