"""Run the slices of methods on threads until a limit, a proof or an interruption."""

import contextlib
import os
import threading
import time
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence

from grundy.core.adjacency import Adjacency
from grundy.errors import GrundyError
from grundy.methods.protocol import Offer, Slices, describe_failure
from grundy.solver.incumbent import Incumbent
from grundy.solver.settings import Settings
from grundy.system.clock import clock
from grundy.system.threads import starting_threads

_TICK = 0.05  # seconds between two looks at the callback and the progress display
_GRACE = 0.4  # seconds that a thread gets to finish its slice
_FORK_PATIENCE = 60  # seconds

_stragglers = weakref.WeakSet[threading.Thread]()  # threads that may outlive their run


def _join(threads: Iterable[threading.Thread], seconds: float) -> None:
    deadline = time.perf_counter() + seconds
    for thread in threads:
        if thread.is_alive() and thread is not threading.current_thread():
            thread.join(max(0.0, deadline - time.perf_counter()))


if hasattr(os, "register_at_fork"):  # a forked child would inherit their locks, but not the threads
    os.register_at_fork(before=lambda: _join(list(_stragglers), _FORK_PATIENCE))


class Driver:
    """Runs the slices of a method, and keeps the clock and the best answer of the run."""

    def __init__(self, graph: Adjacency, settings: Settings) -> None:
        self._started = clock.now()
        self._time_limit, self._at_least = settings.time_limit, settings.at_least
        self._is_closed = False
        self._refusal: GrundyError | None = None
        self.failures: list[str] = []  # errors in parts of the solver, which the run survives
        self.is_interrupted = False
        self.incumbent = Incumbent(graph, settings.connected, self.seconds)

    def seconds(self) -> float:
        return clock.now() - self._started

    def seconds_left(self) -> float:
        return self._time_limit - self.seconds()

    def interrupt(self) -> None:
        self.is_interrupted = True
        clock.stop_waiting()

    def is_decided(self) -> bool:
        best, wanted = self.incumbent, self._at_least
        return best.is_optimal or (wanted is not None and not best.value < wanted <= best.bound)

    def should_stop(self) -> bool:
        is_over = self._is_closed or self.is_interrupted
        return is_over or self.is_decided() or self.seconds_left() <= 0

    def close(self) -> None:
        """Make any thread that is still in a long slice stop after it."""
        self._is_closed = True

    def run_here(self, slices: Iterator[Offer]) -> None:
        """Run slices in the calling thread, which saves starting one for a moment's work."""
        with self._outliving_failures():
            while not self.incumbent.is_optimal and (offer := next(slices, None)) is not None:
                self.incumbent.consider(offer)
        if self._refusal is not None:
            raise self._refusal

    def run(
        self, generators: Sequence[Slices], on_tick: Callable[[], None], lockstep: bool = False
    ) -> None:
        """Run each generator of slices on a thread of its own, and call `on_tick` in this thread.

        In lockstep the threads wait for each other after every slice, and their offers count in
        a fixed order. The outcome then does not depend on their speeds.
        """
        steps = _Lockstep(self.incumbent, len(generators)) if lockstep else None
        threads = [
            threading.Thread(
                target=self._work, args=(slices, index, steps), name="grundy", daemon=True
            )
            for index, slices in enumerate(generators)
        ]
        try:
            with starting_threads():
                for thread in threads:
                    thread.start()
            for thread in threads:
                while thread.is_alive() and not self.should_stop():
                    thread.join(min(_TICK, max(0.0, self.seconds_left())))
                    on_tick()
        except BaseException:
            self.close()
            if steps:
                steps.barrier.abort()
            raise
        finally:
            _stragglers.update(threads)
            _join(threads, _GRACE)
        if self._refusal is not None:
            raise self._refusal

    @contextlib.contextmanager
    def _outliving_failures(self) -> Iterator[None]:
        """End the run on an error inside the block, but keep its order.

        The error may come of a false bound, so the bounds of the method are dropped.
        """
        try:
            yield
        except GrundyError as error:
            self._refusal = error
            self.close()
        except Exception as error:
            self.failures.append(describe_failure("the run", error))
            self.close()
            self.incumbent.fall_back()

    def _work(self, slices: Slices, index: int, steps: "_Lockstep | None") -> None:
        try:
            with self._outliving_failures(), contextlib.closing(slices):
                while not self.should_stop():
                    if clock.is_paused():  # the clock stands still, so the work must too
                        time.sleep(0.001)
                    elif steps:
                        if not steps.take_part(index, next(slices, None)):
                            break
                    elif (offer := next(slices, None)) is not None:
                        self.incumbent.consider(offer)
                    else:
                        break
        finally:
            if steps:
                steps.barrier.abort()


class _Lockstep:
    """Makes threads wait for each other after each slice, so that a run can be repeated."""

    def __init__(self, incumbent: Incumbent, generators: int) -> None:
        self._incumbent = incumbent
        self._offers: list[Offer | None] = [None] * generators
        self._goes_on = True
        self.barrier = threading.Barrier(generators, action=self._settle)

    def take_part(self, index: int, offer: Offer | None) -> bool:
        """Hand in a thread's offer, or None if it has ended. Return False once all have ended."""
        self._offers[index] = offer
        try:
            self.barrier.wait()
        except threading.BrokenBarrierError:
            return False
        return self._goes_on

    def _settle(self) -> None:
        self._goes_on = any(offer is not None for offer in self._offers)
        for offer in self._offers:
            if offer is not None:
                self._incumbent.consider(offer)
