"""Parse the command line and print the answers.

Commands import the solver only when they run, so that `--help` is quick.
"""

from grundy.cli.entry import main

__all__ = ["main"]
