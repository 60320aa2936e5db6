"""Keep the state of a run in a folder, for a later run to go on from."""

import hashlib
import itertools
import json
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.nodes import Finding, Piece, Resumable
from grundy.errors import GrundyError, warn
from grundy.io.stored import check_format_version
from grundy.methods.protocol import NOTHING, Offer
from grundy.result import problem_name
from grundy.solver.incumbent import Incumbent
from grundy.system.files import (
    PathLike,
    atomic_output,
    check_writable,
    remove_drafts,
    write_errors_named,
)
from grundy.system.locks import NO_LOCKS, LockedError, file_lock, warn_of_no_locks

FORMAT_VERSION = 1
_FILE, _LOCK = "checkpoint.json", ".checkpoint.lock"
# A pause between saves is a tenth of the time so far, and at least ten times as long as a save.
_PAUSE_SHARE, _LEAST_PAUSE, _MOST_PAUSE = 1 / 10, 0.5, 30.0


@dataclass
class _KeptPiece:
    """A piece, and the work of its provers that the checkpoint saves."""

    piece: Piece
    name: str
    saved: dict[str, Any]
    work: dict[str, Resumable] = field(default_factory=dict)

    def keep(self, name: str, work: Resumable) -> None:
        if name in self.saved:
            work.load(self.saved[name])
        self.work[name] = work

    def document(self) -> dict[str, Any]:
        piece, work = self.piece, {}
        if piece.is_open:
            work = self.saved | {name: each.save() for name, each in self.work.copy().items()}
        return {
            "order": piece.order.tolist(),
            "plain_colors": piece.plain_value,
            "upper_bound": piece.bound,
            "bound_by": piece.argument,
            "work": work,
        }


@contextmanager
def open_checkpoint(folder: PathLike, graph: Adjacency, connected: bool) -> Iterator["Checkpoint"]:
    """Read the checkpoint in a folder, and keep other solves out of it until the block ends."""
    with ExitStack() as stack:
        with write_errors_named(folder):
            if Path(folder).is_file():
                raise GrundyError(f"{folder}: is a file, and a checkpoint needs a folder")
            Path(folder).mkdir(parents=True, exist_ok=True)
            _lock(folder, stack)
            check_writable(Path(folder, _FILE))
            remove_drafts(Path(folder, _FILE))
            checkpoint = Checkpoint(folder, graph, connected)
        yield checkpoint


def _lock(folder: PathLike, stack: ExitStack) -> None:
    """Lock the folder until the stack closes."""
    try:
        stack.enter_context(file_lock(Path(folder, _LOCK)).acquire(blocking=False))
    except LockedError:
        remedy = "wait for it to end, or use another folder"
        raise GrundyError(f"{folder}: another solve is using this checkpoint; {remedy}") from None
    except NO_LOCKS as error:
        check_writable(Path(folder, _FILE))
        warn_of_no_locks(folder, error)
    else:
        stack.callback(_remove_lock_file, Path(folder, _LOCK))


def _remove_lock_file(path: Path) -> None:
    with suppress(OSError):  # on Windows, filelock itself removes it
        path.unlink()


