"""Operations on machine words that Numba does not offer."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from grundy.kernels.arrays import u64
from grundy.kernels.jit import inline, primitive

CHUNK = 4  # words that are counted at a time


@primitive
def _lowest_bit(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.Constant(ir.IntType(1), 0))

    return types.int64(types.uint64), emit


@primitive
def _count_bits(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, _, values: builder.ctpop(values[0])


@primitive
def _or_where(_: Any, array: Any, start: Any, selected: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, start, selected, value = arguments
        vector = ir.VectorType(ir.IntType(8), 64)
        data = context.make_array(signature.args[0])(context, builder, array).data
        address = builder.bitcast(builder.gep(data, [start]), vector.as_pointer())
        single = builder.insert_element(vector(None), value, ir.IntType(32)(0))
        spread = builder.shuffle_vector(single, single, ir.VectorType(ir.IntType(32), 64)(None))
        mask = builder.bitcast(selected, ir.VectorType(ir.IntType(1), 64))
        old = builder.load(address, align=1)
        builder.store(builder.select(mask, builder.or_(old, spread), old), address, align=1)

    return types.void(array, types.intp, types.uint64, types.uint8), emit


@primitive
def _count_common(_: Any, first: Any, second: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(64), CHUNK)
        arrays = [context.make_array(first)(context, builder, each) for each in arguments]
        total = cgutils.alloca_once_value(builder, vector(None))
        with cgutils.for_range(
            builder, builder.udiv(arrays[0].nitems, cgutils.intp_t(CHUNK))
        ) as loop:
            one, other = (
                builder.load(
                    builder.gep(builder.bitcast(each.data, vector.as_pointer()), [loop.index]),
                    align=8,
                )
                for each in arrays
            )
            _emit_nothing(builder)
            counts = bits_in_words(builder, builder.and_(one, other))
            builder.store(builder.add(builder.load(total), counts), total)
        return sum_of_words(builder, builder.load(total))

    return types.int64(first, second), emit


def bits_in_words(builder: Any, vector: Any) -> Any:
    return _call(builder, f"llvm.ctpop.v{vector.type.count}i64", vector.type, vector)


def sum_of_words(builder: Any, vector: Any) -> Any:
    name = f"llvm.vector.reduce.add.v{vector.type.count}i64"
    return _call(builder, name, vector.type.element, vector)


def _call(builder: Any, name: str, result: Any, value: Any) -> Any:
    kind = ir.FunctionType(result, [value.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [value])


def _emit_nothing(builder: Any) -> None:
    nothing = ir.InlineAsm(ir.FunctionType(ir.VoidType(), []), "", "", side_effect=True)
    builder.call(nothing, [], attrs=("convergent", "nounwind", "readnone"))


@primitive
def _keep_rolled(_: Any) -> Any:
    return types.void(), lambda context, builder, *_: _emit_nothing(builder)


@primitive
def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), ir.IntType(8).as_pointer())
        for_reading = [ir.IntType(32)(value) for value in (0, 3, 1)]
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(v.type for v in for_reading)])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, *for_reading])

    return types.void(array, types.intp), emit


# prefetch(array, index): start to load an element that is needed soon. Any index is harmless.
prefetch: Callable[[Any, int], None] = _prefetch
# keep_rolled(): stops the compiler from unrolling the loop that calls it, which for a short loop
# costs more than it saves.
keep_rolled: Callable[[], None] = _keep_rolled
# count_common(first, second): the bits set in both, of arrays with a whole number of chunks.
count_common: Callable[[Any, Any], int] = _count_common
count_bits: Callable[[int], int] = _count_bits
# lowest_bit(word): the index of the lowest set bit, or 64 if there is none.
lowest_bit: Callable[[int], int] = _lowest_bit
# or_where(bytes, start, selected, value): one vector instruction for
# `bytes[start + i] |= value` at each of the 64 bits i that are set in `selected`.
or_where: Callable[[Any, int, int, int], None] = _or_where


@inline
def bit(index: int) -> int:
    """The word with only bit `index` mod 64 set."""
    return u64(1) << u64(index & 63)


@inline
def without_lowest_bit(word: int) -> int:
    return word & (word - u64(1))
