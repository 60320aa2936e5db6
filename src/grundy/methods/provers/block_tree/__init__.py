"""Prove bounds on connected orders by following them over the tree of blocks."""
