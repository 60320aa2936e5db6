"""Import each method on its first use, so that `--help` need not load Numba."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from grundy.methods.protocol import Slices, Task, Worker


class Code(NamedTuple):
    """The functions of a method."""

    run: "Callable[[Task, Worker, Any], Slices]"  # it gets the method's parameters last
    # A moment's work before the greedy orders, which may make all the rest needless.
    shortcut: "Callable[[Task, Worker], Slices] | None" = None


def auto() -> Code:
    from grundy.methods import portfolio

    return Code(portfolio.auto, portfolio.shortcut)


def exact() -> Code:
    from grundy.methods import portfolio

    return Code(portfolio.exact, portfolio.shortcut)


def search() -> Code:
    from grundy.methods import portfolio

    return Code(portfolio.search)


def brkga() -> Code:
    from grundy.methods.brkga import evolution

    return Code(evolution.run)


def ip_standard() -> Code:
    from grundy.methods.ip import solving

    return Code(solving.run_standard)


def ip_representatives() -> Code:
    from grundy.methods.ip import solving

    return Code(solving.run_representatives)
