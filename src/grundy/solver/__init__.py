"""The driver that all methods share: limits, threads, progress and interruption."""
