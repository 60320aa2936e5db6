"""Provide the public functions on many graphs."""

import math
from collections.abc import Generator, Iterable
from contextlib import closing
from typing import Any

from grundy.censuses.answers import USUAL, Answer, Question, code_of
from grundy.censuses.codes import encode_lines
from grundy.censuses.funnel import Funnel
from grundy.censuses.parsing import parse_conditions, parse_names
from grundy.censuses.pipeline import AnswerStream, answers_to
from grundy.censuses.tally import Census, Entry, Tally, entries_of
from grundy.io.sources.origin import Columns, Hints, make_hints
from grundy.solver.settings import make_settings
from grundy.system.terminal import StatusLine

Where = str | Iterable[str]


def census(
    graphs: Any,
    *,
    where: Where = (),
    time_limit: float | None = 10.0,
    threads: int | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    part: str | None = None,
    conflicts: str = "edges",
    allow_short: bool = False,
    progress: bool = False,
) -> Census:
    """Count graphs by their size, their Grundy number and their connected Grundy number.

    Ctrl-C returns the counts so far, with `is_partial` set.

    Parameters
    ----------
    graphs
        A path, "-" for standard input, or an iterable of anything that `solve` takes. A file of
        graph6 or sparse6 lines is by far the quickest.
    where
        Count only the graphs that meet these conditions, such as "connected < plain - 1". They
        compare sums and products of numbers and of plain, connected, complement, clique, chromatic,
        vertices, edges, min_degree and max_degree, and may have "and", "or" and "not". "has(H)"
        holds if H is an induced subgraph, where H is a name such as P4, C5, K3 or claw, or graph6
        in quotes.
    time_limit
        In seconds, for each number of a graph that takes the ordinary solver. None lifts it.
    format, columns, header, part, conflicts, allow_short
        As in `read`.

    Examples
    --------
    >>> import networkx as nx
    >>> census(map(nx.cycle_graph, range(3, 8)), where="connected < plain").counts
    {(6, 3, 2): 1}
    """
    hints = make_hints(format, columns, header, part, conflicts, allow_short)
    stream = stream_answers(graphs, hints, where, time_limit, threads, wanted=USUAL)
    tally = Tally()
    try:
        count(stream, tally, progress)
    except KeyboardInterrupt:
        return tally.census(is_partial=True)
    return tally.census(is_partial=False)


def census_each(
    graphs: Any,
    *,
    where: Where = (),
    show: str | Iterable[str] = (),
    time_limit: float | None = 10.0,
    threads: int | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    part: str | None = None,
    conflicts: str = "edges",
    allow_short: bool = False,
) -> Generator[Entry, None, None]:
    """Yield an entry for each graph that `census` would count, in their order.

    Its fields are `graph` (a name or a graph6 code), `vertices`, `plain` and `connected` (None if
    not proved), and the pairs `plain_range` and `connected_range`. `shown` has the numbers that
    `show` names, which may be any of a condition.

    >>> from pathlib import Path
    >>> _ = Path("two.g6").write_text("Ch\\nC~\\n")
    >>> [entry[:4] for entry in census_each("two.g6")]
    [('Ch', 4, 3, 2), ('C~', 4, 4, 4)]
    >>> next(census_each("two.g6", show="clique,complement")).shown
    {'clique': 2, 'complement': 3}
    """
    further = parse_names(show)
    hints = make_hints(format, columns, header, part, conflicts, allow_short)
    stream = stream_answers(graphs, hints, where, time_limit, threads, wanted=(*USUAL, *further))
    with closing(stream):
        for found in stream:
            yield from entries_of(found, further)


def census_where(
    graphs: Any,
    where: Where,
    *,
    time_limit: float | None = 10.0,
    threads: int | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    part: str | None = None,
    conflicts: str = "edges",
    allow_short: bool = False,
) -> Generator[str, None, None]:
    """Yield the graph6 code of each graph that is proved to meet the conditions; see `census`.

    Only what they need is computed. A graph that stays undecided is named in a warning.

    >>> import networkx as nx
    >>> list(census_where([nx.path_graph(3), nx.path_graph(4)], "plain > max_degree"))
    ['Ch']
    """
    hints = make_hints(format, columns, header, part, conflicts, allow_short)
    stream = stream_answers(graphs, hints, where, time_limit, threads, wanted=())
    with closing(stream):
        for found in stream:
            if not isinstance(found, Answer):
                yield from encode_lines(*found).split()
            elif found.matches:
                yield code_of(found.graph)


def stream_answers(
    graphs: Any,
    hints: Hints,
    where: Where,
    time_limit: float | None,
    threads: int | None,
    wanted: tuple[str, ...],
    funnel: Funnel | None = None,
) -> AnswerStream:
    limit = math.inf if time_limit is None else time_limit
    settings = make_settings(time_limit=limit, threads=threads)
    question = Question(parse_conditions(where), wanted, settings, funnel)
    return answers_to(graphs, hints, question)


def count(stream: AnswerStream, tally: Tally, shows_progress: bool) -> None:
    with closing(stream), closing(StatusLine(shows_progress)) as line:
        for found in stream:
            tally.add(found)
            line.count(tally.num_read, "graphs")
