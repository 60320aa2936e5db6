"""The commands that write a file: convert, generate and export."""

from typing import Annotated

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.solving import check_output
from grundy.errors import GrundyError, excerpt
from grundy.files import check_writable

_To = Annotated[
    str | None, Parameter(help="The format to write; by default the extension's, or dimacs.")
]


def convert(
    graph: options.GraphFile,
    /,
    output: options.Output = "-",
    *,
    format: options.Format = None,
    to: _To = None,
    join: Annotated[
        bool, Parameter(help="Connect the components by the paper's rule.", show_default=False)
    ] = False,
) -> None:
    """Write a graph in another format."""
    from grundy.formats.reading import read_all
    from grundy.formats.writing import write_graphs
    from grundy.graph import joined

    check_output(output, graph)
    graphs = read_all(graph, format)
    write_graphs(map(joined, graphs) if join else graphs, output, to)


def generate(
    kind: Annotated[
        str, Parameter(help="random, geometric, bipartite, cobipartite, hamming or johnson.")
    ],
    /,
    *numbers: Annotated[str, Parameter(help="As listed above.")],
    seed: Annotated[int, Parameter(help="The same seed gives the same graph.")] = 0,
    output: options.Output = "-",
    to: _To = None,
) -> None:
    """Make a graph of one of the paper's classes.

    random VERTICES PROBABILITY; geometric VERTICES RADIUS; bipartite VERTICES PROBABILITY;
    cobipartite VERTICES PROBABILITY; hamming BITS DISTANCE; johnson BITS ONES DISTANCE
    """
    from grundy import generators
    from grundy.formats.writing import output_format, write_graphs

    check_writable(output)
    to = output_format(output, to)
    write_graphs([generators.generate(kind, *map(_number, numbers), seed=seed)], output, to)


def _number(text: str) -> float:
    value = options.number_or_text(text)
    if isinstance(value, str):
        raise GrundyError(f"expected a number, not {excerpt(text)}")
    return value


def export(
    graph: options.GraphFile,
    /,
    output: options.Output = "-",
    *,
    connected: options.Connected = False,
    method: Annotated[str, Parameter(help="ip-standard or ip-representatives.")] = "ip-standard",
    format: options.Format = None,
    to: Annotated[
        str | None, Parameter(help="lp or mps; by default as the extension says.")
    ] = None,
) -> None:
    """Write an integer program as an LP or MPS file."""
    from grundy.api import export_model
    from grundy.formats.reading import read

    check_output(output, graph)
    export_model(read(graph, format), output, connected=connected, method=method, format=to)
