"""Check a stored run for contradictions. Its graph is not stored, so it cannot be replayed."""

import itertools
import math
from collections.abc import Iterator

from grundy.result import Result


def contradictions(result: Result) -> Iterator[str]:
    colors, value = result.colors, result.num_colors
    if not len(result.order) == len(colors) == result.num_vertices:
        yield "the order, the colors and the number of vertices differ in length"
    # Labels of other types are stored as text, and two of them may print alike.
    numbered = [label for label in result.order if not isinstance(label, str)]
    if len(set(numbered)) < len(numbered):
        yield "the order repeats a vertex"
    if not all(color > 0 for color in colors):
        yield "the colors are not all positive"
    peaks = list(itertools.accumulate(colors, max, initial=0))
    if peaks[-1] != value:
        yield f"it claims {value} colors, but they peak at {peaks[-1]}"
    if any(later > earlier + 1 for earlier, later in itertools.pairwise(peaks)):
        yield "a color comes before the one below it"
    if not value <= result.upper_bound <= result.num_vertices:
        yield f"the upper bound {result.upper_bound} does not fit {value} colors"
    if result.trace and max(count for _, count in result.trace) != value:
        yield f"the trace does not peak at {value} colors"
    times = [result.seconds, result.seconds_to_best, *(seconds for seconds, _ in result.trace)]
    if not all(0 <= seconds < math.inf for seconds in times):
        yield "a time is negative or no number"
