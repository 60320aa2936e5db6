"""Write a model in the LP or the free MPS format."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from grundy.core.bounds import quick_bounds
from grundy.core.structure.components import find_components
from grundy.errors import GrundyError, warn
from grundy.graph import Graph, adjacency_of, check_room, joined
from grundy.methods.ip.formulations import FORMULATIONS, Footprint, formulate
from grundy.methods.ip.model import Formulation
from grundy.result import number_name
from grundy.system.files import PathLike, open_output, plain_suffix
from grundy.system.limits import check_choice

_FOOTPRINT = Footprint(row=500, nonzero=60)
_TERMS_PER_LINE = 8  # some readers stop at 255 characters


def export(graph: Graph, path: PathLike, connected: bool, method: str, format: str | None) -> None:
    if not format:
        format = "lp" if path == "-" else plain_suffix(path).lstrip(".")
    check_choice("model format", format, ("lp", "mps", "mps-min"))
    check_choice("model", method, FORMULATIONS)
    check_room(graph, "making a model of", per_vertex=500, per_edge=24)
    adjacency = adjacency_of(graph)
    if adjacency.size == 0:
        raise GrundyError(f"{graph.name}: a graph without vertices has no model")
    if connected and find_components(adjacency).number > 1:
        if graph.num_edges == 0:
            raise GrundyError(f"{graph.name}: a connected model needs an edge; the value is 1")
        remark = "the model is for the graph with its components joined, which has the same value"
        warn(f"{graph.name}: {remark}")
        adjacency = adjacency_of(joined(graph))
    limits = quick_bounds(adjacency, find_components(adjacency), connected=False).limits
    formulation = formulate(method, connected, adjacency, limits, _FOOTPRINT)
    notes = [f"{method} for the {number_name(connected)} of {ascii(graph.name)[:200]}"]
    notes += [f"vertex {n} is {ascii(v)[:200]}" for n, v in enumerate(graph.vertices, 1) if n != v]
    with open_output(path) as stream:
        if format == "lp":
            lines = _lp_lines(formulation, notes)
        else:
            lines = _mps_lines(formulation, notes, maximizes=format == "mps")
        stream.writelines(f"{line}\n".encode() for line in lines)


def _wrapped(words: Iterable[str]) -> str:
    parts = list(words)
    starts = range(0, len(parts), _TERMS_PER_LINE)
    return "\n   ".join(" ".join(parts[start : start + _TERMS_PER_LINE]) for start in starts)


def _lp_lines(model: Formulation, notes: list[str]) -> Iterator[str]:
    names, signs = model.names, {1: "+", -1: "-"}
    yield from (f"\\ {note}" for note in notes)
    yield "Maximize"
    yield f" value: {_wrapped(f'+ {names[variable]}' for variable in model.objective.tolist())}"
    yield "Subject To"
    for row in model.needed_rows():
        pairs = zip(row.coefficients.tolist(), row.variables.tolist(), strict=True)
        terms = _wrapped(f"{signs.get(c) or f'{c:+g}'} {names[variable]}" for c, variable in pairs)
        yield f" {row.name}: {terms} {'=' if row.is_equation else '<='} {row.bound:g}"
    yield "Bounds"
    for name, upper, is_integer in zip(names, model.upper_bounds, model.is_integer, strict=True):
        if not is_integer:
            yield f" 0 <= {name} <= {upper}"
    yield "Binaries"
    yield f" {_wrapped(itertools.compress(names, model.is_integer))}"
    yield "End"


def _mps_lines(model: Formulation, notes: list[str], maximizes: bool) -> Iterator[str]:
    rows = list(model.needed_rows())
    yield from (f"* {note}" for note in notes)
    if maximizes:
        yield "* Maximize. CBC ignores OBJSENSE and GLPK refuses it: export mps-min for them."
        yield "NAME grundy\nOBJSENSE\n    MAX"
    else:
        yield "* Minimize. The optimum is the negative of the number of colors."
        yield "NAME grundy FREE"  # else CBC looks for the fields in fixed columns
    yield "ROWS\n N value"
    yield from (f" {'E' if row.is_equation else 'L'} {row.name}" for row in rows)
    yield "COLUMNS"
    row_names = ["value", *(row.name for row in rows)]
    parts = [model.objective, *(row.variables for row in rows)]
    columns = np.concatenate(parts)
    numbers = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    objective = np.full(len(parts[0]), 1.0 if maximizes else -1.0)
    coefficients = np.concatenate([objective, *(row.coefficients for row in rows)])
    by_column = np.argsort(columns, kind="stable")
    ends = np.cumsum(np.bincount(columns, minlength=len(model.names)))
    for name, entries in zip(model.names, np.split(by_column, ends[:-1]), strict=True):
        terms = list(zip(numbers[entries].tolist(), coefficients[entries].tolist(), strict=True))
        yield from (
            f"    {name} {row_names[number]} {value:g}" for number, value in terms or [(0, 0)]
        )
    yield "RHS"
    yield from (f"    RHS {row.name} {row.bound:g}" for row in rows if row.bound)
    yield "BOUNDS"
    for name, upper, is_integer in zip(
        model.names, model.upper_bounds, model.is_integer, strict=True
    ):
        yield f" BV BOUND {name}" if is_integer else f" UP BOUND {name} {upper}"
    yield "ENDATA"
