"""All that touches Numba and LLVM."""

from grundy.kernels.compiler.bundles import bundle
from grundy.kernels.compiler.jit import inline, kernel, routine

__all__ = ["bundle", "inline", "kernel", "routine"]
