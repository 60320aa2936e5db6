"""Run the slices of methods on threads until a limit, a proof or an interruption."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator, Sequence

from grundy.core.adjacency import Adjacency
from grundy.kernels.compiler.compilation import compilation
from grundy.methods.protocol import Offer, Slices
from grundy.solver.incumbent import Incumbent
from grundy.solver.settings import Settings

_TICK = 0.05  # seconds between two looks at the callback and the progress display
_GRACE = 0.4  # seconds that a thread gets to finish its slice


class Driver:
    def __init__(self, graph: Adjacency, settings: Settings) -> None:
        self._started = compilation.time_outside()
        self._time_limit, self._at_least = settings.time_limit, settings.at_least
        self._is_closed = False
        self._failure: BaseException | None = None
        self.is_interrupted = False
        self.incumbent = Incumbent(graph, settings.connected, self.seconds)

    def seconds(self) -> float:
        return compilation.time_outside() - self._started

    def seconds_left(self) -> float:
        return self._time_limit - self.seconds()

    def interrupt(self) -> None:
        self.is_interrupted = True
        if compilation.is_running_here():  # the compiler does not look at our flag
            raise KeyboardInterrupt

    def is_decided(self) -> bool:
        best, wanted = self.incumbent, self._at_least
        return best.is_optimal or (wanted is not None and not best.value < wanted <= best.bound)

    def should_stop(self) -> bool:
        is_over = self._is_closed or self.is_interrupted or self._failure is not None
        return is_over or self.is_decided() or self.seconds_left() <= 0

    def close(self) -> None:
        """Make any thread that is still in a long slice stop after it."""
        self._is_closed = True

    def run_here(self, slices: Iterator[Offer]) -> None:
        """Run slices in the calling thread, which saves starting one for a moment's work."""
        while not self.incumbent.is_optimal:
            if (offer := next(slices, None)) is None:
                break
            self.incumbent.consider(offer)

    def run(
        self, lanes: Sequence[Slices], on_tick: Callable[[], None], lockstep: bool = False
    ) -> None:
        """Run each lane, a generator of slices, on a thread; `on_tick` is called in this one.

        In lockstep the threads wait for each other after every slice, and their offers count in
        a fixed order. The outcome then does not depend on their speeds.
        """
        steps = _Lockstep(self.incumbent, len(lanes)) if lockstep else None
        threads = [
            threading.Thread(
                target=self._work, args=(lane, index, steps), name="grundy", daemon=True
            )
            for index, lane in enumerate(lanes)
        ]
        for thread in threads:
            thread.start()
        try:
            for thread in threads:
                while thread.is_alive() and not self.should_stop():
                    thread.join(min(_TICK, max(0.0, self.seconds_left())))
                    on_tick()
        except BaseException:
            self.close()
            raise
        finally:
            deadline = time.perf_counter() + _GRACE
            for thread in threads:
                thread.join(max(0.0, deadline - time.perf_counter()))
        if self._failure is not None:
            raise self._failure

    def _work(self, lane: Slices, index: int, steps: "_Lockstep | None") -> None:
        try:
            with contextlib.closing(lane):
                while not self.should_stop():
                    if compilation.is_running():  # the clock stands still, so the work must too
                        time.sleep(0.001)
                    elif steps:
                        if not steps.take_part(index, next(lane, None)):
                            break
                    elif (offer := next(lane, None)) is not None:
                        self.incumbent.consider(offer)
                    else:
                        break
        except BaseException as error:
            self._failure = error
        finally:
            if steps:
                steps.barrier.abort()


class _Lockstep:
    def __init__(self, incumbent: Incumbent, lanes: int) -> None:
        self._incumbent = incumbent
        self._offers: list[Offer | None] = [None] * lanes
        self._goes_on = True
        self.barrier = threading.Barrier(lanes, action=self._settle)

    def take_part(self, index: int, offer: Offer | None) -> bool:
        """Hand in an offer, or None from a lane that has ended; False once all have."""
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
