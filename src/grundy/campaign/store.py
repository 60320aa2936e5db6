"""Store a campaign as a folder with one JSON file for each run, written whole or not at all."""

import hashlib
import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from grundy.campaign.consistency import contradictions
from grundy.errors import GrundyError, warn
from grundy.io.json_text import parse_json
from grundy.io.stored import check_format_version, converted
from grundy.result import FORMAT_VERSION, Result, from_document, to_document
from grundy.solver.settings import Settings
from grundy.system.files import PathLike, atomic_output, check_writable, write_errors_named


class RunLimits(NamedTuple):
    time_limit: float | None
    iterations: int | None
    threads: int

    def __str__(self) -> str:
        parts = []
        if self.time_limit is not None:
            parts.append(f"{self.time_limit:g} s")
        if self.iterations is not None:
            parts.append(f"{self.iterations} iterations")
        return ", ".join([*parts, f"threads={self.threads}"])


class RunId(NamedTuple):
    """The name of a run. `parameters` has all those of the method, as sorted pairs."""

    instance: str
    connected: bool
    method: str
    parameters: tuple[tuple[str, Any], ...]
    seed: int

    @property
    def file_name(self) -> str:
        digest = hashlib.sha256(json.dumps(self).encode()).hexdigest()[:16]
        readable = re.sub(r"[^A-Za-z0-9.]+", "_", self.instance)[:60].lstrip(".")
        method = re.sub(r"[^A-Za-z0-9.-]+", "_", self.method)[:60]
        return f"{readable}-{method}-{digest}.json"


def identify(instance: str, settings: Settings) -> tuple[RunId, RunLimits]:
    parameters = tuple(sorted(vars(settings.parameters).items()))
    time_limit = None if math.isinf(settings.time_limit) else settings.time_limit
    return (
        RunId(instance, settings.connected, settings.method, parameters, settings.seed),
        RunLimits(time_limit, settings.iterations, settings.threads),
    )


class Quick(NamedTuple):
    """The least quick bound of a graph over all orders, and its best greedy value."""

    quick_bound: int
    greedy: int


@dataclass(frozen=True)
class Record:
    """A run that has ended: with a result, or with an error."""

    id: RunId
    limits: RunLimits
    graph_hash: str | None  # None if the graph could not be read
    version: str
    result: Result | None = None
    error: str | None = None
    quick: Quick | None = None
    definition: str | None = None  # of a user's method
    revision: str | None = None  # of its code


def prepare(folder: PathLike) -> None:
    with write_errors_named(folder):
        Path(folder, "runs").mkdir(parents=True, exist_ok=True)
    check_writable(Path(folder, "runs", "run.json"))


def save(folder: PathLike, record: Record) -> None:
    document = {
        "format_version": FORMAT_VERSION,
        "software_version": record.version,
        **record.id._asdict(),
        "parameters": dict(record.id.parameters),
        **record.limits._asdict(),
        "graph_hash": record.graph_hash,
        **(record.quick._asdict() if record.quick else {}),
        **({"definition": record.definition} if record.definition else {}),
        **({"revision": record.revision} if record.revision else {}),
        "error": record.error,
        "result": record.result and to_document(record.result),
    }
    with atomic_output(Path(folder, "runs", record.id.file_name)) as stream:
        stream.write(json.dumps(document).encode() + b"\n")


def load(folder: PathLike) -> Iterator[Record]:
    """Yield the stored runs. A damaged file counts as a run that was never made."""
    for path in sorted(Path(folder, "runs").glob("[!.]*.json")):
        document = None
        try:
            document = parse_json(path.read_bytes())
            yield _from_document(document)
        except (GrundyError, OSError) as error:
            version = document.get("format_version") if isinstance(document, dict) else None
            if isinstance(version, int) and version > FORMAT_VERSION:
                raise GrundyError(f"{path}: {error}") from None
            warn(f"{path}: passed over, since it is damaged: {error}", UserWarning)


def has_result(folder: PathLike, run: RunId) -> bool:
    try:
        record = _from_document(parse_json(Path(folder, "runs", run.file_name).read_bytes()))
    except (GrundyError, OSError):
        return False
    return record.id == run and record.result is not None


@dataclass
class _Stored:
    """The fields of a stored run. Those with a default are missing in some releases."""

    software_version: str
    instance: str
    connected: bool
    method: str
    parameters: dict[str, bool | int | float | str | None]
    seed: int
    time_limit: float | None
    iterations: int | None
    threads: int
    graph_hash: str | None
    error: str | None
    result: dict[str, Any] | None
    quick_bound: int | None = None
    greedy: int | None = None
    definition: str | None = None
    revision: str | None = None


def _from_document(document: Any) -> Record:
    check_format_version(document, FORMAT_VERSION)
    run = converted(document, _Stored)
    parameters, quick = tuple(sorted(run.parameters.items())), None
    if run.quick_bound is not None and run.greedy is not None:
        quick = Quick(run.quick_bound, run.greedy)
    record = Record(
        id=RunId(run.instance, run.connected, run.method, parameters, run.seed),
        limits=RunLimits(run.time_limit, run.iterations, run.threads),
        graph_hash=run.graph_hash,
        version=run.software_version,
        result=None if run.result is None else from_document(run.result),
        error=run.error,
        quick=quick,
        definition=run.definition,
        revision=run.revision,
    )
    for fault in _contradictions(record, run.result):
        raise GrundyError(fault)
    return record


def _contradictions(record: Record, stored: dict[str, Any] | None) -> Iterator[str]:
    if (record.result is None) == (record.error is None):
        yield "it must have either a result or an error"
    if stored and (result := record.result):
        yield from contradictions(result)
        if stored.get("optimal", result.optimal) != result.optimal:
            yield '"optimal" disagrees with the upper bound'
        for name in ("connected", "method", "seed"):
            if getattr(result, name) != getattr(record.id, name):
                yield f'the run and its result disagree on "{name}"'
