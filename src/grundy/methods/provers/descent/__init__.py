"""Prove bounds by searching for a witness from the top color down, on bit sets."""
