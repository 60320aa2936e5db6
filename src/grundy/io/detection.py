"""Tell the format of a file: by its content first, and then by its extension."""

import itertools
import re

from grundy.io.formats import FORMATS, TABLE, WORKBOOK, Sign
from grundy.io.sources.source import Source
from grundy.io.sources.text import Text, split_fields

_DELIMITED = "csv", "tsv"
_CONVERT = ", which grundy does not read: save it as GraphML or as an edge list"
_NO_GRAPH = ", which holds no graph"
_FOREIGN = {
    rb"\s*\[\s*[0-9]+\s*,[^\[\]]*\]\s*\Z": "JSON, but a flat list and no graph",
    rb"version https://git-lfs": "a Git LFS pointer, not the graph: fetch it with git lfs pull",
    rb"(?i)\s*dl[\s,]+(n[rcm]?\s*[=\s]\s*[0-9]|format\s*=)": f"UCINET DL{_CONVERT}",
    rb"(?i)\s*\*(node|tie) (data|properties)": f"Netdraw VNA{_CONVERT}",
    rb"(?i)\s*(nodedef|edgedef)>": f"GDF{_CONVERT}",
    rb"(?:#.*\n|\s)*+LEDA\.GRAPH": f"a LEDA graph{_CONVERT}",
    rb'\s*\(tlp "': f"Tulip TLP{_CONVERT}",
    rb"\s*(NAME|TYPE|COMMENT) ?: (.*\n){1,8}DIMENSION ?:": f"TSPLIB{_CONVERT}",
    rb"\s*(graph|flowchart) (TD|TB|BT|LR|RL);?\s*\n": f"a Mermaid diagram{_CONVERT}",
    rb"\s*(@prefix |<\w+://\S*> <\w+://\S*> .* \.\n)": f"RDF{_CONVERT}",
    rb"\s*\\(begin|documentclass)\b": f"LaTeX{_CONVERT}",
    rb"\s*(![^\n]*\n\s*)?n ?= ?[0-9]+ (\$ ?= ?[0-9]+ )?g\b": f"input for dreadnaut{_CONVERT}",
    rb"\s*\w+ := (Graph<|Matrix\(|\[\s*rec\()": f"code for Magma, Maple or GAP{_CONVERT}",
    rb"\s*\{\s*('[^']*'|[0-9]+)\s*:": "a Python dictionary: pass it to grundy in Python",
    rb"(.*\n){2}[RCPI][SUHZR][AE] {2,}[0-9]+ +[0-9]+": "Harwell-Boeing: get it as Matrix Market",
    r"\s*(╙|╟)── ".encode(): f"a drawing in text{_CONVERT}",
    rb"\s*\$MeshFormat|\s*(OFF|ply)\n": f"a mesh{_CONVERT}",
    rb"\s*;n[0-9]+g[0-9 ;\n]*\.?": "the compact form of nauty's listg: leave out its -c",
    rb"\s*vertices[ ,]+plain[ ,]+connected[ ,]+count\b": f"the counts of a census{_NO_GRAPH}",
    rb"\s*graph,vertices,plain,connected\b": f"a census by name{_NO_GRAPH}",
    rb"(\S+)( [0-9.]+){3,}\n\1#2 ": f"a census by name{_NO_GRAPH}",
    rb"\s*>>(edge|multi)_code": "a code of plantri other than planar_code: use its option -g",
}


def binary_format(source: Source, suggested: str | None) -> str | None:
    """Return the format of a source, if it is one that is read from bytes and not from text."""
    hints = source.origin.hints
    if hints.format is not None:
        return hints.format if FORMATS[hints.format].sign == Sign.BYTES else None
    for name, format in FORMATS.items():
        # A table with one word in its first lines looks like graph6.
        is_excluded = format.module == "graph6" and suggested in (
            *_DELIMITED,
            "sif",
            "tgf",
            "adjlist",
        )
        if format.sign != Sign.BYTES:
            continue
        if is_excluded and not format.function("has_census_columns")(source.head):
            continue
        if format.function("matches")(source.head):
            return name
    return suggested if suggested == "planar_code" and b"\0" in source.head else None


def text_format(text: Text) -> str:
    suggested = text.suggested
    if found := _by_sign(text, Sign.SURE):
        return found
    for pattern, what in _FOREIGN.items():
        if re.match(pattern, text.data[:65536]):
            raise text.parse_error(None, f"this is {what}")
    if _is_plantri_ascii(text):
        raise text.parse_error(None, "this is the ascii code of plantri: leave out -a, or use -g")
    if text.hints.describe_a_table and (suggested is None or FORMATS[suggested].module == TABLE):
        return "brackets" if FORMATS["brackets"].function("matches")(text) else "edgelist"
    if suggested not in ("adjlist", "sif", "tgf") and (found := _by_sign(text, Sign.WEAK)):
        return found
    if suggested in (None, "dimacs-binary", "planar_code", WORKBOOK) or (
        suggested not in ("mtx", "adjlist", "tgf") and _is_bare_pairs(text)
    ):
        return "edgelist"
    return suggested or "edgelist"


def _is_plantri_ascii(text: Text) -> bool:
    """The order, and then the neighbors of each vertex as letters: "3 bc,ac,ab"."""
    code = re.match(rb"\s*([0-9]{1,3}) ([a-\xff,]+)[ \t]*(?:\n|\Z)", text.data[:4096])
    if code is None:
        return False
    size, lists = int(code[1]), code[2].split(b",")
    return len(lists) == size > 2 and max(code[2]) < ord("a") + size


def _by_sign(text: Text, sign: Sign) -> str | None:
    for name, format in FORMATS.items():
        is_excluded = name == "metis" and text.suggested in (*_DELIMITED, "matrix")
        if format.sign == sign and not is_excluded and format.function("matches")(text):
            return name
    return None


def _is_bare_pairs(text: Text) -> bool:
    """Whether it is an edge list under another format's extension."""
    rows = (split_fields(content) for _, _, content in text.lines())
    first = list(itertools.islice((row for row in rows if row and row[0][0] not in "#%"), 100))
    return len(first) > 1 and all(len(row) == 2 and "".join(row).isdigit() for row in first)
