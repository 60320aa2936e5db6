"""Break each condition of the checker in turn, and see whether a test fails.

    python benchmarks/break_checker.py

Each `require` is dropped, each branch is forced both ways, each comparison is moved by one, and
each `+ 1` and `- 1` is left out. What no test notices is printed. It must be read: a change that
only makes a search slower or a bound weaker is harmless. This needs `fork` and the extra "dev".
"""

import ast
import multiprocessing
import os
import signal
import sys
from collections import Counter
from pathlib import Path

import pytest

from grundy import checker

TESTS = Path(__file__).parents[1] / "tests"
SOURCE = Path(checker.__file__).read_text()
TEST_FILES = "forgeries", "searches", "rules", "hints"
MOST_SECONDS = 60
SHIFTED = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}


def breakages(node):
    """The fields of the node that can be broken, each with its broken value."""
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "require":
        yield "args", [ast.Constant(True), node.args[1]]
    if isinstance(node, ast.If | ast.IfExp) and not isinstance(node.test, ast.NamedExpr):
        yield "test", ast.Constant(True)
        yield "test", ast.Constant(False)
    if isinstance(node, ast.Compare):
        for place, operator in enumerate(node.ops):
            if type(operator) in SHIFTED:
                shifted = SHIFTED[type(operator)]()
                yield "ops", [*node.ops[:place], shifted, *node.ops[place + 1 :]]
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    if is_sum and getattr(node.right, "value", None) == 1:
        yield "right", ast.Constant(0)
    if isinstance(node, ast.keyword) and node.arg == "connected":
        yield "value", ast.parse("claim.connected", mode="eval").body


def broken_checkers():
    """Of all that comes before the reading of files."""
    last_line = SOURCE[: SOURCE.index("def read_graph")].count("\n")
    tree = ast.parse(SOURCE)
    for node in list(ast.walk(tree)):
        for field, value in breakages(node) if getattr(node, "lineno", 0) < last_line else ():
            whole = getattr(node, field)
            setattr(node, field, value)
            kind = "require" if field == "args" else "other"
            yield (
                kind,
                f"line {node.lineno}: {ast.unparse(node).splitlines()[0]}",
                ast.unparse(tree),
            )
            setattr(node, field, whole)


def is_noticed(source):
    """A search that no longer ends is noticed too."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] != 0
    signal.alarm(MOST_SECONDS)
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    exec(source, vars(checker))
    files = [str(TESTS / f"checker/test_{name}.py") for name in TEST_FILES]
    os._exit(pytest.main(["-x", "--tb=no", "-p", "no:cacheprovider", *files]))


if __name__ == "__main__":
    sys.path.append(str(TESTS))
    import known

    known.true_proofs()  # once, and with the checker whole
    assert not is_noticed(SOURCE), "the tests fail as it is"
    kinds, places, sources = zip(*broken_checkers(), strict=True)
    noticed = Counter()
    with multiprocessing.get_context("fork").Pool() as pool:
        for kind, place, fails in zip(kinds, places, pool.imap(is_noticed, sources), strict=True):
            noticed[kind] += fails
            if not fails:
                print(place, flush=True)
    for kind, count in Counter(kinds).items():
        print(f"{kind}: {noticed[kind]} of {count} noticed")
