"""Graph and solution files: choose a format, and read or write through it."""
