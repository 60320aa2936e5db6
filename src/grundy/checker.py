"""Check a certificate for the Grundy number, or the connected Grundy number, of a graph.

    python checker.py GRAPH CERTIFICATE

GRAPH is a DIMACS file, or one line of graph6 with the vertices 0 to n - 1. The exit status is 0 if
the certificate holds, and else 1. This file needs only Python 3.10, and computes with integers.

First-fit takes a sequence of distinct vertices, and gives each the lowest of the colors 1, 2, ...
that no earlier neighbor has. Γ is the most colors that it uses on any sequence. Γc is the most on a
connected one, in which each vertex but the first has an earlier neighbor. So Γc <= Γ, and neither
grows when a vertex is deleted.

A set dominates another if each vertex of that has a neighbor in it. A Grundy coloring is a list of
disjoint, nonempty, independent sets, its classes, each of which dominates all above it. It need not
cover the graph, and stays one if some classes are left out. Γ is the most classes that it can have.

A certificate claims a bound, and its proof is a tree of steps. Each step names one of the `RULES`,
which confirms the claim or derives it from claims about smaller graphs. A rule's docstring is its
lemma. Nothing else in a step is more than a hint, and is checked before it is used.
"""

import gzip
import json
import re
import sys
import time
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from functools import lru_cache, reduce
from operator import or_
from pathlib import Path
from typing import Any, NamedTuple

FORMAT_VERSION = 1
MOST_BYTES = 2**27  # of a certificate
MOST_DEPTH = 100  # of its steps
MOST_VERTICES = 10**7
MOST_SEARCHED = 20_000  # vertices, for the rules that search
MOST_REMEMBERED = 2**23  # states of a search, in about 1 GB

Graph = dict[Hashable, set[Hashable]]  # the neighbors of each vertex
Step = dict[str, Any]
Prices = list[tuple[int, int, int]]  # for some sets: the price, the set, and its neighbors
Rows = list[tuple[int, int]]  # some vertices' free neighbors, and how many of those each can spare
Tick = Callable[[], None]  # called at each node of a search


class Refusal(Exception):
    """The certificate does not show what it claims."""


class Claim(NamedTuple):
    """The statement that Γ(graph) <= bound, or with `connected` that Γc(graph) <= bound."""

    graph: Graph
    bound: int
    connected: bool
    tick: Tick
    path: tuple[str, ...] = ()  # the steps that led here


class Proved(NamedTuple):
    connected: bool
    lower_bound: int | None
    upper_bound: int

    def __str__(self) -> str:
        number = "the connected Grundy number" if self.connected else "the Grundy number"
        if self.lower_bound is None:
            return f"{number} is at most {self.upper_bound}"
        if self.lower_bound < self.upper_bound:
            return f"{number} is between {self.lower_bound} and {self.upper_bound}"
        return f"{number} is {self.upper_bound}"


# 1. The certificate as a whole


def check(graph: Graph, certificate: Any, tick: Tick = lambda: None) -> Proved:
    """Return what the certificate proves about the graph, or raise a `Refusal`."""
    require(field(certificate, "format_version", int) == FORMAT_VERSION, "unknown format_version")
    connected, upper = field(certificate, "connected", bool), field(certificate, "upper_bound", int)
    require(0 <= upper <= MOST_VERTICES, "the upper bound is out of range")
    lower, usual_limit = None, sys.getrecursionlimit()
    sys.setrecursionlimit(max(usual_limit, 4000))
    try:
        if "order" in certificate or "num_colors" in certificate:
            lower = first_fit(graph, field(certificate, "order", list), connected)
            require(lower == field(certificate, "num_colors", int), f"the order has {lower} colors")
            require(lower <= upper, f"the order has {lower} colors, more than the upper bound")
        prove(Claim(graph, upper, connected, tick), field(certificate, "proof", dict))
    except RecursionError:
        raise Refusal("it nests or searches too deeply") from None
    finally:
        sys.setrecursionlimit(usual_limit)
    return Proved(connected, lower, upper)


def first_fit(graph: Graph, order: Any, connected: bool) -> int:
    """Return the number of colors that first-fit uses on an order.

    A connected order must finish a component before it starts the next.
    """
    color: dict[Hashable, int] = {}
    waiting: set[Hashable] = set()  # the uncolored neighbors of colored vertices
    for vertex in permutation(graph, order):
        require(not connected or vertex in waiting or not waiting, "the order is not connected")
        seen = {color[other] for other in graph[vertex] if other in color}
        color[vertex] = min(set(range(1, len(seen) + 2)) - seen)
        waiting.discard(vertex)
        waiting.update(other for other in graph[vertex] if other not in color)
    return max(color.values(), default=0)


