"""Define the commands on one graph at a time: solve, bounds and verify."""

import itertools
import json as json_module
import threading
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.gate import Gate, shortfall
from grundy.cli.inputs import graph_paths, with_solutions
from grundy.cli.outputs import check_outputs
from grundy.cli.printing import describe
from grundy.cli.saving import Certificates, Saver, Witnesses
from grundy.errors import GrundyError, InvalidSolutionError, counted, held_warnings
from grundy.result import FORMAT_VERSION
from grundy.system.terminal import printable

if TYPE_CHECKING:
    from grundy.graph import Graph

_LOOK_AHEAD_SECONDS = 1.0


def solve(
    *graphs: Annotated[
        str,
        Parameter(
            allow_leading_hyphen=True,
            help="Graph files, folders or patterns, or - for standard input.",
        ),
    ],
    connected: options.Connected = False,
    method: options.Method = "auto",
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    start: Annotated[
        str | None,
        Parameter(
            allow_leading_hyphen=True,
            help="Start from the order in this file, such as a saved result.",
        ),
    ] = None,
    at_least: Annotated[
        int | None,
        options.WHOLE,
        Parameter(help="Stop once an order has this many colors, or the bound is below it."),
    ] = None,
    at_most: Annotated[
        int | None,
        options.WHOLE,
        Parameter(
            help="Decide whether every order stays within this many colors. The exit status is 0 "
            "if so, 1 if an order needs more, and 3 if the time ran out."
        ),
    ] = None,
    checkpoint: Annotated[
        str | None,
        options.LONG_RUNS,
        Parameter(help="Keep the state in this folder; the same command goes on from it."),
    ] = None,
    scheduler: Annotated[
        str | None,
        options.LONG_RUNS,
        Parameter(help="Spread the work over a Dask cluster: its address or scheduler file."),
    ] = None,
    witness: Annotated[
        str | None,
        options.PROOFS,
        Parameter(
            help="Write a small subgraph that forces as many colors to this file."
            " PDF, SVG, PNG or .tex (TikZ) draws it."
        ),
    ] = None,
    witness_limit: Annotated[
        float | None,
        options.PROOFS,
        Parameter(
            help="Shrink each witness for at most this many seconds. The default is 10, or the "
            "time limit if that is lower."
        ),
    ] = None,
    certificate: Annotated[
        str | None,
        options.PROOFS,
        Parameter(help="Write the order and a proof of the bound to this JSON file."),
    ] = None,
    for_referee: Annotated[
        str | None,
        options.PROOFS,
        Parameter(
            help="Write the graph, its certificate, the checker and instructions to this folder."
        ),
    ] = None,
    check_limit: Annotated[
        float | None,
        options.PROOFS,
        Parameter(
            help="Keep the certificate small enough to be checked in about this many seconds. "
            "The default is 600 for a proved value, and 60 otherwise."
        ),
    ] = None,
    reading: options.InputOptions = options.DETECTED,
    json: options.Json = False,
    output: Annotated[
        str | None,
        Parameter(alias="-o", allow_leading_hyphen=True, help="Save the results as JSON lines."),
    ] = None,
    plot: Annotated[
        str | None, Parameter(help="Draw the (first) result to a PNG, PDF or SVG file.")
    ] = None,
    parameters: options.MethodOptions = options.NO_OPTIONS,
) -> int:
    """Find an order with many colors, and an upper bound.

    For example, to search for a minute and save the result:

      grundy solve graph.col --time-limit 60 -o result.json

    Leave the method at auto unless you have one of these aims:

      search  only an order with many colors matters, and not the bound
      exact   the order seems final, and you want the proof
      greedy  you need an answer at once

    The methods brkga, brkga-ls, ip-standard and ip-representatives are the
    paper's. They are there to be compared with, and are slower.
    """
    from grundy.plots import canvas
    from grundy.solver.settings import make_settings

    settings: dict[str, Any] = {
        "connected": connected,
        "method": method,
        "seed": seed,
        "threads": threads,
        "time_limit": time_limit,
        "iterations": iterations,
        "at_least": at_least,
        "at_most": at_most,
    }
    seconds = make_settings(**settings, parameters=parameters.given()).time_limit
    if output == "-":
        json, output = True, None
    paths = graph_paths(graphs, reading)
    sources = {"starting order": start, "checkpoint": checkpoint}
    outputs = {"result": output, "picture": plot, "witness": witness, "certificate": certificate}
    check_outputs(outputs, sources, graphs=("witness",), graph_files=paths)
    if plot is not None:
        canvas.check_image_path(plot)
    from grundy import api
    from grundy.solutions.solution_files import checked_solution

    witnesses = Witnesses(witness, witness_limit)
    others = *paths, *sources.values(), *outputs.values()
    certificates = Certificates(certificate, for_referee, check_limit, others)
    inputs, interrupted = with_solutions(paths, reading, start), threading.Event()
    is_for_one, is_many = checkpoint is not None or for_referee is not None, False
    if is_for_one or (at_most is not None and not json):
        firsts = list(itertools.islice(inputs, 2))
        inputs, is_many = itertools.chain(firsts, inputs), len(firsts) > 1
        if is_for_one and is_many:
            folder = "a folder for a referee" if checkpoint is None else "a checkpoint"
            raise GrundyError(f"{', '.join(graphs)}: has more graphs, and {folder} is for one")
        certificates.check(firsts[0][0])
    gate = Gate(at_most, connected)
    with closing(witnesses), closing(certificates), Saver(output, is_printed=json) as saver:
        for index, (one, solution) in enumerate(inputs):
            try:
                result = api.solve(
                    one,
                    start=solution and checked_solution(one, solution),
                    checkpoint=checkpoint,
                    scheduler=scheduler,
                    progress=True,
                    **settings,
                    **parameters.given(),
                )
            except InvalidSolutionError as error:
                raise GrundyError(f"{start}: {error}") from None
            try:  # saved first: whoever sees the answer may stop the program at once
                saver.add(result)
            finally:
                if json:
                    print(result.to_json(), flush=True)
                elif is_many:
                    if result.verdict != "yes":
                        print(shortfall(result), flush=True)
                else:
                    gap = "\n" if index else ""
                    text = describe(result, output is not None, at_least, bool(checkpoint))
                    print(gap + text, flush=True)
            gate.add(result)
            if result.stop_reason == "interrupted":
                interrupted.set()
            witnesses.add(one, result, seconds, interrupted)
            if plot is not None and index == 0:
                canvas.save(api.draw(one, result, ax=canvas.new_axes()), plot)
            certificates.add(one, result, interrupted)
            if interrupted.is_set():
                if index or not _has_ended(inputs):
                    raise KeyboardInterrupt  # a script must be able to tell that graphs are left
                break
        if is_many:
            print(gate.total(), flush=True)
    return gate.status()


