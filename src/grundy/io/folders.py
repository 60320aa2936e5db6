"""Tell graph files from the other files that lie beside them."""

import logging
from pathlib import Path

from grundy.errors import GrundyError, held_warnings
from grundy.io.files import open_content
from grundy.io.names import split_name
from grundy.io.parts import has_general_extension, is_document
from grundy.io.sources.choices import a_few
from grundy.io.sources.opening import open_source
from grundy.io.sources.origin import Hints
from grundy.io.tables.headers import names_ends
from grundy.io.tables.rule import trimmed


def graph_files(folder: Path, hints: Hints) -> list[Path]:
    """Return the files of a folder that are surely graphs, or if none is, all but documents.

    With a format among the hints, the user has said that the files are graphs.
    """
    files = sorted(f for f in folder.iterdir() if f.is_file() and not f.name.startswith("."))
    kept = [file for file in files if has_graph_extension(file) or not is_document(file.name)]
    if hints.format is None and not hints.describe_a_table:
        kept = list(filter(is_surely_a_graph, kept)) or kept
    if others := [file.name for file in sorted(set(files) - set(kept))]:
        remark = "%s: left out %s, which may be no graph; name a file to run it"
        logging.getLogger("grundy").warning(remark, folder, a_few(others))
    return kept


def has_graph_extension(path: Path) -> bool:
    """Return whether a file has an extension that only graph files have."""
    return split_name(path)[1] is not None and not has_general_extension(path.name)


def is_surely_a_graph(path: Path) -> bool:
    """Return whether a file has a graph's extension or syntax, named ends, or rows of numbers."""
    if has_graph_extension(path):
        return True
    try:
        with held_warnings(), open_source(path, Hints()) as source:
            if source.head.startswith(b'{"format_version"'):  # results, perhaps millions
                return False
            content = open_content(source, split_name(path)[1])
            if content.table is None:
                return content.is_evident and next(content.read(), None) is not None
            table = trimmed(content.table())
    except GrundyError:
        return False
    if not len(table) or table.width < 2:
        return False
    first_row = table.row(0)
    return names_ends(table) or bool(len(first_row) > 1 and (first_row[:2] >= 0).all())
