"""OR-Tools runs in a process of its own, and is never imported into the user's.

Its libraries clash with those of highspy, and on macOS with those of pyarrow. And a solver that
ignores a stop, or crashes, can then be left behind. `client` is our side, and the rest is theirs.
"""
