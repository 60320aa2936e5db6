"""List the file formats, each of which has a module here.

A module has `read`, which yields a `RawGraph` for each graph, and `matches` if its format has a
sign.
"""

import importlib
from enum import Enum, auto
from typing import Any, NamedTuple


class Sign(Enum):
    """How a format is recognized: what its `matches` is given, and how far that is trusted."""

    BYTES = auto()  # the first bytes; `read` then gets the `Source`, and otherwise the `Text`
    SURE = auto()  # a `Text`
    WEAK = auto()  # a `Text` that nothing else says is a table


class Format(NamedTuple):
    """A row of the table of formats."""

    module: str
    extensions: str = ""
    sign: Sign | None = None
    writer: str | None = None  # the function in the module that yields the text of a graph
    numbers_from: int | None = None  # the first vertex, if it has no room for labels
    holds_many: bool = False
    has_columns: bool = False  # it is no table, and yet `columns` and `header` apply

    def load(self) -> Any:
        """Import the format's module. That waits for its first use, so that `--help` is quick."""
        return importlib.import_module(f"{__name__}.{self.module}")

    @property
    def is_table(self) -> bool:
        """Whether it names a reading of tables, and has no syntax of its own."""
        return self.module == "edge_list"


WORKBOOK = "xlsx"
# Signs are tried in this order.
FORMATS = {
    "planar_code": Format("planar_code", ".pc .plc .planar_code", Sign.BYTES),
    "dimacs-binary": Format("dimacs_binary", ".b", Sign.BYTES),
    "graph6": Format(
        "graph6", ".g6 .graph6 .d6", Sign.BYTES, "write", numbers_from=0, holds_many=True
    ),
    "sparse6": Format(
        "graph6", ".s6 .sparse6", Sign.BYTES, "write_sparse", numbers_from=0, holds_many=True
    ),
    "gexf": Format("gexf", ".gexf", Sign.SURE),
    "graphml": Format("graphml", ".graphml .xml", Sign.SURE, "write"),
    "json": Format("json_graphs", ".json .cyjs .jsonl", Sign.SURE, has_columns=True),
    "dot": Format("dot", ".dot .gv", Sign.SURE),
    "mtx": Format("matrix_market", ".mtx .mm", Sign.SURE, "write"),
    "dimacs": Format("dimacs", ".col .clq .mis .dimacs", Sign.SURE, "write"),
    "pace": Format("dimacs", ".gr", writer="write_pace"),
    "pajek": Format("pajek", ".net .paj .pajek", Sign.SURE, "write"),
    "gml": Format("gml", ".gml", Sign.SURE, "write"),
    "listg": Format("listg", sign=Sign.SURE),
    "adjlist": Format("adjlist", ".adjlist", Sign.SURE, has_columns=True),
    "lst": Format("house_of_graphs", ".lst", Sign.WEAK, "write", numbers_from=1, holds_many=True),
    "tgf": Format("tgf", ".tgf", Sign.WEAK),
    "brackets": Format("brackets", sign=Sign.WEAK, has_columns=True),
    "arrows": Format("arrows", sign=Sign.WEAK),
    "metis": Format("metis", ".graph .metis .chaco", Sign.WEAK, "write"),
    "sif": Format("sif", ".sif"),
    WORKBOOK: Format("workbook", ".xlsx .xlsm"),
    "edgelist": Format("edge_list", ".edgelist .edges .el .konect .txt", writer="write_plain"),
    "csv": Format("edge_list", ".csv", writer="write_csv"),
    "tsv": Format("edge_list", ".tsv", writer="write_tsv"),
    "matrix": Format("edge_list", ".mat"),
    "pairs": Format("edge_list"),
    "edge-rows": Format("edge_list"),
    "biadjacency": Format("edge_list"),
    "incidence": Format("edge_list"),
}
WRITABLE = [name for name, format in FORMATS.items() if format.writer]
