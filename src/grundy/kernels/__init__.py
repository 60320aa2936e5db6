"""What every kernel is built from: arrays, bits, vertex sets, random numbers and a heap."""
