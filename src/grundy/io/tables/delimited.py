"""Make a table of text: find its separator, and leave out what is no row."""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from grundy.io.sources.text import Text
from grundy.io.tables.cells import COMMENT_MARKS, MISSING, from_text_cell
from grundy.io.tables.column_names import named_ends
from grundy.io.tables.splitting import BLANKS, split
from grundy.io.tables.table import EMPTY, Kind, Table
from grundy.kernels.arrays import Flags

_MARKS = "\t;,|"
_FIRST_LINES = 500  # by which the separator is chosen
_DECLARED = re.compile(rb'(?i)"?sep=([,;|\t])"?[,;]*(?=\n)')  # as Excel takes it
# What may hold a separator and yet is one cell: quotes, a tuple, NetworkX's data, or "u v 0,5".
_ONE_CELL = re.compile(
    r'"[^"]*"|(?<![^\s,;|])\((?:[^()]|\([^()]*+\))*+\)(?![^\s,;|])|\s\{[}\'"].*|\s[#%]\s.*'
)
_ENDS_IN_DATA = re.compile(r"""^[^\t"]*[^\s,;|"] \{(\}|'.*\})\s*$""")  # as NetworkX writes it
_DECIMAL_COMMA = re.compile(r"^((?:[^\s,]+ +){2,}-?[0-9]+),(?=[0-9]+$)")
_RULE = re.compile(r"[-=+:]{3,}|```\w*")  # as Markdown and SQL draw them around a table


def text_table(text: Text, separator: str | None = None) -> Table:
    """Return the rows of a text, without blank ones, comments and Excel's line "sep=;"."""
    if declared := _DECLARED.match(text.data):
        text, separator = replace(text, data=text.data[declared.end() :]), declared[1].decode()
    table = split(text, separator or _separator(text))
    is_word = table.kinds == Kind.TEXT
    words = list(itertools.compress(table.values, is_word.tolist())) if is_word.any() else []
    # Few tables have any of these, and one string of all words tells that at once.
    joined = "\0".join(["", *words])
    if "\0'" in joined:
        table.values[:] = map(from_text_cell, table.values)
    if any(rule in joined for rule in ("---", "===", "```")):
        table = _without_rules(table)
    if missing := MISSING.intersection(words):
        table = _with_missing_words(table, missing)
    if any(f"\0{mark}" in joined for mark in COMMENT_MARKS):
        table = _without_comments(table)
    return table


def table_rows(text: Text) -> Iterator[tuple[int, list[str]]]:
    """Yield the line and the cells of each row, for a small table that holds no graph."""
    table = text_table(text)
    for row, line in enumerate(table.lines.tolist()):
        yield line, table.texts_of(table.row(row))


def _separator(text: Text) -> str:
    """Return the mark that most rows have, unless fewer than half do: then blanks part the cells.

    The first row does not count, since it may be a title, and nor does a row of one word.
    """
    first = [line for _, _, line in itertools.islice(text.lines(), _FIRST_LINES)]
    lines = [line for line in first if not line.lstrip().startswith(COMMENT_MARKS)] or first
    if lines and _ENDS_IN_DATA.search(lines[-1]):
        return BLANKS
    cells = (_ONE_CELL.sub("x", line).strip(" ") for line in lines)
    rows = [_DECIMAL_COMMA.sub(r"\1", row) for row in cells if re.search(r"[\s,;|]", row)]
    counts = {mark: sum(mark in row for row in rows[1:] or rows) for mark in _MARKS}
    is_mixed = any(re.match(r"[0-9]+ +[0-9]+(\s|$)", row) for row in rows)
    if is_mixed or not any("\t" in row.strip() for row in rows):
        counts["\t"] = 0  # a tab is then just another blank
    mark = max(counts, key=counts.__getitem__)
    if not counts[mark] or 2 * counts[mark] < len(rows) - 1:
        return BLANKS
    is_csv = "csv" in (text.hints.format, text.suggested)
    if mark != "\t" and not is_csv and all(_is_two_words(row, mark) for row in rows):
        raise text.error(
            None,
            f"either {mark!r} or a blank may part the cells: use {text.option('format', 'csv')} "
            "for the first, or put the labels in quotes",
        )
    return mark


def _is_two_words(row: str, mark: str) -> bool:
    """Return whether a row is two words with no mark at their ends, as "a,1 b,2" is."""
    words = row.split()
    return len(words) == 2 and all(word == word.strip(mark) for word in words)


def _bare_cells(table: Table, is_wanted: Callable[[str], object]) -> Flags:
    """Return for each cell whether it is a word without quotes that passes a test."""
    passes = np.array([bool(is_wanted(value)) for value in table.values])
    passes &= table.kinds == Kind.TEXT
    assert table.is_quoted is not None
    return np.asarray(passes[np.maximum(~table.cells, 0)] & ~table.is_quoted)


def _without_rules(table: Table) -> Table:
    is_rule = _bare_cells(table, _RULE.fullmatch) | (table.cells == EMPTY)
    return table.without(np.logical_and.reduceat(is_rule, table.offsets[:-1]))


def _with_missing_words(table: Table, words: frozenset[str]) -> Table:
    """Give each bare word such as NA a cell of its own, since in quotes it is a label.

    If all other words are in quotes, R has written the table, and its NA is an empty cell.
    """
    is_missing = _bare_cells(table, words.__contains__)
    is_bare = _bare_cells(table, bool)
    assert table.is_quoted is not None
    is_of_r = table.is_quoted.any() and not (is_bare & ~is_missing).any()
    values, cells = list(table.values), table.cells.copy()
    for cell in np.unique(cells[is_missing]).tolist():
        values.append(values[~cell])
        is_empty = is_of_r and values[-1] == "NA"
        cells[is_missing & (table.cells == cell)] = EMPTY if is_empty else ~(len(values) - 1)
    kinds = np.pad(table.kinds, (0, len(values) - len(table.kinds)), constant_values=Kind.MISSING)
    return replace(table, cells=cells, values=values, kinds=kinds)


def _without_comments(table: Table) -> Table:
    """Leave out rows that start like "#note", unless they are a header or "#tag" is a label."""
    is_marked = _bare_cells(table, lambda word: word.startswith(COMMENT_MARKS))
    is_comment = is_marked[table.offsets[:-1]]
    if not is_comment.any():
        return table
    rest = table.without(is_comment)
    has_tags = np.count_nonzero(is_marked) > np.count_nonzero(is_comment)
    has_words = not len(rest) or rest.kind_of(rest.row(len(rest) - 1)[:2]) == Kind.TEXT
    for row in np.flatnonzero(is_comment).tolist():
        cells = table.texts_of(table.row(row))
        if len(cells) < 2 or not (has_tags or not len(rest) or len(cells) == rest.lengths[-1]):
            continue
        if has_tags or named_ends(cells) or (row == 0 and table.hints.header):
            is_comment[row] = False
        elif has_words:
            cause = "this may be a comment, or a row whose first label starts with its mark"
            raise table.error(row, f"{cause}: put a blank after the mark, or the label in quotes")
    return table.without(is_comment)
