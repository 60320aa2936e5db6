"""From files and Python objects to labels and arrays, and back to files."""
