"""Define the command on many graphs: census."""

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
    from grundy.censuses.answers import Answer, Answers
    from grundy.censuses.funnel import Funnel
    from grundy.censuses.pipeline import AnswerStream
    from grundy.censuses.tally import Census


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
            "graph6. It may also name complement, clique, chromatic, vertices, edges, min_degree "
            "and max_degree, and have *, and, or, not. has(H) holds if H is an induced subgraph: "
            "P4, C5, K3, claw and the like, or graph6 in quotes. Repeat it for more.",
        ),
    ] = None,
    each: Annotated[
        bool, Parameter(help="Print a line for each graph.", show_default=False)
    ] = False,
    show: Annotated[
        str | None,
        Parameter(help="Add these numbers to the lines of --each, such as clique,chromatic."),
    ] = None,
    csv: Annotated[
        bool, Parameter(help="Print the counts, or the lines, as CSV.", show_default=False)
    ] = False,
    time_limit: Annotated[
        float,
        Parameter(help="The most seconds to spend on each number of a large or hard graph."),
    ] = 10.0,
    threads: options.Threads = None,
    reading: options.InputOptions = options.DETECTED,
) -> int:
    """Count graphs by their plain and connected Grundy numbers, or pick some by a condition.

    The column plain is the Grundy number over all orders, and connected is that
    over connected orders.

    For example, to count the graphs of a file, and then to pick some:

      grundy census graphs.g6
      grundy census graphs.g6 --where "connected < plain and not has(claw)"
    """
    from grundy.censuses.answers import USUAL
    from grundy.censuses.api import stream_answers
    from grundy.censuses.funnel import Funnel
    from grundy.censuses.parsing import parse_names, parse_steps
    from grundy.io.sources.origin import make_hints

    further = parse_names(show or ())
    each = each or bool(further)
    only_selects = bool(where) and not (each or csv)
    wanted = () if only_selects else (*USUAL, *further)
    notes = _Notes("standard input" if graphs == "-" else graphs, Funnel(parse_steps(where or ())))
    hints = make_hints(**vars(reading))
    stream = stream_answers(graphs, hints, where or (), time_limit, threads, wanted, notes.funnel)
    if each or only_selects:
        _print_lines(notes.watch(stream), wanted, as_csv=csv)
    else:
        _print_counts(notes.watch(stream), csv)
    return options.UNDECIDED if notes.undecided else 0


class _Notes:
    """Names each way of reading once, and says why there is no output if there is none."""

    def __init__(self, source: str, funnel: "Funnel") -> None:
        self._source, self.funnel = source, funnel
        self.undecided = 0  # graphs of which it stays open whether they match

    def watch(self, stream: "AnswerStream") -> "AnswerStream":
        from grundy.censuses.answers import Answer
        from grundy.censuses.tally import graph_count

        choices, read, has_match = set(), 0, False
        with closing(stream):
            for found in stream:
                if isinstance(found, Answer):
                    if found.graph.reading.summary not in choices:
                        choices.add(noted(found.graph).reading.summary)
                    self.undecided += found.matches is None
                    has_match |= bool(found.matches)
                else:
                    has_match |= bool(found.matches.any())
                read += graph_count(found)
                yield found
        if read == 0:
            is_piped = self._source == "standard input"
            hint = "; did the program before it run? Debian calls geng nauty-geng"
            note(f"warning: {self._source} is empty{hint if is_piped else ''}")
        elif not has_match:
            rest = f" for certain, and {self.undecided:,} may" if self.undecided else ""
            note(f"0 of {read:,} matched{rest}")
            for line in self.funnel.lines():
                note(line)


