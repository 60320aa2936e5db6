"""Compute both numbers for millions of small graphs, in batches and inside kernels."""
