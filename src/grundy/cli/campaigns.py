"""Define the command that runs a campaign: bench."""

from typing import Annotated, Any

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.printing import note
from grundy.errors import GrundyError, counted, excerpt
from grundy.system.files import plain_suffix


def bench(
    *graphs: Annotated[
        str, Parameter(help="Graph files or folders, or one campaign file in TOML.")
    ],
    output: Annotated[str, Parameter(alias="-o", help="The folder for the runs.")],
    connected: Annotated[
        bool, Parameter(help="Short for --problem connected.", show_default=False)
    ] = False,
    problem: Annotated[
        list[str] | None,
        Parameter(help="The problem: plain (the default) or connected. Repeat it for both."),
    ] = None,
    method: Annotated[
        list[str] | None,
        Parameter(
            help="The method to run; repeat it for several. It is your own MODULE:FUNCTION, or "
            f"one of {options.METHOD_NAMES}."
        ),
    ] = None,
    program: Annotated[
        list[str] | None,
        Parameter(
            help="NAME=COMMAND: your own program, which prints an order on each line. "
            "{graph}, {seed}, {time_limit}, {problem} and the names of --grid are filled in. "
            "Repeat it for several."
        ),
    ] = None,
    runs: Annotated[
        int | None,
        options.WHOLE,
        Parameter(
            help="The number of runs of each graph and method, each with its own seed; by "
            "default 1."
        ),
    ] = None,
    seed: Annotated[
        int | None, options.WHOLE, Parameter(help="The first seed; by default 0.")
    ] = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    threads: Annotated[
        int | None,
        options.WHOLE,
        Parameter(help="The number of threads of each run; by default 1."),
    ] = None,
    grid: Annotated[
        list[str] | None,
        Parameter(
            help="Try several values of a parameter, as NAME=VALUE,VALUE. Repeat it for more "
            "parameters. Your own function gets them as keywords, and your program as {NAME}."
        ),
    ] = None,
    root: Annotated[
        str | None,
        Parameter(
            help="The folder at which the paths in a campaign file start; by default the "
            "file's own."
        ),
    ] = None,
    jobs: Annotated[
        int | None,
        options.WHOLE,
        Parameter(help="The number of runs at a time; by default as many as fill the cores."),
    ] = None,
    scheduler: Annotated[
        str | None, Parameter(help="Run on a Dask cluster: its address or scheduler file.")
    ] = None,
    shard: Annotated[
        str | None,
        Parameter(help="Split the runs into N shares and make only the I-th, given as I/N."),
    ] = None,
    dry_run: Annotated[
        bool,
        Parameter(
            help="Only show the runs still to make, and their core hours.", show_default=False
        ),
    ] = False,
    reading: options.InputOptions = options.DETECTED,
    parameters: options.MethodOptions = options.NO_OPTIONS,
) -> int:
    """Run each method on each graph, and store the runs. The same command again resumes.

    For example, to run two methods five times on each graph of a folder:

      grundy bench graphs --method auto --method brkga --runs 5 -o study
    """
    from grundy.campaign.plan import plan_experiments
    from grundy.campaign.running import run_campaign
    from grundy.reports.estimate import estimate

    configs = [path for path in graphs if plain_suffix(path) == ".toml"]
    if len(configs) > 1:
        raise GrundyError("give at most one campaign file")
    experiments = plan_experiments(
        next(iter(configs), None),
        root,
        _parse_programs(program or []),
        graphs=[path for path in graphs if path not in configs] or None,
        problems=[*(problem or []), "connected"] if connected else problem or None,
        methods=method,
        runs=runs,
        seed=seed,
        time_limit=time_limit,
        iterations=iterations,
        threads=threads,
        grid=parameters.given() | _parse_grid(grid or []) or None,
        **vars(reading),
    )
    if dry_run:
        print(estimate(experiments, output, shard), end="")
        return 0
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
    return 1 if tally.failed else 0


def _parse_programs(items: list[str]) -> dict[str, str]:
    programs: dict[str, str] = {}
    for name, _, command in (item.partition("=") for item in items):
        if not command:
            raise GrundyError(f"--program takes NAME=COMMAND, not {excerpt(name)}")
        if programs.setdefault(name.strip(), command) != command:
            raise GrundyError(f"two methods are named {excerpt(name)}")
    return programs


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
