"""Prove bounds by treating a coloring as a packing of independent sets."""
