"""Find the structure that bounds use: components, blocks, twins, modules and symmetry."""
