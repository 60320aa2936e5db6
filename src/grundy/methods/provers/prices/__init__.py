"""Refute a number of classes by prices on sets of vertices. docs/bounds.md has the argument."""
