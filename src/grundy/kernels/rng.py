"""Draw random numbers in kernels, by SplitMix64 (Steele, Lea and Flood, 2014)."""

import hashlib

import numpy as np

from grundy.kernels.arrays import Words, signed, u32, u64
from grundy.kernels.compiler import inline

Rng = Words


def make_rng(*seeds: int) -> Rng:
    """Return a random state that is unrelated to the state for any other seeds."""
    digest = hashlib.blake2b(repr(seeds).encode(), digest_size=8).digest()
    return np.array([int.from_bytes(digest)], np.uint64)


@inline
def random_word(rng: Rng) -> int:
    rng[0] += u64(0x9E3779B97F4A7C15)
    return scramble(rng[0])


@inline
def scramble(word: int) -> int:
    word = (word ^ (word >> u64(30))) * u64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> u64(27))) * u64(0x94D049BB133111EB)
    return word ^ (word >> u64(31))


@inline
def random_below(rng: Rng, limit: int) -> int:
    return signed(((random_word(rng) >> u64(32)) * u64(limit)) >> u64(32))


@inline
def random_at(stream: int, index: int) -> int:
    """Return number `index` of the 32-bit random stream that a word names.

    Unlike a generator with a state, a loop over this can be vectorized.
    """
    value = u32(u32(stream) + u32(u32(index) * u32(0x9E3779B9)))
    value = u32(u32(value ^ (value >> u32(16))) * u32(0x85EBCA6B))
    value = u32(value ^ u32(stream >> u64(32)))
    value = u32(u32(value ^ (value >> u32(13))) * u32(0xC2B2AE35))
    return u32(value ^ (value >> u32(16)))
