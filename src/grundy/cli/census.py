"""The command on many graphs: census."""

import csv as csv_module
import io
import sys
from collections import Counter
from contextlib import closing
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.printing import note
from grundy.errors import GrundyError, counted
from grundy.system.terminal import StatusLine, printable

if TYPE_CHECKING:
    from grundy.streams.answers import Answer
    from grundy.streams.flow import Flow
    from grundy.streams.tally import Census

_COLUMNS = "vertices", "plain", "connected"


def census(
    graphs: Annotated[
        str, Parameter(allow_leading_hyphen=True, help="A file of graphs, or - for standard input.")
    ],
    /,
    *,
    where: Annotated[
        list[str] | None,
        Parameter(
            allow_leading_hyphen=True,
            json_list=False,
            help="Print the graphs that meet a condition, such as 'connected < plain - 1', as "
            "graph6. It may also name vertices, edges and max_degree. Repeat it for more.",
        ),
    ] = None,
    each: Annotated[
        bool, Parameter(help="Print a line for each graph.", show_default=False)
    ] = False,
    csv: Annotated[
        bool, Parameter(help="Print the counts, or the lines, as CSV.", show_default=False)
    ] = False,
    time_limit: Annotated[
        float, Parameter(help="Seconds for each number of a graph of over 16 vertices.")
    ] = 10.0,
    threads: options.Threads = None,
    reading: options.InputOptions = options.DETECTED,
) -> None:
    """Count graphs by both numbers, or pick those that meet a condition."""
    from grundy.streams.api import start_flow

    selects = bool(where) and not (each or csv)
    flow = start_flow(graphs, where or (), not selects, time_limit, threads, **vars(reading))
    if each or selects:
        _print_lines(flow, "" if selects else "," if csv else " ")
    else:
        _print_counts(flow, csv)


def _print_counts(flow: "Flow", as_csv: bool) -> None:
    from grundy.streams.api import count
    from grundy.streams.tally import Tally

    def report(is_partial: bool) -> None:
        found = tally.census(is_partial)
        print((_as_csv if as_csv else _as_text)(found), end="", flush=True)
        _note_gaps(sum(found.unproved.values()), found.num_read if is_partial else None)

    try:
        count(flow, tally := Tally(), True)
    except (KeyboardInterrupt, GrundyError) as error:
        if tally.num_read or isinstance(error, KeyboardInterrupt):
            report(is_partial=True)
        raise
    report(is_partial=False)


def _as_text(found: "Census") -> str:
    from grundy.reports.table import Table
    from grundy.streams.tally import shown

    def table(counts: dict[Any, int]) -> str:
        rows = [dict(zip(_COLUMNS, key, strict=True), count=n) for key, n in counts.items()]
        return Table(rows).render()

    text = table(found.counts)
    if unproved := {(n, shown(p), shown(c)): k for (n, p, c), k in found.unproved.items()}:
        text += "\n" * bool(text) + f"Not proved:\n{table(unproved)}"
    state = " so far; these counts are partial" if found.is_partial else ""
    return f"{text}{counted(found.num_read, 'graph')}{state}\n"


def _as_csv(found: "Census") -> str:
    """A number that is not proved is left empty."""
    counts = Counter[tuple[object, ...]](found.counts)
    for (size, *spans), count in found.unproved.items():
        counts[size, *(low if low == high else "" for low, high in spans)] += count
    rows = [(*_COLUMNS, "count"), *((*key, count) for key, count in counts.items())]
    return "".join(f"{','.join(map(str, row))}\n" for row in rows)


def _print_lines(flow: "Flow", separator: str) -> None:
    from grundy.streams.answers import Answer
    from grundy.streams.codes import encode_lines
    from grundy.streams.tally import graph_count

    header, read, unproved = f"graph,{','.join(_COLUMNS)}\n" * (separator == ","), 0, 0
    try:
        with closing(flow), closing(StatusLine(True)) as status:
            for found in flow:
                if isinstance(found, Answer):
                    status.close()
                    text = _line(found, separator)
                    is_open = any(low < high for low, high in (found.plain, found.connected))
                    unproved += bool(text and is_open) if separator else found.matches is None
                else:
                    text = encode_lines(*found, separator.encode()).decode()
                    # A spreadsheet would take the code of the one-vertex graph for a formula.
                    text = text.replace("@,1,", "'@,1,") if separator == "," else text
                if text:
                    if sys.stdout.isatty():
                        status.close()
                    print(header, text, sep="", end="", flush=True)
                    header = ""
                status.count(read := read + graph_count(found), "graphs")
    except KeyboardInterrupt:
        _note_gaps(unproved, read)
        raise
    print(header, end="")
    _note_gaps(unproved, None)


def _line(answer: "Answer", separator: str) -> str:
    from grundy.io.tables.cells import as_text_cell
    from grundy.streams.api import is_sure_match
    from grundy.streams.tally import code_of, entry_of, shown

    if not separator:
        return f"{code_of(answer)}\n" if is_sure_match(answer) else ""
    if answer.matches is False:
        return ""
    name, numbers = printable(entry_of(answer).graph), map(shown, (answer.plain, answer.connected))
    line = io.StringIO()
    row = as_text_cell(name) if separator == "," else name, answer.graph.num_vertices, *numbers
    csv_module.writer(line, delimiter=separator, lineterminator="\n").writerow(row)
    return line.getvalue()


def _note_gaps(unproved: int, read_so_far: int | None) -> None:
    if unproved:
        note(f"{counted(unproved, 'graph')} not proved within the time limit; raise --time-limit")
    if read_so_far is not None:
        note(f"the output is partial: it covers the first {counted(read_so_far, 'graph')}")
