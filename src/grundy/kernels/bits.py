"""Operations on machine words that Numba does not offer."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types

from grundy.kernels.arrays import u64
from grundy.kernels.jit import inline, primitive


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
def _keep_rolled(_: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        nothing = ir.InlineAsm(ir.FunctionType(ir.VoidType(), []), "", "", side_effect=True)
        builder.call(nothing, [], attrs=("convergent", "nounwind", "readnone"))

    return types.void(), emit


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
