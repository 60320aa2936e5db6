"""Work out which runs a campaign asks for."""

import glob
import itertools
import os
import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

from grundy.campaign.archived import archive_of, expand_inside
from grundy.campaign.user_methods.naming import UserMethod, sort_methods
from grundy.campaign.user_methods.parameters import ANY, KEYWORDS, check_placeholders, storable
from grundy.errors import GrundyError, excerpt
from grundy.io.folders import graph_files
from grundy.io.formats import FORMATS
from grundy.io.names import split_name
from grundy.io.sources.origin import Columns, Hints, make_hints
from grundy.io.sources.text import load_text
from grundy.methods import parameter_names
from grundy.result import FORMAT_VERSION
from grundy.solver.settings import Settings, make_settings
from grundy.system.files import PathLike
from grundy.system.limits import MAX_CAMPAIGN_RUNS, check_choice, check_number
from grundy.system.spelling import suggestion

PROBLEMS = {"plain": False, "connected": True}


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """A run for each combination of a graph, a problem, a method, parameters and a seed."""

    graphs: Sequence[Any] = ()
    problems: Sequence[str] = ("plain",)
    methods: Sequence[str] = ("auto",)
    runs: int = 1
    seed: int = 0
    time_limit: float | None = None
    iterations: int | None = None
    threads: int = 1
    grid: Mapping[str, Any] = field(default_factory=dict)
    format: str | None = None
    columns: Columns | None = None
    header: bool | None = None
    part: str | None = None
    conflicts: str | None = None
    allow_short: bool | None = None
    user_methods: Mapping[str, UserMethod] = field(default_factory=dict)  # never from a file

    def hints(self) -> Hints:
        """Return the options by which its graph files are read."""
        if self.format is not None:
            check_choice("format", self.format, FORMATS)
        return make_hints(
            self.format, self.columns, self.header, self.part, self.conflicts, self.allow_short
        )

    def check_commands(self) -> None:
        """Refuse or warn of each name in braces, in a program's command, that has no value."""
        for method in self.user_methods.values():
            if method.words:
                check_placeholders(method.name, method.parameters, self._grid_names())

    def settings(self) -> list[Settings]:
        """Return the settings of each run that is to be made on a graph."""
        check_number("the number of runs", self.runs, 1, MAX_CAMPAIGN_RUNS, whole=True)
        make_settings(seed=self.seed)
        for problem in listed(self.problems):
            check_choice("problem", problem, PROBLEMS)
        variants = list(itertools.islice(self._variants(), MAX_CAMPAIGN_RUNS + 1))
        if not (variants and listed(self.problems)):
            raise GrundyError(
                "a campaign needs a problem, a method, and a value for each parameter"
            )
        check_campaign_size(len(variants) * self.runs * len(listed(self.problems)))
        return [
            self._settings(PROBLEMS[problem], method, seed, parameters)
            for seed in range(self.seed, self.seed + self.runs)
            for problem in listed(self.problems)
            for method, parameters in variants
        ]

    def _settings(self, connected: bool, method: str, seed: int, parameters: Any) -> Settings:
        """Return the settings of one run.

        A user's method always gets a time limit, since we cannot count its iterations.
        """
        is_users = method in self.user_methods
        settings = make_settings(
            connected=connected,
            method="greedy" if is_users else method,
            time_limit=self.time_limit,
            iterations=None if is_users else self.iterations,
            seed=seed,
            threads=self.threads,
            parameters=None if is_users else parameters,
        )
        if not is_users:
            return settings
        values = {name: storable(name, value) for name, value in parameters.items()}
        return replace(settings, method=method, parameters=SimpleNamespace(**values))

    def _parameter_names(self, method: str) -> list[str]:
        if isinstance(method, str) and method in self.user_methods:
            return list(self.user_methods[method].parameters)
        if ":" in str(method):
            raise GrundyError(
                f"a campaign file cannot run code: give {excerpt(method)} as --method"
            )
        return parameter_names(method)

    def _grid_names(self) -> list[str]:
        if not isinstance(self.grid, Mapping):
            raise GrundyError("the grid must give a list of values for each parameter")
        return list(self.grid)

    def _variants(self) -> Iterator[tuple[str, dict[str, Any]]]:
        """Yield each method with each combination of the grid's values for its parameters.

        A function with `**keywords` takes each name that no method has and that is no typo.
        """
        methods = listed(self.methods)
        known = {name for method in methods for name in self._parameter_names(method)}
        spare = [name for name in self._grid_names() if name not in known - {ANY}]
        for name in spare:
            hint = suggestion(name, known - {ANY})
            if hint or ANY not in known or not _is_free_keyword(name):
                raise GrundyError(f"none of the methods has a parameter {excerpt(name)}{hint}")
        for method in methods:
            own = self._parameter_names(method)
            names = [name for name in own if name in self.grid] + (spare if ANY in own else [])
            for values in itertools.product(*(listed(self.grid[name]) for name in names)):
                yield method, dict(zip(names, values, strict=True))


