"""Define the array and scalar types that kernels share.

Indices are stored unsigned, which spares Numba its test for negative indices in hot loops.
"""

import base64
from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.uint32]
Integers = NDArray[np.int32]
Longs = NDArray[np.int64]
Reals = NDArray[np.float64]
Words = NDArray[np.uint64]
Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Record = Any  # one element of a structured array: named scalars that a kernel can change
Records = NDArray[np.void]

_LINE_BYTES = 64

# Casts for use in kernels. A variable that is sometimes uint64 and sometimes int64 becomes a float.
signed = cast("Callable[[Any], int]", np.int64)
u32 = cast("Callable[[Any], int]", np.uint32)
u64 = cast("Callable[[Any], int]", np.uint64)


def indices(shape: int | tuple[int, int]) -> Indices:
    return np.zeros(shape, np.uint32)


def integers(shape: int | tuple[int, int]) -> Integers:
    return np.zeros(shape, np.int32)


def longs(shape: int | tuple[int, int]) -> Longs:
    return np.zeros(shape, np.int64)


def words(shape: int | tuple[int, int]) -> Words:
    return np.zeros(shape, np.uint64)


def flags(length: int) -> Flags:
    return np.zeros(length, np.bool_)


def without_repeats(values: Indices) -> Indices:
    """Return the first occurrence of each value, in their order."""
    firsts: Indices = values[np.sort(np.unique(values, return_index=True)[1])]
    return firsts


def on_cache_line(length: int, dtype: type[np.generic]) -> NDArray[Any]:
    """Return zeros that start on a cache line, so that no vector in them lies across two."""
    memory = np.zeros(length * np.dtype(dtype).itemsize + _LINE_BYTES, np.uint8)
    start = -memory.ctypes.data % _LINE_BYTES
    return memory[start : start + len(memory) - _LINE_BYTES].view(dtype)


def record_type(names: str) -> np.dtype[np.void]:
    """Return the type of a record of 64-bit integers with these space-separated names."""
    return np.dtype([(name, np.int64) for name in names.split()], align=True)


def record(dtype: np.dtype[np.void], **values: int) -> Record:
    """Return a record that is zero but for `values`.

    Kernels write `record.name`, and Python writes `record["name"]`.
    """
    result = np.zeros(1, dtype)[0]
    update(result, **values)
    return result


def update(target: Record, **values: int) -> None:
    for name, value in values.items():
        target[name] = value


def to_columns(records: Records) -> dict[str, str]:
    """Return records as text for JSON: each field in base 64, little-endian."""
    columns = {name: records[name] for name in records.dtype.names or ()}
    return {
        name: base64.b64encode(column.astype(column.dtype.newbyteorder("<")).tobytes()).decode()
        for name, column in columns.items()
    }


def from_columns(columns: dict[str, str], dtype: np.dtype[np.void]) -> Records:
    values = {
        name: np.frombuffer(base64.b64decode(text), dtype[name].newbyteorder("<"))
        for name, text in columns.items()
    }
    records = np.zeros(len(next(iter(values.values()))), dtype)
    for name, column in values.items():
        records[name] = column
    return records
