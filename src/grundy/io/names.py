"""What the name of a file says: what its graphs are called, and perhaps their format."""

from pathlib import PurePath

from grundy.io.formats import FORMATS
from grundy.system.files import COMPRESSIONS

_FORMAT_OF = {suffix: name for name in FORMATS for suffix in FORMATS[name].extensions.split()}
_ARCHIVES = ".zip", ".tar", ".tgz", ".tbz2", ".txz"


def split_name(path: object) -> tuple[str, str | None]:
    """The graph's name and the extension's format: "a.1.col.gz" is "a.1", DIMACS."""
    file = PurePath(str(path))
    if file.suffix.lower() in COMPRESSIONS:
        file = PurePath(file.stem)
    if file.suffix.lower() in _ARCHIVES:
        file = PurePath(file.stem)
    suggested = _FORMAT_OF.get(file.suffix.lower())
    if suggested == "dimacs-binary" and split_name(file.stem)[1] == "dimacs":
        file = PurePath(file.stem)
    name = file.stem if suggested else file.name
    return name.encode(errors="replace").decode(), suggested


def is_archive_name(path: PurePath) -> bool:
    return any(suffix.lower() in _ARCHIVES for suffix in path.suffixes[-2:])


def nth_name(name: str, index: int) -> str:
    """What graph number `index` of a file is called: "a", "a#2", "a#3", ..."""
    return f"{name}#{index + 1}" if index else name