def prove(claim: Claim, step: Step) -> None:
    name = field(step, "rule", str)
    require(name in RULES, f"there is no rule {name[:40]!r}")
    require(len(claim.path) < MOST_DEPTH, f"the steps nest deeper than {MOST_DEPTH}")
    claim = claim._replace(bound=min(claim.bound, len(claim.graph)), path=(*claim.path, name))
    try:
        require(claim.bound >= 0, "no graph has fewer than 0 colors")
        RULES[name](claim, step)
    except Refusal as refusal:
        if len(refusal.args) == 1:  # it is this step that has failed
            place = f"{' > '.join(claim.path[-6:])}, on {len(claim.graph)} vertices"
            refusal.args += (f"the step {place}, for at most {claim.bound} colors",)
        raise


def require(condition: object, cause: str) -> None:
    if not condition:
        raise Refusal(cause)


def field(document: Any, name: str, kind: type) -> Any:
    value = document.get(name) if isinstance(document, dict) else None
    require(type(value) is kind, f'"{name}" is missing, or is no {kind.__name__}')
    return value


def hints(step: Step, name: str) -> Any:
    return field(step, name, list) if name in step else []


def vertices(graph: Container[Hashable], names: Any) -> list[Hashable]:
    """Return the named vertices, which must be distinct and in the graph."""
    require(type(names) is list, "a list of vertices is expected")
    listed = [label(name) for name in names]
    require(all(vertex in graph for vertex in listed), "a listed vertex is not in the graph")
    require(len(set(listed)) == len(listed), "a vertex is listed twice")
    return listed


def permutation(graph: Graph, names: Any) -> list[Hashable]:
    listed = vertices(graph, names)
    require(len(listed) == len(graph), "a list of all vertices lacks a vertex")
    return listed


def label(name: Any) -> Hashable:
    """Return the label that a JSON value stands for. JSON writes a tuple as a list."""
    require(not isinstance(name, dict), "an object is no vertex")
    return tuple(label(part) for part in name) if isinstance(name, list) else name


def parts_of(graph: Graph, step: Step) -> list[tuple[list[Hashable], Step]]:
    """Return the disjoint sets of vertices that a step lists, each with its own entry."""
    entries = field(step, "parts", list)
    vertices(graph, [name for entry in entries for name in field(entry, "vertices", list)])
    return [(vertices(graph, entry["vertices"]), entry) for entry in entries]


def induced(graph: Graph, kept: Iterable[Hashable]) -> Graph:
    inside = dict.fromkeys(kept)
    return {vertex: {other for other in graph[vertex] if other in inside} for vertex in inside}


# 2. Rules that take about linear time


def psi(claim: Claim, _: Step) -> None:
    """Γ is at most the highest limit of `color_limits`. This is at most Δ + 1; on a forest, Γ."""
    highest = max(color_limits(claim.graph, claim.tick).values(), default=0)
    require(highest <= claim.bound, f"a vertex might get the color {highest}")


def color_limits(graph: Graph, tick: Tick) -> dict[Hashable, int]:
    """Return a limit for each vertex, above which no Grundy coloring colors it.

    Let under[v][u] be a limit on the color of u while its neighbor v has a higher one; the degree
    of u is one. A vertex u of color c has distinct neighbors of the colors 1 to c - 1, so c is at
    most 1 + the `staircase` of their limits under u. If v is higher than u, it is not among them.
    """
    under = {v: {u: len(graph[u]) for u in graph[v]} for v in graph}
    stale = set(graph)
    while stale:
        batch, stale = stale, set()
        for u in batch:
            tick()
            limits = sorted(under[u].values())
            places = {limit: place for place, limit in enumerate(limits)}
            without = {x: 1 + staircase(limits[:i] + limits[i + 1 :]) for x, i in places.items()}
            for v, limit in under[u].items():
                if without[limit] < under[v][u]:
                    under[v][u] = without[limit]
                    stale.add(v)
    return {u: 1 + staircase(sorted(under[u].values())) for u in graph}


def staircase(rising_limits: list[int]) -> int:
    """Return the most colors 1, 2, ... that distinct vertices with these limits can hold."""
    steps = 0
    for limit in rising_limits:
        if limit > steps:
            steps += 1
    return steps


def hubs(claim: Claim, step: Step) -> None:
    """Γ(G) <= |S| + Γ(G - S), since the classes that avoid the set S are a Grundy coloring."""
    removed = set(vertices(claim.graph, field(step, "vertices", list)))
    rest = induced(claim.graph, (vertex for vertex in claim.graph if vertex not in removed))
    smaller = claim._replace(graph=rest, bound=claim.bound - len(removed), connected=False)
    prove(smaller, field(step, "rest", dict))


