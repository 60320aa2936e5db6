"""The table of methods. A method's module is imported, and compiled, only when it is used."""

import dataclasses
import importlib
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple

from grundy.errors import GrundyError, excerpt, require_extra
from grundy.methods.parameters import BrkgaLsParameters, BrkgaParameters, IpParameters, NoParameters
from grundy.system.limits import check_choice
from grundy.system.spelling import suggestion


class KernelGroup(Enum):
    """The kernels that a method needs after its opening, which other cores can compile ahead."""

    NONE = auto()
    OWN = auto()  # all run within its first slices
    SEARCH = auto()
    SEARCH_AND_PROVERS = auto()


class Method(NamedTuple):
    """Where to find `function(task, worker, parameters)`, the generator of a method's slices."""

    module: str | None  # None: nothing follows the bounds and greedy orders that open every run
    function: str = "run"
    parameters: type = NoParameters
    is_parallel: bool = True  # else one worker has the threads to itself
    kernels: KernelGroup = KernelGroup.NONE
    shortcut: str = ""  # `function(task, worker)`, a moment's work that may make the rest needless

    @cache  # noqa: B019 (the table lives as long as the process)
    def load(self, function: str = "") -> Any:
        if self.module is None:
            return None
        module = importlib.import_module(f"{__name__}.{self.module}")
        return getattr(module, function or self.function)


METHODS = {
    "auto": Method(
        "portfolio", "auto", kernels=KernelGroup.SEARCH_AND_PROVERS, shortcut="peel_tiny"
    ),
    "greedy": Method(None),
    "brkga": Method("brkga.evolution", parameters=BrkgaParameters, kernels=KernelGroup.OWN),
    "brkga-ls": Method("brkga.evolution", parameters=BrkgaLsParameters, kernels=KernelGroup.OWN),
    "search": Method("portfolio", "search", kernels=KernelGroup.SEARCH),
    "exact": Method(
        "portfolio", "exact", kernels=KernelGroup.SEARCH_AND_PROVERS, shortcut="peel_tiny"
    ),
    "ip-standard": Method("ip.solving", "run_standard", IpParameters, is_parallel=False),
    "ip-representatives": Method(
        "ip.solving", "run_representatives", IpParameters, is_parallel=False
    ),
}


def parameter_names(method: str) -> list[str]:
    check_choice("method", method, METHODS)
    return [field.name for field in dataclasses.fields(METHODS[method].parameters)]


def make_parameters(method: str, values: Mapping[str, Any], other_names: Iterable[str] = ()) -> Any:
    """The validated parameters of `method`, with its defaults where `values` is silent."""
    names = parameter_names(method)
    for name in values:
        if name not in names:
            known = f"its parameters are {', '.join(names)}" if names else "it has none"
            cause = f"the method {method} has no parameter {excerpt(name)}: {known}"
            raise GrundyError(cause + suggestion(name, [*names, *other_names]))
    parameters = METHODS[method].parameters(**values)
    if isinstance(parameters, IpParameters):
        require_extra("ortools", "ip", f"the method {method}")
    return parameters
