"""The names and extensions of the formats. No kernel is imported, so that `--help` stays quick."""

from pathlib import PurePath

from grundy.files import COMPRESSIONS

EXTENSIONS = {
    "dimacs": (".col", ".clq", ".mis", ".dimacs"),
    "dimacs-binary": (".b",),
    "pace": (".gr",),
    "mtx": (".mtx", ".mm"),
    "metis": (".graph", ".metis", ".chaco"),
    "graph6": (".g6", ".graph6", ".d6"),
    "sparse6": (".s6", ".sparse6"),
    "graphml": (".graphml", ".xml"),
    "gml": (".gml",),
    "pajek": (".net", ".paj", ".pajek"),
    "lst": (".lst",),
    "adjlist": (".adjlist",),
    "edgelist": (".edgelist", ".edges", ".el", ".konect", ".txt"),
    "csv": (".csv",),
    "tsv": (".tsv",),
}
_FORMAT_OF = {suffix: name for name, suffixes in EXTENSIONS.items() for suffix in suffixes}


def split_name(path: object) -> tuple[str, str | None]:
    """The graph's name and the extension's format: "a.1.col.gz" is "a.1", DIMACS."""
    file = PurePath(str(path))
    if file.suffix.lower() in COMPRESSIONS:
        file = PurePath(file.stem)
    suggested = _FORMAT_OF.get(file.suffix.lower())
    if suggested == "dimacs-binary" and PurePath(file.stem).suffix.lower() in EXTENSIONS["dimacs"]:
        file = PurePath(file.stem)
    name = file.stem if suggested else file.name
    return name.encode(errors="replace").decode(), suggested


def nth_name(name: str, index: int) -> str:
    """What graph number `index` of a file is called: "a", "a#2", "a#3", ..."""
    return f"{name}#{index + 1}" if index else name
