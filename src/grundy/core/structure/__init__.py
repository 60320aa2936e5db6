"""The structure that bounds and reductions use: components, blocks, twins, modules, symmetry."""
