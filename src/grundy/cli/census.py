"""The command on many graphs: census."""

import sys
from collections import Counter
from contextlib import closing
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.printing import note, noted
from grundy.errors import GrundyError, counted
from grundy.system.terminal import StatusLine

if TYPE_CHECKING:
    from grundy.streams.answers import Answer, Answers
    from grundy.streams.flow import Flow
    from grundy.streams.tally import Census

_COLUMNS = "vertices", "plain", "connected"
_CODES, _TEXT, _CSV = "", " ", ","  # the kinds of line, by their separator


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
            "graph6. It may also name vertices, edges, min_degree and max_degree. "
            "Repeat it for more.",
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
    from grundy.io.sources.origin import make_hints
    from grundy.streams.api import start_flow

    hints, only_selects = make_hints(**vars(reading)), bool(where) and not (each or csv)
    flow = start_flow(
        graphs, hints, where or (), time_limit, threads, wants_numbers=not only_selects
    )
    flow = _with_notes(flow)
    if only_selects:
        _print_lines(flow, _CODES)
    elif each:
        _print_lines(flow, _CSV if csv else _TEXT)
    else:
        _print_counts(flow, csv)


def _with_notes(flow: "Flow") -> "Flow":
    """Each way of reading is named once, since there may be very many graphs."""
    from grundy.streams.answers import Answer

    seen = set()
    with closing(flow):
        for found in flow:
            if isinstance(found, Answer) and found.graph.reading.summary not in seen:
                seen.add(noted(found.graph).reading.summary)
            yield found


def _print_counts(flow: "Flow", as_csv: bool) -> None:
    from grundy.streams.api import count
    from grundy.streams.tally import Tally

    def report(is_partial: bool) -> None:
        found = tally.census(is_partial)
        print(_as_csv(found) if as_csv else _as_text(found), end="", flush=True)
        _note_gaps(sum(found.unproved.values()), found.num_read if is_partial else None)

    tally = Tally()
    try:
        count(flow, tally, shows_progress=True)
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
        text += "\nNot proved:\n" if text else "Not proved:\n"
        text += table(unproved)
    state = " so far; these counts are partial" if found.is_partial else ""
    return f"{text}{counted(found.num_read, 'graph')}{state}\n"


def _as_csv(found: "Census") -> str:
    """A number that is not proved is left empty."""
    from grundy.reports.table import csv_lines

    counts = Counter[tuple[object, ...]](found.counts)
    for (size, *spans), count in found.unproved.items():
        counts[size, *(low if low == high else "" for low, high in spans)] += count
    return csv_lines([(*_COLUMNS, "count"), *((*key, count) for key, count in counts.items())])


def _print_lines(flow: "Flow", separator: str) -> None:
    from grundy.reports.table import csv_lines
    from grundy.streams.answers import Answer
    from grundy.streams.tally import graph_count

    # Printed with the first line, so that an error in the input comes alone.
    header = csv_lines([("graph", *_COLUMNS)]) if separator == _CSV else ""
    read = unproved = 0
    try:
        with closing(flow), closing(StatusLine(is_wanted=True)) as status:
            for found in flow:
                if isinstance(found, Answer):
                    status.close()
                    text = _line(found, separator)
                    if _is_unproved(found, separator):
                        unproved += 1
                else:
                    text = _batch_lines(found, separator)
                if text:
                    if sys.stdout.isatty():
                        status.close()
                    print(header, text, sep="", end="", flush=True)
                    header = ""
                read += graph_count(found)
                status.count(read, "graphs")
    except KeyboardInterrupt:
        _note_gaps(unproved, read_so_far=read)
        raise
    print(header, end="")
    _note_gaps(unproved, read_so_far=None)


def _is_unproved(answer: "Answer", separator: str) -> bool:
    """Whether the output lacks something about it."""
    if separator == _CODES:
        return answer.matches is None
    is_open = any(low < high for low, high in (answer.plain, answer.connected))
    return is_open and answer.matches is not False


def _batch_lines(answers: "Answers", separator: str) -> str:
    """A kernel writes these, since there are millions."""
    from grundy.io.tables.cells import as_text_cell
    from grundy.streams.codes import encode_lines

    text = encode_lines(*answers, separator.encode()).decode()
    if separator == _CSV:  # of all codes, only that of one vertex starts like a formula
        return text.replace("@,1,", as_text_cell("@,1,"))
    return text


def _line(answer: "Answer", separator: str) -> str:
    from grundy.reports.table import csv_lines
    from grundy.streams.api import is_sure_match
    from grundy.streams.tally import code_of, entry_of, shown

    if separator == _CODES:
        return f"{code_of(answer)}\n" if is_sure_match(answer) else ""
    if answer.matches is False:
        return ""
    entry = entry_of(answer)
    row = entry.graph, entry.vertices, shown(answer.plain), shown(answer.connected)
    return csv_lines([row], separator)


def _note_gaps(unproved: int, read_so_far: int | None) -> None:
    if unproved:
        note(f"{counted(unproved, 'graph')} not proved within the time limit; raise --time-limit")
    if read_so_far is not None:
        note(f"the output is partial: it covers the first {counted(read_so_far, 'graph')}")
