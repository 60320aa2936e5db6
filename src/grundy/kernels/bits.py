"""Provide operations on machine words that Numba does not offer."""

from collections.abc import Callable
from typing import Any

from grundy.kernels.arrays import u64
from grundy.kernels.compiler import inline
from grundy.kernels.compiler.words import CHUNK as CHUNK
from grundy.kernels.compiler.words import SPAN as SPAN
from grundy.kernels.compiler.words import (
    absorb_op,
    count_bits_op,
    count_common_op,
    keep_rolled_op,
    lacking_op,
    lowest_bit_op,
    prefetch_op,
)

# prefetch(array, index): start to load an element that is needed soon. Any index is harmless.
prefetch: Callable[[Any, int], None] = prefetch_op
# keep_rolled(): stops the compiler from unrolling the loop that calls it, which for a short loop
# costs more than it saves. Without it, repairs on a sparse graph take 2 to 5% longer.
keep_rolled: Callable[[], None] = keep_rolled_op
# count_common(first, second): the bits set in both, of arrays with a whole number of chunks.
count_common: Callable[[Any, Any], int] = count_common_op
count_bits: Callable[[int], int] = count_bits_op
# lowest_bit(word): the index of the lowest set bit, or 64 if there is none.
lowest_bit: Callable[[int], int] = lowest_bit_op
# absorb(target, source, watched, chunk): `target |= source` on one chunk. Has a bit for each of
# its words in which `source` meets `watched`.
absorb: Callable[[Any, Any, Any, int], int] = absorb_op
# lacking(words, start, wanted): has bit i, below SPAN, if `words[start + i] & wanted` is zero.
lacking: Callable[[Any, int, int], int] = lacking_op


@inline
def bit(index: int) -> int:
    """Return the word with only bit `index` mod 64 set."""
    return u64(1) << u64(index & 63)


@inline
def without_lowest_bit(word: int) -> int:
    return word & (word - u64(1))
