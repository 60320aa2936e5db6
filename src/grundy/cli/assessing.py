"""Define the command assess."""

from typing import Annotated

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.outputs import check_outputs
from grundy.cli.printing import note
from grundy.cli.saving import Saver
from grundy.errors import GrundyError, InvalidSolutionError, counted
from grundy.result import Result
from grundy.system.files import open_output, plain_suffix, write_errors_named


def assess(
    graph: options.GraphFile,
    /,
    *,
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
            help="Save the order with the fewest colors as a result, or to a .txt file with a "
            "vertex on each line."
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
    """Compare the usual orders, random orders and your own with the best and the worst case.

    For example, to see where your order of the columns of a Jacobian stands:

      grundy assess jacobian.mtx --conflicts columns --order mine.txt
    """
    from grundy.assessment.api import assess
    from grundy.assessment.own_order import read_own
    from grundy.graph.reading import read
    from grundy.plots import canvas

    if plot is not None:
        canvas.check_image_path(plot)
    outputs = {"best order": best, "worst order": output, "picture": plot}
    for noun, path in outputs.items():
        if path == "-":
            raise GrundyError(f"the {noun} needs a file, since the comparison is printed")
    check_outputs(outputs, {"graph file": graph, "given order": order})
    if graph == order == "-":
        raise GrundyError("only one of the graph and the order can come from standard input")
    one = read(graph, **vars(reading))
    try:
        found = assess(
            one,
            None if order is None else read_own(order, one),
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
        _save_best(found.best, best)
    if plot is not None:
        canvas.save(found.draw(canvas.new_axes(height=3.8)), plot)


def _save_best(result: Result, path: str) -> None:
    from grundy.solutions.solution_files import order_lines

    lines = order_lines(result.order) if plain_suffix(path) == ".txt" else [result.to_json()]
    with write_errors_named(path), open_output(path) as stream:
        stream.writelines(f"{line}\n".encode() for line in lines)
    note(f"saved the {result.method} order, with {counted(result.num_colors, 'color')}, in {path}")
