"""Define the command on finished runs: report."""

from typing import Annotated

from cyclopts import Parameter

from grundy.cli import options
from grundy.errors import GrundyError, excerpt
from grundy.system.files import check_writable, open_output, plain_suffix

_TABLE_SUFFIXES = {".csv": "csv", ".md": "markdown", ".tex": "latex"}


def report(
    *folders: Annotated[
        str, Parameter(help="The folders of a campaign or of its shards.", required=True)
    ],
    by: Annotated[
        str, Parameter(help="A row for each instance, group or class, or for all.")
    ] = "instance",
    side_by_side: Annotated[
        bool,
        Parameter(help="The paper's layout, with columns for each method.", show_default=False),
    ] = False,
    columns: Annotated[
        str | None, Parameter(help="The figures to show, such as mean,std,max.")
    ] = None,
    only: Annotated[
        list[str] | None, Parameter(help="A class of instances, or a pattern; may be repeated.")
    ] = None,
    problem: Annotated[list[str] | None, Parameter(help="Show only this problem.")] = None,
    method: Annotated[
        list[str] | None, Parameter(help="Show only these methods, in this order.")
    ] = None,
    baseline: Annotated[
        str | None, Parameter(help="A method to compare the others with, or METHOD@PROBLEM.")
    ] = None,
    reference: Annotated[
        str | None, Parameter(help="A CSV file of values to compare with.")
    ] = None,
    reference_column: Annotated[
        str | None, Parameter(help="Its column of values; by default mean and max, or the first.")
    ] = None,
    reference_mean: Annotated[str | None, Parameter(help="Its column for our means.")] = None,
    reference_max: Annotated[str | None, Parameter(help="Its column for our maxima.")] = None,
    rename: Annotated[
        list[str] | None,
        Parameter(
            help="OLD=NEW for a method, a class or a pattern of instances; may be repeated.",
            json_list=False,
        ),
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
    mean_plot: Annotated[
        str | None, Parameter(help="A file for boxplots of each instance's mean.")
    ] = None,
    best_plot: Annotated[
        str | None, Parameter(help="A file for boxplots of the best values, where they differ.")
    ] = None,
    convergence_plot: Annotated[
        str | None, Parameter(help="A file for the mean deviation over time.")
    ] = None,
    target_plot: Annotated[
        str | None, Parameter(help="A file for the time-to-target plot.")
    ] = None,
) -> None:
    """Make the tables and figures of a campaign."""
    from grundy.plots import canvas
    from grundy.reports.comparison import Reference
    from grundy.reports.selection import select

    if not folders:
        raise GrundyError("give the folder of a campaign")
    if csv and to not in (None, "csv"):
        raise GrundyError("give --csv or --to, not both")
    paths = {
        "deviation": deviation_plot,
        "mean": mean_plot,
        "best": best_plot,
        "convergence": convergence_plot,
        "time-to-target": target_plot,
    }
    plots = {kind: path for kind, path in paths.items() if path is not None}
    for path in plots.values():
        canvas.check_image_path(path)
    check_writable(output)
    file = Reference(reference, reference_column, reference_mean, reference_max)
    selection = select(folders, only, problem, method, baseline, file, _parse_renames(rename or []))
    if csv:
        to = "csv"
    format = to or _TABLE_SUFFIXES.get(plain_suffix(output), "text")
    table = selection.table(by, side_by_side, columns).render(format)
    with open_output(output) as stream:
        stream.write(table.encode())
    for kind, path in plots.items():
        from grundy.reports.figures import draw_figure

        canvas.save(draw_figure(canvas.new_axes(), kind, selection), path)


def _parse_renames(items: list[str]) -> dict[str, str]:
    """Parse OLD=NEW at the last "=", since a method's name may have one: "brkga population=5"."""
    renames = {}
    for item in items:
        old, _, new = (part.strip() for part in item.rpartition("="))
        if not (old and new):
            raise GrundyError(f"--rename takes OLD=NEW, not {excerpt(item)}")
        renames[old] = new
    return renames