def modules(claim: Claim, step: Step) -> None:
    """Neither Γ nor Γc falls if a module M is replaced by a clique of r >= Γ(M) vertices.

    All members of a module have the same neighbors outside it. So no such neighbor has a color
    that M has, the classes within M are a Grundy coloring, and M has at most r colors. In the
    sequence, put a vertex of the clique for the first member of each color, and drop the others.
    All keep their colors, and each that had an earlier neighbor still has one.

    Components, the sides of a join and twins are modules.
    """
    graph, cliques = claim.graph, []
    gone: set[Hashable] = set()
    for part, entry in parts_of(graph, step):
        module, size = induced(graph, part), field(entry, "bound", int)
        outside = {frozenset(graph[vertex] - module[vertex]) for vertex in part}
        require(len(outside) == 1, "a part is no module")
        # Γ(M) meets this, and the graph then never grows.
        require(size * (size - 1) <= sum(map(len, module.values())), "a part's bound is too high")
        prove(
            claim._replace(graph=module, bound=size, connected=False), field(entry, "proof", dict)
        )
        cliques.append(set(part[:size]))
        gone.update(part[size:])
    rest = induced(graph, (vertex for vertex in graph if vertex not in gone))
    for clique in cliques:
        for vertex in clique:
            rest[vertex] |= clique - {vertex}
    prove(claim._replace(graph=rest), field(step, "rest", dict))


def blocks(claim: Claim, step: Step) -> None:
    """Take disjoint parts. Let the edges outside them be bipartite, and no cycle mix both kinds.

    Then Γc is at most 2 or that of a part. A connected sequence enters each component of either
    kind of edges at one vertex, and the others there have their earlier neighbors within it. In
    a bipartite one they get 1 or 2, by their side. So a part is entered with 1, as if the sequence
    started there, or with 2, as if it started at the next vertex, which gets 1.

    No cycle mixes them if the components of both kinds, joined by the vertices, form a forest.
    """
    require(claim.connected, "this rule is for connected orders")
    graph, inner = claim.graph, {vertex: set[Hashable]() for vertex in claim.graph}
    parts = parts_of(graph, step)
    for part, _ in parts:
        inner.update(induced(graph, part))
    outer = {vertex: graph[vertex] - inner[vertex] for vertex in graph}
    outer_count, side = explore(outer)
    require(all(side[u] != side[v] for u in outer for v in outer[u]), "an odd cycle is in no part")
    is_forest = explore(inner)[0] + outer_count - len(graph) == explore(graph)[0]
    require(is_forest, "a cycle leaves a part")
    require(claim.bound >= len(set(side.values())), "the edges outside need more colors")
    for part, entry in parts:
        prove(claim._replace(graph=induced(graph, part)), field(entry, "proof", dict))


def explore(graph: Graph) -> tuple[int, dict[Hashable, bool]]:
    """Return the number of components, and a side for each vertex.

    If the graph is bipartite, every edge joins the two sides.
    """
    count, side = 0, dict[Hashable, bool]()
    for root in graph:
        if root not in side:
            count, side[root], queue = count + 1, False, [root]
            for vertex in queue:
                for other in graph[vertex]:
                    if other not in side:
                        side[other] = not side[vertex]
                        queue.append(other)
    return count, side


# 3. Tools for searching. Here vertices are 0 to n - 1, and a set is an integer with those bits.


class Bits:
    """The graph of a claim as bit sets. The step may number its vertices and list automorphisms."""

    def __init__(self, claim: Claim, step: Step) -> None:
        graph, self.tick = claim.graph, claim.tick
        require(len(graph) <= MOST_SEARCHED, "the graph is too large to search")
        if "vertices" in step:
            graph = induced(graph, permutation(graph, step["vertices"]))
        self.number = {vertex: number for number, vertex in enumerate(graph)}
        self.all = (1 << len(graph)) - 1
        self.near = [self.set_of(graph[vertex]) for vertex in graph]
        self.closed = [near | 1 << v for v, near in enumerate(self.near)]
        self.limit = list(color_limits(graph, claim.tick).values())
        # True twins have the same closed neighborhood, so exchanging two is an automorphism.
        self.lower_twins, earlier = [], dict[int, int]()
        for v, closed in enumerate(self.closed):
            self.lower_twins.append(earlier.get(closed, 0))
            earlier[closed] = self.lower_twins[v] | 1 << v
        self.twins = sum(1 << v for v, lower in enumerate(self.lower_twins) if lower)
        self.sending = Counter[tuple[int, int]]()  # the automorphisms that send u to v, as bits
        for index, names in enumerate(hints(step, "automorphisms")):
            image = dict(zip(graph, permutation(graph, names), strict=True))
            for x, y in image.items():
                require({image[z] for z in graph[x]} == graph[y], "a map is no automorphism")
                self.sending[self.number[x], self.number[y]] += 1 << index

    def set_of(self, listed: Iterable[Hashable]) -> int:
        return sum(1 << self.number[vertex] for vertex in listed)

    def named(self, names: Any) -> int:
        return self.set_of(vertices(self.number, names))

    def later_twins(self, among: int) -> int:
        """Return the vertices of this set that have a lower true twin in it."""
        return sum(1 << v for v in members(among & self.twins) if self.lower_twins[v] & among)

    def orbit(self, v: int, *fixed: int) -> int:
        """Return the images of v under the listed automorphisms that map each set to itself."""
        if not self.sending:
            return 1 << v
        usable, images = -1, [v]  # -1 has all bits
        for each in fixed:
            for u in members(each):
                usable &= sum(self.sending[u, w] for w in members(each))
                if not usable:
                    return 1 << v
        for u in images:
            others = [w for w in members(self.all) if w not in images]
            images += [w for w in others if self.sending[u, w] & usable]
        return sum(1 << u for u in images)

    def neighbors(self, of: int) -> int:
        found = 0
        for v in members(of):
            found |= self.near[v]
        return found

    def clique_bound(self, among: int) -> int:
        """Return the number of colors in a proper coloring of a set, which bounds its cliques."""
        colors, closed = 0, self.closed
        while among:
            colors, free = colors + 1, among
            while free:
                lowest = free & -free
                among ^= lowest
                free &= ~closed[lowest.bit_length() - 1]
        return colors


