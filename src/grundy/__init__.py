"""How many colors can first-fit be forced to use? The Grundy number, plain and connected.

The names in `__all__` are the public interface. Every submodule is private; `checker` is
public only as a program.
"""

import importlib
from typing import TYPE_CHECKING, Any

from grundy.system import forks  # noqa: F401 (it must guard the imports that come late)
from grundy.version import __version__

if TYPE_CHECKING:
    from grundy.api import (
        bench,
        draw,
        export_model,
        grundy_number,
        solve,
        upper_bounds,
        verify,
        witness,
        write,
    )
    from grundy.assessment.api import assess
    from grundy.assessment.assessment import Assessment
    from grundy.censuses.api import census, census_each, census_where
    from grundy.censuses.tally import Census
    from grundy.certificates.api import certify
    from grundy.compile_all import precompile
    from grundy.errors import GraphWarning, GrundyError, InvalidSolutionError, NotProvedError
    from grundy.generators import generate
    from grundy.graph import Graph, Witness
    from grundy.graph.reading import from_graph6, read, read_all
    from grundy.reports.api import draw_campaign, report
    from grundy.reports.table import Table
    from grundy.result import Result
    from grundy.solutions.certificate import Certificate

__all__ = [
    "Assessment",
    "Census",
    "Certificate",
    "Graph",
    "GraphWarning",
    "GrundyError",
    "InvalidSolutionError",
    "NotProvedError",
    "Result",
    "Table",
    "Witness",
    "__version__",
    "assess",
    "bench",
    "census",
    "census_each",
    "census_where",
    "certify",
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
    "api": "bench draw export_model grundy_number solve upper_bounds verify witness write",
    "assessment.api": "assess",
    "assessment.assessment": "Assessment",
    "certificates.api": "certify",
    "solutions.certificate": "Certificate",
    "errors": "GraphWarning GrundyError InvalidSolutionError NotProvedError",
    "generators": "generate",
    "graph": "Graph Witness",
    "graph.reading": "from_graph6 read read_all",
    "reports.api": "draw_campaign report",
    "reports.table": "Table",
    "result": "Result",
    "censuses.api": "census census_each census_where",
    "censuses.tally": "Census",
    "compile_all": "precompile",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(importlib.import_module(f"grundy.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'grundy' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
