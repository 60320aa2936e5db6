"""List the methods of `solve`. Each is imported and compiled only when it is used."""

import dataclasses
import importlib.util
from collections.abc import Callable, Iterable, Mapping
from enum import Enum, auto
from typing import Any, NamedTuple

from grundy.errors import GrundyError, excerpt, require_extra
from grundy.methods import loaders
from grundy.methods.parameters import BrkgaLsParameters, BrkgaParameters, IpParameters, NoParameters
from grundy.system.limits import check_choice
from grundy.system.spelling import suggestion


class KernelGroup(Enum):
    """The kernels that a method needs after the opening, which other cores can compile ahead."""

    NONE = auto()
    OWN = auto()  # all run within its first slices
    SEARCH = auto()
    SEARCH_AND_PROVERS = auto()


class Method(NamedTuple):
    """A row of the table of methods."""

    load: Callable[[], loaders.Code] | None  # None if the opening of every run is all that it does
    parameters: type = NoParameters
    is_parallel: bool = True  # else it runs once, and may start threads of its own
    kernels: KernelGroup = KernelGroup.NONE


METHODS = {
    "auto": Method(loaders.auto, kernels=KernelGroup.SEARCH_AND_PROVERS),
    "greedy": Method(None),
    "brkga": Method(loaders.brkga, BrkgaParameters, kernels=KernelGroup.OWN),
    "brkga-ls": Method(loaders.brkga, BrkgaLsParameters, kernels=KernelGroup.OWN),
    "search": Method(loaders.search, kernels=KernelGroup.SEARCH),
    "exact": Method(loaders.exact, kernels=KernelGroup.SEARCH_AND_PROVERS),
    "ip-standard": Method(loaders.ip_standard, IpParameters, is_parallel=False),
    "ip-representatives": Method(loaders.ip_representatives, IpParameters, is_parallel=False),
}


def parameter_names(method: str) -> list[str]:
    check_choice("method", method, METHODS)
    return [field.name for field in dataclasses.fields(METHODS[method].parameters)]


def make_parameters(method: str, values: Mapping[str, Any], other_names: Iterable[str] = ()) -> Any:
    """Return the checked parameters of a method, with its defaults for those not given."""
    names = parameter_names(method)
    for name in values:
        if name not in names:
            known = f"its parameters are {', '.join(names)}" if names else "it has none"
            cause = f"the method {method} has no parameter {excerpt(name)}: {known}"
            raise GrundyError(cause + suggestion(name, [*names, *other_names]))
    parameters = METHODS[method].parameters(**values)
    if isinstance(parameters, IpParameters) and parameters.solver == "gurobi":
        require_extra("gurobipy", "gurobi", "the solver gurobi")
    elif isinstance(parameters, IpParameters) and importlib.util.find_spec("ortools") is None:
        raise GrundyError(f"the method {method} needs OR-Tools: run pip install ortools")
    return parameters
