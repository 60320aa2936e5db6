"""Write the best order in the form that its file's extension asks for."""

import io
from collections.abc import Hashable, Sequence
from pathlib import Path

from grundy.assessment.assessment import Assessment
from grundy.errors import GrundyError, excerpt
from grundy.graph import Graph, labels_of
from grundy.io.formats.workbook import MOST_ROWS
from grundy.io.tables.cells import written_cell
from grundy.solutions.solution_files import load_solution_text, order_lines
from grundy.system.files import PathLike, open_output, plain_suffix, write_errors_named

_SEPARATORS = {".csv": ",", ".tsv": "\t"}
_OTHER_TABLES = ".xls", ".xlsm", ".xlsb", ".ods", ".parquet", ".npy", ".mat"
_MOST_DIGITS = 15  # of a number in Excel


def check_best(graph: Graph, path: PathLike) -> None:
    """Refuse before the search if the file could not hold the vertices of this graph."""
    suffix = plain_suffix(path)
    if suffix in _OTHER_TABLES:
        raise GrundyError(f"{path}: the best order is saved as .csv, .tsv, .xlsx, .txt or JSON")
    if suffix == ".xlsx" and graph.num_vertices >= MOST_ROWS:
        raise GrundyError(f"{path}: a sheet cannot hold {graph.num_vertices:,} vertices: use CSV")
    if suffix == ".xlsx" and Path(path).is_file() and not _is_our_workbook(path):
        raise GrundyError(f"{path}: this workbook has other content, which would be lost")
    if suffix in (*_SEPARATORS, ".xlsx", ".txt"):
        order_lines(labels_of(graph))


def _is_our_workbook(path: PathLike) -> bool:
    try:
        return load_solution_text(path).data.startswith(b"vertex,color\n")
    except GrundyError:
        return False


def write_best(graph: Graph, found: Assessment, path: PathLike) -> None:
    """Write a table of the vertices and their colors from 1, a list of vertices, or a result."""
    suffix, labels, colors = plain_suffix(path), labels_of(graph), (found.groups + 1).tolist()
    if suffix == ".xlsx":
        content = _workbook(labels, colors)
    else:
        if suffix in _SEPARATORS:
            rows = [("vertex", "color"), *zip(map(written_cell, labels), colors, strict=True)]
            lines = [f"{vertex}{_SEPARATORS[suffix]}{color}" for vertex, color in rows]
        else:
            lines = order_lines(found.best.order) if suffix == ".txt" else [found.best.to_json()]
        content = "".join(f"{line}\n" for line in lines).encode()
    with write_errors_named(path), open_output(path) as stream:
        stream.write(content)


def _workbook(labels: Sequence[Hashable], colors: list[int]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book, content = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("colors")
    sheet.append(["vertex", "color"])
    for label, color in zip(labels, colors, strict=True):
        if type(label) is int and abs(label) < 10**_MOST_DIGITS:
            sheet.append([label, color])
            continue
        cell = WriteOnlyCell(sheet, str(label))
        if cell.value != str(label):
            raise GrundyError(f"a cell cannot hold the label {excerpt(label)}: use CSV")
        cell.data_type = "s"  # or "=1+1" would be a formula
        sheet.append([cell, color])
    book.save(content)
    return content.getvalue()
