"""Sort stored runs into cells, each for one instance, one problem and one method."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from grundy.campaign import store
from grundy.campaign.store import Quick, Record, RunId, RunLimits
from grundy.campaign.user_methods.revisions import text_digest
from grundy.errors import GrundyError, warn
from grundy.methods import METHODS
from grundy.result import problem_name
from grundy.system.files import PathLike

Key = tuple[str, str]  # instance and problem

_Code = tuple[str | None, str | None]  # the definition and the revision of a user's method

_PAPER_NAME = re.compile(r"(([A-Za-z]+)_[0-9]+_[0-9.]+)(_[0-9]+)?")


class Outcome(NamedTuple):
    """A result without its order, of which a campaign may have too many to hold."""

    num_colors: int
    upper_bound: int
    seconds: float
    seconds_to_best: float
    trace: list[tuple[float, int]]
    num_vertices: int
    num_edges: int
    seed: int
    iterations: int
    stop_reason: str
    bound_by: str | None


@dataclass
class Cell:
    """The runs of one method, with its settings, on one instance and one problem."""

    instance: str
    problem: str
    method: str
    kind: str  # the class of its instance
    starts_from_greedy: bool
    runs: list[Outcome] = field(default_factory=list)
    failed_seeds: list[int] = field(default_factory=list)
    quick: Quick | None = None

    @property
    def key(self) -> Key:
        return self.instance, self.problem

    @property
    def mean(self) -> float:
        return fmean(run.num_colors for run in self.runs)

    @property
    def max(self) -> int:
        return max(run.num_colors for run in self.runs)

    @property
    def upper_bound(self) -> int:
        return min(run.upper_bound for run in self.runs)

    def is_at_greedy(self, run: Outcome) -> bool:
        """Return whether a run has started from the greedy orders and found none better."""
        return bool(self.starts_from_greedy and self.quick and run.num_colors <= self.quick.greedy)

    @property
    def stays_at_greedy(self) -> bool:
        """Whether no run has improved on its start, and that is not proved to be optimal."""
        is_open = bool(self.runs) and self.max < self.upper_bound
        return is_open and all(map(self.is_at_greedy, self.runs))

    @property
    def bound_by(self) -> str | None:
        return min(self.runs, key=lambda run: run.upper_bound).bound_by


def by_method(
    cells: list[Cell], is_kept: Callable[[Cell], bool] = lambda _: True
) -> dict[str, list[Cell]]:
    """Return the cells by the name of their method, which includes the problem if both occur."""
    has_both, series = len({cell.problem for cell in cells}) > 1, defaultdict(list)
    for cell in filter(is_kept, cells):
        series[f"{cell.method} ({cell.problem})" if has_both else cell.method].append(cell)
    return series


def group_of(instance: str) -> str:
    """Return "rand_50_0.2" for "rand_50_0.2_01". Any other instance is a group of its own."""
    return match[1] if (match := _PAPER_NAME.fullmatch(instance)) else instance


def _class_of(instance: str) -> str:
    return match[2] if (match := _PAPER_NAME.fullmatch(instance)) else "other"


def natural(text: str) -> list[Any]:
    """Return a key by which "g9" sorts before "g10"."""
    parts = re.split(r"([0-9]{1,18})", text.casefold())
    return [[int(part) if index % 2 else part for index, part in enumerate(parts)], text]


def load_cells(folders: Sequence[PathLike]) -> list[Cell]:
    """Read the cells of campaigns. Runs with other settings, graphs or code get other cells."""
    outcomes: dict[tuple[RunId, RunLimits, str | None, _Code], Outcome | None] = {}
    versions, quick = set(), dict[str | None, Quick]()
    for folder in folders:
        if not Path(folder, "runs").is_dir():
            raise GrundyError(f"{folder}: not the folder of a campaign")
        for record in store.load(folder):
            key = record.id, record.limits, record.graph_hash, (record.definition, record.revision)
            outcomes[key] = outcomes.get(key) or _outcome(record)
            if record.quick:
                quick[record.graph_hash] = record.quick
            if record.result:
                versions.add(record.version)
    if len(versions) > 1:
        listed = ", ".join(sorted(versions))
        warn(f"the runs were made by different versions of grundy: {listed}", UserWarning)
    if not outcomes:
        raise GrundyError(f"{', '.join(map(str, folders))}: no run has ended yet")
    hashes = _sets((id.instance, digest) for id, _, digest, _ in outcomes if digest)
    limits_of = _sets((_variant(id), limits) for id, limits, *_ in outcomes)
    codes = _sets((id.method, code) for id, *_, code in outcomes)
    edited = {name for name, each in codes.items() if _were_edited(each)}
    made = {key[:3] for key, outcome in outcomes.items() if outcome}
    cells: dict[tuple[str, str, str], Cell] = {}
    for (id, limits, digest, code), outcome in outcomes.items():
        if not outcome and (id, limits, digest) in made:  # in another folder
            continue
        instance, method = id.instance, _variant(id)
        if digest and len(hashes[instance]) > 1:
            instance += f"@{digest[:8]}"
        if len(limits_of[method]) > 1:
            method += f" [{limits}]"
        if id.method in edited and any(code):
            method += f" ({text_digest(repr(code))[:8]})"
        names = instance, problem_name(id.connected), method
        starts_from_greedy = id.method in METHODS and id.method != "greedy"
        cell = cells.setdefault(names, Cell(*names, _class_of(instance), starts_from_greedy))
        cell.quick = cell.quick or quick.get(digest)
        if outcome:
            cell.runs.append(outcome)
        else:
            cell.failed_seeds.append(id.seed)
    return [cells[names] for names in sorted(cells, key=lambda names: [natural(n) for n in names])]


def _were_edited(codes: set[_Code]) -> bool:
    """Return whether runs differ in their definition or revision, as far as they state those."""
    return any(len(set(filter(None, stated))) > 1 for stated in zip(*codes, strict=True))


def _outcome(record: Record) -> Outcome | None:
    result = record.result
    return None if result is None else Outcome(*(getattr(result, name) for name in Outcome._fields))


def _variant(id: RunId) -> str:
    """Return the name of a method, with those parameters that are not at their defaults."""
    defaults = vars(METHODS[id.method].parameters()) if id.method in METHODS else {}
    changed = (pair for pair in id.parameters if pair not in defaults.items())
    return " ".join([id.method, *(f"{name}={value}" for name, value in changed)])


def _sets(pairs: Iterable[tuple[str, Any]]) -> dict[str, set[Any]]:
    sets = defaultdict(set)
    for key, value in pairs:
        sets[key].add(value)
    return sets
