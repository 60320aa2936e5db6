"""Read from a file's name what its graphs are called, and perhaps their format."""

from pathlib import PurePath

from grundy.io.formats import FORMATS
from grundy.system.files import COMPRESSIONS

_FORMAT_OF = {suffix: name for name in FORMATS for suffix in FORMATS[name].extensions.split()}
_ARCHIVES = ".zip", ".tar", ".tgz", ".tbz2", ".txz"


def split_name(path: object) -> tuple[str, str | None]:
    """Return a file's graph name and format: "a.1.col.gz" gives "a.1" and "dimacs"."""
    file = PurePath(str(path))
    if file.suffix.lower() in COMPRESSIONS:
        file = PurePath(file.stem)
    if file.suffix.lower() in (*_ARCHIVES, ".npz"):
        file = PurePath(file.stem)
    suggested = _FORMAT_OF.get(file.suffix.lower())
    if suggested == "dimacs-binary" and split_name(file.stem)[1] == "dimacs":
        file = PurePath(file.stem)
    name = file.stem if suggested else file.name
    return name.encode(errors="replace").decode(), suggested


def is_archive_name(path: PurePath) -> bool:
    return any(suffix.lower() in _ARCHIVES for suffix in path.suffixes[-2:])


def nth_name(name: str, index: int) -> str:
    """Return the name of graph number `index` of a file: "a", "a#2", "a#3" and so on."""
    return f"{name}#{index + 1}" if index else name
