"""Vertex sets as values: integers of 64 to 1,024 bits that live in registers.

Kernels combine them with `&`, `|`, `^` and `~`, test them with `if`, count them with `len`, and
loop over their members. In memory a set is a record field of `set_field`'s type, whose width is
part of the record's type; a kernel is compiled once for each width that it meets.
"""

import operator
from collections.abc import Callable, Iterator
from typing import Any, Protocol

import numba.extending
import numpy as np
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.core.types.common import SimpleIteratorType

from grundy.kernels.jit import primitive

_extending: Any = numba.extending
_WORD = ir.IntType(64)


class VertexSet(Protocol):
    def __and__(self, other: "VertexSet", /) -> "VertexSet": ...
    def __or__(self, other: "VertexSet", /) -> "VertexSet": ...
    def __xor__(self, other: "VertexSet", /) -> "VertexSet": ...
    def __invert__(self) -> "VertexSet": ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[int]: ...


def words_for(size: int) -> int:
    """The words of a set on `size` vertices: a power of two, so that few widths are compiled."""
    return 1 << max(0, (size - 1).bit_length() - 6)


def set_field(name: str, words: int) -> tuple[str, type, tuple[int]]:
    return name, np.uint64, (words,)


class _SetType(types.IterableType):
    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(f"VertexSet({bits})")

    @property
    def iterator_type(self) -> Any:
        return _MembersType(self)


class _MembersType(SimpleIteratorType):
    def __init__(self, set_type: _SetType) -> None:
        self.bits = set_type.bits
        super().__init__(f"members({set_type})", types.int64)


def _model_class(is_pointer: bool) -> type:
    def initialize(self: Any, manager: Any, kind: Any) -> None:
        integer = ir.IntType(kind.bits)
        base.__init__(self, manager, kind, integer.as_pointer() if is_pointer else integer)

    base = _extending.models.PrimitiveModel
    return type("Model", (base,), {"__init__": initialize})


_extending.register_model(_SetType)(_model_class(is_pointer=False))
_extending.register_model(_MembersType)(_model_class(is_pointer=True))


def _define(function: Any, arity: int, result: Any, emit: Callable[..., Any]) -> None:
    """Let `function` take sets; a `result` of None stands for a set."""

    def result_type(*sets: Any) -> Any:
        is_ours = all(isinstance(kind, _SetType) and kind == sets[0] for kind in sets)
        return (result or sets[0]) if is_ours else None

    typer = (lambda a: result_type(a)) if arity == 1 else (lambda a, b: result_type(a, b))
    _extending.type_callable(function)(lambda _: typer)
    lower = _extending.lower_builtin(function, *[_SetType] * arity)
    lower(lambda context, builder, signature, arguments: emit(builder, *arguments))


def _as_word(builder: Any, value: Any) -> Any:
    return builder.trunc(value, _WORD)


def _first(builder: Any, value: Any) -> Any:
    return _as_word(builder, builder.cttz(value, ir.IntType(1)(1)))


def _is_filled(builder: Any, value: Any) -> Any:
    return builder.icmp_unsigned("!=", value, value.type(0))


for _function in (operator.and_, operator.iand):
    _define(_function, 2, None, ir.IRBuilder.and_)
for _function in (operator.or_, operator.ior):
    _define(_function, 2, None, ir.IRBuilder.or_)
for _function in (operator.xor, operator.ixor):
    _define(_function, 2, None, ir.IRBuilder.xor)
_define(operator.invert, 1, None, ir.IRBuilder.not_)
_define(operator.eq, 2, types.boolean, lambda builder, a, b: builder.icmp_unsigned("==", a, b))
_define(operator.ne, 2, types.boolean, lambda builder, a, b: builder.icmp_unsigned("!=", a, b))
_define(bool, 1, types.boolean, _is_filled)
_define(operator.not_, 1, types.boolean, lambda builder, a: builder.not_(_is_filled(builder, a)))
_define(len, 1, types.int64, lambda builder, a: _as_word(builder, builder.ctpop(a)))


def _start_members(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return cgutils.alloca_once_value(builder, arguments[0])


def _next_member(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    left = builder.load(arguments[0])
    result.set_valid(_is_filled(builder, left))
    result.yield_(_first(builder, left))
    builder.store(builder.and_(left, builder.sub(left, left.type(1))), arguments[0])


_extending.lower_builtin("getiter", _SetType)(_start_members)
_extending.lower_builtin("iternext", _MembersType)(
    imputils.iternext_impl(imputils.RefType.UNTRACKED)(_next_member)
)


def _address(context: Any, builder: Any, field_type: Any, field: Any) -> Any:
    data = context.make_array(field_type)(context, builder, field).data
    return builder.bitcast(data, ir.IntType(64 * field_type.nitems).as_pointer())


@primitive
def _load(_: Any, field: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, field, arguments[0]), align=8)

    return _SetType(64 * field.nitems)(field), emit


@primitive
def _store(_: Any, field: Any, vertices: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[1], _address(context, builder, field, arguments[0]), align=8)

    return types.void(field, vertices), emit


@primitive
def _lowest(_: Any, vertices: Any) -> Any:
    return types.int64(vertices), lambda context, builder, _, values: _first(builder, values[0])


@primitive
def _fold(_: Any, vertices: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        digest = _WORD(0)
        for shift in range(0, vertices.bits, 64):
            word = _as_word(builder, builder.lshr(arguments[0], arguments[0].type(shift)))
            digest = builder.mul(builder.xor(digest, word), _WORD(0x2545F4914F6CDD1D))
            digest = builder.xor(digest, builder.lshr(digest, _WORD(32)))
        return digest

    return types.uint64(vertices), emit


load: Callable[[Any], VertexSet] = _load
store: Callable[[Any, VertexSet], None] = _store
lowest: Callable[[VertexSet], int] = _lowest  # of a set that is not empty
fold: Callable[[VertexSet], int] = _fold  # a 64-bit hash
