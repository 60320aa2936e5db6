"""Tell the format of a file: by its content first, and then by its extension."""

import itertools
import re

from grundy.io.formats import FORMATS, WORKBOOK, Sign, graph6
from grundy.io.sources.source import Source
from grundy.io.sources.text import Text, split_fields
from grundy.io.tables.cells import is_number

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
    rb"(?i)(.*\n){2}[rcpiq][suhzr][ae] {2,}[0-9]+ +[0-9]+ +[0-9]+": (
        "Harwell-Boeing or Rutherford-Boeing: get it as Matrix Market"
    ),
    rb"\s*[0-9]+,[0-9]+,[ud],.*graph\n": f"a graph of Graphs.jl{_CONVERT}",
    rb"(?s)[\s{]*(Graph\[.*?)?(Und|D)irectedEdge\[": f"code for Mathematica{_CONVERT}",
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
        is_excluded = name in ("graph6", "sparse6") and suggested in (
            *_DELIMITED,
            "sif",
            "tgf",
            "adjlist",
        )
        if format.sign != Sign.BYTES:
            continue
        if is_excluded and not graph6.has_census_columns(source.head):
            continue
        if format.load().matches(source.head):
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
    if _is_lgl(text):
        raise text.parse_error(None, f"this is LGL{_CONVERT}")
    if _is_graph6_with_values(text):
        cause = "this is graph6 with values beside it: keep only the first column"
        raise text.parse_error(None, cause)
    if text.hints.describe_a_table and (suggested is None or FORMATS[suggested].is_table):
        return "brackets" if FORMATS["brackets"].load().matches(text) else "edgelist"
    if suggested not in ("adjlist", "sif", "tgf") and (found := _by_sign(text, Sign.WEAK)):
        return found
    if suggested in (None, "dimacs-binary", "planar_code", WORKBOOK) or (
        suggested not in ("mtx", "adjlist", "tgf") and _is_bare_pairs(text)
    ):
        return "edgelist"
    return suggested or "edgelist"


def _is_plantri_ascii(text: Text) -> bool:
    """Return whether a text is an order and then lists of letters, as in "3 bc,ac,ab"."""
    code = re.match(rb"\s*([0-9]{1,3}) ([a-\xff,]+)[ \t]*(?:\n|\Z)", text.data[:4096])
    if code is None:
        return False
    size, lists = int(code[1]), code[2].split(b",")
    return len(lists) == size > 2 and max(code[2]) < ord("a") + size


def _first_rows(text: Text) -> list[list[str]]:
    rows = (split_fields(content) for _, _, content in text.lines())
    return list(itertools.islice(filter(None, rows), 100))


def _is_lgl(text: Text) -> bool:
    """Return whether each vertex has a line "# name", with a line for each neighbor below it."""
    rows = _first_rows(text)
    if not rows or rows[0][0] != "#" or any(len(row) > 2 for row in rows):
        return False
    if ".lgl" in text.name.lower():
        return True
    vertices = {row[-1] for row in rows if row[0] == "#"}
    neighbors = [row for row in rows if row[0] != "#"]
    if len(vertices) < 2 or not neighbors:
        return False
    # With weights it looks like an edge list under short comments, but for the names in those.
    is_first = [row[0] in vertices for row in neighbors]
    is_grouped_by_first_end = all(is_first) and neighbors[0][0] == rows[0][-1]
    return all(len(row) == 1 for row in neighbors) or (
        any(is_first) and not is_grouped_by_first_end
    )


def _is_graph6_with_values(text: Text) -> bool:
    """Return whether each row, but perhaps a header, is a code of graph6 and then numbers."""
    rows = _first_rows(text)
    body = rows[1:] if len(rows) > 2 else rows
    if not body or not all(len(row) > 1 and all(map(is_number, row[1:])) for row in body):
        return False
    codes = [row[0] for row in body]
    is_chance = len(codes) < 8 and all(map(str.isalpha, codes))  # "Emma" and "Bo" are codes too
    return not is_chance and all(map(graph6.is_code, codes))


def _by_sign(text: Text, sign: Sign) -> str | None:
    for name, format in FORMATS.items():
        is_excluded = name == "metis" and text.suggested in (*_DELIMITED, "matrix")
        if format.sign == sign and not is_excluded and format.load().matches(text):
            return name
    return None


def _is_bare_pairs(text: Text) -> bool:
    """Return whether a text is a plain edge list, whatever its extension says."""
    rows = (split_fields(content) for _, _, content in text.lines())
    first = list(itertools.islice((row for row in rows if row and row[0][0] not in "#%"), 100))
    return len(first) > 1 and all(len(row) == 2 and "".join(row).isdigit() for row in first)
