"""All that touches Numba and LLVM."""

from grundy.kernels.compiler.jit import inline, kernel, routine

__all__ = ["inline", "kernel", "routine"]
