"""Provide the building blocks of compiled code: arrays, bits, sets, heaps and random numbers."""