@lru_cache(maxsize=2**18)
def members(bits: int) -> tuple[int, ...]:
    found = []
    while bits:
        found.append(highest := bits.bit_length() - 1)
        bits ^= 1 << highest
    return tuple(found[::-1])


def remember(table: dict[int, int], key: int, value: int) -> None:
    if len(table) == MOST_REMEMBERED:
        table.clear()
    table[key] = value


def maximal_sets(
    bits: Bits, within: int, is_promising: Callable[[int, int], bool], in_complement: bool = False
) -> Iterator[int]:
    """Yield the maximal independent sets `within` some vertices, up to twins and automorphisms.

    This is Bron and Kerbosch's algorithm. A node stands for the sets that have `chosen`, some of
    `pool`, and a neighbor of each `barred` vertex. Each has a vertex at or next to any one of
    `pool` or `barred`. A node is skipped unless `is_promising(chosen, pool)`.
    """
    closed, stack = bits.closed, [(0, within & ~bits.later_twins(within), 0)]
    if in_complement:
        closed, stack = [within & ~near for near in bits.near], [(0, within, 0)]
    while stack:
        chosen, pool, barred = stack.pop()
        bits.tick()
        if not is_promising(chosen, pool):
            continue
        if not pool | barred:
            yield chosen
            continue
        options = [pool & closed[u] for u in members(pool | barred)]
        for v in members(min(options, key=int.bit_count)):
            if pool >> v & 1:
                stack.append((chosen | 1 << v, pool & ~closed[v], barred & ~closed[v]))
                tried = pool & bits.orbit(v, within, chosen)
                pool, barred = pool ^ tried, barred | tried


def matching_bound(partners: dict[int, int]) -> int:
    """Return an upper bound on the matchings in the graph that has these neighborhoods.

    Each edge of a matching gives two edges between a left and a right copy of the vertices. A
    largest matching between the copies is found by augmenting paths.
    """
    left_of: dict[int, int] = {}
    unmatched = unseen = -1  # of the right copy; -1 has all bits

    def augment(left: int) -> bool:
        nonlocal unmatched, unseen
        if free := partners[left] & unmatched:
            right = free.bit_length() - 1
            left_of[right], unmatched = left, unmatched ^ 1 << right
            return True
        options = partners[left] & unseen
        unseen &= ~options
        for right in members(options):
            if augment(left_of[right]):
                left_of[right] = left
                return True
        return False

    for left in partners:
        unseen = -1
        augment(left)
    return len(left_of) // 2


# 4. Rules that search


def descent(claim: Claim, step: Step) -> None:
    """If there is a Grundy coloring with k classes, there is one in this form, from the top down:

    1. Each class is a minimal set that dominates all above it; the top one is any one vertex.
    2. The singles, which are the classes of one vertex, come first, by rising number.
    3. No class has a vertex whose lower true twin is not above the class.
    4. A vertex with a neighbor in every class but its own is a single, or else all classes are,
       and it is higher than them.

    Take one with the fewest vertices, which gives 1. A single is adjacent to all above it, so it
    may move to the top. Among those that have all singles on top, take the one whose classes, as
    integers, come first in the dictionary. It has 2 and 3. A vertex against 4 could go on top in
    place of a larger class, or of a higher vertex. We try all such Grundy colorings.

    The step may number the vertices, and may list automorphisms and prices that cut branches off.
    """
    bits = Bits(claim, step)
    search = Descent(bits, bits.all)
    for above, singles, prices in (read_prices(bits, each) for each in hints(step, "prices")):
        search.prices.setdefault(above, []).append((singles, prices))
    require(not search.reaches(claim.bound + 1), "a Grundy coloring has more colors")


def read_prices(bits: Bits, entry: Any) -> tuple[int, int, Prices]:
    above, singles = (bits.named(field(entry, name, list)) for name in ("above", "singles"))
    amounts, sets = field(entry, "amounts", list), list(map(bits.named, field(entry, "sets", list)))
    is_natural = all(type(amount) is int and amount >= 0 for amount in amounts)
    require(is_natural and len(amounts) == len(sets), "each set needs a whole price of at least 0")
    return above, singles, list(zip(amounts, sets, map(bits.neighbors, sets), strict=True))


