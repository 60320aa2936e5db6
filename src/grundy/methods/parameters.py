"""Define the parameters of the methods. No kernel is imported here, so `--help` stays quick."""

from dataclasses import dataclass, fields

from grundy.errors import GrundyError
from grundy.system.limits import MAX_ITERATIONS, check_choice, check_number

IP_SOLVERS = ("cp-sat", "scip", "highs", "gurobi")


@dataclass(frozen=True, kw_only=True)
class NoParameters:
    """The parameters of a method that tunes itself."""


@dataclass(frozen=True, kw_only=True)
class BrkgaParameters:
    """The parameters of the paper's BRKGA-B and BRKGA-G."""

    population_factor: float = 3.0
    population: int | None = None
    elite_fraction: float = 0.3
    mutant_fraction: float = 0.1
    elite_bias: float = 0.6
    reset_after: int = 0
    local_searches: int = 0

    def __post_init__(self) -> None:
        check_number("the population factor", self.population_factor, 1e-9, 10**6)
        if self.population is not None:
            check_number("the population", self.population, 2, 10**9, whole=True)
        check_number("the elite fraction", self.elite_fraction, 0, 1)
        check_number("the mutant fraction", self.mutant_fraction, 0, 1)
        check_number("the elite bias", self.elite_bias, 0, 1)
        check_number(
            "the generations before a reset", self.reset_after, 0, MAX_ITERATIONS, whole=True
        )
        check_number("the number of local searches", self.local_searches, 0, 10**9, whole=True)
        if self.elite_fraction + self.mutant_fraction > 1:
            raise GrundyError("the elite and mutant fractions must not add up to more than 1")
        for field in fields(self):  # so that 3, 3.0 and NumPy's 3 are stored alike
            if (value := getattr(self, field.name)) is not None:
                plain = float(value) if field.type is float else int(value)
                object.__setattr__(self, field.name, plain)

    def population_size(self, vertices: int) -> int:
        return self.population or max(2, round(self.population_factor * vertices))


@dataclass(frozen=True, kw_only=True)
class BrkgaLsParameters(BrkgaParameters):
    """The parameters of the paper's BRKGA with reset and local search, BRKGA+R+LS."""

    population_factor: float = 1.7
    reset_after: int = 2000
    local_searches: int = 5


@dataclass(frozen=True, kw_only=True)
class IpParameters:
    """The parameters of the integer programs."""

    solver: str = "cp-sat"

    def __post_init__(self) -> None:
        check_choice("solver", self.solver, IP_SOLVERS)
