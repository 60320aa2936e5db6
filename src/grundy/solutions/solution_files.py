"""Read solution files: results, certificates or a coloring in JSON, or a list or a table."""

import json
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, Required, TypedDict

from grundy.checker import MOST_BYTES
from grundy.errors import GrundyError, InvalidSolutionError
from grundy.graph import Graph, labels_of
from grundy.io.json_text import explain_json_error, stored_label, without_repeats
from grundy.io.sources.archives import is_archive, open_archive
from grundy.io.sources.opening import open_source
from grundy.io.sources.origin import Hints
from grundy.io.sources.text import Text, read_text
from grundy.io.stored import check_format_version, converted
from grundy.io.tables.cells import written_cell
from grundy.io.tables.delimited import table_rows
from grundy.result import FORMAT_VERSION
from grundy.solutions.certificate import is_certificate
from grundy.solutions.orders import Solution, order_of
from grundy.solutions.tables import OrderOrColoring, from_rows
from grundy.solutions.verification import replay
from grundy.system.files import PathLike


class _Claims(TypedDict, total=False):
    """An order in JSON, with whatever the file claims about it."""

    order: Required[list[Any]]
    connected: bool
    num_colors: int
    lower_bound: int
    upper_bound: int
    optimal: bool
    colors: list[Any]
    graph: dict[str, Any]


def read_solutions(path: PathLike) -> Iterator[dict[str, Any]]:
    """Yield each solution in a file, as a certificate or as a document for `solution_of`."""
    text = load_solution_text(path)
    content = text.decoded()
    if not content.strip():
        raise text.error(None, "there is no solution in it")
    if content.lstrip()[0] not in "{[" and '"order":' not in content:
        yield {"text": text}
        return
    offset, filled = 0, re.compile(r"\S")
    decoder = json.JSONDecoder(object_pairs_hook=without_repeats)
    while start := filled.search(content, offset):
        try:
            document, offset = decoder.raw_decode(content, start.start())
            if is_certificate(document) and offset - start.start() > MOST_BYTES:
                raise GrundyError(f"the certificate has more than {MOST_BYTES:,} bytes")
            yield document if is_certificate(document) else _checked(document)
        except (ValueError, RecursionError) as error:
            line = getattr(error, "lineno", content.count("\n", 0, start.start()) + 1)
            cause = error if isinstance(error, GrundyError) else explain_json_error(error)
            raise text.error(line, cause) from None


def load_solution_text(path: PathLike) -> Text:
    """Return the text of a file, or the one sheet of a workbook as CSV."""
    with open_source(path, Hints()) as source:
        if not is_archive(source.head):
            return read_text(source)
        from grundy.io.formats import workbook  # which loads a parser of XML

        archive = open_archive(source)
        if not workbook.holds_workbook(archive):
            raise source.error("this is an archive: name the file of the solution inside it")
        return workbook.only_sheet(archive)


def solution_of(graph: Graph, document: dict[str, Any]) -> OrderOrColoring:
    """Return the order or the coloring in a document that `read_solutions` has yielded."""
    if not isinstance(text := document.get("text"), Text):
        coloring = None if is_certificate(document) else document.get("coloring")
        order: OrderOrColoring = coloring or converted(document, _Claims)["order"]
        return order
    lines = [line.strip() for line in text.decoded().split("\n") if line.strip()]
    if set(lines) <= set(map(str, labels_of(graph))):  # whatever marks and blanks the labels hold
        return lines
    rows = [cells for _, cells in table_rows(text)]
    try:
        return from_rows(graph, rows)
    except InvalidSolutionError:
        raise
    except GrundyError as error:
        raise text.error(None, error) from None


def _checked(document: Any) -> dict[str, Any]:
    is_mapping = isinstance(document, dict) and "order" not in document
    if is_mapping and set(map(type, document.values())) == {int}:
        return {"coloring": document}
    if isinstance(document, list):
        document = {"order": document}
    if isinstance(document, dict) and "format_version" in document:
        check_format_version(document, FORMAT_VERSION)
    if isinstance(document, dict) and isinstance(document.get("result"), dict):
        document = document["result"]  # a run of a campaign
    claims = converted(document, _Claims)
    return {**claims, "order": [stored_label(label) for label in claims["order"]]}


def order_lines(order: Sequence[Hashable]) -> list[str]:
    """Return a line for each vertex, such that `solution_of` reads them as the same order."""
    names = list(map(str, order))
    if len(set(names)) < len(names):
        raise GrundyError("two labels have the same text, so a list would merge them: use JSON")
    cells = map(written_cell, order)
    return [cell if cell.isalnum() or cell[0] == '"' else f'"{cell}"' for cell in cells]


def checked_solution(graph: Graph, fields: dict[str, Any]) -> Solution:
    """Return the solution in a file, unless that is a result or certificate for another graph."""
    solution = solution_of(graph, fields)
    if "order" in fields and fields.keys() & {"graph", "num_colors", "colors"}:
        replay(graph, fields | {"order": order_of(graph, solution, False)}, connected=False)
    return solution
