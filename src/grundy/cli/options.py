"""Define the options that several commands share."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any

from cyclopts import Group, Parameter, Token

from grundy.errors import GrundyError, excerpt
from grundy.methods import METHODS
from grundy.methods.parameters import IP_SOLVERS

METHOD_NAMES = ", ".join(METHODS)
SOLVER_NAMES = ", ".join(IP_SOLVERS)


def _whole_number(_: Any, tokens: Sequence[Token]) -> int:
    """Convert an option to an integer, and refuse 1.5, which Cyclopts would round."""
    token = tokens[-1]
    with suppress(ValueError, ArithmeticError):
        number = Decimal(token.value)
        if number.adjusted() < 100 and number == number.to_integral_value():
            return int(number)
    raise GrundyError(f"it must be a whole number, not {excerpt(token.value)}")


PROOFS = Parameter(group=Group("Witnesses and proofs", sort_key=1))
LONG_RUNS = Parameter(group=Group("Long runs", sort_key=2))
WHOLE = Parameter(converter=_whole_number)
GraphFile = Annotated[
    str, Parameter(allow_leading_hyphen=True, help="A graph file, or - for standard input.")
]
Connected = Annotated[bool, Parameter(help="Allow only connected orders.", show_default=False)]
Json = Annotated[bool, Parameter(help="Print a line of JSON for each graph.", show_default=False)]
TimeLimit = Annotated[
    float | None,
    Parameter(
        help="Stop each run after this many seconds. The default is 10, or no limit with "
        "--iterations."
    ),
]
Iterations = Annotated[
    int | None,
    WHOLE,
    Parameter(
        help="Stop each run after this many generations, search steps or nodes, which "
        "makes it repeatable."
    ),
]
Method = Annotated[str, Parameter(help=f"The method, which is one of {METHOD_NAMES}.")]
Seed = Annotated[int, WHOLE, Parameter(help="The seed of the random choices.")]
Threads = Annotated[
    int | None,
    WHOLE,
    Parameter(help="The number of threads; by default one for each available core."),
]
Output = Annotated[
    str,
    Parameter(
        alias="-o", allow_leading_hyphen=True, help="The file to write, or - for standard output."
    ),
]


@Parameter(name="*", group=Group("Reading graphs", sort_key=3))
@dataclass(frozen=True, kw_only=True)
class InputOptions:
    format: Annotated[
        str | None,
        Parameter(
            help="The input's format, such as dimacs or edgelist, if it is not to be detected."
        ),
    ] = None
    columns: Annotated[
        str | None,
        Parameter(
            help="The two columns of a table that hold the ends of each edge, as A,B: by name, "
            "or counted from 1."
        ),
    ] = None
    header: Annotated[
        bool | None,
        Parameter(negative="--no-header", help="Whether a table's first row names its columns."),
    ] = None
    part: Annotated[
        str | None,
        Parameter(
            help="The part to read: a file of an archive, a sheet of a workbook or a key of a "
            "JSON object."
        ),
    ] = None
    conflicts: Annotated[
        str | None,
        Parameter(
            help="Which vertices may not share a color: edges (the default) for the ends of each "
            "edge; columns for the columns of a matrix that share a row; rows for its rows that "
            "share a column; distance-2 for vertices that are adjacent or have a common neighbor."
        ),
    ] = None
    allow_short: Annotated[
        bool | None,
        Parameter(help="Read a file that holds less than it declares, which is otherwise refused."),
    ] = None


DETECTED = InputOptions()


@Parameter(name="*", group=Group("Parameters of the paper's methods", sort_key=4))
@dataclass(frozen=True, kw_only=True)
class MethodOptions:
    population_factor: Annotated[
        float | None,
        Parameter(
            help="The BRKGA's population for each vertex; by default 3, or 1.7 for brkga-ls."
        ),
    ] = None
    population: Annotated[
        int | None,
        WHOLE,
        Parameter(help="The BRKGA's population as a number, in place of the factor."),
    ] = None
    elite_fraction: Annotated[
        float | None, Parameter(help="The share of the population that survives; by default 0.3.")
    ] = None
    mutant_fraction: Annotated[
        float | None, Parameter(help="The share of each generation that is random; by default 0.1.")
    ] = None
    elite_bias: Annotated[
        float | None,
        Parameter(
            help="The chance that a child inherits a key from its elite parent; by default 0.6."
        ),
    ] = None
    reset_after: Annotated[
        int | None,
        WHOLE,
        Parameter(
            help="Reset the population after this many generations without a gain. The default "
            "is 0 (never), or 2000 for brkga-ls."
        ),
    ] = None
    local_searches: Annotated[
        int | None,
        WHOLE,
        Parameter(
            help="The number of elite orders that local search improves after each gain; by "
            "default 0, or 5 for brkga-ls."
        ),
    ] = None
    solver: Annotated[
        str | None,
        Parameter(
            help="The solver of the integer programs, by default the first of these: "
            f"{SOLVER_NAMES}."
        ),
    ] = None

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}


NO_OPTIONS = MethodOptions()


def number_or_text(text: str) -> int | float | str:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text


EXCEEDED, UNDECIDED = 1, 3  # exit statuses under --at-most and --where
