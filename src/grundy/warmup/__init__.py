"""Compile kernels ahead of their use, by running them for a moment."""
