"""The public functions on campaigns."""

from collections.abc import Iterable, Mapping
from typing import Any

from grundy.campaign.comparison import best_found, choose_yardstick
from grundy.campaign.plan import listed, plan_experiments
from grundy.campaign.summary import load_cells
from grundy.campaign.table import Table
from grundy.campaign.tabulation import GROUPINGS, tabulate
from grundy.errors import require_extra
from grundy.files import PathLike
from grundy.inputs.origin import Columns
from grundy.limits import check_choice
from grundy.spelling import suggesting


@suggesting
def bench(
    graphs: Any = None,
    *,
    output: PathLike,
    config: PathLike | None = None,
    root: PathLike | None = None,
    problems: str | Iterable[str] | None = None,
    methods: str | Iterable[str] | None = None,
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
) -> int:
    """Run graphs by problems by methods by seeds, and store each run in the folder `output`.

    The same call again makes only the runs that are missing or failed. Returns how many failed.

    Parameters
    ----------
    graphs
        Paths, folders, glob patterns, or graphs with distinct names.
    config, root
        A TOML file with defaults for the arguments from `graphs` to `header`, and the folder that
        its paths start from, by default its own.
    problems, methods
        Of "plain" (the default) and "connected"; of the methods of `solve` (default "auto").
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

    Examples
    --------
    >>> import grundy
    >>> graph = grundy.generate("random", 30, 0.5)
    >>> bench([graph], output="study", methods=["greedy", "brkga"], runs=2, iterations=10)
    0
    >>> [(row["method"], row["runs"]) for row in report("study").rows]
    [('brkga', 2), ('greedy', 2)]
    """
    from grundy.campaign.running import run_campaign

    experiments = plan_experiments(
        config,
        root,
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
    return run_campaign(
        experiments, output, processes=jobs, scheduler=scheduler, shard=shard, progress=progress
    ).failed


@suggesting
def report(
    folders: PathLike | Iterable[PathLike],
    *,
    by: str = "instance",
    baseline: str | None = None,
    reference: PathLike | None = None,
    reference_column: str | None = None,
) -> Table:
    """The table of a campaign: a row for each problem, method, and "instance", "group" or "class".

    `by="all"` pools all instances. Differences and wins are added against the method `baseline`,
    or against a column of the CSV file `reference`.

    >>> import grundy
    >>> _ = bench([grundy.generate("hamming", 3, 2)], output="one", methods="greedy")
    >>> report("one", by="all").render("csv").split(",")[:5]
    ['all', 'problem', 'method', 'instances', 'runs']
    """
    check_choice("grouping", by, GROUPINGS)
    cells = load_cells(listed(folders))
    return tabulate(cells, by, choose_yardstick(cells, baseline, reference, reference_column))


@suggesting
def draw_campaign(
    folders: PathLike | Iterable[PathLike],
    kind: str,
    *,
    ax: Any = None,
    baseline: str | None = None,
    reference: PathLike | None = None,
    reference_column: str | None = None,
) -> Any:
    """Draw "deviation", "convergence" or "time-to-target" on Matplotlib axes, and return them.

    Runs are measured against the mean of `baseline`, the `reference` values, or else the best value
    of the campaign on each instance. This needs the extra "plot".

    >>> import grundy
    >>> _ = bench([grundy.generate("hamming", 3, 2)], output="one", methods="greedy")
    >>> draw_campaign("one", "convergence").figure.savefig("convergence.png")
    """
    require_extra("matplotlib", "plot", "drawing")
    from grundy.campaign.figures import FIGURES
    from grundy.plots.canvas import pyplot_axes

    check_choice("kind of figure", kind, FIGURES)
    cells = load_cells(listed(folders))
    yardstick = choose_yardstick(cells, baseline, reference, reference_column) or best_found(cells)
    ax = ax or pyplot_axes()
    FIGURES[kind](ax, cells, yardstick.means, yardstick.name)
    return ax
