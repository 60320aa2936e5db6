"""Compute on graphs that are held as arrays: colorings, bounds, structure and decomposition."""
