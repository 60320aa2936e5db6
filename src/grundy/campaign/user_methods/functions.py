"""Make a user's function behave like a program, in a process of its own."""

import os
import pickle
import signal
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from grundy.campaign.user_methods.naming import UserMethod, load_function
from grundy.errors import GrundyError, excerpt, with_place
from grundy.result import Result
from grundy.solutions.orders import order_of
from grundy.solutions.verification import vertex_indices

READY = b"# ready"  # from here on the clock runs


def serve(job: str) -> None:
    # Else its own children would ignore Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    orders = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # what the function prints must not get between its orders
    method, graph, arguments = pickle.loads(Path(job).read_bytes())
    sys.path += method.search_path
    try:
        function = _loaded(method)
        import networkx  # noqa: F401 (so that `graph.to_networkx()` does not load it on the clock)

        print(READY.decode(), file=orders, flush=True)
        for answer in _answers(function(graph, **arguments)):
            if not isinstance(answer, Iterable | Result):
                raise GrundyError(f"it gave {excerpt(answer)}, and not an order of the vertices")
            order = order_of(graph, answer, arguments["connected"])
            numbers = [index + 1 for index in vertex_indices(graph, order)]
            print(*numbers, file=orders, flush=True)
    except Exception as error:
        sys.stdout.flush()
        sys.exit(f"\n{error}" if isinstance(error, GrundyError) else f"\n{with_place(error)}")


def _loaded(method: UserMethod) -> Any:
    """Return the function, from its module if that can be imported, and else from its pickle."""
    if method.reference:
        try:
            return load_function(method.reference)
        except ImportError:
            if not method.pickled:
                raise
    return pickle.loads(method.pickled)


def _answers(returned: object) -> Iterable[object]:
    """Return the orders in what a function has returned.

    Only a generator counts as several, since `reversed(order)` is an iterator too.
    """
    if isinstance(returned, Iterator) and hasattr(returned, "send"):
        return returned
    return [] if returned is None else [returned]
