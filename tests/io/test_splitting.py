"""The kernel that splits text, against Python's own csv module and its numbers."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grundy.io.sources.origin import Hints
from grundy.io.sources.text import Text
from grundy.io.tables.splitting import split
from grundy.io.tables.table import Kind

CELLS = st.text('ab01 ,;|\t"\né)', max_size=5) | st.integers(-(10**20), 10**20).map(str)


def table_of(content, separator=","):
    return split(Text("input", Hints(), content.encode()), separator)


@given(
    rows=st.lists(st.lists(CELLS, min_size=1, max_size=4), max_size=5),
    separator=st.sampled_from(",;|\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_it_reads_what_the_csv_module_writes(rows, separator, quoting):
    content = io.StringIO()
    csv.writer(content, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(rows)
    table = table_of(content.getvalue(), separator)
    expected = [[cell.strip() for cell in row] for row in rows if "".join(row).strip()]
    assert [table.texts_of(table.row(row)) for row in range(len(table))] == expected
    assert len(set(table.cells.tolist())) == len({cell for row in expected for cell in row})


@given(st.text("+-.05eE", min_size=1, max_size=6))
def test_a_cell_is_a_number_exactly_if_python_says_so(cell):
    table = table_of(cell)
    kind = table.kind_of(table.cells)
    try:
        number = float(cell)
    except ValueError:
        assert kind == Kind.TEXT
    else:
        assert kind != Kind.TEXT
        if 0 < abs(number) < 10**15:
            assert kind == (Kind.WHOLE if number.is_integer() else Kind.FRACTION)


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ("  a \t b  ", ["a", "b"]),
        ('"a b" c # note', ["a b", "c"]),
        ("(0, (1, 2)) (3, 4) {'w': 1}", ["(0, (1, 2))", "(3, 4)"]),
        ("(a b", ["(a", "b"]),
        ("#tag 007", ["#tag", "007"]),
    ],
)
def test_between_blanks(line, cells):
    table = table_of(f"# a comment\n\n{line}", " ")
    assert (table.texts_of(table.cells), table.lines.tolist()) == (cells, [3])


def test_lines_are_counted_through_a_quoted_line_break():
    assert table_of('a,"b\nc"\n\nd,e\n').lines.tolist() == [1, 4]
