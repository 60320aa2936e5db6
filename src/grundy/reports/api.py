"""The public functions on campaigns."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from grundy.campaign.plan import listed, plan_experiments
from grundy.errors import require_extra
from grundy.io.sources.origin import Columns
from grundy.reports.comparison import Reference
from grundy.reports.selection import Names, select
from grundy.reports.table import Table
from grundy.system.files import PathLike
from grundy.system.limits import check_choice
from grundy.system.spelling import suggesting


@suggesting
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
    jobs: int | None = None,
    scheduler: str | None = None,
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
        A TOML file with defaults for the arguments from `graphs` to `header`, and the folder that
        its paths start from, by default its own.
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
        Values for parameters. Each method runs with all combinations of those that it has.
    format, columns, header
        How the graph files are read, as in `read`.
    jobs
        Local processes; by default as many as fill the cores.
    scheduler
        The address of a Dask scheduler to use instead. This needs the extra "cluster".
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
    >>> [(row["method"], row["runs"]) for row in report("study").rows]
    [('brkga', 2), ('greedy', 2)]
    """
    from grundy.campaign.running import estimate, run_campaign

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
    )
    if dry_run:
        return estimate(experiments, output, shard)
    return run_campaign(
        experiments, output, processes=jobs, scheduler=scheduler, shard=shard, progress=progress
    ).failed


@suggesting
def report(
    folders: PathLike | Iterable[PathLike],
    *,
    by: str = "instance",
    side_by_side: bool = False,
    columns: Names = None,
    only: Names = None,
    problems: Names = None,
    methods: Names = None,
    baseline: str | None = None,
    reference: PathLike | None = None,
    reference_column: str | None = None,
    reference_mean: str | None = None,
    reference_max: str | None = None,
) -> Table:
    """The table of a campaign: a row for each problem, method, and "instance", "group" or "class".

    Parameters
    ----------
    by
        "all" pools all instances.
    side_by_side
        The paper's layout: columns for each method, the best in bold, and means and totals below.
    columns
        The figures to show, such as "mean,std,max".
    only, problems, methods
        Keep only these classes or patterns of instances, problems, and methods.
    baseline
        A method to compare with. "brkga@plain" compares both problems with its plain runs.
    reference, reference_column, reference_mean, reference_max
        A CSV file to compare with, and its column for both means and maxima, or for either.

    Examples
    --------
    >>> import grundy
    >>> _ = bench([grundy.generate("hamming", 3, 2)], output="one", methods="greedy")
    >>> report("one", by="all").render("csv").split(",")[:5]
    ['all', 'problem', 'method', 'instances', 'runs']
    """
    file = Reference(reference, reference_column, reference_mean, reference_max)
    return select(folders, only, problems, methods, baseline, file).table(by, side_by_side, columns)


@suggesting
def draw_campaign(
    folders: PathLike | Iterable[PathLike],
    kind: str,
    *,
    ax: Any = None,
    only: Names = None,
    problems: Names = None,
    methods: Names = None,
    baseline: str | None = None,
    reference: PathLike | None = None,
    reference_column: str | None = None,
    reference_mean: str | None = None,
    reference_max: str | None = None,
) -> Any:
    """Draw a figure on Matplotlib axes, and return them. This needs the extra "plot".

    `kind` is "deviation", "mean" or "best" for boxplots of the runs, the means or the best values,
    "convergence", or "time-to-target". Runs are measured against `baseline` or `reference`, as in
    `report`, or else against the best value of the campaign on each instance.

    >>> import grundy
    >>> _ = bench([grundy.generate("hamming", 3, 2)], output="one", methods="greedy")
    >>> draw_campaign("one", "convergence").figure.savefig("convergence.png")
    """
    require_extra("matplotlib", "plot", "drawing")
    from grundy.plots.canvas import pyplot_axes
    from grundy.reports.figures import FIGURES, draw_figure

    check_choice("kind of figure", kind, FIGURES)
    file = Reference(reference, reference_column, reference_mean, reference_max)
    selection = select(folders, only, problems, methods, baseline, file)
    return draw_figure(ax or pyplot_axes(), kind, selection)
