"""Compile each kernel as one unit with its helpers.

Numba would optimize every helper and make machine code of it, and do so again in each caller. Here
a helper is only translated, and the kernel's optimizer is the first to see it.

Without that, a first solve takes 34% longer. Without the three tricks at the end of this file, it
takes 29% longer. Such figures are for a graph of 80 vertices, one thread and an empty cache.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any

from llvmlite import binding
from numba.core import codegen, compiler, types

# These look for what no kernel has: closures, `with`, array expressions, literal arguments. 7%.
_IDLE_PASSES = """
    with_lifting inline_closure_likes make_function_op_code_to_jit_function inline_inlinables
    find_literally literal_unroll LiteralPropagation nopython_rewrites dump_parfor_diagnostics
    Rewrite_dynamic_raises
""".split()


class _HelperLibrary(codegen.JITCodeLibrary):
    """The code of a helper, which is translated but neither optimized nor made executable."""

    def finalize(self) -> None:
        self._finalized = True

    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = self._codegen._data_layout

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        """Return a stand-in for the code generator, since a helper has no machine code."""
        return SimpleNamespace(set_env=lambda *_: None)


class _KernelLibrary(codegen.JITCodeLibrary):
    """The code of a kernel, with all its helpers linked in."""

    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        needed = list(_needed_by(self, set()))
        self._linking_libraries = [each for each in needed if not isinstance(each, _HelperLibrary)]
        self._own = {symbol.name for symbol in _definitions(self._final_module)}
        for library in needed:
            if isinstance(library, _HelperLibrary):
                self._final_module.link_in(library._final_module, preserve=True)
        codegen.JITCodeLibrary.finalize(self)

    def _optimize_final_module(self) -> None:
        """Optimize the kernel. Helpers become private, so that none is kept once inlined."""
        for function in _definitions(self._final_module):
            if function.name not in self._own:
                function.linkage = binding.Linkage.internal
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


def _definitions(module: Any) -> list[Any]:
    return [function for function in module.functions if not function.is_declaration]


def _needed_by(library: Any, seen: set[Any]) -> Iterator[Any]:
    for other in library._linking_libraries:
        if other not in seen:
            seen.add(other)
            yield other
            if isinstance(other, _HelperLibrary):
                yield from _needed_by(other, seen)


class HelperCompiler(compiler.Compiler):
    library_class: type = _HelperLibrary

    def compile_extra(self, func: Any) -> Any:
        self.state.library = self.library_class(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        return compiler.Compiler.compile_extra(self, func)

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = compiler.Compiler.define_pipelines(self)
        pipeline.passes = [each for each in pipeline.passes if each[0].name() not in _IDLE_PASSES]
        pipeline.finalize()
        return [pipeline]


class KernelCompiler(HelperCompiler):
    library_class = _KernelLibrary

    def compile_extra(self, func: Any) -> Any:
        with _without_collection(), _remembering_calls(self.state.typingctx):
            return _with_roomy_stack(super().compile_extra, func)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause the garbage collector: nearly all of the compiler's many objects live to its end."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


_signatures: dict[Any, Any] = {}


@contextmanager
def _remembering_calls(context: Any) -> Iterator[None]:
    """Remember the signature that each call resolves to.

    Numba would try every overload of `+` again for each sum, in each round of type inference.
    """

    def resolve(function: Any, arguments: Any, keywords: Any) -> Any:
        if keywords or not all(isinstance(each, types.Type) for each in arguments):
            return original(function, arguments, keywords)
        key = function, tuple(arguments)
        if _signatures.get(key) is None:
            _signatures[key] = original(function, arguments, keywords)
        return _signatures[key]

    original, context.resolve_function_type = context.resolve_function_type, resolve
    try:
        yield
    finally:
        context.resolve_function_type = original


def _with_roomy_stack(function: Callable[[Any], Any], argument: Any) -> Any:
    """Call a function from a huge frame, so that Python takes one large chunk for its stack.

    It would otherwise map and unmap memory whenever a call crosses the end of a small chunk.
    """
    return function(argument)


_with_roomy_stack.__code__ = _with_roomy_stack.__code__.replace(co_stacksize=2**17)
