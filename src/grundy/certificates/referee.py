"""Write a folder with all that a referee needs: the graph, its certificate and the checker."""

import json
import os
from collections.abc import Hashable, Iterator, Sequence
from importlib.resources import files
from pathlib import Path

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.errors import GrundyError, excerpt
from grundy.graph import adjacency_of
from grundy.graph.reading import read
from grundy.io.labeled import LabeledGraph
from grundy.io.writing import write_graphs
from grundy.solutions.certificate import Certificate, claim_of
from grundy.system.files import PathLike, check_writable, open_output, write_errors_named

FILE_NAMES = "README.txt", "graph.col", "certificate.json", "checker.py"
_TITLE = "A proof about first-fit coloring, written by grundy\n"
_INSTRUCTIONS = """
For the graph in graph.col, certificate.json proves that {claim}.
To check that, run this in the present folder, with Python 3.10 or later and nothing else:

    python checker.py graph.col certificate.json

It prints what is proved and exits with 0, or names the step that fails and exits with 1.
The docstrings in checker.py define the terms and state the lemma of each rule.

"""


def checker_source() -> bytes:
    return files("grundy").joinpath("checker.py").read_bytes()


def check_folder(folder: PathLike) -> None:
    """Refuse a folder that cannot be written, or in which a file of the user's would be lost."""
    if not isinstance(folder, str | os.PathLike) or folder in ("", "-"):
        raise GrundyError(f"{excerpt(folder)} is not the name of a folder")
    readme = Path(folder, FILE_NAMES[0])
    with write_errors_named(folder):
        if not Path(folder).is_dir():
            if Path(folder).exists():
                raise GrundyError(f"{folder}: this is a file, not a folder")
            check_writable(folder)
            return
        is_ours = readme.is_file() and readme.read_bytes().startswith(_TITLE.encode())
    for name in FILE_NAMES:
        path = Path(folder, name)
        check_writable(path)
        if path.exists() and not is_ours:
            raise GrundyError(f"{path}: this file would be overwritten; choose another folder")


def check_same_graph(folder: PathLike, graph: Adjacency) -> None:
    """Refuse a folder that holds the proof for another graph."""
    path = Path(folder, FILE_NAMES[1])
    if path.exists() and not all(map(np.array_equal, adjacency_of(read(path)), graph)):
        raise GrundyError(f"{folder}: it has the proof for another graph; choose another folder")


def write_folder(
    folder: PathLike, graph: Adjacency, labels: Sequence[Hashable], certificate: Certificate
) -> None:
    """Write the four files. The certificate must name the vertices 1 to n."""
    readme, graph_file, certificate_file, checker_file = (Path(folder, n) for n in FILE_NAMES)
    with write_errors_named(folder):
        Path(folder).mkdir(exist_ok=True)
    with open_output(readme) as stream:
        lines = _readme_lines(labels, certificate)
        stream.writelines(line.encode(errors="backslashreplace") for line in lines)
    write_graphs([LabeledGraph("graph", range(1, graph.size + 1), graph)], graph_file)
    with open_output(certificate_file) as stream:
        stream.write(f"{certificate.to_json()}\n".encode())
    with open_output(checker_file) as stream:
        stream.write(checker_source())


def _readme_lines(labels: Sequence[Hashable], certificate: Certificate) -> Iterator[str]:
    yield _TITLE
    yield _INSTRUCTIONS.format(claim=claim_of(certificate))
    if list(labels) == list(range(1, len(labels) + 1)):
        yield "The vertices have the same numbers as in the original graph.\n"
        return
    yield "Each line below has the number of a vertex, and its label in the original graph.\n\n"
    for number, label in enumerate(labels, 1):
        yield f"{number}\t{json.dumps(label, ensure_ascii=False)}\n"
