"""How many colors can first-fit be forced to use? The Grundy number, plain and connected.

The names in `__all__` are the public interface. Every submodule is private.
"""

import importlib
from typing import TYPE_CHECKING, Any

from grundy.version import __version__

if TYPE_CHECKING:
    from grundy.api import (
        draw,
        export_model,
        grundy_number,
        solve,
        upper_bounds,
        verify,
        witness,
        write,
    )
    from grundy.errors import GraphWarning, GrundyError, InvalidSolutionError, NotProvedError
    from grundy.generators import generate
    from grundy.graph import Graph
    from grundy.io.formats.graph6 import from_graph6
    from grundy.io.reading import read, read_all
    from grundy.reports.api import bench, draw_campaign, report
    from grundy.reports.table import Table
    from grundy.result import Result
    from grundy.streams.api import census, census_each, census_where
    from grundy.streams.tally import Census
    from grundy.warmup.everything import precompile

__all__ = [
    "Census",
    "Graph",
    "GraphWarning",
    "GrundyError",
    "InvalidSolutionError",
    "NotProvedError",
    "Result",
    "Table",
    "__version__",
    "bench",
    "census",
    "census_each",
    "census_where",
    "draw",
    "draw_campaign",
    "export_model",
    "from_graph6",
    "generate",
    "grundy_number",
    "precompile",
    "read",
    "read_all",
    "report",
    "solve",
    "upper_bounds",
    "verify",
    "witness",
    "write",
]

# Names are imported on first use, because Numba takes longer to import than `--help` may take.
_HOMES = {
    "api": "draw export_model grundy_number solve upper_bounds verify witness write",
    "reports.api": "bench draw_campaign report",
    "reports.table": "Table",
    "errors": "GraphWarning GrundyError InvalidSolutionError NotProvedError",
    "io.reading": "read read_all",
    "generators": "generate",
    "graph": "Graph",
    "warmup.everything": "precompile",
    "result": "Result",
    "streams.api": "census census_each census_where",
    "streams.tally": "Census",
    "io.formats.graph6": "from_graph6",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(importlib.import_module(f"grundy.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'grundy' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