def prices_refute(bits: Bits, above: int, singles: int, prices: Prices, count: int) -> bool:
    """Return whether the prices show that `count` classes do not fit under the vertices `above`.

    A class hits a set if it has a vertex but no neighbor of the set, and then pays its price. Two
    classes cannot hit one set, as neither could dominate the other. So some class pays at most its
    share of all prices. We look for one: it has two or more vertices, or one of `singles`.
    """
    share = sum(price for price, _, _ in prices) // count

    def has_cheap_class(chosen: int, pool: int, prices: Prices) -> bool:
        bits.tick()
        prices = [each for each in prices if each[1] & (chosen | pool) and not each[2] & chosen]
        # For each set that is hit so far, its price and the vertices that would spare us that.
        hit = [(price, near & pool) for price, priced, near in prices if priced & chosen]
        left = share - sum(price for price, escapes in hit if not escapes)
        needed = [bits.near[a] & pool for a in members(above) if not bits.near[a] & chosen]
        needed += [escapes for price, escapes in hit if escapes and price > left]
        if chosen.bit_count() < 2 and not chosen & singles:
            needed.append(pool)
        if left < 0 or not all(needed):
            return False
        if not needed and sum(price for price, _ in hit) <= share:
            return True
        branches = min(needed, key=int.bit_count) if needed else max(e for e in hit if e[1])[1]
        for v in members(branches):
            if has_cheap_class(chosen | 1 << v, pool & ~bits.closed[v], prices):
                return True
            pool ^= 1 << v
        return not needed and has_cheap_class(chosen, pool, prices)

    return not has_cheap_class(0, bits.all & ~above, prices)


class Descent:
    def __init__(self, bits: Bits, within: int) -> None:
        self.bits, self.within = bits, within
        # For each union of classes, the fewest further ones with which no smallest coloring goes
        # on. How the union is split does not matter: as many classes give one of the same size.
        self.failed: dict[int, int] = {}
        self.barren = 0  # the unfinished classes since the last class that had room
        self.prices: dict[int, list[tuple[int, Prices]]] = {}  # for some unions, with the singles

    def reaches(self, count: int) -> bool:
        return self.fits(0, count, self.within)

    def fits(self, above: int, count: int, dominated: int) -> bool:
        """Return whether classes of the colors `count` down to 1 can follow those `above`.

        Each of the classes above has a neighbor of each `dominated` vertex.
        """
        if count == 0:
            return True
        # If all but one of these vertices make as many classes, no smallest coloring has them all.
        for known in (above, *[above ^ 1 << v for v in members(above)]):
            if self.failed.get(known, count + 1) <= count:
                return False
        bits, free = self.bits, self.within & ~above
        bits.tick()
        rows = [bits.near[a] & free for a in members(above)]  # the free neighbors of each
        pool, spare = self.room(rows, free, count)
        if min(spare, default=0) < 0:
            return False
        self.barren = 0
        is_clique = all(bits.closed[a] & above == above for a in members(above))
        singles = dominated >> above.bit_length() << above.bit_length() if is_clique else 0
        pool &= ~(dominated & ~singles) & ~bits.later_twins(free)
        for v in members(dominated & free):
            if not all(row & ~bits.closed[v] for row in rows):  # then no class can miss v
                pool &= singles & (2 << v) - 1
                break
        if pool and (needed := self.fewest_singles(rows, free, count)) > 0:
            later = {v: singles >> v << v & bits.near[v] for v in members(pool & singles)}
            pool = sum(1 << v for v in later if 1 + bits.clique_bound(later[v]) >= needed)
        for priced, prices in self.prices.get(above, []):
            if pool and prices_refute(bits, above, priced, prices, count):
                # A single that the prices do not allow for must follow, and singles rise.
                pool &= singles & (1 << (singles & ~priced).bit_length()) - 1
        spared = [(row, most) for row, most in zip(rows, spare, strict=True) if most < 2]
        for chosen in self.classes(above, count, spared, 0, pool, above, 0):
            if self.fits(above | chosen, count - 1, dominated & bits.neighbors(chosen)):
                return True
        remember(self.failed, above, count)
        return False

    def room(self, rows: list[int], free: int, count: int) -> tuple[int, list[int]]:
        """Return the vertices that can hold the color `count`, and what each row can spare.

        A free vertex holds no color above its limit, nor above 1 + its free neighbors. For each t,
        a row needs `count` - t vertices that can hold more than t. If the next class takes more
        than one of a row, it needs that many more.
        """
        near, limit, by_highest = self.bits.near, self.bits.limit, [0] * (count + 1)
        if len(near) > 512 and len(near) * members.cache_info().currsize > 2**23:
            members.cache_clear()  # its large sets would fill the memory
        for v in members(reduce(or_, rows) if rows else free):
            highest = (near[v] & free).bit_count() + 1
            highest = limit[v] if limit[v] < highest else highest  # quicker than `min`
            by_highest[count if count < highest else highest] |= 1 << v
        spare, able = [row.bit_count() - count for row in rows], by_highest[count]
        for t in range(count - 1, 0, -1):
            if by_highest[t]:  # else t - 1 asks more of the same vertices
                here = [(row & able).bit_count() - (count - t) for row in rows]
                spare, able = list(map(min, spare, here)), able | by_highest[t]
        return by_highest[count], spare

    def fewest_singles(self, rows: list[int], free: int, count: int) -> int:
        """Return a lower bound on the singles among `count` more classes.

        If there are s of them, and p classes have two vertices, then 3 * count <= |free| + 2 s + p.
        Those p are disjoint non-edges that meet each row.
        """
        lacking, partners = 3 * count - free.bit_count(), {}
        if lacking <= 0:
            return 0
        for v in members(free):
            mates = free & ~self.bits.closed[v]
            for row in rows:
                if not row >> v & 1:
                    mates &= row
            if mates:
                partners[v] = mates
        return (lacking - matching_bound(partners) + 1) // 2

    def classes(
        self, above: int, count: int, rows: Rows, chosen: int, pool: int, needy: int, twice: int
    ) -> Iterator[int]:
        """Yield each minimal class that adds some of `pool` to `chosen`.

        Of those above, `needy` have no neighbor in it yet, and `twice` have several. The class is
        minimal if each member is the only one for some vertex. Once a vertex has been tried, a
        class with an image of it is the image of one that has been tried.
        """
        near, branches, fewest = self.bits.near, pool, pool.bit_count()
        for a in members(needy):
            if (size := (near[a] & pool).bit_count()) < fewest:
                branches, fewest = near[a] & pool, size
        for v in members(branches):
            if not pool >> v & 1:
                continue
            rest, pool = pool & ~self.bits.closed[v], pool & ~self.bits.orbit(v, above, chosen)
            now, left = chosen | 1 << v, needy & ~near[v]
            shared = twice | above & near[v] & ~needy
            if shared != twice and 0 in [near[u] & above & ~shared for u in members(chosen)]:
                continue
            if not left:
                yield now
                continue
            for row, spare in rows:
                if (row & now).bit_count() > spare:
                    rest &= ~row
            if rest and self.may_have_room(above | now, count - 1):
                yield from self.classes(above, count, rows, now, rest, left, shared)

    def may_have_room(self, taken: int, count: int) -> bool:
        """Return False if `count` classes lack room under an unfinished class and those above it.

        The test is skipped while most classes pass it.
        """
        self.barren += 1
        if self.barren < 40:
            return True
        free = self.within & ~taken
        rows = [self.bits.near[v] & free for v in members(taken)]
        return min(self.room(rows, free, count)[1]) >= 0