class Checkpoint:
    """What a folder holds of earlier runs, and the means to save this one there."""

    def __init__(self, folder: PathLike, graph: Adjacency, connected: bool) -> None:
        self._path = Path(folder, _FILE)
        self._subject = {"graph": _digest(graph), "connected": connected}
        saved = self._read()
        self.offer = NOTHING  # the order and the bound to go on from
        self._saved_pieces: dict[str, Any] = {}
        if saved:
            self._check_subject(saved, folder)
            order = np.array(saved["order"], np.uint32)
            self.offer = Offer(order, saved["upper_bound"], saved["bound_by"])
            self._saved_pieces = saved["pieces"]
        self._kept: dict[Piece, _KeptPiece] = {}
        self._opened = time.monotonic()
        self._due, self._has_warned = self._opened + _LEAST_PAUSE, False

    def _read(self) -> dict[str, Any] | None:
        if not self._path.exists():
            return None
        try:
            document = json.loads(self._path.read_bytes())
        except (ValueError, RecursionError):
            document = None
        if isinstance(document, dict) and isinstance(document.get("format_version"), int):
            try:
                check_format_version(document, FORMAT_VERSION)
            except GrundyError as error:
                raise GrundyError(f"{self._path}: {error}") from None
            if document.pop("checksum", None) == _checksum(json.dumps(document)):
                return document
        remark = f"is damaged, so the run starts afresh; it is now {self._set_aside().name}"
        warn(f"{self._path}: {remark}", UserWarning)
        return None

    def _set_aside(self) -> Path:
        names = (self._path.with_name(f"unused-{number}.json") for number in itertools.count(1))
        return self._path.replace(next(name for name in names if not name.exists()))

    def _check_subject(self, saved: dict[str, Any], folder: PathLike) -> None:
        if saved["graph"] != self._subject["graph"]:
            other = "another graph"
        elif saved["connected"] != self._subject["connected"]:
            other = f"the {problem_name(saved['connected'])} problem"
        else:
            return
        raise GrundyError(f"{folder}: has a checkpoint of {other}; use another folder")

    def restore(self, piece: Piece) -> bool:
        """Save a piece from now on, and return whether it has just taken up earlier work."""
        if piece in self._kept:
            return False
        name = f"{problem_name(piece.connected)} {_digest(piece.graph)}"
        saved = self._saved_pieces.get(name)
        if saved:
            order, bound = np.array(saved["order"], np.uint32), saved["upper_bound"]
            piece.accept(Finding(order, bound, saved["plain_colors"]), saved["bound_by"])
            if piece.bound == bound:
                piece.argument = saved["bound_by"]
        kept = self._kept[piece] = _KeptPiece(piece, name, saved["work"] if saved else {})
        piece.keep = kept.keep
        return bool(saved)

    def save_if_due(self, best: Incumbent) -> None:
        if (started := time.monotonic()) >= self._due and best.takes_bounds:
            self.save(best)
            now = time.monotonic()
            pause = max(_PAUSE_SHARE * (now - self._opened), (now - started) / _PAUSE_SHARE)
            self._due = now + min(max(pause, _LEAST_PAUSE), _MOST_PAUSE)

    def save(self, best: Incumbent) -> None:
        """Write the checkpoint.

        If that fails, warn and go on, since the answer is still worth having.
        """
        try:
            if not best.takes_bounds and self._path.exists():  # the failure may be a false bound
                with write_errors_named(self._path):
                    self._set_aside()
            text = json.dumps(self._document(best))
            with atomic_output(self._path) as stream:
                stream.write(f'{text[:-1]}, "checksum": "{_checksum(text)}"}}\n'.encode())
        except GrundyError as error:
            if not self._has_warned:
                self._has_warned = True
                warn(f"{error}; the run goes on, and will try again", UserWarning)

    def _document(self, best: Incumbent) -> dict[str, Any]:
        pieces = {}
        if best.takes_bounds:
            # Of pieces that are the same graph, the one with the least gap comes last and stays.
            ranked = sorted(self._kept.copy().values(), key=lambda k: k.piece.value - k.piece.bound)
            pieces = self._saved_pieces | {kept.name: kept.document() for kept in ranked}
        with best.lock:
            order, bound, argument = best.order, best.bound, best.argument
        return {
            "format_version": FORMAT_VERSION,
            **self._subject,
            "order": order.tolist(),
            "upper_bound": bound,
            "bound_by": argument,
            "pieces": pieces,
        }


def _digest(graph: Adjacency) -> str:
    digest = hashlib.sha256(graph.size.to_bytes(4, "little"))
    for array in graph:
        digest.update(array.astype("<u4").tobytes())
    return digest.hexdigest()


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
