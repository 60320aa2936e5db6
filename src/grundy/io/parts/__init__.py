"""Data sets of several files or sheets: which parts are graphs, and which describe vertices."""