def _is_free_keyword(name: object) -> bool:
    return isinstance(name, str) and name.isidentifier() and name not in KEYWORDS


class Shard(NamedTuple):
    """The share of a campaign that takes every `total`-th run.

    Job arrays count from 0 or from 1, so shard `total` is shard 0.
    """

    number: int
    total: int

    @staticmethod
    def parse(shard: str | None) -> "Shard":
        if shard is None:
            return Shard(number=0, total=1)
        match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", str(shard).strip())
        if not match or not int(match[1]) <= int(match[2]) > 0:
            raise GrundyError(
                f"a shard is I/N, with I from 1 to N or from 0 to N - 1, not {excerpt(shard)}"
            )
        return Shard(int(match[1]) % int(match[2]), int(match[2]))


def check_campaign_size(runs: int) -> None:
    if runs > MAX_CAMPAIGN_RUNS:
        raise GrundyError(f"the campaign has more runs than the limit of {MAX_CAMPAIGN_RUNS:,}")


def listed(values: Any) -> list[Any]:
    is_many = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    return list(values) if is_many else [values]


def expand(pattern: PathLike, hints: Hints, root: PathLike = "") -> list[Path]:
    """Return the file of this name, the graphs in this folder, or what a pattern matches."""
    path = Path(root, pattern)
    if archive := archive_of(path):
        if files := expand_inside(archive, path, hints):
            return files
        raise GrundyError(f"{path}: no such file in the archive")
    if os.path.exists(path) and not path.is_dir():  # noqa: PTH110
        return [path]
    if os.path.isdir(path):  # noqa: PTH112
        found = graph_files(path, hints)
    else:
        names = glob.glob(os.fspath(pattern), root_dir=root or None, recursive=True)  # noqa: PTH207
        found = [Path(root, name) for name in names]
    if files := sorted(filter(Path.is_file, found)):
        return files
    raise GrundyError(f"{path}: no such file")


def instance_names(paths: Iterable[Path]) -> dict[Path, str]:
    """Return a name for each file: that of its graph, or as much of its path as is unique."""
    names = {path: split_name(path)[0] for path in paths}
    for depth in itertools.count(1):
        uses = Counter(names.values())
        if not (clashing := [path for path, name in names.items() if uses[name] > 1]):
            break
        names |= {path: "/".join(path.parts[-depth:]) for path in clashing}
    return names


def plan_experiments(
    config: PathLike | None, root: PathLike | None, programs: Any = None, **values: Any
) -> list[Experiment]:
    """Return the experiments of a file, or a single one. `values` that are not None override."""
    given = {name: value for name, value in values.items() if value is not None}
    if "methods" in given or programs:
        given["methods"], given["user_methods"] = sort_methods(
            given.get("methods", []), programs or {}
        )
    if config is None and root is not None:
        raise GrundyError("a root folder is for the paths in a campaign file, and none is given")
    if config is None:
        experiments = [Experiment(**given)]
    else:
        experiments = _read_experiments(config, root, given)
    for experiment in experiments:
        experiment.check_commands()
    return experiments


def _read_experiments(
    path: PathLike, root: PathLike | None, overrides: Mapping[str, Any]
) -> list[Experiment]:
    """Read a TOML file, whose top level is an experiment or the defaults of several."""
    text = load_text(path)
    try:
        shared = tomllib.loads(text.decoded())
        if (version := shared.pop("format_version", 1)) not in range(1, FORMAT_VERSION + 1):
            raise GrundyError(f"format version {excerpt(version)} is unknown to this release")
        experiments = []
        for table in listed(shared.pop("experiment", {})):
            if not isinstance(table, dict):
                raise GrundyError("each experiment must be a table under [[experiment]]")
            values = _experiment_values(shared | table)
            if "graphs" not in overrides:
                folder = Path(path).parent if root is None else root
                patterns = listed(values.get("graphs", []))
                hints = Experiment(**values | dict(overrides)).hints()
                values["graphs"] = [
                    f for each in patterns for f in expand(str(each), hints, folder)
                ]
            experiments.append(Experiment(**values | dict(overrides)))
            experiments[-1].settings()
            experiments[-1].hints()
    except RecursionError:
        raise text.error(None, "nested too deeply") from None
    except ValueError as error:
        raise text.error(None, error) from None
    return experiments


def _experiment_values(table: dict[str, Any]) -> dict[str, Any]:
    values = {key.replace("-", "_"): value for key, value in table.items()}
    for key in values:
        check_choice("key", key, [f.name for f in fields(Experiment) if f.name != "user_methods"])
    if isinstance(values.get("grid"), dict):
        values["grid"] = {name.replace("-", "_"): value for name, value in values["grid"].items()}
    return values
