"""Work out from the first rows of a table where its edges start, and in which columns."""

import itertools

from grundy.errors import counted, excerpt
from grundy.io.sources.origin import Column
from grundy.io.tables.cells import LITERAL, MISSING, Cells, is_data, is_number, shapes
from grundy.io.tables.column_names import named_columns, names_a_column
from grundy.io.tables.table import EdgeLayout, Row, Table

MOST_TITLES = 8


def find_layout(table: Table) -> EdgeLayout:
    layout = _below_chosen_names(table) or _below_known_header(table) or _below_titles(table)
    if table.hints.columns is None:
        return layout
    names = column_names(table, layout)
    first, second = (_position(table, column, names) for column in table.hints.columns)
    if first == second:
        raise table.origin.error(None, "the two columns of the ends must differ")
    return layout._replace(columns=(first, second), is_named=True)


def _layout(
    table: Table,
    skipped: int,
    columns: tuple[int, int],
    *,
    has_header: bool,
    is_named: bool = False,
) -> EdgeLayout:
    """Return the layout of edges below `skipped` rows, of which the last may be a header."""
    above = table.head[:skipped]
    first_line = above[-1][0] + 1 if above else 1
    header = above.pop()[1] if has_header else None
    return EdgeLayout(first_line, columns, header, is_named, above)


def _below_chosen_names(table: Table) -> EdgeLayout | None:
    """Return the layout below the row that has the names which the user gave, or None."""
    chosen = [c for c in table.hints.columns or () if isinstance(c, str) and not c.isdecimal()]
    if chosen and table.hints.header is not False:
        for index, (_, cells) in enumerate(table.head[:MOST_TITLES]):
            if all(_find(name, cells) is not None for name in chosen):
                return _layout(table, index + 1, (0, 1), has_header=True, is_named=True)
    return None


def column_names(table: Table, layout: EdgeLayout) -> Cells:
    """Return the name of each column, from the header or from a comment above the rows."""
    if layout.header is None:
        return _commented_header(table)
    return [""] * _shift(table, layout.header, layout.first_line) + layout.header


def _commented_header(table: Table) -> Cells:
    """Return the words of the last comment above the rows, if there is one for each column."""
    first_line = table.head[0][0] if table.head else 0
    above = list(itertools.takewhile(lambda row: row[0] < first_line, table.rows()))
    names = [cell.lstrip("#%/ ") for cell in above[-1][1]] if above else []
    if names[:1] == [""] and table.is_spaced:
        del names[0]
    return names if len(names) == table.width else []


def _find(name: str, cells: Cells) -> int | None:
    cells = [cell.removesuffix(LITERAL) for cell in cells]
    folded = [cell.casefold() for cell in cells]
    if name in cells:
        return cells.index(name)
    return folded.index(name.casefold()) if name.casefold() in folded else None


def _position(table: Table, column: Column, names: Cells) -> int:
    if isinstance(column, str) and (found := _find(column, names)) is not None:
        return found
    start = 0 if isinstance(column, int) else 1
    is_position = isinstance(column, int) or (column.isdecimal() and len(column) < 10)
    if is_position and 0 <= int(column) - start < table.width:
        return int(column) - start
    first_row = names or (table.head[0][1] if table.head else [])
    raise table.origin.error(
        None,
        f"there is no column {excerpt(column)} among {counted(table.width, 'column')}, "
        f"which count from {start} and begin with {excerpt(', '.join(first_row), 100)}",
    )


def _shift(table: Table, header: Cells, first_line: int) -> int:
    """Return 1 if the header lacks a name for a column of row numbers, as from R; or else 0."""
    starts = [cells[0] for line, cells in table.head if line >= first_line and cells != header]
    is_counted = all(map(str.isdecimal, starts)) and len(set(starts)) == len(starts)
    return 1 if table.width == len(header) + 1 and is_counted and _rises(starts) else 0


def _rises(numbers: Cells) -> bool:
    if numbers[:1] not in (["0"], ["1"]):
        return False
    is_sorted = sorted(numbers, key=lambda number: (len(number), number)) == numbers
    return is_sorted and numbers[-1] in (str(len(numbers)), str(len(numbers) - 1))


