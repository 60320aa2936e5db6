"""Spread one solve over a Dask cluster."""
