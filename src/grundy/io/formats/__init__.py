"""The file formats, a module for each. This table is the only place that lists them.

Modules are imported on first use, so that `--help` stays quick and no library is loaded in vain.
"""

import importlib
from enum import Enum, auto
from typing import Any, NamedTuple


class Sign(Enum):
    """What the function `matches` of a module is given, and how far it is trusted."""

    BYTES = auto()  # the first bytes; `read` then gets the `Source`, and otherwise the `Text`
    SURE = auto()  # a `Text`
    WEAK = auto()  # a `Text` that nothing else says is a table


class Format(NamedTuple):
    module: str
    extensions: str = ""
    sign: Sign | None = None
    writer: str | None = None  # the function that writes it
    numbers_from: int | None = None  # None if it keeps labels
    holds_many: bool = False

    def function(self, name: str) -> Any:
        return getattr(importlib.import_module(f"grundy.io.formats.{self.module}"), name)


TABLE = "edge_list"
WORKBOOK = "xlsx"
# Signs are tried in this order.
FORMATS = {
    "planar_code": Format("planar_code", ".pc .plc .planar_code", Sign.BYTES),
    "dimacs-binary": Format("dimacs_binary", ".b", Sign.BYTES),
    "graph6": Format(
        "graph6", ".g6 .graph6 .d6", Sign.BYTES, writer="write", numbers_from=0, holds_many=True
    ),
    "sparse6": Format(
        "graph6", ".s6 .sparse6", Sign.BYTES, writer="write_sparse", numbers_from=0, holds_many=True
    ),
    "gexf": Format("gexf", ".gexf", Sign.SURE),
    "graphml": Format("graphml", ".graphml .xml", Sign.SURE, writer="write"),
    "json": Format("json_graphs", ".json .cyjs .jsonl", Sign.SURE),
    "dot": Format("dot", ".dot .gv", Sign.SURE),
    "mtx": Format("matrix_market", ".mtx .mm", Sign.SURE, writer="write", numbers_from=1),
    "dimacs": Format("dimacs", ".col .clq .mis .dimacs", Sign.SURE, writer="write", numbers_from=1),
    "pace": Format("dimacs", ".gr", writer="write_pace", numbers_from=1),
    "pajek": Format("pajek", ".net .paj .pajek", Sign.SURE, writer="write"),
    "gml": Format("gml", ".gml", Sign.SURE, writer="write"),
    "listg": Format("listg", sign=Sign.SURE),
    "adjlist": Format("adjlist", ".adjlist", Sign.SURE),
    "lst": Format(
        "house_of_graphs", ".lst", Sign.WEAK, writer="write", numbers_from=1, holds_many=True
    ),
    "tgf": Format("tgf", ".tgf", Sign.WEAK),
    "brackets": Format("brackets", sign=Sign.WEAK),
    "arrows": Format("arrows", sign=Sign.WEAK),
    "metis": Format("metis", ".graph .metis .chaco", Sign.WEAK, writer="write", numbers_from=1),
    "sif": Format("sif", ".sif"),
    WORKBOOK: Format("workbook", ".xlsx .xlsm"),
    "edgelist": Format(TABLE, ".edgelist .edges .el .konect .txt", writer="write_plain"),
    "csv": Format(TABLE, ".csv", writer="write_csv"),
    "tsv": Format(TABLE, ".tsv", writer="write_tsv"),
    "matrix": Format(TABLE, ".mat"),
    "pairs": Format(TABLE),
    "edge-rows": Format(TABLE),
    "biadjacency": Format(TABLE),
    "incidence": Format(TABLE),
}
WRITABLE = [name for name, format in FORMATS.items() if format.writer]
