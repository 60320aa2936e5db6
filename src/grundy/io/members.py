"""Which files of an archive hold its graphs."""

import re

from grundy.errors import excerpt
from grundy.io.names import split_name
from grundy.io.sources.archives import Archive, Member

_DOCUMENT = re.compile(
    r"(?i)(readme|licen[cs]e|copying|citation|meta\.|ent\.).*|.*\.(html?|md|pdf|bib|png|jpe?g|svg)"
)
_OTHER_PACKAGES = {
    "mimetype": "an OpenDocument file: save it as .xlsx or CSV",
    "xl/workbook.bin": "a binary Excel workbook: save it as .xlsx or CSV",
    "[Content_Types].xml": "an Office document, but no workbook",
    "indptr.npy": "a SciPy matrix: load it in Python, or write it with scipy.io.mmwrite",
}


def graph_members(archive: Archive) -> list[Member]:
    """The likeliest files. Documents, and the companions of a graph, go without a word."""
    for path, what in _OTHER_PACKAGES.items():
        if any(str(member.path) == path for member in archive.members):
            raise archive.source.error(f"this is {what}")
    files = [member for member in archive.members if not _DOCUMENT.fullmatch(member.path.name)]
    if not files:
        raise archive.source.error("this archive holds no graph file")
    best = max(map(_likelihood, files))
    likely = {member.path for member in files if _likelihood(member) == best}
    # SuiteSparse has name/name.mtx, and beside it vectors such as name_b.mtx.
    main = {path for path in likely if path.suffix == ".mtx" and path.stem == path.parent.name}
    folders, stems = {path.parent for path in main}, {path.with_suffix("") for path in likely}
    rest = [
        member
        for member in files
        if member.path in main
        or member.path.parent not in folders
        or not member.path.name.startswith(f"{member.path.parent.name}_")
    ]
    unread = [
        str(member.path)
        for member in rest
        if member.path not in likely and member.path.with_suffix("") not in stems
    ]
    if unread:
        archive.source.origin.warn(None, f"passed over {excerpt(', '.join(unread), 100)}")
    return [member for member in rest if member.path in likely]


def _likelihood(member: Member) -> int:
    """2 for an extension that only graphs have or a KONECT file, 1 for another that is known."""
    name = member.path.name
    if split_name(name)[1] is None:
        return 2 if name.startswith("out.") else 0
    return 1 if re.search(r"(?i)\.(txt|json|xml|mat)(\.\w+)?$", name) else 2
