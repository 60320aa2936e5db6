"""Graphs from Python objects. No library that made one is imported to recognize it."""
