"""Both numbers for millions of small graphs: in batches, from bytes to answers inside kernels."""
