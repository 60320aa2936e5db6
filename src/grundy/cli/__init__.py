"""The command line: argument parsing and printing, nothing else.

Commands import the solver only when they run, so that `--help` is quick.
"""

from grundy.cli.entry import main

__all__ = ["main"]
