"""The mathematics, on graphs as arrays."""
