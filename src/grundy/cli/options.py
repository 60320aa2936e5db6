"""Define the options that several commands share."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any

from cyclopts import Parameter, Token

from grundy.errors import GrundyError, excerpt
from grundy.io.formats import FORMATS
from grundy.methods import METHODS
from grundy.methods.parameters import IP_SOLVERS

METHOD_NAMES = ", ".join(METHODS)


def _whole_number(_: Any, tokens: Sequence[Token]) -> int:
    """Convert an option to an integer, and refuse 1.5, which Cyclopts would round."""
    token = tokens[-1]
    with suppress(ValueError, ArithmeticError):
        is_prefixed = token.value.lstrip("+-")[:2].lower() in ("0x", "0o", "0b")
        number = Decimal(int(token.value, 0) if is_prefixed else token.value)
        if number.adjusted() < 100 and number == number.to_integral_value():
            return int(number)
    raise GrundyError(f"it must be a whole number, not {excerpt(token.value)}")


WHOLE = Parameter(converter=_whole_number)
GraphFile = Annotated[
    str, Parameter(allow_leading_hyphen=True, help="A graph file, or - for standard input.")
]
Connected = Annotated[bool, Parameter(help="Allow only connected orders.", show_default=False)]
Json = Annotated[bool, Parameter(help="Print a line of JSON for each graph.", show_default=False)]
TimeLimit = Annotated[
    float | None,
    Parameter(help="Seconds for each run; by default 10, or no limit with --iterations."),
]
Iterations = Annotated[
    int | None,
    WHOLE,
    Parameter(help="Generations, steps or nodes for each run. Makes it repeatable."),
]
Threads = Annotated[int | None, WHOLE, Parameter(help="By default all available cores.")]
Output = Annotated[
    str,
    Parameter(
        alias="-o", allow_leading_hyphen=True, help="The file to write, or - for standard output."
    ),
]


@Parameter(name="*", group="Reading graphs")
@dataclass(frozen=True, kw_only=True)
class InputOptions:
    format: Annotated[
        str | None,
        Parameter(help=f"The input's format, if it is not to be detected: {', '.join(FORMATS)}."),
    ] = None
    columns: Annotated[
        str | None,
        Parameter(
            help="A,B: the columns of a table that hold the ends, by name or counted from 1."
        ),
    ] = None
    header: Annotated[
        bool | None,
        Parameter(negative="--no-header", help="Whether a table's first row names its columns."),
    ] = None
    part: Annotated[
        str | None,
        Parameter(help="The file of an archive, sheet of a workbook or key of a JSON object."),
    ] = None


DETECTED = InputOptions()


@Parameter(name="*", group="Parameters of methods")
@dataclass(frozen=True, kw_only=True)
class MethodOptions:
    population_factor: Annotated[
        float | None, Parameter(help="BRKGA: individuals for each vertex; 3, or 1.7 for brkga-ls.")
    ] = None
    population: Annotated[
        int | None, WHOLE, Parameter(help="BRKGA: individuals, in place of the factor.")
    ] = None
    elite_fraction: Annotated[
        float | None, Parameter(help="BRKGA: the share that survives; 0.3.")
    ] = None
    mutant_fraction: Annotated[
        float | None, Parameter(help="BRKGA: the share that is random; 0.1.")
    ] = None
    elite_bias: Annotated[
        float | None, Parameter(help="BRKGA: chance of the elite parent's key; 0.6.")
    ] = None
    reset_after: Annotated[
        int | None,
        WHOLE,
        Parameter(help="BRKGA: generations without gain to a reset; 0 (never), or 2000."),
    ] = None
    local_searches: Annotated[
        int | None,
        WHOLE,
        Parameter(help="BRKGA: elites to improve after each gain; 0, or 5 for brkga-ls."),
    ] = None
    solver: Annotated[
        str | None,
        Parameter(help=f"Integer programs: {', '.join(IP_SOLVERS)}; by default the first."),
    ] = None

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}


NO_OPTIONS = MethodOptions()


def number_or_text(text: str) -> int | float | str:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text
