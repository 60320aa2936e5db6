"""Implement the operations of `kernels.bits` in LLVM."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from grundy.kernels.compiler.jit import primitive

CHUNK = 4  # words that are counted at a time
SPAN = 16  # words that are tested at a time
STRIP = 128  # bytes that are updated at a time
LANES = 16  # 32-bit keys that are compared at a time


@primitive
def lowest_bit_op(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.Constant(ir.IntType(1), 0))

    return types.int64(types.uint64), emit


@primitive
def count_bits_op(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, _, values: builder.ctpop(values[0])


@primitive
def lacking_op(_: Any, array: Any, start: Any, wanted: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, start, wanted = arguments
        vector = ir.VectorType(ir.IntType(64), SPAN)
        data = context.make_array(signature.args[0])(context, builder, array).data
        words = builder.load(
            builder.bitcast(builder.gep(data, [start]), vector.as_pointer()), align=8
        )
        spread = _copies(builder, vector, wanted)
        flags = builder.icmp_unsigned("==", builder.and_(words, spread), vector(None))
        return builder.zext(builder.bitcast(flags, ir.IntType(SPAN)), vector.element)

    return types.uint64(array, types.intp, types.uint64), emit


@primitive
def absorb_op(_: Any, target: Any, source: Any, watched: Any, chunk: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(64), CHUNK)
        arrays = (context.make_array(target)(context, builder, each) for each in arguments[:3])
        starts = (builder.bitcast(array.data, vector.as_pointer()) for array in arrays)
        places = [builder.gep(start, [arguments[3]]) for start in starts]
        old, new, marks = (builder.load(place, align=8) for place in places)
        builder.store(builder.or_(old, new), places[0], align=8)
        return filled_words(builder, builder.and_(new, marks))

    return types.uint64(target, source, watched, types.intp), emit


@primitive
def spread_op(_: Any, target: Any, strip: Any, source: Any, source_strip: Any, byte: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.IntType(8), STRIP)
        places = []
        for array, index in (arguments[:2], arguments[2:4]):
            data = context.make_array(target)(context, builder, array).data
            places.append(builder.gep(builder.bitcast(data, vector.as_pointer()), [index]))
        old, new = (builder.load(place, align=1) for place in places)
        copies = _copies(builder, vector, builder.trunc(arguments[4], vector.element))
        builder.store(builder.or_(old, builder.and_(new, copies)), places[0], align=1)

    return types.void(target, types.intp, source, types.intp, types.intp), emit


def _copies(builder: Any, vector: Any, value: Any) -> Any:
    single = builder.insert_element(vector(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(single, single, ir.VectorType(ir.IntType(32), vector.count)(None))


def filled_words(builder: Any, vector: Any) -> Any:
    """Return a mask with a bit for each word of a vector that is not zero."""
    flags = builder.icmp_unsigned("!=", vector, vector.type(None))
    return builder.zext(builder.bitcast(flags, ir.IntType(vector.type.count)), ir.IntType(64))


@primitive
def count_common_op(_: Any, first: Any, second: Any) -> Any:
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


@primitive
def keep_rolled_op(_: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        nothing = ir.InlineAsm(ir.FunctionType(ir.VoidType(), []), "", "", side_effect=True)
        builder.call(nothing, [], attrs=("convergent", "nounwind", "readnone"))

    return types.void(), emit


@primitive
def prefetch_op(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), ir.IntType(8).as_pointer())
        for_reading = [ir.IntType(32)(value) for value in (0, 3, 1)]
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(v.type for v in for_reading)])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, *for_reading])

    return types.void(array, types.intp), emit


@primitive
def sort_rows_op(_: Any, lanes: Any, first: Any, second: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(lanes)(context, builder, arguments[0]).data
        rows = builder.bitcast(data, ir.VectorType(ir.IntType(32), LANES).as_pointer())
        upper, lower = (builder.gep(rows, [place]) for place in arguments[1:])
        one, other = builder.load(upper, align=4), builder.load(lower, align=4)
        is_sorted = builder.icmp_unsigned(">", one, other)
        builder.store(builder.select(is_sorted, one, other), upper, align=4)
        builder.store(builder.select(is_sorted, other, one), lower, align=4)

    return types.void(lanes, types.intp, types.intp), emit
