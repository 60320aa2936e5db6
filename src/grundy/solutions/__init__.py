"""Orders and results that users bring: reading them, and holding them against a graph."""
