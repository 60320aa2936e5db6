"""All that touches Numba and LLVM."""