def _print_counts(stream: "AnswerStream", as_csv: bool) -> None:
    from grundy.censuses.api import count
    from grundy.censuses.tally import Tally

    def report(is_partial: bool) -> None:
        found = tally.census(is_partial)
        print(_as_csv(found) if as_csv else _as_text(found), end="", flush=True)
        _note_gaps(sum(found.unproved.values()), found.num_read if is_partial else None)

    tally = Tally()
    try:
        count(stream, tally, shows_progress=True)
    except (KeyboardInterrupt, GrundyError) as error:
        if tally.num_read or isinstance(error, KeyboardInterrupt):
            report(is_partial=True)
        raise
    report(is_partial=False)


def _as_text(found: "Census") -> str:
    from grundy.censuses.answers import USUAL, shown
    from grundy.reports.table import Table

    def table(counts: dict[Any, int]) -> str:
        rows = [dict(zip(USUAL, key, strict=True), count=n) for key, n in counts.items()]
        return Table(rows).render()

    text = table(found.counts)
    if unproved := {(n, shown(p), shown(c)): k for (n, p, c), k in found.unproved.items()}:
        text += "\nNot proved:\n" if text else "Not proved:\n"
        text += table(unproved)
    state = " so far; these counts are partial" if found.is_partial else ""
    return f"{text}{counted(found.num_read, 'graph')}{state}\n"


def _as_csv(found: "Census") -> str:
    """Return the counts as CSV.

    A number that is not proved is empty; both are if the match is not.
    """
    from grundy.censuses.answers import USUAL
    from grundy.reports.table import csv_lines

    counts = Counter[tuple[object, ...]](found.counts)
    for (size, *intervals), count in found.unproved.items():
        cells = [low if low == high else "" for low, high in intervals]
        counts[size, *(cells if "" in cells else ("", ""))] += count
    return csv_lines([(*USUAL, "count"), *((*key, count) for key, count in counts.items())])


def _print_lines(stream: "AnswerStream", wanted: tuple[str, ...], as_csv: bool) -> None:
    """Print a line for each graph, or without `wanted` the codes of those that surely match."""
    from grundy.censuses.answers import Answer
    from grundy.censuses.tally import graph_count
    from grundy.reports.table import csv_lines

    # Printed with the first line, so that an error in the input comes alone.
    header = csv_lines([("graph", *wanted)]) if as_csv else ""
    separator, read, unproved = "," if as_csv else " ", 0, 0
    try:
        with closing(stream), closing(StatusLine(is_wanted=True)) as status:
            for found in stream:
                if isinstance(found, Answer):
                    status.close()
                    text = _line(found, wanted, separator)
                    if _is_unproved(found, wanted):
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


def _is_unproved(answer: "Answer", wanted: tuple[str, ...]) -> bool:
    """Return whether the output lacks something about a graph."""
    is_open = any(answer.intervals[name][0] < answer.intervals[name][1] for name in wanted)
    return answer.matches is None or (answer.matches and is_open)


def _batch_lines(answers: "Answers", separator: str) -> str:
    """Return the lines for a batch. A kernel writes them, since there are millions."""
    from grundy.censuses.codes import encode_lines
    from grundy.io.tables.cells import as_text_cell

    text = encode_lines(*answers, separator)
    if separator == ",":  # of all codes, only that of one vertex starts like a formula
        return text.replace("@,1,", as_text_cell("@,1,"))
    return text


def _line(answer: "Answer", wanted: tuple[str, ...], separator: str) -> str:
    from grundy.censuses.answers import code_of, name_of, shown
    from grundy.reports.table import csv_lines

    if not wanted:
        return f"{code_of(answer.graph)}\n" if answer.matches else ""
    if answer.matches is False:
        return ""
    row = name_of(answer.graph), *(shown(answer.intervals[name]) for name in wanted)
    return csv_lines([row], separator)


def _note_gaps(unproved: int, read_so_far: int | None) -> None:
    if unproved:
        note(f"{counted(unproved, 'graph')} not proved within the time limit; raise --time-limit")
    if read_so_far is not None:
        note(f"the output is partial: it covers the first {counted(read_so_far, 'graph')}")
