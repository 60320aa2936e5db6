"""Run OR-Tools in a process of its own, so that it is never imported into the user's.

Its libraries clash with those of highspy, and on macOS with those of pyarrow. And a solver that
ignores a stop, or crashes, can then be left behind. Only `client` runs in the user's process.
"""