def matching(claim: Claim, step: Step) -> None:
    """Γ <= |Q| + ν for some maximal clique Q, where ν is the most disjoint non-edges outside Q.

    The classes of one vertex are a clique, and each other class holds a non-edge. A vertex that
    joins the clique takes at most one from ν. We try all maximal cliques.

    Two counts cut that short. First, 2 ν <= n - |Q|. Second, if a clique has m vertices outside Q,
    then each non-edge has an end that is none of them, so |Q| + ν <= n - m. The step lists cliques.
    """
    bits, size, target = Bits(claim, {}), len(claim.graph), claim.bound + 1
    cliques = [bits.named(each) for each in field(step, "cliques", list)]
    are_cliques = all(bits.closed[v] & c == c for c in cliques for v in members(c))
    require(are_cliques, "a list is no clique")

    def is_promising(chosen: int, pool: int) -> bool:
        for clique in cliques:
            if size - (clique & ~(chosen | pool)).bit_count() < target:
                return False
        missing = 2 * target - size - chosen.bit_count()
        return missing <= 0 or bits.clique_bound(pool) >= missing

    for clique in maximal_sets(bits, bits.all, is_promising, in_complement=True):
        rest = bits.all & ~clique
        pairs = matching_bound({v: rest & ~bits.closed[v] for v in members(rest)})
        require(clique.bit_count() + pairs < target, "a clique and a matching allow more colors")


def peeling(claim: Claim, step: Step) -> None:
    """Γ(G) = 1 + max Γ(G - I) over the maximal independent sets I, if G has a vertex.

    A sequence can go on to all vertices, and its color 1 is then such a set. We try them all.
    """
    bits = Bits(claim, step)
    require(not Peeling(bits).reaches(bits.all, claim.bound + 1), "an order has more colors")


