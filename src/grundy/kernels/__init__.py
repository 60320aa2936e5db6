"""Provide the tools of compiled code: arrays, bits, sets, heaps and random numbers."""
