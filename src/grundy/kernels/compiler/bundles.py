"""Named tuples of arrays that kernels pass by address.

Numba passes a tuple as all the words of all its arrays. For the tables of a search those are
hundreds, which slow down the compiler at every helper, and the program at every real call.
"""

import hashlib
from functools import cache
from typing import Any, TypeVar

import numba.extending
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing import templates
from numba.core.typing.typeof import typeof_impl

_extending: Any = numba.extending
Class = TypeVar("Class", bound=type)


class BundleType(types.Type):
    def __init__(self, instance_class: Any, kinds: tuple[Any, ...]) -> None:
        self.instance_class, self.fields, self.types = instance_class, instance_class._fields, kinds
        name = f"{instance_class.__module__}.{instance_class.__name__}"
        digest = hashlib.sha256(repr(kinds).encode()).hexdigest()[:16]
        super().__init__(f"{name}.{digest}")  # short, since symbols are named after it


_bundle_type = cache(BundleType)


def bundle(named_tuple: Class) -> Class:
    """Kernels can read the fields of such a tuple, but cannot make, unpack or return one."""
    typeof_impl.register(
        named_tuple,
        lambda value, c: _bundle_type(named_tuple, tuple(typeof_impl(each, c) for each in value)),
    )
    return named_tuple


def _layout(context: Any, kind: BundleType) -> Any:
    return ir.LiteralStructType([context.get_value_type(each) for each in kind.types])


def _unbox(kind: BundleType, value: Any, c: Any) -> Any:
    """The fields are laid out on the stack, where they stay until the kernel returns."""
    memory = cgutils.alloca_once(c.builder, _layout(c.context, kind))
    is_error, cleanups = cgutils.false_bit, list[Any]()
    for place, field in enumerate(kind.types):
        native = c.unbox(field, c.pyapi.tuple_getitem(value, place))
        c.builder.store(native.value, cgutils.gep_inbounds(c.builder, memory, 0, place))
        is_error = c.builder.or_(is_error, native.is_error)
        cleanups += filter(None, [native.cleanup])
    address = c.builder.bitcast(memory, cgutils.voidptr_t)
    return _extending.NativeValue(address, is_error, lambda: [each() for each in cleanups])


@templates.infer_getattr
class _Fields(templates.AttributeTemplate):
    key = BundleType

    def generic_resolve(self, kind: BundleType, name: str) -> Any:  # type: ignore[override]
        return kind.types[kind.fields.index(name)] if name in kind.fields else None


def load_field(context: Any, builder: Any, kind: BundleType, address: Any, name: str) -> Any:
    memory = builder.bitcast(address, _layout(context, kind).as_pointer())
    value = builder.load(cgutils.gep_inbounds(builder, memory, 0, kind.fields.index(name)))
    # No store can change it, so the optimizer may keep it in a register.
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


_extending.register_model(BundleType)(_extending.models.OpaqueModel)
_extending.unbox(BundleType)(_unbox)
_extending.lower_getattr_generic(BundleType)(load_field)
