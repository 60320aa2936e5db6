"""The commands on campaigns: bench and report."""

from typing import Annotated, Any

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.printing import note
from grundy.errors import GrundyError, counted, excerpt
from grundy.files import check_writable, open_output, plain_suffix

_TABLE_SUFFIXES = {".csv": "csv", ".md": "markdown", ".tex": "latex"}


def bench(
    *graphs: Annotated[
        str, Parameter(help="Graph files or folders, or one campaign file in TOML.")
    ],
    output: Annotated[str, Parameter(alias="-o", help="The folder for the runs.")],
    connected: Annotated[
        bool, Parameter(help="Short for --problem connected.", show_default=False)
    ] = False,
    problem: Annotated[
        list[str] | None, Parameter(help="plain (the default) or connected; repeat it for both.")
    ] = None,
    method: Annotated[
        list[str] | None, Parameter(help=f"Repeat it for several of {options.METHOD_NAMES}.")
    ] = None,
    runs: Annotated[
        int | None, options.WHOLE, Parameter(help="Seeds for each graph and method; by default 1.")
    ] = None,
    seed: Annotated[
        int | None, options.WHOLE, Parameter(help="The first seed; by default 0.")
    ] = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    threads: Annotated[
        int | None, options.WHOLE, Parameter(help="For each run; by default 1.")
    ] = None,
    grid: Annotated[
        list[str] | None, Parameter(help="NAME=VALUE,VALUE... of a parameter; may be repeated.")
    ] = None,
    root: Annotated[
        str | None, Parameter(help="Where the campaign file's paths start; by default beside it.")
    ] = None,
    jobs: Annotated[
        int | None,
        options.WHOLE,
        Parameter(help="Local processes; by default as many as fill the cores."),
    ] = None,
    scheduler: Annotated[
        str | None, Parameter(help="The address of a Dask scheduler to run on.")
    ] = None,
    shard: Annotated[
        str | None, Parameter(help="I/N: make only the I-th of N shares of the runs.")
    ] = None,
    reading: options.InputOptions = options.DETECTED,
    parameters: options.MethodOptions = options.NO_OPTIONS,
) -> int:
    """Run graphs by problems by methods by seeds. The same command again resumes."""
    from grundy.campaign.plan import plan_experiments
    from grundy.campaign.running import run_campaign

    configs = [path for path in graphs if plain_suffix(path) == ".toml"]
    if len(configs) > 1:
        raise GrundyError("give at most one campaign file")
    experiments = plan_experiments(
        next(iter(configs), None),
        root,
        graphs=[path for path in graphs if path not in configs] or None,
        problems=(problem or []) + ["connected"] * connected or None,
        methods=method,
        runs=runs,
        seed=seed,
        time_limit=time_limit,
        iterations=iterations,
        threads=threads,
        grid=parameters.given() | _parse_grid(grid or []) or None,
        **vars(reading),
    )
    try:
        tally = run_campaign(
            experiments, output, processes=jobs, scheduler=scheduler, shard=shard, progress=True
        )
    except KeyboardInterrupt:
        note("the finished runs are stored, and the same command resumes")
        raise
    stored = tally.requested - tally.made - tally.failed
    note(
        f"{counted(tally.requested, 'run')}: {tally.made:,} made, {stored:,} already stored, "
        f"{tally.failed:,} failed; next: grundy report {output}"
    )
    return int(tally.failed > 0)


def _parse_grid(items: list[str]) -> dict[str, list[Any]]:
    grid: dict[str, list[Any]] = {}
    for item in items:
        name, _, values = item.partition("=")
        if not values:
            raise GrundyError(f"--grid takes NAME=VALUE,VALUE..., not {excerpt(item)}")
        grid.setdefault(name.strip().replace("-", "_"), []).extend(
            options.number_or_text(value.strip()) for value in values.split(",")
        )
    return grid


def report(
    *folders: Annotated[
        str, Parameter(help="The folders of a campaign or of its shards.", required=True)
    ],
    by: Annotated[
        str, Parameter(help="A row for each instance, group or class, or for all.")
    ] = "instance",
    baseline: Annotated[str | None, Parameter(help="A method to compare the others with.")] = None,
    reference: Annotated[
        str | None, Parameter(help="A CSV file of values to compare with.")
    ] = None,
    reference_column: Annotated[
        str | None, Parameter(help="Its column of values; by default the first.")
    ] = None,
    csv: Annotated[bool, Parameter(help="Short for --to csv.", show_default=False)] = False,
    to: Annotated[
        str | None,
        Parameter(help="text, csv, markdown or latex; by default as the extension says."),
    ] = None,
    output: options.Output = "-",
    deviation_plot: Annotated[
        str | None, Parameter(help="A file for boxplots of each run's deviation.")
    ] = None,
    convergence_plot: Annotated[
        str | None, Parameter(help="A file for the mean deviation over time.")
    ] = None,
    target_plot: Annotated[
        str | None, Parameter(help="A file for the time-to-target plot.")
    ] = None,
) -> None:
    """Make the tables and figures of a campaign."""
    from grundy.campaign import api
    from grundy.plots import canvas

    if not folders:
        raise GrundyError("give the folder of a campaign")
    if csv and to not in (None, "csv"):
        raise GrundyError("give --csv or --to, not both")
    paths = {
        "deviation": deviation_plot,
        "convergence": convergence_plot,
        "time-to-target": target_plot,
    }
    plots = {kind: path for kind, path in paths.items() if path is not None}
    for path in plots.values():
        canvas.check_image_path(path)
    check_writable(output)
    against: dict[str, Any] = {
        "baseline": baseline,
        "reference": reference,
        "reference_column": reference_column,
    }
    format = "csv" if csv else to or _TABLE_SUFFIXES.get(plain_suffix(output), "text")
    table = api.report(folders, by=by, **against).render(format)
    with open_output(output) as stream:
        stream.write(table.encode())
    for kind, path in plots.items():
        canvas.save(api.draw_campaign(folders, kind, ax=canvas.new_axes(), **against), path)
