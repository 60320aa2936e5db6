"""Provide the public functions that solve. They only check their arguments and call the parts."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import Any, overload

from grundy.checker import Proved
from grundy.core.coloring import first_fit
from grundy.errors import GrundyError, NotProvedError, require_extra
from grundy.graph import (
    Graph,
    Witness,
    adjacency_of,
    as_witness,
    check_room,
    from_indices,
    known_clique,
    labeled,
    labels_at,
)
from grundy.graph.reading import GraphLike, as_graph
from grundy.io.sources.origin import Columns
from grundy.kernels.arrays import Indices
from grundy.plots.canvas import is_picture
from grundy.result import Result, problem_name
from grundy.solutions.certificate import Certificate, is_certificate
from grundy.solutions.checking import check
from grundy.solutions.orders import Solution, order_of
from grundy.solutions.verification import checked_order, replay, replay_result
from grundy.solver.outcome import make_result
from grundy.solver.progress import observed
from grundy.solver.run import Run, check_room_to_solve
from grundy.solver.settings import check_basics, check_spreads, make_settings
from grundy.system.cluster import Cluster
from grundy.system.dask_client import Scheduler
from grundy.system.files import PathLike
from grundy.system.limits import check_number
from grundy.warmup.ahead import compiling_ahead


def solve(
    graph: GraphLike,
    *,
    connected: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: Solution | None = None,
    at_least: int | None = None,
    at_most: int | None = None,
    conflicts: str = "edges",
    checkpoint: PathLike | None = None,
    scheduler: Scheduler | None = None,
    callback: Callable[[Result], object] | None = None,
    progress: bool = False,
    **parameters: Any,
) -> Result:
    """Find a vertex order on which first-fit uses many colors, and a bound on all other orders.

    Ctrl-C or SIGTERM ends the run and returns the best order so far.

    Parameters
    ----------
    graph
        A `Graph`, a path, a graph of NetworkX, igraph or rustworkx, an iterable of edges, a mapping
        from vertices to their neighbors, a DataFrame, or a NumPy or SciPy adjacency matrix.
    connected
        Allow only orders in which each vertex has an earlier neighbor, or opens a new component
        after the last is finished.
    method
        "auto", "greedy", "brkga", "brkga-ls", "search", "exact", "ip-standard" or
        "ip-representatives".
    time_limit
        In seconds. The default is 10, or no limit if `iterations` is given.
    iterations
        Over all threads. With this limit alone, the same seed and threads give the same order.
    threads
        The default is all available cores.
    start
        An order, a coloring or a result that the answer will not fall below.
    at_least
        Stop once an order has this many colors, or the bound is below it.
    at_most
        Stop once the bound is at most this many colors, or an order has more. The result's
        `verdict` says which.
    conflicts
        Which graph is made of a matrix or of another graph, as in `read`.
    checkpoint
        A folder that keeps the state of the run. The same call goes on from there.
    scheduler
        A Dask cluster that does the work of "auto", "exact" or "search": a `Client`, a cluster
        object, the scheduler's address or its scheduler file. This needs the extra "cluster".
    callback
        Called in this thread with the result so far, whenever the order has improved. It may
        raise `StopIteration` to end the run.
    progress
        Show a live line on standard error, if that is a terminal.
    parameters
        The method's own, such as `population_factor` or `solver`.

    Examples
    --------
    >>> import networkx as nx
    >>> solve(nx.petersen_graph(), connected=True, time_limit=5, seed=1)
    <Result for 'Petersen Graph': connected order with 4 colors, proved optimal>
    """
    settings = make_settings(
        connected=connected,
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        at_least=at_least,
        at_most=at_most,
        parameters=parameters,
        other_names=inspect.signature(solve).parameters if parameters else (),
    )
    if scheduler is not None:
        check_spreads(method)
    graph = as_graph(graph, conflicts)
    order = None if start is None else _indices(graph, start, settings.connected)
    check_room_to_solve(graph)
    with ExitStack() as stack:
        kept = cluster = None
        if checkpoint is not None:
            from grundy.solver.checkpoint import open_checkpoint  # a greedy solve need not load it

            kept = stack.enter_context(
                open_checkpoint(checkpoint, adjacency_of(graph), settings.connected)
            )
        if scheduler is not None:
            cluster = stack.enter_context(closing(Cluster(scheduler)))
        run = Run(adjacency_of(graph), settings, order, kept, cluster)
        on_tick = stack.enter_context(observed(run, graph, callback, progress))
        result = make_result(graph, run.settings, run.execute(on_tick, compiling_ahead))
    return _with_clique(graph, result) if result.verdict == "no" else result


def _with_clique(graph: Graph, result: Result) -> Result:
    """Return a result with the size of a clique that alone exceeds `at_most`, if one is found."""
    from grundy.core.cliques import greedy_clique
    from grundy.methods.usual_orders import smallest_last

    assert result.at_most is not None
    lists, size = adjacency_of(graph), len(known_clique(graph))
    if size <= result.at_most:
        size = len(greedy_clique(lists, smallest_last(lists).order, result.at_most))
    return replace(result, clique=size or None)


def grundy_number(
    graph: GraphLike,
    *,
    connected: bool = False,
    time_limit: float | None = 10.0,
    threads: int | None = None,
) -> int:
    """Return the most colors that first-fit uses on any order, or on any connected order.

    The value is proved. If there is no proof within `time_limit` seconds, which None lifts, this
    raises `NotProvedError`.

    >>> import networkx as nx
    >>> grundy_number(nx.path_graph(4)), grundy_number(nx.path_graph(4), connected=True)
    (3, 2)
    """
    from grundy.censuses.ranges import small_number

    limit = math.inf if time_limit is None else time_limit
    check_basics(connected, limit, 1 if threads is None else threads)
    graph = as_graph(graph)
    if (number := small_number(graph, problem_name(connected))) is not None:
        return number
    result = solve(graph, connected=connected, time_limit=limit, threads=threads)
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    if not result.optimal:
        span = f"between {result.num_colors} and {result.upper_bound}"
        raise NotProvedError(f"not proved within {limit:g} s: the value is {span}", result)
    return result.num_colors


def upper_bounds(graph: GraphLike, *, connected: bool = False) -> dict[str, int]:
    """Return the bounds that take about linear time, by name. `solve` often proves a lower one.

    >>> upper_bounds([(1, 2), (2, 3), (3, 4)])
    {'stair': 3, 'delta2': 3, 'psi': 3}
    """
    from grundy.core.bounds import quick_bounds
    from grundy.core.structure.components import find_components

    graph = as_graph(graph)
    check_room(graph, "bounding", per_vertex=50, per_edge=24)
    adjacency = adjacency_of(graph)
    return quick_bounds(adjacency, find_components(adjacency), connected).by_name


@overload
def verify(graph: GraphLike, solution: Solution, *, connected: bool = False) -> int: ...
@overload
def verify(
    graph: GraphLike, solution: Certificate, *, connected: bool = False, progress: bool = False
) -> Proved: ...
def verify(
    graph: GraphLike,
    solution: Solution | Certificate,
    *,
    connected: bool = False,
    progress: bool = False,
) -> int | Proved:
    """Replay an order or a result and return its number of colors, or raise `InvalidSolutionError`.

    A result's upper bound is checked only against its own order: a replay cannot prove it.
    A mapping is a coloring, counted from 0 or 1, and is valid if first-fit gives it on some order.

    A `Certificate` is checked in full, with a line of `progress` every ten seconds if asked. This
    returns what it proves: `connected`, `lower_bound` and `upper_bound`, or a sentence if printed.

    >>> path = [(1, 2), (2, 3), (3, 4)]
    >>> verify(path, [1, 4, 2, 3]), verify(path, {1: 0, 2: 1, 3: 2, 4: 0})
    (3, 3)
    """
    graph = as_graph(graph)
    if isinstance(solution, Certificate) or is_certificate(solution):
        return check(graph, solution, connected, progress)
    if isinstance(solution, Result):
        return replay_result(graph, solution, connected)
    return replay(graph, {"order": order_of(graph, solution, connected)}, connected)


def witness(
    graph: GraphLike,
    solution: Solution,
    *,
    num_colors: int | None = None,
    connected: bool = False,
    time_limit: float | None = 0,
    threads: int | None = None,
    progress: bool = False,
) -> Witness:
    """Return a small induced subgraph that forces as many colors as a solution does.

    First-fit uses those colors on the order of its `vertices`. By default they keep the solution's
    order, and are left out for up to a second, until each that goes would lose a color or the
    connection. Within `time_limit` seconds, which None lifts, more are deleted until none can go
    under any order. For a result, `connected` is taken from the result. `num_colors` asks for a
    witness of only so many colors.

    >>> path = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 6)]
    >>> witness(path, [6, 1, 4, 2, 3, 5]).vertices
    (1, 4, 2, 3)
    """
    from grundy.core.adjacency import induced
    from grundy.solver.shrinking import shrink

    connected = bool(connected or (isinstance(solution, Result) and solution.connected))
    limit = math.inf if time_limit is None else time_limit
    settings = make_settings(connected=connected, time_limit=limit, threads=threads)
    graph = as_graph(graph)
    lists = adjacency_of(graph)
    order = _indices(graph, solution, connected)
    if num_colors is not None:
        along = first_fit(lists, order)[order]
        check_number("the number of colors", num_colors, 1, int(along.max(initial=0)), whole=True)
        order = order[: int((along == num_colors).argmax()) + 1]
    kept, colors, is_minimal = shrink(lists, order, settings, progress)
    subgraph = from_indices(graph.name, labels_at(graph, kept), induced(lists, kept).edges())
    return as_witness(subgraph, colors, connected, is_minimal)


def write(
    graph: GraphLike, path: PathLike, format: str | None = None, *, positions: Any = None
) -> None:
    """Write a graph in `format`, or in the one that the extension names, compressed or not.

    A `Witness` is drawn if the extension is that of a picture: .pdf, .svg, or .tex for TikZ.
    `positions` then maps each of its vertices to (x, y), as in `draw`; it may hold others too.

    >>> import grundy
    >>> write([("a", "b")], "edge.csv.gz")
    >>> grundy.read("edge.csv.gz").edges
    [('a', 'b')]
    """
    from grundy.io.writing import write_graphs

    if isinstance(graph, Witness) and format is None and is_picture(path):
        from grundy.plots.witness import write_picture

        write_picture(graph, path, positions)
        return
    if positions is not None:
        raise GrundyError(f"{path}: positions are only for a picture of a witness")
    write_graphs([labeled(as_graph(graph))], path, format)


def export_model(
    graph: GraphLike,
    path: PathLike,
    *,
    connected: bool = False,
    method: str = "ip-standard",
    format: str | None = None,
) -> None:
    """Write one of the four integer programs, by default in the format that the extension names.

    "lp" suits every solver. "mps" maximizes through OBJSENSE, which CBC ignores and GLPK refuses;
    for those, "mps-min" minimizes the negative of the value.

    >>> export_model([(1, 2), (2, 3)], "path.lp", connected=True, method="ip-representatives")
    """
    from grundy.methods.ip.export import export

    export(as_graph(graph), path, connected, method, format)


def draw(
    graph: GraphLike,
    solution: Solution,
    *,
    ax: Any = None,
    positions: Any = None,
    labels: Any = None,
) -> Any:
    """Draw the colored graph with its order on Matplotlib axes, and return them.

    The vertices that force the top color are brought out. `positions` maps each vertex to (x, y),
    as NetworkX's layouts do, and `labels` maps any of them to a text, which may be empty. This
    needs the extra "plot".

    >>> path = [(1, 2), (2, 3), (3, 4)]
    >>> draw(path, solve(path)).figure.savefig("path.png")
    """
    require_extra("matplotlib", "plot", "drawing")
    from grundy.plots.coloring import draw_coloring

    graph = as_graph(graph)
    order = _indices(graph, solution, connected=False)
    return draw_coloring(graph, order, ax, positions, labels)


def bench(
    graphs: Any = None,
    *,
    output: PathLike,
    config: PathLike | None = None,
    root: PathLike | None = None,
    problems: str | Iterable[str] | None = None,
    methods: Any = None,
    programs: Mapping[str, str | Sequence[str]] | None = None,
    runs: int | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    grid: Mapping[str, Any] | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    part: str | None = None,
    conflicts: str | None = None,
    allow_short: bool | None = None,
    jobs: int | None = None,
    scheduler: Scheduler | None = None,
    shard: str | None = None,
    progress: bool = False,
    dry_run: bool = False,
) -> Any:
    """Run graphs by problems by methods by seeds, and store each run in the folder `output`.

    The same call again makes only the runs that are missing or failed. Returns how many failed.

    Parameters
    ----------
    graphs
        Paths, folders or glob patterns, also inside an archive; or graphs with distinct names.
    config, root
        A TOML file with defaults for the arguments from `graphs` to `allow_short`, and the folder
        that its paths start from, by default its own.
    problems, methods
        Of "plain" (the default) and "connected"; of the methods of `solve` (default "auto"). A
        method may also be your own function, or "module:function". It is called as
        `function(graph, *, connected, seed, time_limit)`, and returns or yields orders.
    programs
        A command for each name. In it {graph} becomes the path of a DIMACS file, and {seed},
        {time_limit} and {problem} their values. It prints an order on each line.
    runs, seed
        Each run has a seed of its own: `seed` (default 0), `seed + 1`, and so on.
    time_limit, iterations, threads
        For each run, as in `solve`, but one thread by default.
    grid
        Values for parameters. Each method runs with all combinations of those that it has. Your
        function gets its own as keywords, and your program wherever its command has {name}.
    format, columns, header, part, conflicts, allow_short
        How the graph files are read, as in `read`.
    jobs
        Local processes; by default as many as fill the cores.
    scheduler
        A Dask cluster to use instead, given as to `solve`. This needs the extra "cluster".
    shard
        "I/N" makes only the I-th of N shares of the runs.
    dry_run
        Make no run, and return a `Table` of those still to make and their core hours.

    Examples
    --------
    >>> import grundy
    >>> graph = grundy.generate("random", 30, 0.5)
    >>> bench([graph], output="study", methods=["greedy", "brkga"], runs=2, iterations=10)
    0
    >>> [(row["method"], row["runs"]) for row in grundy.report("study").rows]
    [('brkga', 2), ('greedy', 2)]
    """
    from grundy.campaign.plan import listed, plan_experiments
    from grundy.campaign.running import run_campaign
    from grundy.reports.estimate import estimate

    experiments = plan_experiments(
        config,
        root,
        programs,
        graphs=graphs,
        problems=None if problems is None else listed(problems),
        methods=None if methods is None else listed(methods),
        runs=runs,
        seed=seed,
        time_limit=time_limit,
        iterations=iterations,
        threads=threads,
        grid=grid,
        format=format,
        columns=columns,
        header=header,
        part=part,
        conflicts=conflicts,
        allow_short=allow_short,
    )
    if dry_run:
        return estimate(experiments, output, shard)
    return run_campaign(
        experiments, output, processes=jobs, scheduler=scheduler, shard=shard, progress=progress
    ).failed


def _indices(graph: Graph, solution: Solution, connected: bool) -> Indices:
    return checked_order(graph, order_of(graph, solution, connected), connected)
