"""Read edges as people type them: "a -- b", "a -> b" or "1-2", also in chains."""

import itertools
import re
from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text
from grundy.io.tables.cells import COMMENT_MARKS

_ARROW = re.compile(r"<?[-=]{1,4}>|<-{1,4}(?![0-9])|-{2,3}|[←→↔⟶⟷—]|(?<=\s)[-–](?=\s)")
_DASH = re.compile(r"(?<=\w)[-–](?=\w)")
_QUOTED = re.compile(r'"[^"]*"|\([^()]*,[^()]*\)')
_WEIGHT = re.compile(r"(?::\s?|\s)\(?-?[0-9.]+\)?$")
_ATTRIBUTES = re.compile(r"\s\[[^\[\]]*\]|\s[#%].*")
_SAMPLE, _SAMPLE_BYTES = 50, 8192


def _chains(line: str, is_forced: bool = False) -> list[list[str]] | None:
    """Return the labels along each chain of edges in a line, or None if it has anything else."""
    # Quoted names are set aside, since they may hold arrows and commas.
    kept = _QUOTED.findall(line)
    line = _ATTRIBUTES.sub("", _QUOTED.sub("\0", line)).strip(" \t[]{}")
    arrow = _ARROW if _ARROW.search(line) else _DASH
    items = [item.strip() for item in re.split("[,;]", line) if item.strip()]
    words = line.replace(",", " ").replace(";", " ").split()
    if all(all(arrow.split(word)) and arrow.search(word) for word in words):
        items = words
    elif not is_forced and (arrow is _DASH or any(map(_is_in_a_name, items))):
        return None
    chains = [[label.strip() for label in arrow.split(item)] for item in items]
    if not all(
        len(chain) > 1 and all(chain) and "\t" not in "".join(chain[:-1]) for chain in chains
    ):
        return None
    names = iter(kept)
    return [[re.sub("\0", lambda _: next(names), label) for label in chain] for chain in chains]


def _is_in_a_name(item: str) -> bool:
    """Return whether an arrow is part of a label, as in "x a->b", where a blank parts the ends."""
    is_spaced = re.search(rf"\s(?:{_ARROW.pattern})|(?:{_ARROW.pattern})\s", item)
    return not is_spaced and " " in _WEIGHT.sub("", item).rstrip()


def _content_lines(lines: list[str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines, 1):
        if line.strip(" \t[]{}") and not line.lstrip().startswith(COMMENT_MARKS):
            yield number, line


def matches(text: Text) -> bool:
    """Return whether most lines have arrows. Two labels such as "1-2 2-3" count as one edge."""
    head = text.data[:_SAMPLE_BYTES].decode(errors="replace").split("\n")
    is_cut = len(text.data) > _SAMPLE_BYTES and len(head) > 1
    lines = [line for _, line in _content_lines(head[:-1] if is_cut else head)][:_SAMPLE]
    if any(line.endswith("}") and ("{'" in line or "{}" in line) for line in lines):  # NetworkX
        return False
    parsed = [_chains(line) for line in lines]
    found = [chains for chains in parsed if chains]
    others = [line for line, chains in zip(lines, parsed, strict=True) if not chains]
    has_spaced_arrow = re.search(r"\s[-<=]+>?\s", "".join(lines))
    is_paired = all(len(chains) == 2 for chains in found) and not has_spaced_arrow
    is_date = any(re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", line.strip()) for line in lines)
    below_title = others if parsed and parsed[0] else others[1:]
    pairs = [line for line in below_title if re.search(r"\S[\s,;|]+\S", line)]
    return len(found) > max(len(pairs), len(others) // 2) and not is_paired and not is_date


def read(text: Text) -> Iterator[RawGraph]:
    chains: list[list[str]] = []
    titles: list[tuple[int, str]] = []
    for number, line in _content_lines(text.decoded().split("\n")):
        if found := _chains(line, is_forced=text.hints.format == "arrows"):
            chains += found
        elif not chains and not _ARROW.search(line):
            titles.append((number, line))
        elif re.fullmatch(r'\w+|"[^"]*"', line.strip(" \t,;")):
            chains.append([line.strip(" \t,;")])
        else:
            raise text.error(number, f'expected edges such as "a -- b", not {excerpt(line)}')
    starts = {label for chain in chains for label in chain[:-1]}
    has_spaces = any(" " in _QUOTED.sub("", label) for label in starts)
    graph = NamedGraph()
    for *labels, last in chains:
        bare = _WEIGHT.sub("", last).rstrip(" \t:")
        if bare and last not in starts and (not has_spaces or bare in starts or ":" in last):
            last = bare
        if not has_spaces and starts.intersection(last.split()) and last not in starts:
            raise text.error(
                None,
                f"{excerpt(last)} could be one vertex or several: quote it, or write each edge",
            )
        names = [
            label[1:-1] if label[0] == label[-1] == '"' else label for label in (*labels, last)
        ]
        graph.add_vertex(names[0])
        for first, second in itertools.pairwise(names):
            graph.add_edge(first, second)
    for number, title in titles:
        if len(title.split()) == 1 or any(word in graph.index for word in title.split()[:2]):
            cause = f"{excerpt(title)} may be a title, a vertex or an edge"
            raise text.error(number, f"{cause}: start a title with #, or move a vertex to the end")
    if graph.index:
        yield graph.raw_graph(text)