class Peeling:
    def __init__(self, bits: Bits) -> None:
        self.bits = bits
        self.failed: dict[int, int] = {}  # for each set, the fewest colors that it cannot reach

    def reaches(self, within: int, count: int) -> bool:
        """Return whether some order of the vertices `within` uses `count` colors or more.

        Classes of one vertex are a clique, so k classes take 2 k - ω vertices or more.
        """
        if count <= 0:
            return True
        if self.failed.get(within, count + 1) <= count:
            return False
        bits, size = self.bits, within.bit_count()
        clique = bits.clique_bound(within)
        if size + clique >= 2 * count and self.has_degrees(within, count):
            room = size - max(count - 1, 2 * (count - 1) - clique)
            for first in maximal_sets(bits, within, lambda chosen, _: chosen.bit_count() <= room):
                if self.reaches(within ^ first, count - 1):
                    return True
        remember(self.failed, within, count)
        return False

    def has_degrees(self, within: int, count: int) -> bool:
        """Return whether the degrees `within` are high enough for `count` colors.

        By the rule `hubs`, some degree is at least `count` - j - 1 without any j vertices.
        """
        near = self.bits.near
        for wanted in range(count - 1, 0, -1):
            degree, hub = max([((near[v] & within).bit_count(), v) for v in members(within)])
            if degree < wanted:
                return False
            within ^= 1 << hub
        return True


def connected(claim: Claim, _: Step) -> None:
    """On a connected graph, try the colorings of connected orders, from the color 1 up.

    A connected sequence can go on to all vertices, and each class is then a maximal independent set
    of what the lower ones leave. We give up on the first few classes if the rest has too few colors
    in any order, or if they fail `may_connect`. Of true twins, the lower may have the lower color.
    """
    require(claim.connected, "this rule is for connected orders")
    require(explore(claim.graph)[0] == 1, "the graph is not connected")
    bits, target = Bits(claim, {}), claim.bound + 1

    @lru_cache(maxsize=2**20)
    def has_colors(within: int, count: int) -> bool:
        return count <= 0 or Descent(bits, within).reaches(count)

    def goes_on(classes: list[int], rest: int) -> bool:
        if not (may_connect(bits, [*classes, rest]) and has_colors(rest, target - len(classes))):
            return False
        if not rest:
            return True
        following = maximal_sets(bits, rest, lambda *_: True)
        return any(goes_on([*classes, each], rest ^ each) for each in following)

    for first in first_classes(bits):
        require(not goes_on([first], bits.all ^ first), "a connected order has more colors")


def may_connect(bits: Bits, layers: list[int]) -> bool:
    """Return whether a connected order may give these classes.

    The last layer stands for all higher classes. From a root in the first, take each vertex that
    has a taken neighbor, and one in each lower layer. The order itself shows that this takes all.
    From a root that was taken, no more are.
    """
    roots = layers[0]
    while roots:
        taken, before = roots & -roots, 0
        while taken != before:
            before, able = taken, bits.neighbors(taken)
            for layer in layers:
                taken |= layer & able
                able &= bits.neighbors(layer & taken)
        if taken == bits.all:
            return True
        roots &= ~taken
    return False


def first_classes(bits: Bits) -> Iterator[int]:
    """Yield the maximal independent sets that can be color 1 of a connected order.

    They hang together by steps of length two: each later vertex of color 1 has an earlier neighbor,
    which has an earlier one of color 1. So such a set can be grown from any of its vertices, by
    taking or barring a `close` one that is `free` of chosen neighbors. It has a vertex at or next
    to vertex 0. Of sets that differ only in true twins, one is yielded.
    """
    stack = [(0, bits.all, bits.later_twins(bits.all), bits.closed[0])]
    while stack:
        chosen, free, barred, close = stack.pop()
        bits.tick()
        if not free:
            yield chosen
        elif options := free & close & ~barred:
            v = (options & -options).bit_length() - 1
            if bits.near[v] & free & ~barred:  # else nothing could dominate it
                stack.append((chosen, free, barred | 1 << v, close))
            close = (close if chosen else 0) | bits.neighbors(bits.near[v])
            stack.append((chosen | 1 << v, free & ~bits.closed[v], barred, close))


RULES: dict[str, Callable[[Claim, Step], None]] = {
    rule.__name__: rule
    for rule in (psi, hubs, modules, blocks, descent, matching, peeling, connected)
}


# 5. Files and the terminal


def read_graph(path: str) -> Graph:
    with gzip.open(path) if path.endswith(".gz") else Path(path).open("rb") as file:
        lines = [line.strip() for line in file.read().removeprefix(b"\xef\xbb\xbf").splitlines()]
    lines = [line for line in lines if line]
    if len(lines) == 1 and len(lines[0].split()) == 1:
        return from_graph6(lines[0].removeprefix(b">>graph6<<"))
    return from_dimacs(lines)


