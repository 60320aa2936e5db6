"""Define the command assess."""

from typing import Annotated

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.outputs import check_outputs
from grundy.cli.printing import note
from grundy.cli.saving import Saver
from grundy.errors import GrundyError, InvalidSolutionError, counted
from grundy.system.files import plain_suffix


def assess(
    graph: options.GraphFile,
    /,
    *,
    only: Annotated[
        str | None,
        Parameter(
            help="Give all the time to one end: best or worst. Otherwise the best order gets up to "
            "a fifth of it."
        ),
    ] = None,
    order: Annotated[
        str | None,
        Parameter(
            allow_leading_hyphen=True,
            help="A file with your own order or coloring: a list of vertices, a list of their "
            "colors, or a vertex and its color on each line.",
        ),
    ] = None,
    best: Annotated[
        str | None,
        Parameter(
            help="Save the best order: to .csv, .tsv or .xlsx as the columns vertex and color, to "
            ".txt with a vertex on each line, or else as a result in JSON."
        ),
    ] = None,
    output: Annotated[
        str | None, Parameter(alias="-o", help="Save the worst order as a result.")
    ] = None,
    plot: Annotated[
        str | None, Parameter(help="Draw the comparison to a PNG, PDF or SVG file.")
    ] = None,
    json: Annotated[bool, Parameter(help="Print the figures as JSON.", show_default=False)] = False,
    connected: options.Connected = False,
    method: options.Method = "auto",
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    reading: options.InputOptions = options.DETECTED,
) -> None:
    """Search for the best and the worst order, and show where the usual ones and your own stand.

    For example, to put the columns of a Jacobian into few groups:

      grundy assess jacobian.mtx --conflicts columns --only best --best groups.csv
    """
    from grundy.assessment.api import assess
    from grundy.assessment.own_order import read_own
    from grundy.assessment.saving import check_best, write_best
    from grundy.graph.reading import read
    from grundy.plots import canvas

    if plot is not None:
        canvas.check_image_path(plot)
    outputs = {"best order": best, "worst order": output, "picture": plot}
    for noun, path in outputs.items():
        if path == "-":
            raise GrundyError(f"the {noun} needs a file, since the comparison is printed")
    # A workbook has the extension of a graph file, so `check_best` looks inside it.
    workbooks = ("best order",) if best and plain_suffix(best) == ".xlsx" else ()
    check_outputs(outputs, {"graph file": graph, "given order": order}, graphs=workbooks)
    if graph == order == "-":
        raise GrundyError("only one of the graph and the order can come from standard input")
    one = read(graph, **vars(reading))
    if best is not None:
        check_best(one, best)
    try:
        found = assess(
            one,
            None if order is None else read_own(order, one),
            only=only,
            connected=connected,
            method=method,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            threads=threads,
            progress=True,
        )
    except InvalidSolutionError as error:
        raise GrundyError(f"{order}: {error}") from None
    print(found.to_json() if json else found, flush=True)
    with Saver(output, is_printed=False) as saver:
        saver.add(found.worst)
    if best is not None:
        write_best(one, found, best)
        note(f"saved the best order, with {counted(found.best.num_colors, 'color')}, in {best}")
    if plot is not None:
        canvas.save(found.draw(canvas.new_axes(height=3.8)), plot)
