"""Lock one record of a table that threads share. Nobody waits, since a miss is harmless."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types

from grundy.kernels.arrays import Record
from grundy.kernels.compiler.jit import primitive

_FIELD = ir.IntType(32)


def _address(builder: Any, kind: Any, record: Any) -> Any:
    start = builder.bitcast(record, ir.IntType(8).as_pointer())
    field = builder.gep(start, [ir.IntType(64)(kind.offset("lock"))])
    return builder.bitcast(field, _FIELD.as_pointer())


@primitive
def _try_lock(_: Any, record: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        old = builder.atomic_rmw(
            "xchg", _address(builder, record, arguments[0]), _FIELD(1), "acquire"
        )
        return builder.icmp_unsigned("==", old, _FIELD(0))

    return types.boolean(record), emit


@primitive
def _unlock(_: Any, record: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store_atomic(_FIELD(0), _address(builder, record, arguments[0]), "release", 4)

    return types.void(record), emit


# Both need a 32-bit field called "lock".
try_lock: Callable[[Record], bool] = _try_lock
unlock: Callable[[Record], None] = _unlock
