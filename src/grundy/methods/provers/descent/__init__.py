"""A witness from the top color down, on bit sets."""
