"""Remember what searches have learnt about vertex sets, and which sets threads are busy with.

Threads that peel run the same search. One that meets a set which another is busy with leaves it
for later, and by then usually finds the answer here.
"""

import threading
from typing import Any, NamedTuple

import numpy as np

from grundy.core.matrix import SET_VERTICES, Matrix, record_with_sets
from grundy.kernels.arrays import (
    Longs,
    Record,
    Records,
    Words,
    from_columns,
    longs,
    signed,
    to_columns,
    u64,
    words,
)
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.compiler.locks import try_lock, unlock
from grundy.kernels.rng import scramble
from grundy.kernels.sets import VertexSet, fold, load, store
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, YES
from grundy.methods.provers.shared.table_size import max_table_bytes
from grundy.system.limits import MAX_THREADS

NEVER = 2**30  # for `unreached`, if nothing is known
_GROWTH = 8
_MARKS = 2**14
_SAVED_ENTRIES = 2**17
_RANKS = SET_VERTICES + 1  # a rank counts colors or vertices


class Memo(NamedTuple):
    """One thread's view of a transposition table, as kernels take it."""

    table: Records  # for some vertex sets, a number that they do reach and one that they do not
    marks: Words  # the hash of a question, plus the number of the thread that is at it
    thread: int


class SharedMemo:
    """A transposition table that grows with the nodes of all threads.

    When it grows, it keeps only the entries that came from a checkpoint.
    """

    def __init__(self, matrix: Matrix, most_at_first: int = 2**12) -> None:
        entry = record_with_sets(
            matrix["around"].shape[1], "vertices", "reached unreached rank lock"
        )
        self._table: Records = np.zeros(min(2 ** (2 * len(matrix) // 3 + 1), most_at_first), entry)
        self.matrix = matrix
        self._marks = words(min(len(self._table), _MARKS))
        self._nodes: dict[int, int] = {}
        self._lock = threading.Lock()
        self._loaded: Records | None = None

    def for_thread(self, thread: int, nodes: int) -> Memo:
        with self._lock:
            self._nodes[thread] = nodes
            is_full = sum(self._nodes.values()) > len(self._table)
            if is_full and 2 * self._table.nbytes <= (room := max_table_bytes.get()):
                most = 2 ** ((room // self._table.itemsize).bit_length() - 1)
                self._renew(min(_GROWTH * len(self._table), most))
            return Memo(self._table, self._marks, thread)

    def _renew(self, length: int) -> None:
        self._table = np.zeros(length, self._table.dtype)
        if self._loaded is not None:
            _remember_all(Memo(self._table, self._marks, 0), self._loaded)

    def save(self) -> Any:
        """Return the entries that stand for the most work, as values for JSON."""
        table, counts = self._table, longs(_RANKS)
        _count_ranks(table, counts)
        above = np.cumsum(counts[::-1])[::-1] - counts
        quotas = np.clip(_SAVED_ENTRIES - above, 0, counts)
        entries: Records = np.zeros(quotas.sum(), table.dtype)
        entries = entries[: _copy_entries(table, quotas, entries)]
        return [len(table), to_columns(entries[["vertices", "reached", "unreached", "rank"]])]

    def load(self, saved: Any) -> None:
        length, columns = saved
        self._loaded = from_columns(columns, self._table.dtype)
        self._renew(length)


@kernel
def _count_ranks(table: Records, counts: Longs) -> None:
    for entry in table:
        if entry.unreached:
            counts[entry.rank] += 1


@kernel
def _copy_entries(table: Records, quotas: Longs, copies: Records) -> int:
    """Copy so many entries of each rank, each under its lock, and return their number."""
    count = 0
    for entry in table:
        rank = entry.rank
        if entry.unreached and quotas[rank] and try_lock(entry):
            copy = copies[count]
            store(copy.vertices, load(entry.vertices))
            copy.reached, copy.unreached, copy.rank = entry.reached, entry.unreached, entry.rank
            unlock(entry)
            quotas[rank] -= 1
            count += 1
    return count


@kernel
def _remember_all(memo: Memo, entries: Records) -> None:
    for entry in entries:
        reached, unreached = signed(entry.reached), signed(entry.unreached)
        remember(memo, load(entry.vertices), reached, unreached, signed(entry.rank))


@inline
def _bucket(memo: Memo, vertices: VertexSet) -> int:
    """Return the first of a set's two entries. One keeps the highest rank, and one the latest."""
    return signed(scramble(fold(vertices)) >> u64(1)) & (len(memo.table) - 2)


@inline
def look_up(memo: Memo, vertices: VertexSet, number: int) -> int:
    """Return YES or NO if the table knows whether the set reaches the number, or else UNKNOWN."""
    bucket, verdict = _bucket(memo, vertices), UNKNOWN
    for index in range(bucket, bucket + 2):
        entry = memo.table[index]
        # The first look spares a miss the lock, and the second cannot meet half an entry.
        if load(entry.vertices) == vertices and try_lock(entry):
            if load(entry.vertices) == vertices and entry.unreached:
                if number <= entry.reached:
                    verdict = YES
                elif number >= entry.unreached:
                    verdict = NO
            unlock(entry)
    return verdict


@routine
def remember(memo: Memo, vertices: VertexSet, reached: int, unreached: int, rank: int) -> None:
    """Store how many colors a set reaches, and how many it does not.

    `rank` says how much work it took to find that out.
    """
    bucket = _bucket(memo, vertices)
    first, second = memo.table[bucket], memo.table[bucket + 1]
    takes_first = load(first.vertices) == vertices or first.rank <= rank
    entry: Record = first if takes_first else second
    if try_lock(entry):
        if load(entry.vertices) != vertices or not entry.unreached:
            store(entry.vertices, vertices)
            entry.reached, entry.unreached, entry.rank = reached, unreached, rank
        entry.reached = max(entry.reached, reached)
        entry.unreached = min(entry.unreached, unreached)
        unlock(entry)


@inline
def forget_all(memo: Memo) -> None:
    """Empty a table that no other thread uses."""
    for entry in memo.table:
        entry.unreached = entry.rank = 0


@inline
def _question(vertices: VertexSet, number: int) -> int:
    return scramble(fold(vertices) + u64(number))


@inline
def mark_busy(memo: Memo, vertices: VertexSet, number: int) -> None:
    digest = _question(vertices, number)
    memo.marks[signed(digest >> u64(1)) & (len(memo.marks) - 1)] = digest + u64(memo.thread)


@inline
def is_another_busy(memo: Memo, vertices: VertexSet, number: int) -> bool:
    """Return whether another thread is searching this set. A wrong answer costs only time."""
    digest = _question(vertices, number)
    thread = memo.marks[signed(digest >> u64(1)) & (len(memo.marks) - 1)] - digest
    return bool(thread < u64(MAX_THREADS) and thread != u64(memo.thread))
