"""What every Numba kernel is built from: decorators, bit operations, random numbers, a heap."""
