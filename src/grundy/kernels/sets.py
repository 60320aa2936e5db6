"""Give kernels vertex sets as values: 64 to 1,024 bits that live in registers.

Kernels combine them with `&`, `|`, `^` and `~`, test them with `if`, count them with `len`, and
loop over their members. In memory a set is a record field of `set_field`'s type, whose width is
part of the record's type; a kernel is compiled once for each width that it meets.
"""

from collections.abc import Callable, Iterator
from typing import Any, Protocol

import numpy as np

from grundy.kernels.compiler.set_type import fold_op, load_op, lowest_op, store_op


class VertexSet(Protocol):
    def __and__(self, other: "VertexSet", /) -> "VertexSet": ...
    def __or__(self, other: "VertexSet", /) -> "VertexSet": ...
    def __xor__(self, other: "VertexSet", /) -> "VertexSet": ...
    def __invert__(self) -> "VertexSet": ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[int]: ...


def words_for(size: int) -> int:
    """Return the words of a set on `size` vertices: a power of two, so few widths are compiled."""
    return 1 << max(0, (size - 1).bit_length() - 6)


def set_field(name: str, words: int) -> tuple[str, type, tuple[int]]:
    return name, np.uint64, (words,)


load: Callable[[Any], VertexSet] = load_op
store: Callable[[Any, VertexSet], None] = store_op
lowest: Callable[[VertexSet], int] = lowest_op  # of a set that is not empty
fold: Callable[[VertexSet], int] = fold_op  # a 64-bit hash
