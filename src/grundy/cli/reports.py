"""Define the command on finished runs: report."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.outputs import check_outputs
from grundy.errors import GrundyError, excerpt
from grundy.system.files import open_output, plain_suffix

_TABLE_SUFFIXES = {".csv": "csv", ".md": "markdown", ".tex": "latex"}


def report(
    *folders: Annotated[
        str, Parameter(help="The folders of a campaign or of its shards.", required=True)
    ],
    by: Annotated[
        str, Parameter(help="What each row stands for: run, instance, group, class or all.")
    ] = "instance",
    side_by_side: Annotated[
        bool,
        Parameter(
            help="Give each method columns of its own, as the paper does.", show_default=False
        ),
    ] = False,
    columns: Annotated[
        str | None, Parameter(help="The figures to show, such as mean,std,max.")
    ] = None,
    only: Annotated[
        list[str] | None,
        Parameter(
            help="Show only this class of instances, or those that match this pattern. Repeat "
            "it for more."
        ),
    ] = None,
    problem: Annotated[list[str] | None, Parameter(help="Show only this problem.")] = None,
    method: Annotated[
        list[str] | None, Parameter(help="Show only these methods, in this order.")
    ] = None,
    baseline: Annotated[
        str | None,
        Parameter(
            help="Compare the other methods with this one, given as METHOD or METHOD@PROBLEM."
        ),
    ] = None,
    reference: Annotated[
        str | None, Parameter(help="A CSV file of values to compare with.")
    ] = None,
    reference_column: Annotated[
        str | None,
        Parameter(
            help="The column of the reference file to compare with; by default mean and max, "
            "or else the only one."
        ),
    ] = None,
    reference_mean: Annotated[
        str | None, Parameter(help="The column of the reference file to compare the means with.")
    ] = None,
    reference_max: Annotated[
        str | None, Parameter(help="The column of the reference file to compare the maxima with.")
    ] = None,
    rename: Annotated[
        list[str] | None,
        Parameter(
            help="Rename a method, a class or a pattern of instances, as OLD=NEW. Repeat it "
            "for more.",
            json_list=False,
        ),
    ] = None,
    to: Annotated[
        str | None,
        Parameter(
            help="The format: text, csv, markdown or latex. By default the extension decides."
        ),
    ] = None,
    output: options.Output = "-",
    deviation_plot: Annotated[
        str | None,
        Parameter(help="Draw boxplots of each run's deviation from the best value to this file."),
    ] = None,
    mean_plot: Annotated[
        str | None, Parameter(help="Draw boxplots of each instance's mean to this file.")
    ] = None,
    best_plot: Annotated[
        str | None,
        Parameter(help="Draw boxplots of the best values, where they differ, to this file."),
    ] = None,
    convergence_plot: Annotated[
        str | None,
        Parameter(help="Draw the mean deviation from the best value over time to this file."),
    ] = None,
    target_plot: Annotated[
        str | None, Parameter(help="Draw the time-to-target plot to this file.")
    ] = None,
) -> None:
    """Make tables and figures from the runs that bench has stored.

    For example, to compare the methods in LaTeX, and to export each run:

      grundy report study --side-by-side --baseline brkga -o table.tex
      grundy report study --by run -o runs.csv
    """
    from grundy.plots import canvas
    from grundy.reports.comparison import Reference
    from grundy.reports.selection import select

    if not folders:
        raise GrundyError("give the folder of a campaign")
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
    inputs = {f"runs in {folder}": str(Path(folder, "runs")) for folder in folders}
    outputs = {f"{kind} plot": path for kind, path in plots.items()}
    check_outputs({"table": output} | outputs, inputs | {"reference values": reference})
    file = Reference(reference, reference_column, reference_mean, reference_max)
    selection = select(folders, only, problem, method, baseline, file, _parse_renames(rename or []))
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
