"""Keep the best order and bound so far. Every order is replayed, so no wrong value gets out."""

import threading
from collections.abc import Callable

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.coloring import completed, first_disconnected, first_fit
from grundy.kernels.arrays import Indices, indices
from grundy.methods.protocol import Offer


class Incumbent:
    """The best order and bound that any thread of a run has offered."""

    def __init__(self, graph: Adjacency, connected: bool, clock: Callable[[], float]) -> None:
        self._graph, self._connected, self._clock = graph, connected, clock
        self.lock = threading.Lock()
        self.value = 0
        self.bound = int(graph.degrees().max(initial=-1)) + 1
        self.argument = "degree"
        self._safe_bounds, self.takes_bounds = [(self.bound, self.argument)], True
        self.order = self.colors = indices(0)
        self.trace: list[tuple[float, int]] = []

    @property
    def is_optimal(self) -> bool:
        return self.value == self.bound

    def trust_bound(self) -> None:
        """Remember the present bound as one to fall back to if a later part of the run fails."""
        self._safe_bounds.append((self.bound, self.argument))

    def fall_back(self) -> None:
        """Go back to the best trusted bound that the order has not refuted, and accept no other."""
        with self.lock:
            self.takes_bounds = False
            self.bound, self.argument = min(
                each for each in self._safe_bounds if each[0] >= self.value
            )

    def consider(self, offer: Offer) -> None:
        if offer.settle:
            offer = offer.settle()
        if offer.order is not None:
            self._consider_order(completed(self._graph, offer.order))
        if offer.bound is not None:
            with self.lock:
                if offer.bound < self.bound and self.takes_bounds:
                    self.bound, self.argument = offer.bound, offer.argument
        if self.value > self.bound:
            raise AssertionError(f"an order with {self.value} colors beats a bound of {self.bound}")

    def _consider_order(self, order: Indices) -> None:
        colors = first_fit(self._graph, order)
        value = int(colors.max(initial=0))
        if value <= self.value:
            return
        if np.count_nonzero(colors) < len(colors):
            raise AssertionError("a method offered an order that repeats a vertex")
        if self._connected and first_disconnected(self._graph, order) is not None:
            raise AssertionError("a method offered an order that is not connected")
        with self.lock:
            if value > self.value:
                self.value, self.order, self.colors = value, order, colors
                self.trace.append((self._clock(), value))
