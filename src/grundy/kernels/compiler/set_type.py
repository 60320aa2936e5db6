"""Implement the vertex sets of `kernels.sets` in LLVM."""

import operator
from collections.abc import Callable
from typing import Any

import numba.extending
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.core.types.common import SimpleIteratorType

from grundy.kernels.compiler.jit import primitive
from grundy.kernels.compiler.words import bits_in_words, filled_words, sum_of_words

_extending: Any = numba.extending
_WORD = ir.IntType(64)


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


def _machine_type(bits: int) -> Any:
    """Return the LLVM type of a set. A wide one is a vector, which LLVM keeps in registers."""
    return ir.IntType(bits) if bits <= 128 else ir.VectorType(_WORD, bits // 64)


def _cursor_type(bits: int) -> Any:
    """Return the LLVM type of an iterator over a set, which holds the members that are left.

    For a vector it holds the words, the present word, its place, and the places to come.
    """
    kind = _machine_type(bits)
    return ir.LiteralStructType([_WORD.as_pointer(), *[_WORD] * 3]) if _is_vector(kind) else kind


def _is_vector(kind: Any) -> bool:
    return isinstance(kind, ir.VectorType)


def _model_class(machine_type: Callable[[int], Any]) -> type:
    def initialize(self: Any, manager: Any, kind: Any) -> None:
        base.__init__(self, manager, kind, machine_type(kind.bits))

    base = _extending.models.PrimitiveModel
    return type("Model", (base,), {"__init__": initialize})


_extending.register_model(_SetType)(_model_class(_machine_type))
_extending.register_model(_MembersType)(_model_class(lambda bits: _cursor_type(bits).as_pointer()))


def _define(function: Any, arity: int, result: Any, emit: Callable[..., Any]) -> None:
    """Let `function` take sets as arguments. A `result` of None means that it returns a set."""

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
    if not _is_vector(value.type):
        return _as_word(builder, builder.cttz(value, ir.IntType(1)(0)))
    place = _first(builder, filled_words(builder, value))
    word = builder.extract_element(value, builder.and_(place, _WORD(value.type.count - 1)))
    return builder.add(builder.shl(place, _WORD(6)), _first(builder, word))


def _is_filled(builder: Any, value: Any) -> Any:
    value = filled_words(builder, value) if _is_vector(value.type) else value
    return builder.icmp_unsigned("!=", value, value.type(0))


def _differ(builder: Any, one: Any, other: Any) -> Any:
    return _is_filled(builder, builder.xor(one, other))


def _count(builder: Any, value: Any) -> Any:
    if _is_vector(value.type):
        return sum_of_words(builder, bits_in_words(builder, value))
    return _as_word(builder, builder.ctpop(value))


def _without_first(builder: Any, value: Any) -> Any:
    return builder.and_(value, builder.sub(value, value.type(1)))


for _function in (operator.and_, operator.iand):
    _define(_function, 2, None, ir.IRBuilder.and_)
for _function in (operator.or_, operator.ior):
    _define(_function, 2, None, ir.IRBuilder.or_)
for _function in (operator.xor, operator.ixor):
    _define(_function, 2, None, ir.IRBuilder.xor)
_define(operator.invert, 1, None, ir.IRBuilder.not_)
_define(operator.eq, 2, types.boolean, lambda builder, a, b: builder.not_(_differ(builder, a, b)))
_define(operator.ne, 2, types.boolean, _differ)
_define(bool, 1, types.boolean, _is_filled)
_define(operator.not_, 1, types.boolean, lambda builder, a: builder.not_(_is_filled(builder, a)))
_define(len, 1, types.int64, _count)


def _start_members(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    cursor = vertices = arguments[0]
    if _is_vector(vertices.type):
        words = builder.bitcast(cgutils.alloca_once_value(builder, vertices), _WORD.as_pointer())
        cursor = builder.insert_value(_cursor_type(signature.args[0].bits)(None), words, 0)
        cursor = builder.insert_value(cursor, filled_words(builder, vertices), 3)
    return cgutils.alloca_once_value(builder, cursor)


def _next_member(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    cursor, start = arguments[0], _WORD(0)
    if isinstance(cursor.type.pointee, ir.LiteralStructType):
        cursor, start = _present_word(builder, cursor, signature.args[0].bits // 64)
    left = builder.load(cursor)
    result.set_valid(_is_filled(builder, left))
    result.yield_(builder.add(start, _first(builder, left)))
    builder.store(_without_first(builder, left), cursor)


def _present_word(builder: Any, cursor: Any, count: int) -> tuple[Any, Any]:
    """Return the address of the iterator's present word, and that word's first vertex.

    It moves to the next word without a branch, which would be mispredicted.
    """
    words, word, place, places = (cgutils.gep_inbounds(builder, cursor, 0, i) for i in range(4))
    stays, coming = _is_filled(builder, builder.load(word)), builder.load(places)
    next_place = builder.and_(_first(builder, coming), _WORD(count - 1))
    next_word = builder.load(builder.gep(builder.load(words), [next_place], inbounds=True))
    next_word = builder.select(_is_filled(builder, coming), next_word, _WORD(0))
    for field, value in (
        (word, next_word),
        (place, next_place),
        (places, _without_first(builder, coming)),
    ):
        builder.store(builder.select(stays, builder.load(field), value), field)
    return word, builder.shl(builder.load(place), _WORD(6))


_extending.lower_builtin("getiter", _SetType)(_start_members)
_extending.lower_builtin("iternext", _MembersType)(
    imputils.iternext_impl(imputils.RefType.UNTRACKED)(_next_member)
)


def _address(context: Any, builder: Any, field_type: Any, field: Any) -> Any:
    data = context.make_array(field_type)(context, builder, field).data
    return builder.bitcast(data, _machine_type(64 * field_type.nitems).as_pointer())


@primitive
def load_op(_: Any, field: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, field, arguments[0]), align=8)

    return _SetType(64 * field.nitems)(field), emit


@primitive
def store_op(_: Any, field: Any, vertices: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[1], _address(context, builder, field, arguments[0]), align=8)

    return types.void(field, vertices), emit


@primitive
def lowest_op(_: Any, vertices: Any) -> Any:
    return types.int64(vertices), lambda context, builder, _, values: _first(builder, values[0])


@primitive
def fold_op(_: Any, vertices: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        digest = _WORD(0)
        words = builder.bitcast(arguments[0], ir.VectorType(_WORD, vertices.bits // 64))
        for place in range(words.type.count):
            word = builder.extract_element(words, _WORD(place))
            digest = builder.mul(builder.xor(digest, word), _WORD(0x2545F4914F6CDD1D))
            digest = builder.xor(digest, builder.lshr(digest, _WORD(32)))
        return digest

    return types.uint64(vertices), emit
