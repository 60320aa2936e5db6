"""The commands on one graph at a time: solve, bounds and verify."""

import itertools
import json as json_module
import os
from collections.abc import Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

from grundy.cli import options
from grundy.cli.printing import describe
from grundy.errors import GrundyError, InvalidSolutionError, counted
from grundy.files import check_writable, open_output
from grundy.result import FORMAT_VERSION, Result
from grundy.terminal import printable

if TYPE_CHECKING:
    from grundy.graph import Graph


def solve(
    graph: options.GraphFile,
    /,
    *,
    connected: options.Connected = False,
    method: Annotated[str, Parameter(help=f"One of {options.METHOD_NAMES}.")] = "auto",
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    seed: Annotated[int, Parameter(help="For the random choices.")] = 0,
    threads: Annotated[int | None, Parameter(help="By default all available cores.")] = None,
    start: Annotated[str | None, Parameter(help="A result or an order to start from.")] = None,
    reading: options.InputOptions = options.DETECTED,
    json: options.Json = False,
    output: Annotated[
        str | None, Parameter(alias="-o", help="Save the results as JSON lines.")
    ] = None,
    plot: Annotated[
        str | None, Parameter(help="Draw the (first) result to a PNG, PDF or SVG file.")
    ] = None,
    parameters: options.MethodOptions = options.NO_OPTIONS,
) -> int:
    """Find an order with many colors, and an upper bound."""
    from grundy.plots import canvas
    from grundy.solver.settings import make_settings

    settings: dict[str, Any] = {
        "connected": connected,
        "method": method,
        "seed": seed,
        "threads": threads,
        "time_limit": time_limit,
        "iterations": iterations,
    }
    make_settings(**settings, parameters=parameters.given())
    if output == "-":
        json, output = True, None
    if output is not None:
        check_output(output, graph)
    if plot is not None:
        canvas.check_image_path(plot)
    from grundy import api

    with _Saver(output) as saver:
        for index, (one, solution) in enumerate(_with_solutions(graph, reading, start)):
            try:
                order = solution and solution["order"]
                result = api.solve(
                    one, start=order, progress=True, **settings, **parameters.given()
                )
            except InvalidSolutionError as error:
                raise GrundyError(f"{start}: {error}") from None
            saver.add(result)
            print(
                result.to_json() if json else "\n" * (index > 0) + describe(result, output),
                flush=True,
            )
            if plot is not None and index == 0:
                canvas.save(api.draw(one, result, ax=canvas.new_axes()), plot)
            if result.stop_reason == "interrupted":
                if index:  # a stream was cut short, which a script must be able to tell
                    raise KeyboardInterrupt
                break
    return 0


class _Saver:
    """Writes results to a file, which appears at the end. An error keeps those before it."""

    def __init__(self, path: str | None) -> None:
        self._path, self._stack = path, ExitStack()
        self._stream: Any = None

    def add(self, result: Result) -> None:
        if self._path is not None:
            self._stream = self._stream or self._stack.enter_context(open_output(self._path))
            self._stream.write(result.to_json().encode() + b"\n")

    def __enter__(self) -> "_Saver":
        return self

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> None:
        is_write_error = isinstance(error, OSError) and not isinstance(error, BrokenPipeError)
        self._stack.__exit__(*((kind, error, traceback) if is_write_error else (None, None, None)))


def check_output(output: str, graph: str) -> None:
    check_writable(output)
    if os.path.isfile(output) and os.path.isfile(graph) and os.path.samefile(output, graph):  # noqa: PTH113, PTH121
        raise GrundyError(f"{output}: this is the graph file, which would be overwritten")


def _with_solutions(
    graph: str, reading: options.InputOptions, solutions: str | None
) -> Iterator[tuple["Graph", dict[str, Any] | None]]:
    from grundy.graph_files.reading import read_all
    from grundy.graph_files.solutions import read_solutions

    if solutions is None:
        yield from ((one, None) for one in read_all(graph, **vars(reading)))
        return
    if graph == solutions == "-":
        raise GrundyError("only one of the graph and the solution can come from standard input")
    for one, solution in itertools.zip_longest(
        read_all(graph, **vars(reading)), read_solutions(solutions)
    ):
        if one is None or solution is None:
            amount = "more" if one is None else "fewer"
            raise GrundyError(f"{solutions}: has {amount} solutions than {graph} has graphs")
        yield one, solution


def bounds(
    graph: options.GraphFile,
    /,
    *,
    connected: options.Connected = False,
    reading: options.InputOptions = options.DETECTED,
    json: options.Json = False,
) -> None:
    """Show each quick upper bound and each greedy value."""
    from grundy.api import upper_bounds
    from grundy.graph import adjacency_of, describe_size
    from grundy.graph_files.reading import read_all
    from grundy.methods.greedy import greedy_values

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
        lines = [
            f"{printable(one.name)}: {describe_size(one.num_vertices, one.num_edges)}",
            f"At most  {document['upper_bound']}: {_by_name(upper)}",
            f"At least {document['lower_bound']}: {_by_name(lower)}",
        ]
        print(json_module.dumps(document) if json else "\n".join(lines), flush=True)


def _by_name(values: dict[str, int]) -> str:
    return ", ".join(f"{name} {value}" for name, value in values.items())


def verify(
    graph: options.GraphFile,
    solution: Annotated[
        str, Parameter(allow_leading_hyphen=True, help="A result in JSON, or a list of vertices.")
    ],
    /,
    *,
    connected: Annotated[
        bool,
        Parameter(help="Require a connected order, whatever the file says.", show_default=False),
    ] = False,
    reading: options.InputOptions = options.DETECTED,
) -> int:
    """Replay an order. The exit status is 0 if it is valid and 1 if not."""
    from grundy.verification import replay

    status = 0
    for one, claims in _with_solutions(graph, reading, solution):
        assert claims is not None
        kind = "connected order" if connected or claims.get("connected") else "order"
        try:
            verdict = f"valid {kind} with {counted(replay(one, claims, connected), 'color')}"
        except InvalidSolutionError as error:
            verdict, status = f"invalid: {error}", 1
        print(printable(f"{one.name}: {verdict}"), flush=True)
    return status
