import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from grundy.kernels.sets import load, lowest, set_field, store


@numba.njit
def describe(rows, listed):
    one, other = load(rows[0].set), load(rows[1].set)
    store(rows[2].set, (one & ~other) | (one ^ other))
    count = 0
    for vertex in one:
        listed[count] = vertex
        count += 1
    return count, len(one), lowest(one) if one else -1, one == other, one != other, not one


@pytest.mark.parametrize("words", [1, 2, 4, 16])
@given(data=st.data())
def test_vertex_sets_agree_with_pythons(words, data):
    one, other = (data.draw(st.sets(st.integers(0, 64 * words - 1))) for _ in range(2))
    rows, listed = np.zeros(3, [set_field("set", words)]), np.zeros(64 * words, int)
    for row, members in zip(rows, (one, other), strict=False):
        row["set"] = np.frombuffer(sum(1 << v for v in members).to_bytes(8 * words, "little"), "u8")
    facts = len(one), len(one), min(one, default=-1), one == other, one != other, not one
    assert describe(rows, listed) == facts
    assert listed[: len(one)].tolist() == sorted(one)
    assert int.from_bytes(rows[2].tobytes(), "little") == sum(1 << v for v in one ^ other)
