"""Let kernels index lists that are stored end to end, as offsets and items."""

from typing import Any

from numba import types
from numba.core import cgutils

from grundy.kernels.compiler.jit import primitive


@primitive
def list_at(_: Any, lists: Any, index: Any) -> Any:
    """Return `items[offsets[index]:offsets[index + 1]]`, which a compiled helper could not."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        offsets, items = (
            context.make_array(kind)(context, builder, builder.extract_value(arguments[0], place))
            for place, kind in enumerate(lists.types)
        )
        after = builder.add(arguments[1], arguments[1].type(1))
        if context.enable_boundscheck:
            cgutils.do_boundscheck(context, builder, arguments[1], offsets.nitems)
            cgutils.do_boundscheck(context, builder, after, offsets.nitems)
        start, stop = (
            builder.zext(builder.load(builder.gep(offsets.data, [place])), cgutils.intp_t)
            for place in (arguments[1], after)
        )
        part = context.make_array(lists.types[1])(context, builder)
        context.populate_array(
            part,
            data=builder.gep(items.data, [start]),
            shape=[builder.sub(stop, start)],
            strides=items.strides,
            itemsize=items.itemsize,
            meminfo=None,
        )
        return part._getvalue()

    return lists.types[1](lists, types.intp), emit
