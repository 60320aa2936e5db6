"""Decide either number of a graph of up to 64 vertices, with no Python between the provers."""
