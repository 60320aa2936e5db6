"""Let several commands share a folder, without mixed settings and without a run made twice.

Under `.claims/`, each command states its settings and holds a lock for as long as it lives, so what
a killed one leaves behind counts for nothing. A file that names its owner reserves a run.
"""

import json
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from grundy.campaign.jobs import Job, Terms, check_agreement
from grundy.campaign.store import RunId, RunLimits
from grundy.system.files import PathLike, write_errors_named
from grundy.system.locks import NO_LOCKS, LockedError, file_lock, warn_of_no_locks


class Reservations:
    def __init__(self, folder: PathLike, has_locks: bool) -> None:
        self._folder, self._has_locks = Path(folder, ".claims"), has_locks
        self._own, self._lock = secrets.token_hex(8), file_lock(self._folder / "folder.lock")

    def take(self, run: RunId) -> bool:
        """Reserve a run and return True, unless a living command has reserved it."""
        if not self._has_locks:
            return True
        path = self._folder / f"{run.file_name}.run"
        with write_errors_named(self._folder), self._lock:
            with suppress(FileNotFoundError):
                if self._is_alive(path.read_text(errors="replace")):
                    return False
            path.write_text(self._own)
        return True

    def release(self, run: RunId) -> None:
        with suppress(OSError):
            (self._folder / f"{run.file_name}.run").unlink()

    def _is_alive(self, owner: str) -> bool:
        if not (owner.isalnum() and (self._folder / f"{owner}.plan").exists()):
            return False
        try:
            with file_lock(self._folder / f"{owner}.lock").acquire(blocking=False):
                pass
        except LockedError:
            return True
        self._forget(owner)
        return False

    def _forget(self, owner: str) -> None:
        for suffix in ("plan", "lock"):
            with suppress(OSError):
                (self._folder / f"{owner}.{suffix}").unlink()

    def _enter(self, jobs: list[Job], stack: ExitStack) -> None:
        """Refuse if a living command has other settings for the same runs, or else state ours."""
        self._folder.mkdir(exist_ok=True)
        own = {job.id._replace(seed=0): job.terms[1:] for job in jobs}
        with self._lock:
            for path in self._folder.glob("*.plan"):
                if self._is_alive(path.stem):
                    where = f"{self._folder.parent}, where another command is running"
                    check_agreement(jobs, _stated(path), where)
            stack.callback(self._forget, self._own)
            stack.enter_context(file_lock(self._folder / f"{self._own}.lock"))
            (self._folder / f"{self._own}.plan").write_text(json.dumps(list(own.items())))


def _stated(path: Path) -> Iterator[Terms]:
    with suppress(FileNotFoundError):  # it has just ended
        for fields, (limits, *others) in json.loads(path.read_text()):
            run = RunId(*fields)
            parameters = tuple((name, value) for name, value in run.parameters)
            yield Terms(run._replace(parameters=parameters), RunLimits(*limits), *others)


@contextmanager
def reservations_in(folder: PathLike, jobs: list[Job]) -> Iterator[Reservations]:
    with ExitStack() as stack:
        reservations = Reservations(folder, has_locks=True)
        try:
            reservations._enter(jobs, stack)
        except NO_LOCKS as error:
            warn_of_no_locks(folder, error)
            reservations = Reservations(folder, has_locks=False)
        yield reservations