def _below_known_header(table: Table) -> EdgeLayout | None:
    """Return the layout below a header such as "source,target", or None."""
    if table.hints.header is False:
        return None
    rows = [cells for _, cells in table.head]
    for index, cells in enumerate(rows[: MOST_TITLES if table.has_titles else 1]):
        if (named := named_columns(cells)) is None or is_data(cells[-1]):
            continue
        (source, target), is_sure = named
        below = [row for row in rows[index + 1 :] if row != cells]
        ends_below = (row[column] for row in below for column in named.ends if column < len(row))
        words_below = {cell for cell in ends_below if not is_number(cell)}
        full_above = [row for row in rows[:index] if sum(map(bool, row[1:])) >= len(cells) - 1]
        follows_edges = any(words_below or is_number(row[0] or "0") for row in full_above)
        # "u v" or "node1 node2" may just as well be vertices, and "from to" too among other words.
        is_like_labels = not below or shapes([cells[source], cells[target]]) & shapes(words_below)
        if follows_edges or (is_like_labels and not is_sure and not table.hints.header):
            continue
        shift = _shift(table, cells, table.head[index][0] + 1)
        return _layout(
            table, index + 1, (source + shift, target + shift), has_header=True, is_named=True
        )
    return None


def _below_titles(table: Table) -> EdgeLayout:
    """Pass over titles, and over a header that has words where the rows below have numbers."""
    width, rows = table.width, [cells for _, cells in table.head]
    full = [cells for cells in rows if len(cells) == width]
    first = next((column for column in range(width) if any(cells[column] for cells in full)), 0)
    numeric = [
        c for c in range(first, width) if _is_numeric([r[c] for r in full[len(full) // 2 :]])
    ]
    skipped, has_header = 0, False
    candidates = table.head if table.hints.header else table.head[:-1]
    for row in candidates[:MOST_TITLES]:
        cells = row[1]
        if table.hints.header is not False and _is_header(table, row, full, first, numeric):
            skipped, has_header = skipped + 1, True
            break
        if not table.has_titles or not _is_title(table, cells, first in numeric):
            break
        skipped += 1
    if has_header:
        header, line = rows[skipped - 1], table.head[skipped - 1][0]
        if _shift(table, header, line + 1) or (not header[first] and width > first + 2):
            first += 1
    return _layout(table, skipped, (first, first + 1), has_header=has_header)


def _is_numeric(column: Cells) -> bool:
    present = [cell for cell in column if cell not in MISSING]
    return bool(present) and all(map(is_number, present))


def _is_title(table: Table, cells: Cells, has_numeric_labels: bool) -> bool:
    words = [cell for cell in cells if cell]
    if is_data(cells[-1]) or (has_numeric_labels and len(cells) > 1 and is_number(words[0])):
        return len(words) < 2 and len(cells) != table.width
    if len(words) < 2:
        return True
    if len(cells) == table.width or any(map(is_number, words[:2])):
        return has_numeric_labels and len(cells) != table.width
    return has_numeric_labels or (table.is_spaced and not is_number(words[-1]))


def _is_header(table: Table, row: Row, rows: list[Cells], first: int, numeric: list[int]) -> bool:
    line, cells = row
    if sum(map(bool, cells)) < 2 or len(cells) <= first or is_data(cells[-1]):
        return False
    if len(cells) != table.width:
        is_short = table.width > 2 and _shift(table, cells, line + 1)
        is_like_names = cells == ["0", "1"] or not any(map(is_number, cells))
        return bool(is_short and is_like_names and len(rows) > 2)
    # pandas names its columns 0, 1, 2 and leaves that of its index blank.
    is_indexed = table.width > first + 2 and not cells[first] and all(cells[first + 1 :])
    if table.hints.header or (is_indexed and first in numeric):
        return True
    others = {cell for other in rows if other is not cells for cell in other}
    if all(map(names_a_column, cells)) and others.isdisjoint(cells):
        return True
    names = [cells[column] for column in numeric]
    if all(name in MISSING for name in names) or any(map(is_number, names)):
        return False
    if numeric in ([first], [first + 1]):  # with names at the other end, it may be an edge
        return len(rows) > 2 and others.isdisjoint(cells[first : first + 2])
    return True
