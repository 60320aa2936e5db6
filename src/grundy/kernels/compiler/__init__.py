"""Compile kernels. No other part of the package touches Numba or LLVM."""

from grundy.kernels.compiler.jit import inline, kernel, routine

__all__ = ["inline", "kernel", "routine"]