def from_dimacs(lines: list[bytes]) -> Graph:
    """Return the graph of DIMACS lines, without comments, weights and the lines of a solution.

    Loops are dropped, and repeated edges count once. The header may not promise more edges than
    there are, unless it counts lines or each edge twice. So a file that was cut short is refused.
    """
    header, *body = [line for line in lines if line[:1].lower() not in b"cnfvdxslb#%"] or [b""]
    counts = re.fullmatch(rb"p (?:(edges?|col|clq)|band|sp|tw) ([0-9]+) ([0-9]+)", plain(header))
    if counts is None:
        raise Refusal('the graph is neither one line of graph6, nor DIMACS with "p edge N M"')
    size, declared = int(counts[2]), int(counts[3])
    require(size <= MOST_VERTICES, "the graph has too many vertices")
    pairs = [ends_of(line) for line in body]
    first = 0 if any(0 in pair for pair in pairs) else 1
    graph: Graph = {vertex: set() for vertex in range(first, first + size)}
    for u, v in pairs:
        require(u in graph and v in graph, f"the edge {u} {v} does not fit {size} vertices")
        if u != v:
            graph[u].add(v)
            graph[v].add(u)
    edges = sum(map(len, graph.values())) // 2
    is_whole = declared <= edges or declared == len(pairs) or (counts[1] and declared == 2 * edges)
    require(is_whole, f"the graph declares {declared} edges, but has only {edges}")
    return with_labels(graph, lines[: lines.index(header)])


def with_labels(graph: Graph, comments: list[bytes]) -> Graph:
    """Return a graph with other names, if each vertex has a comment `c vertex 1 is "Ann"`."""
    matches = (re.fullmatch(rb'c vertex ([0-9]+) is (["\[0-9-].*)', line) for line in comments)
    found = [(int(match[1]), match[2]) for match in matches if match]
    if [vertex for vertex, _ in found] != list(graph):
        return graph
    names: dict[Hashable, Hashable] = {vertex: label(json.loads(name)) for vertex, name in found}
    require(len(set(names.values())) == len(graph), "two vertices of the graph have the same name")
    return {names[vertex]: {names[other] for other in graph[vertex]} for vertex in graph}


def plain(line: bytes) -> bytes:
    return b" ".join(line.lower().split())


def ends_of(line: bytes) -> tuple[int, int]:
    """Return the ends of a line such as "e 1 2", which may go on with weights."""
    ends = re.fullmatch(rb"(?:[ea] )?([0-9]+) ([0-9]+)(?: [-+.0-9][-+.0-9e]*)*", plain(line))
    if ends is None:
        raise Refusal(f"the graph has the line {line[:40].decode('latin-1')!a}")
    return int(ends[1]), int(ends[2])


def from_graph6(code: bytes) -> Graph:
    require(code and all(63 <= byte <= 126 for byte in code), "the graph is not graph6")
    digits = "".join(f"{byte - 63:06b}" for byte in code)
    start, stop = (6, 24) if code.startswith(b"~") else (0, 6)
    size = int(digits[start:stop] or "0", 2)
    require(0 <= len(digits) - stop - size * (size - 1) // 2 < 6, "the graph6 has a wrong length")
    graph: Graph = {vertex: set() for vertex in range(size)}
    pairs = ((u, v) for v in range(size) for u in range(v))
    for (u, v), digit in zip(pairs, digits[stop:], strict=False):
        if digit == "1":
            graph[u].add(v)
            graph[v].add(u)
    return graph


def read_certificate(path: str) -> Any:
    with Path(path).open("rb") as file:
        data = file.read(MOST_BYTES + 1)
    require(len(data) <= MOST_BYTES, f"the certificate has more than {MOST_BYTES:,} bytes")
    try:
        return json.loads(data, object_pairs_hook=without_repeats)
    except RecursionError:
        raise Refusal("the certificate nests too deeply") from None
    except ValueError as error:
        raise Refusal(f"the certificate is not one object of JSON: {error}") from None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object. With a repeated key, it could show one claim and prove another."""
    require(len(dict(pairs)) == len(pairs), "the certificate has a key twice in one object")
    return dict(pairs)


def progress() -> Tick:
    """Return a tick that prints a line on standard error every ten seconds."""
    started, nodes, shown = time.monotonic_ns(), 0, 0

    def tick() -> None:
        nonlocal nodes, shown
        nodes += 1
        if nodes % 256 == 0 and (seconds := (time.monotonic_ns() - started) // 10**9) >= shown + 10:
            shown = seconds
            print(f"checking: {nodes:,} nodes in {seconds} s", file=sys.stderr, flush=True)

    return tick


def explain(refusal: Refusal) -> str:
    return ": ".join(reversed(refusal.args))


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print("usage: python checker.py GRAPH CERTIFICATE", file=sys.stderr)
        return 1
    try:
        graph = read_graph(arguments[0])
        proved = check(graph, read_certificate(arguments[1]), progress())
    except Refusal as refusal:
        print(f"Refused: {explain(refusal)}.")
    except (Exception, KeyboardInterrupt) as error:  # an unreadable file, or no memory
        print(f"Not checked: {type(error).__name__}: {error}")
    else:
        edges = sum(map(len, graph.values())) // 2
        print(f"Proved, for this graph of {len(graph)} vertices and {edges} edges: {proved}.")
        return 0
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
