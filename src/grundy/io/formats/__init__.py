"""List the file formats, each of which has a module here."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from grundy.io.formats import loaders


class Sign(Enum):
    """How a format is recognized: what its `matches` is given, and how far that is trusted."""

    BYTES = auto()  # the first bytes; `read` then gets the `Source`, and otherwise the `Text`
    SURE = auto()  # a `Text`
    WEAK = auto()  # a `Text` that nothing else says is a table


class Format(NamedTuple):
    """A row of the table of formats."""

    load: Callable[[], loaders.Code]
    extensions: str = ""
    sign: Sign | None = None
    is_writable: bool = False
    numbers_from: int | None = None  # the first vertex, or None if it keeps labels
    holds_many: bool = False
    is_table: bool = False  # it names a reading of tables, and has no syntax of its own
    has_columns: bool = False  # it is no table, and yet `columns` and `header` apply
    has_parts: bool = False


WORKBOOK = "xlsx"
# Signs are tried in this order.
FORMATS = {
    "planar_code": Format(loaders.planar_code, ".pc .plc .planar_code", Sign.BYTES),
    "dimacs-binary": Format(loaders.dimacs_binary, ".b", Sign.BYTES),
    "graph6": Format(
        loaders.graph6,
        ".g6 .graph6 .d6",
        Sign.BYTES,
        is_writable=True,
        numbers_from=0,
        holds_many=True,
    ),
    "sparse6": Format(
        loaders.sparse6,
        ".s6 .sparse6",
        Sign.BYTES,
        is_writable=True,
        numbers_from=0,
        holds_many=True,
    ),
    "gexf": Format(loaders.gexf, ".gexf", Sign.SURE),
    "graphml": Format(loaders.graphml, ".graphml .xml", Sign.SURE, is_writable=True),
    "json": Format(loaders.json, ".json .cyjs .jsonl", Sign.SURE, has_columns=True, has_parts=True),
    "dot": Format(loaders.dot, ".dot .gv", Sign.SURE),
    "mtx": Format(loaders.mtx, ".mtx .mm", Sign.SURE, is_writable=True, numbers_from=1),
    "dimacs": Format(
        loaders.dimacs, ".col .clq .mis .dimacs", Sign.SURE, is_writable=True, numbers_from=1
    ),
    "pace": Format(loaders.pace, ".gr", is_writable=True, numbers_from=1),
    "pajek": Format(loaders.pajek, ".net .paj .pajek", Sign.SURE, is_writable=True),
    "gml": Format(loaders.gml, ".gml", Sign.SURE, is_writable=True),
    "listg": Format(loaders.listg, sign=Sign.SURE),
    "adjlist": Format(loaders.adjlist, ".adjlist", Sign.SURE, has_columns=True),
    "lst": Format(
        loaders.lst, ".lst", Sign.WEAK, is_writable=True, numbers_from=1, holds_many=True
    ),
    "tgf": Format(loaders.tgf, ".tgf", Sign.WEAK),
    "brackets": Format(loaders.brackets, sign=Sign.WEAK, has_columns=True),
    "arrows": Format(loaders.arrows, sign=Sign.WEAK),
    "metis": Format(
        loaders.metis, ".graph .metis .chaco", Sign.WEAK, is_writable=True, numbers_from=1
    ),
    "sif": Format(loaders.sif, ".sif"),
    WORKBOOK: Format(loaders.xlsx, ".xlsx .xlsm"),
    "edgelist": Format(
        loaders.table, ".edgelist .edges .el .konect .txt", is_writable=True, is_table=True
    ),
    "csv": Format(loaders.csv, ".csv", is_writable=True, is_table=True),
    "tsv": Format(loaders.tsv, ".tsv", is_writable=True, is_table=True),
    "matrix": Format(loaders.table, ".mat", is_table=True),
    "pairs": Format(loaders.table, is_table=True),
    "edge-rows": Format(loaders.table, is_table=True),
    "biadjacency": Format(loaders.table, is_table=True),
    "incidence": Format(loaders.table, is_table=True),
}
WRITABLE = [name for name, format in FORMATS.items() if format.is_writable]
