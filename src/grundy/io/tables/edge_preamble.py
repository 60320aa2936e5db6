"""Account for the first rows of a table of edges: titles, sizes, and what may be a header."""

from collections.abc import Iterator

import numpy as np

from grundy.errors import excerpt
from grundy.io.sources.raw_graph import RawGraph, from_integers
from grundy.io.tables.cells import Cells, filled, is_data, is_number, styles, whole_number
from grundy.io.tables.column_names import names_a_column
from grundy.io.tables.table import EdgeLayout, PendingWarning, Table

_SAMPLE = 1000


def account_for_first_rows(
    table: Table, layout: EdgeLayout, raw: RawGraph, pending_warnings: list[PendingWarning]
) -> RawGraph:
    """Return the graph, mended if the first rows state its size, and add to the warnings."""
    raw = raw._replace(pairs=np.asarray(raw.pairs).reshape(-1, 2))
    if not table.has_titles or not raw.labels:
        return raw
    is_numbered = isinstance(raw.labels[0], int)
    first_row = next((row for row in table.head if row[0] >= layout.first_line), None)
    if table.hints.header is None and first_row and len(raw.pairs):
        line, cells = first_row
        if layout.header is not None:
            pending_warnings += _header_as_edge(table, layout, raw)
        elif is_numbered and (stated := _stated_sizes(table, layout, cells, raw)):
            return _read_sizes(table, line, stated, raw, pending_warnings)
        elif _may_be_header(table, cells, raw):
            option = table.origin.option("header", True)
            pending_warnings.append(
                PendingWarning(line, f"read as an edge; if it is a header, use {option}")
            )
    elif table.hints.header and layout.header and is_numbered:
        size, count = [*map(whole_number, filled(layout.header)), None][:2]
        if size and count == len(raw.pairs):
            table.origin.check_size(None, size)
            return _with_size(raw, size) or raw
    return _account_for_titles(table, layout, raw, pending_warnings)


def _header_as_edge(table: Table, layout: EdgeLayout, raw: RawGraph) -> Iterator[PendingWarning]:
    """Yield a warning if the header may be an edge, since its names are vertices further down."""
    header = layout.header or []
    ends = [header[column] for column in layout.columns if len(header) == table.width]
    is_text = isinstance(raw.labels[0], str)
    names = [name for name in ends if is_text and not is_number(name) and name in raw.labels]
    # Two words above numbers, with nothing to tell that they name columns.
    is_unknown = not layout.is_named and is_text and not any(map(names_a_column, header))
    if names or (is_unknown and table.width == 2):
        option = table.origin.option("header", False)
        yield PendingWarning(
            layout.first_line - 1, f"read as a header; if it is an edge, use {option}"
        )


def _may_be_header(table: Table, cells: Cells, raw: RawGraph) -> bool:
    """Return whether the first edge may be a header: its names never return, and look different."""
    pairs, labels = np.asarray(raw.pairs), raw.labels
    first, second = pairs[0].tolist()
    names = [str(labels[first]), str(labels[second])]
    if len(pairs) < 2 or is_data(cells[-1]) or first == second:
        return False
    if all(map(is_number, names)) and (table.is_spaced or cells != ["0", "1"]):
        return False
    if (pairs[1:] == first).any() or (pairs[1:] == second).any():
        return False
    others = [str(labels[vertex]) for vertex in np.unique(pairs[1 : _SAMPLE + 1])]
    is_connected = len(labels) < 2 * len(pairs)
    if all(map(is_number, names)):  # as pandas names its columns
        return is_connected or not all(map(is_number, others))
    return (
        len(pairs) > 3
        or (is_connected and not table.is_spaced)
        or any(map(names_a_column, names))
        or not styles(names) <= styles(others)
    )


def _stated_sizes(table: Table, layout: EdgeLayout, cells: Cells, raw: RawGraph) -> Cells | None:
    """Return a first row "n m" or "n n m" if it counts the rows below, or else None."""
    numbers = [whole_number(cell) for cell in filled(cells)]
    rows = len(raw.pairs) - 1
    if None in numbers or layout.columns != (0, 1) or rows == 0:
        return None
    size, count = numbers[0] or 0, numbers[-1] or 0
    is_shaped = len(numbers) == 2 or (len(numbers) == 3 and numbers[1] == size)
    if not is_shaped or not (rows == count or (rows == 2 * count and len(numbers) < table.width)):
        return None
    labels = np.array(raw.labels)
    fits = labels.dtype.kind == "i" and labels[np.asarray(raw.pairs)[1:]].max() <= size
    return filled(cells) if fits else None


def _read_sizes(
    table: Table, line: int, cells: Cells, raw: RawGraph, pending_warnings: list[PendingWarning]
) -> RawGraph:
    size, count = int(float(cells[0])), int(float(cells[-1]))
    pairs = np.asarray(raw.pairs)
    rest = from_integers(np.array(raw.labels, np.int64)[pairs[1:]])
    # No graph on n vertices has a vertex above n, and a loop is no edge.
    if len(cells) != table.width or count > size + 1 or cells[0] == cells[1]:
        option = table.origin.option("header", False)
        remark = f"read as the numbers of vertices and edges, not as an edge; {option} keeps it"
        pending_warnings.append(PendingWarning(line, remark))
        table.origin.check_size(line, size)
        return _with_size(rest, size) or rest
    is_repeat = (np.sort(pairs[1:], axis=1) == np.sort(pairs[0])).all(axis=1).any()
    is_too_short = len(pairs) <= 3 and len(rest.labels) == size == rest.labels[-1]  # to tell
    if not (is_too_short or (is_repeat and len(rest.labels) == size)):
        option = table.origin.option("header", True)
        remark = f"read as an edge; if it gives the numbers of vertices and edges, use {option}"
        pending_warnings.append(PendingWarning(line, remark))
    return raw


def _with_size(raw: RawGraph, size: int) -> RawGraph | None:
    """Return the graph with its isolated vertices, if its labels count `size` from 0 or 1."""
    numbers = np.array(raw.labels)
    start = 1 if numbers.min() > 0 else 0
    if numbers.dtype.kind != "i" or numbers.min() < 0 or numbers.max() >= start + size:
        return None
    return RawGraph(range(start, start + size), numbers[raw.pairs] - start)


def _account_for_titles(
    table: Table, layout: EdgeLayout, raw: RawGraph, pending_warnings: list[PendingWarning]
) -> RawGraph:
    is_numbered = isinstance(raw.labels[0], int)
    is_headed = layout.header is not None and (layout.is_named or not table.is_spaced)
    following = [line for line, _ in table.head[1 : len(layout.titles) + 1]]
    for (line, cells), next_line in zip(layout.titles, following, strict=False):
        title = " ".join(cell for cell in cells if cell)
        number = whole_number(title)
        if number in (len(raw.labels), len(raw.pairs)):
            is_short = is_numbered and number is not None and len(raw.labels) < number
            if not (is_short and len(layout.titles) == 1 and _with_size(raw, number or 0)):
                continue
        if number and is_numbered and line == layout.titles[0][0]:
            table.origin.check_size(line, number)
            if sized := _with_size(raw, number):
                pending_warnings.append(
                    PendingWarning(line, "read as the number of vertices, so some are in no edge")
                )
                raw = sized
                continue
        is_set_off = next_line > line + 1 or title.endswith(":") or title.startswith("sep=")
        if number is not None or not (is_set_off or is_numbered or is_headed):
            remark = f"{excerpt(title)} is passed over as a title; if it is one, start it with #"
            pending_warnings.append(PendingWarning(line, remark))
    return raw
