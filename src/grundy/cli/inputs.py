"""Turn the arguments of a command into graphs: files, folders, patterns and standard input."""

import glob
import itertools
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grundy.cli.options import InputOptions
from grundy.errors import GrundyError

if TYPE_CHECKING:
    from grundy.graph import Graph


def graph_paths(arguments: Sequence[str], reading: InputOptions) -> list[str]:
    """Return the files that the arguments name, each once. Folders and patterns are as in bench."""
    if not arguments:
        raise GrundyError("name a graph file, a folder or a pattern, or - for standard input")
    paths = []
    for argument in arguments:
        is_inside = any(map(os.path.isfile, Path(argument).parents))
        is_pattern = not os.path.lexists(argument) and glob.glob(argument, recursive=True)  # noqa: PTH207
        if os.path.isdir(argument) or is_inside or is_pattern:  # noqa: PTH112
            paths += _expanded(argument, reading)
        else:
            paths.append(argument)
    firsts: dict[str, str] = {}
    for path in paths:
        firsts.setdefault(os.path.abspath(path), path)  # noqa: PTH100
    return list(firsts.values())


def _expanded(argument: str, reading: InputOptions) -> list[str]:
    from grundy.campaign.plan import expand
    from grundy.io.sources.origin import make_hints

    return list(map(str, expand(argument, make_hints(**vars(reading)))))


def read_graphs(paths: Sequence[str], reading: InputOptions) -> Iterator["Graph"]:
    """Yield the graphs of the files. Those of files with the same name are named by their paths."""
    from grundy.graph.reading import read_all

    if len(paths) == 1:
        yield from read_all(paths[0], **vars(reading))
        return
    from grundy.campaign.archived import archive_of, forget_archives, graphs_at
    from grundy.campaign.plan import instance_names
    from grundy.graph import renamed
    from grundy.io.names import nth_name, split_name
    from grundy.io.sources.origin import make_hints

    names = instance_names(Path(path).absolute() for path in paths)
    try:
        for path in paths:
            name = names[Path(path).absolute()]
            if archive_of(Path(path)) in Path(path).parents:
                graphs = graphs_at(Path(path), make_hints(**vars(reading)))
            else:
                graphs = read_all(path, **vars(reading))
            for index, graph in enumerate(graphs):
                yield (
                    graph if name == split_name(path)[0] else renamed(graph, nth_name(name, index))
                )
    finally:
        forget_archives()


def with_solutions(
    paths: Sequence[str], reading: InputOptions, solutions: str | None
) -> Iterator[tuple["Graph", dict[str, Any] | None]]:
    """Yield each graph with the next solution in a file, if one is given."""
    from grundy.solutions.solution_files import read_solutions

    graphs = read_graphs(paths, reading)
    if solutions is None:
        yield from ((graph, None) for graph in graphs)
        return
    if solutions == "-" and "-" in paths:
        raise GrundyError("only one of the graph and the solution can come from standard input")
    for graph, solution in itertools.zip_longest(graphs, read_solutions(solutions)):
        if graph is None or solution is None:
            amount = "more" if graph is None else "fewer"
            holder = paths[0] if len(paths) == 1 else "the input"
            raise GrundyError(f"{solutions}: has {amount} solutions than {holder} has graphs")
        yield graph, solution
