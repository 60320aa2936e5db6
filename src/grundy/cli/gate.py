"""Report on many graphs under `--at-most`: a line for each that does not pass, and a total."""

from collections import Counter

from grundy.cli import options
from grundy.errors import counted
from grundy.result import Result
from grundy.system.terminal import printable


class Gate:
    """The verdicts so far on whether each graph stays within a number of colors."""

    def __init__(self, at_most: int | None, connected: bool) -> None:
        self._at_most, self._connected = at_most, connected
        self._counts = Counter[str | None]()

    def add(self, result: Result) -> None:
        self._counts[result.verdict] += 1

    def status(self) -> int:
        """Return the exit status. One graph that exceeds the budget settles it for all."""
        if self._counts["no"]:
            return options.EXCEEDED
        return options.UNDECIDED if self._counts["undecided"] else 0

    def total(self) -> str:
        assert self._at_most is not None
        verdict = {0: "yes", options.EXCEEDED: "no", options.UNDECIDED: "not decided"}[
            self.status()
        ]
        kind, counts = "connected order" if self._connected else "order", self._counts
        question = f"At most {counted(self._at_most, 'color')} on every {kind}"
        tally = f"{counts['yes']:,} passed, {counts['no']:,} failed, {counts['undecided']:,} open"
        return f"{question} of {counted(counts.total(), 'graph')}: {verdict} ({tally})."


def shortfall(result: Result) -> str:
    """Return a line that says why a graph has not passed."""
    name = f"{result.graph_name} ({result.read_as})" if result.read_as else result.graph_name
    if result.verdict == "undecided":
        cause = f"open, the worst order needs {result.num_colors} to {result.upper_bound} colors"
    elif result.clique:
        cause = (
            f"fails on every order, since a clique alone needs {counted(result.clique, 'color')}"
        )
    else:
        cause = f"fails, an order needs {counted(result.num_colors, 'color')}"
    return printable(f"{name}: {cause}")
