"""Refuse an output that cannot be written, or that would take the place of something else."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from grundy.errors import GrundyError
from grundy.system.files import check_writable, open_descriptor

Files = Mapping[str, str | None]  # the paths that were given, by what they are for


def check_outputs(
    outputs: Files, inputs: Files, graphs: tuple[str, ...] = (), graph_files: Sequence[str] = ()
) -> None:
    """Check all outputs of a command before it starts to work.

    An input may be a folder that is ours alone. Only the outputs named in `graphs` are graphs, and
    only they may replace one.
    """
    named = [*(("graph file", path) for path in graph_files), *inputs.items()]
    taken = [(noun, path) for noun, path in named if path is not None and path != "-"]
    for noun, path in outputs.items():
        if path is None or path == "-":
            continue
        for other_noun, other in taken:
            if _overlaps(path, other):
                cause = f"the {other_noun} would be overwritten; the {noun} needs a file of its own"
                raise GrundyError(f"{path}: {cause}")
        check_writable(path)
        if noun not in graphs and _is_graph_file(Path(path)):
            raise GrundyError(f"{path}: this is a graph file, and the {noun} is no graph")
        taken.append((noun, path))


def _overlaps(output: str, other: str) -> bool:
    """Return whether two paths are one file, or one lies within the other, as in an archive."""
    if "\0" in output + other or Path(output).is_char_device() or Path(output).is_fifo():
        return False
    first, second = (Path(os.path.realpath(path)) for path in (output, other))
    if first.is_relative_to(second) or second.is_relative_to(first):
        return not first.is_dir() or first == second
    return first.is_file() and second.is_file() and first.samefile(second)


def _is_graph_file(path: Path) -> bool:
    from grundy.io.folders import has_graph_extension, is_surely_a_graph

    if path.is_file() and open_descriptor(path) is None:
        return is_surely_a_graph(path)
    return has_graph_extension(path)
