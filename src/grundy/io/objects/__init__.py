"""Read graphs from Python objects."""
