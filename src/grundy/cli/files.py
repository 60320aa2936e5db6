"""Define the commands that write files: convert, generate, export, checker and compile."""

from typing import Annotated

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.outputs import check_outputs
from grundy.cli.printing import note, noted
from grundy.errors import GrundyError, excerpt
from grundy.system.files import check_writable, open_output, plain_suffix, write_errors_named

_To = Annotated[
    str | None, Parameter(help="The format to write; by default the extension's, or dimacs.")
]


def convert(
    graph: options.GraphFile,
    /,
    output: options.Output = "-",
    *,
    reading: options.InputOptions = options.DETECTED,
    to: _To = None,
    join: Annotated[
        bool, Parameter(help="Connect the components by the paper's rule.", show_default=False)
    ] = False,
) -> None:
    """Write a graph in another format.

    For example, to turn a table of edges into a DIMACS file:

      grundy convert edges.csv graph.col
    """
    from grundy.graph import joined, labeled
    from grundy.graph.reading import read_all
    from grundy.io.writing import write_graphs

    check_outputs({"output": output}, {"graph file": graph}, graphs=("output",))
    graphs = map(noted, read_all(graph, **vars(reading)))
    write_graphs((labeled(joined(one) if join else one) for one in graphs), output, to)


def generate(
    kind: Annotated[
        str, Parameter(help="random, geometric, bipartite, cobipartite, hamming or johnson.")
    ],
    /,
    *numbers: Annotated[str, Parameter(help="The numbers that this kind takes, as listed above.")],
    seed: Annotated[
        int,
        options.WHOLE,
        Parameter(help="The seed of the random choices. The same seed gives the same graph."),
    ] = 0,
    output: options.Output = "-",
    to: _To = None,
) -> None:
    """Make a graph of one of the paper's classes.

    For example, to make a random graph with 100 vertices and density 0.5:

      grundy generate random 100 0.5 --seed 1 -o graph.col

    Each kind takes these numbers:

      random VERTICES PROBABILITY
      geometric VERTICES RADIUS
      bipartite VERTICES PROBABILITY
      cobipartite VERTICES PROBABILITY
      hamming BITS DISTANCE
      johnson BITS ONES DISTANCE
    """
    from grundy import generators
    from grundy.graph import labeled
    from grundy.io.writing import output_format, write_graphs

    check_writable(output)
    to = output_format(output, to)
    graph = generators.generate(kind, *map(_number, numbers), seed=seed)
    write_graphs([labeled(graph)], output, to)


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
    method: Annotated[
        str, Parameter(help="The formulation: ip-standard or ip-representatives.")
    ] = "ip-standard",
    reading: options.InputOptions = options.DETECTED,
    to: Annotated[
        str | None,
        Parameter(
            help="The format: lp, mps, or mps-min for CBC and GLPK. By default the extension "
            "decides."
        ),
    ] = None,
) -> None:
    """Write an integer program as an LP or MPS file.

    For example, to write the paper's model of the connected problem:

      grundy export graph.col --connected -o model.lp
    """
    from grundy.api import export_model
    from grundy.graph.reading import read

    check_outputs({"model": output}, {"graph file": graph})
    export_model(
        noted(read(graph, **vars(reading))), output, connected=connected, method=method, format=to
    )
    if (to or plain_suffix(output).lstrip(".")) == "mps":
        note("this MPS file maximizes; CBC and GLPK cannot, so for them use --to mps-min")


def checker(
    *,
    output: Annotated[
        str,
        Parameter(
            alias="-o",
            allow_leading_hyphen=True,
            help="The file to write, or - for standard output.",
        ),
    ] = "-",
) -> None:
    """Write a copy of the checker of certificates: one file of plain Python.

    For example, to check a certificate without trusting the solver:

      grundy checker -o checker.py
      python checker.py graph.col certificate.json
    """
    from grundy.certificates.referee import checker_source

    check_outputs({"checker": output}, {})
    with write_errors_named(output), open_output(output) as stream:
        stream.write(checker_source())
    if output != "-":
        note(f"saved the checker in {output}; run it as: python {output} GRAPH CERTIFICATE")


def compile(*, threads: options.Threads = None) -> None:
    """Compile all kernels now, such as for a container image or a cluster.

    It takes about a minute, and no later command waits for the compiler.

    For example:

      grundy compile --threads 2
    """
    from grundy.compile_all import precompile

    note(f"compiled all kernels in {precompile(threads=threads, progress=True)}")