def _has_ended(inputs: Iterator[object]) -> bool:
    """Return whether the input has no more graphs. A pipe that stays open may have more."""
    has_ended = threading.Event()

    def look_ahead() -> None:
        with held_warnings(), suppress(GrundyError):
            if next(inputs, None) is None:
                has_ended.set()

    thread = threading.Thread(target=look_ahead, name="grundy", daemon=True)
    thread.start()
    thread.join(_LOOK_AHEAD_SECONDS)
    return has_ended.is_set()


def bounds(
    graph: options.GraphFile,
    /,
    *,
    connected: options.Connected = False,
    reading: options.InputOptions = options.DETECTED,
    json: options.Json = False,
) -> None:
    """Show each quick upper bound, and the colors of each greedy order.

    For example, to see a first range for the Grundy number without a search:

      grundy bounds graph.col
    """
    from grundy.api import upper_bounds
    from grundy.graph import adjacency_of, summary_of
    from grundy.graph.reading import read_all
    from grundy.methods.greedy import greedy_values

    kind = "connected order" if connected else "order"
    for one in read_all(graph, **vars(reading)):
        upper, lower = upper_bounds(one, connected=connected), greedy_values(adjacency_of(one))
        document = {
            "format_version": FORMAT_VERSION,
            "graph": {"name": one.name, "vertices": one.num_vertices, "edges": one.num_edges},
            "connected": connected,
            "upper_bound": min(upper.values()),
            "upper_bounds": upper,
            "lower_bound": max(lower.values()),
            "greedy": lower,
        }
        if one.reading.summary:
            document["read_as"] = one.reading.summary
        lines = [
            printable(summary_of(one)),
            f"No {kind} needs more than {counted(min(upper.values()), 'color')}: {_by_name(upper)}",
            f"Some {kind} needs {counted(max(lower.values()), 'color')}: {_by_name(lower)}",
            "A good order may need fewer; grundy assess compares the usual ones.",
        ]
        print(json_module.dumps(document) if json else "\n".join(lines), flush=True)


def _by_name(values: dict[str, int]) -> str:
    return ", ".join(f"{name} {value}" for name, value in values.items())


def verify(
    graph: options.GraphFile,
    solution: Annotated[
        str,
        Parameter(
            allow_leading_hyphen=True,
            help="A certificate, a result, a list of vertices or a coloring.",
        ),
    ],
    /,
    *,
    connected: Annotated[
        bool,
        Parameter(help="Require a connected order, whatever the file says.", show_default=False),
    ] = False,
    reading: options.InputOptions = options.DETECTED,
) -> int:
    """Check a certificate, or replay an order. The exit status is 0 if it is valid and 1 if not.

    For example, to replay a result that solve has saved:

      grundy verify graph.col result.json
    """
    status = 0
    for one, fields in with_solutions([graph], reading, solution):
        assert fields is not None
        try:
            verdict = _verdict(one, fields, connected)
        except InvalidSolutionError as error:
            verdict, status = f"invalid: {error}", 1
        name = f"{one.name} ({one.reading})" if one.reading.summary else one.name
        print(printable(f"{name}: {verdict}"), flush=True)
    return status


def _verdict(graph: "Graph", fields: dict[str, Any], connected: bool) -> str:
    from grundy.solutions.certificate import is_certificate
    from grundy.solutions.checking import check
    from grundy.solutions.orders import order_of
    from grundy.solutions.solution_files import solution_of
    from grundy.solutions.verification import replay

    if is_certificate(fields):
        proved = check(graph, fields, connected, progress=True)
        return f"valid certificate, which proves that {proved}"
    kind = "connected order" if connected or fields.get("connected") else "order"
    order = order_of(graph, solution_of(graph, fields), connected)
    colors = replay(graph, fields | {"order": order}, connected)
    verdict = f"valid {kind} with {counted(colors, 'color')}"
    side = "lower" if "lower_bound" in fields else "upper"
    if f"{side}_bound" in fields:
        verdict += f"; its {side} bound of {fields[f'{side}_bound']} was not checked"
    return verdict
