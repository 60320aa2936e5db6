"""Compare the best order of `assess` with the colorings of other libraries.

    python benchmarks/fewest.py FILE...

A Matrix Market file stands for its column graph. We get 1 s, and each library gets 10 s for all its
methods, which run in a process of their own: its best coloring by then counts. GCol is optional.
"""

import contextlib
import multiprocessing
import sys
import time

import igraph
import networkx as nx
import rustworkx as rx

import grundy

SECONDS, THEIR_SECONDS = 1, 10


def by_networkx(graph):
    for strategy in ("largest_first", "smallest_last", "DSATUR"):
        yield nx.greedy_color(graph, strategy).values()


def by_igraph(graph):
    theirs = igraph.Graph.from_networkx(graph)
    for method in ("colored_neighbors", "dsatur"):
        yield theirs.vertex_coloring_greedy(method=method)


def by_rustworkx(graph):
    theirs, kinds = rx.networkx_converter(graph), rx.ColoringStrategy
    for strategy in (kinds.Degree, kinds.Saturation, kinds.IndependentSet):
        yield rx.graph_greedy_color(theirs, strategy=strategy).values()


def by_gcol(graph):
    """DSatur, and then PartialCol with ever more steps."""
    with contextlib.suppress(ImportError):
        import gcol

        yield gcol.node_coloring(graph).values()
        for power in range(10):
            yield gcol.node_coloring(graph, opt_alg=3, it_limit=1000 * 4**power).values()


PEERS = {"networkx": by_networkx, "igraph": by_igraph, "rustworkx": by_rustworkx, "gcol": by_gcol}


def keep_fewest(peer, graph, fewest, clique):
    for colors in peer(graph):
        fewest.value = min(fewest.value or len(graph), len(set(colors)))
        if fewest.value == clique:
            return


def main(*paths):
    rows = []
    for path in paths:
        graph = grundy.read(path, conflicts="columns" if ".mtx" in path else "edges")
        found = grundy.assess(graph, only="best", time_limit=SECONDS)
        row = {"graph": graph.name, "clique": found.clique, "ours": found.best.num_colors}
        network, running = graph.to_networkx(), []
        for name, peer in PEERS.items():
            fewest = multiprocessing.Value("i", 0, lock=False)
            arguments = peer, network, fewest, found.clique
            running.append(
                (name, fewest, multiprocessing.Process(target=keep_fewest, args=arguments))
            )
        for pair in (running[1:3], running[::3]):  # the slow two run side by side, on two cores
            for *_, process in pair:
                process.start()
            deadline = time.monotonic() + THEIR_SECONDS
            for *_, process in pair:
                process.join(max(deadline - time.monotonic(), 0))
                process.kill()
        rows.append(row | {name: fewest.value or None for name, fewest, _ in running})
    print(grundy.Table(rows).render("markdown"))


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
