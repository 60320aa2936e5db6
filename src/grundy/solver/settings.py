"""Check the settings of a run, and fill in their defaults."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from grundy.errors import GrundyError, excerpt
from grundy.methods import METHODS, KernelGroup, make_parameters
from grundy.system.limits import MAX_ITERATIONS, MAX_SEED, MAX_THREADS, check_number
from grundy.system.machine import available_cores

DEFAULT_TIME_LIMIT = 10.0
_ENDLESS = 1e18  # seconds; a larger integer might not fit a float


@dataclass(frozen=True)
class Settings:
    """The checked settings of a run. See `grundy.solve` for their meaning."""

    connected: bool
    method: str
    time_limit: float  # may be infinite
    iterations: int | None
    seed: int
    threads: int
    parameters: Any
    at_least: int | None = None
    at_most: int | None = None  # then `at_least` is one more


def make_settings(
    *,
    connected: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    at_least: int | None = None,
    at_most: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    other_names: Iterable[str] = (),
) -> Settings:
    """Return checked settings. An unknown parameter may be a misspelling of `other_names`."""
    if time_limit is None:
        time_limit = DEFAULT_TIME_LIMIT if iterations is None else math.inf
    if threads is None:
        threads = min(available_cores(), MAX_THREADS)
    check_basics(connected, time_limit, threads)
    check_number("the seed", seed, 0, MAX_SEED, whole=True)
    if at_least is not None:
        check_number("the number of colors to reach", at_least, 0, whole=True)
    if at_most is not None:
        check_number("the most colors to allow", at_most, 0, whole=True)
        if at_least is not None:
            raise GrundyError("ask for at least or for at most so many colors, not for both")
        at_least = at_most + 1  # the same question, with the opposite answer
    if iterations is not None:
        check_number("the number of iterations", iterations, 0, MAX_ITERATIONS, whole=True)
    return Settings(
        connected=bool(connected),
        method=method,
        time_limit=float(time_limit) if time_limit < _ENDLESS else math.inf,
        iterations=None if iterations is None else int(iterations),
        seed=int(seed),
        threads=int(threads),
        parameters=make_parameters(method, parameters or {}, other_names),
        at_least=None if at_least is None else int(at_least),
        at_most=None if at_most is None else int(at_most),
    )


def check_basics(connected: object, time_limit: object, threads: object) -> None:
    if connected not in (True, False):
        raise GrundyError(f"connected must be true or false, not {excerpt(connected)}")
    check_number("the time limit", time_limit, 0)
    check_number("the number of threads", threads, 1, MAX_THREADS, whole=True)


def check_spreads(method: str) -> None:
    """Refuse a method that cannot run on a cluster."""
    if METHODS[method].kernels not in (KernelGroup.SEARCH, KernelGroup.SEARCH_AND_PROVERS):
        raise GrundyError(f"the method {method} cannot use a scheduler: take auto, exact or search")
