"""Prove bounds by searching for a Grundy coloring from the top color down, on bit sets."""
