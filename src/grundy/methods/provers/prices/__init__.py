"""Refute a number of classes by prices on sets of vertices. See docs/internals/bounds.md."""
