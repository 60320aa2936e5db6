"""Save the results, witnesses and certificates of `solve`."""

import os
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

from grundy.cli.printing import note
from grundy.errors import GrundyError, counted
from grundy.plots import canvas
from grundy.result import Result
from grundy.solutions.certificate import Certificate, claim_of
from grundy.solver.interruption import on_interrupt
from grundy.system.files import open_output, plain_suffix, write_errors_named
from grundy.system.limits import check_number

if TYPE_CHECKING:
    from grundy.graph import Graph, Witness

_LIMIT_IF_INTERRUPTED = 10  # seconds of checking
_WITNESS_LIMIT = 10  # seconds


class Saver:
    """Writes results to a file, which appears at the end. An error keeps those before it.

    If the file cannot be written, the last result goes to standard output, unless it is there.
    """

    def __init__(self, path: str | None, is_printed: bool) -> None:
        self._path, self._is_printed, self._stack = path, is_printed, ExitStack()
        self._stream: Any = None
        self._count, self._last = 0, ""
        self._failure: GrundyError | None = None

    def add(self, result: Result) -> None:
        if self._path is None:
            return
        self._count, self._last = self._count + 1, result.to_json()
        try:
            with write_errors_named(self._path):
                self._stream = self._stream or self._stack.enter_context(open_output(self._path))
                self._stream.write(self._last.encode() + b"\n")
                if not self._path.endswith(".gz"):  # where it would spoil the compression
                    self._stream.flush()
        except GrundyError as error:
            self._failure = error
            raise

    def __enter__(self) -> "Saver":
        return self

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> None:
        try:
            if self._failure:
                self._stack.__exit__(kind, error, traceback)
            else:
                self._stack.close()
        except GrundyError as failure:
            self._failure = failure
        if self._failure:
            if not self._is_printed:
                print(self._last, flush=True)
            raise self._failure
        if self._count and not self._is_printed:
            note(f"saved {counted(self._count, 'result')} in {self._path}")


class Witnesses:
    """Writes the witness of each result, or of the first if the format holds only one graph.

    Under `--at-most`, only a graph that fails has a witness, and that has one color too many.
    """

    def __init__(self, path: str | None, limit: float | None) -> None:
        from grundy.io.formats import FORMATS
        from grundy.io.writing import output_format

        self._path, self._limit, self._found, self._results = path, limit, list["Witness"](), 0
        self._has_skipped = False
        if limit is not None:
            check_number("the witness limit", limit, 0)
            if path is None:
                raise GrundyError("--witness-limit needs --witness")
        if path is None:
            return
        is_picture = canvas.is_picture(path)
        self._holds_many = not is_picture and FORMATS[output_format(path, None)].holds_many
        if is_picture and plain_suffix(path)[1:] not in canvas.TIKZ_FORMATS:
            canvas.check_image_path(path)

    def add(self, graph: "Graph", result: Result, time_limit: float, interrupted: Event) -> None:
        """Find the witness of a result. A short or interrupted solve shortens the shrinking."""
        from grundy.api import witness

        if result.verdict in ("yes", "undecided"):
            self._has_skipped = True
            return
        self._results += 1
        if self._path is None or (self._found and not self._holds_many):
            return
        limit = self._limit
        if limit is None:
            limit = 0 if interrupted.is_set() else min(time_limit, _WITNESS_LIMIT)
        colors = None if result.at_most is None else result.at_most + 1
        with on_interrupt(interrupted.set):
            found = witness(
                graph,
                result,
                num_colors=colors,
                time_limit=limit,
                threads=result.threads,
                progress=True,
            )
        self._found.append(found)

    def close(self) -> None:
        from grundy.api import write
        from grundy.graph import describe_size, labeled
        from grundy.io.writing import write_graphs

        if self._path is None:
            return
        if not self._found:
            if self._has_skipped:
                note(f"no graph has failed, so no witness was saved in {self._path}")
            return
        first, count = self._found[0], len(self._found)
        minimal = sum(each.is_minimal for each in self._found)
        if count > 1:
            write_graphs(map(labeled, self._found), self._path, warns_once=True)
            saved, verdict = counted(count, "witness", "witnesses"), f"{minimal:,} proved minimal"
        else:
            write(first, self._path)
            owner = f" of {first.name}" if self._has_skipped or self._results > 1 else ""
            saved = f"a witness{owner} with {describe_size(first.num_vertices, first.num_edges)}"
            verdict = "proved minimal: no vertex can go, under any order"
            if not minimal:
                verdict = "not proved minimal: a longer --witness-limit may delete more"
        rest = "; for all the graphs, use a .g6 file" if count < self._results else ""
        note(f"saved {saved} in {self._path}; {verdict}{rest}")


class Certificates:
    """Writes the certificate of each result, one on a line, and the folder for a referee."""

    def __init__(
        self,
        path: str | None,
        folder: str | None,
        limit: float | None,
        others: Iterable[str | None],
    ) -> None:
        self._path, self._folder, self._limit = path, folder, limit
        self._places = [place for place in (path, folder) if place is not None]
        self._made: list[Certificate] = []
        if folder is not None:
            _check_referee_folder(folder, others)
        if limit is not None:
            check_number("the check limit", limit, 0)
            if not self._places:
                raise GrundyError("--check-limit needs --certificate or --for-referee")

    def check(self, graph: "Graph") -> None:
        """Refuse before the solve if the folder has the proof for another graph."""
        if self._folder is not None:
            from grundy.certificates.referee import check_same_graph
            from grundy.graph import adjacency_of

            check_same_graph(self._folder, adjacency_of(graph))

    def add(self, graph: "Graph", result: Result, interrupted: Event) -> None:
        """Make the certificate of a result. After an interruption, only a short proof is sought."""
        if not self._places:
            return
        from grundy.certificates.api import certify

        limit = self._limit
        if limit is None and interrupted.is_set():
            limit = _LIMIT_IF_INTERRUPTED
        with on_interrupt(interrupted.set):
            certificate = certify(
                graph, result, check_limit=limit, for_referee=self._folder, progress=True
            )
        self._made.append(certificate)

    def close(self) -> None:
        if not self._made:
            return
        if self._path is not None:
            with write_errors_named(self._path), open_output(self._path) as stream:
                stream.writelines(f"{each.to_json()}\n".encode() for each in self._made)
        saved = counted(len(self._made), "certificate")
        if len(self._made) == 1:
            saved = f"a certificate that {claim_of(self._made[0])}"
        seconds = sum(each.check_seconds or 0 for each in self._made)
        note(f"saved {saved} in {' and '.join(self._places)}; checking takes {_about(seconds)}")


def _check_referee_folder(folder: str, others: Iterable[str | None]) -> None:
    """Refuse a folder whose files would take the place of an input or of another output."""
    from grundy.certificates.referee import FILE_NAMES, check_folder

    check_folder(folder)
    places = [os.path.realpath(Path(folder, name)) for name in ("", *FILE_NAMES)]
    for other in filter(None, others):
        if os.path.realpath(other) in places:
            raise GrundyError(f"{other}: the folder for the referee would overwrite this")


def _about(seconds: float) -> str:
    if seconds < 1:
        return "under a second"
    return f"about {seconds:.0f} s" if seconds < 100 else f"about {seconds / 60:.0f} minutes"
