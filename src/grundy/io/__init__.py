"""Turn files and Python objects into labels and arrays, and write graphs."""
