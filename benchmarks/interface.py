"""Time each public function and command on a small and a large graph, beside another library.

    python benchmarks/interface.py [TASK...]

The small graph is a small-world graph on 30 vertices. The large one has 100,000 vertices, hubs and
many triangles. A task without a peer does what no other library does, and its two times show how it
scales. The best of several runs counts. A TASK is any part of the name of a row.
"""

import contextlib
import shlex
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import igraph
import matplotlib.figure
import networkx as nx
import rustworkx as rx
import scipy.sparse

import grundy

GRAPHS = {
    "small": lambda: nx.connected_watts_strogatz_graph(30, 4, 0.3, seed=1),
    "large": lambda: nx.powerlaw_cluster_graph(100_000, 5, 0.5, seed=1),
}
# For each task: our code, and the name and the code of the quickest peer that we know.
TASKS = {
    "Graph of NetworkX": ("grundy.Graph(network)", "rustworkx", "rx.networkx_converter(network)"),
    "Graph of igraph": ("grundy.Graph(ig)", "igraph", "igraph.Graph(ig.get_edgelist())"),
    "Graph of rustworkx": ("grundy.Graph(rust)", "igraph", "igraph.Graph(list(rust.edge_list()))"),
    "Graph of edges": ("grundy.Graph(edges)", "igraph", "igraph.Graph(edges)"),
    "Graph of lists": ("grundy.Graph(lists)", "igraph", "igraph.Graph.ListDict(lists)"),
    "Graph of SciPy": ("grundy.Graph(matrix)", "igraph", "igraph.Graph.Adjacency(matrix)"),
    "edges": ("graph.edges", "igraph", "ig.get_edgelist()"),
    "to_networkx": ("graph.to_networkx()", "NetworkX", "nx.Graph(edges)"),
    "from_graph6": ("grundy.from_graph6(code)", "NetworkX", "nx.from_sparse6_bytes(code)"),
    "read": ("grundy.read('g.edges')", "igraph", "igraph.Graph.Read_Edgelist('g.edges')"),
    "read_all": ("list(grundy.read_all('many.g6'))", "NetworkX", "nx.read_graph6('many.g6')"),
    "write": ("grundy.write(graph, 'out.edges')", "igraph", "ig.write_edgelist('out.edges')"),
    "generate": (
        "grundy.generate('random', size, 10 / size)",
        "igraph",
        "igraph.Graph.Erdos_Renyi(size, 10 / size)",
    ),
    "solve, greedy": (
        "grundy.solve(graph, method='greedy')",
        "igraph, one order",
        "ig.vertex_coloring_greedy(method='dsatur')",
    ),
    "verify": (
        "grundy.verify(graph, result.order)",
        "rustworkx",
        "rx.graph_greedy_color(rust)",
    ),
    "upper_bounds": ("grundy.upper_bounds(graph)", "igraph's cores", "ig.coreness()"),
    "to_json": ("result.to_json()", None, None),
    "from_json": ("grundy.Result.from_json(text)", None, None),
    "solve for 0.1 s": ("grundy.solve(graph, time_limit=0.1)", None, None),
    "grundy_number": ("grundy.grundy_number(tree)", None, None),
    "assess for 0.1 s": ("grundy.assess(graph, time_limit=0.1)", None, None),
    "witness": ("grundy.witness(graph, result, time_limit=0)", None, None),
    "certify": ("grundy.certify(graph, result)", None, None),
    "verify a certificate": ("grundy.verify(graph, certificate)", None, None),
    "draw": ("grundy.draw(graph, result, ax=axes())", None, None),
    "census": ("grundy.census('many.g6')", None, None),
    "census of NetworkX": ("grundy.census(many)", None, None),
    "census_each": ("list(grundy.census_each('many.g6'))", None, None),
    "census_where": ("list(grundy.census_where('many.g6', 'clique < plain'))", None, None),
    "export_model": ("grundy.export_model(model, 'model.lp')", None, None),
    "bench": ("grundy.bench(some, methods='greedy', output=tempfile.mkdtemp(dir='.'))", None, None),
    "report": ("grundy.report('study').render()", None, None),
    "draw_campaign": ("grundy.draw_campaign('study', 'convergence', ax=axes())", None, None),
}
COMMANDS = [
    "solve g.edges --time-limit 0.1",
    "assess g.edges --time-limit 0.1",
    "bounds g.edges",
    "verify g.edges result.json",
    "convert g.edges out.col",
    "census many.g6",
    "report study",
    "generate hamming 6 2",
    "checker",
]
TASKS |= {f"grundy {line.split()[0]}": (f"command({line!r})", None, None) for line in COMMANDS}


def command(line):
    subprocess.run([sys.executable, "-m", "grundy", *shlex.split(line)], capture_output=True)


def axes():
    return matplotlib.figure.Figure().add_subplot()


def inputs_for(network):
    """Write the files that the tasks read, and return the names that their code uses."""
    size, graph = len(network), grundy.Graph(network)
    result = grundy.solve(graph, method="greedy")
    many = [nx.random_regular_graph(4, 24, seed=seed) for seed in range(size // 30)]
    some = [grundy.Graph(each, name=f"g{place}") for place, each in enumerate(many[:200])]
    Path("many.g6").write_bytes(b"".join(nx.to_graph6_bytes(each, header=False) for each in many))
    Path("result.json").write_text(result.to_json())
    grundy.write(graph, "g.edges")
    grundy.write(graph, "g.s6")
    grundy.bench(some, methods="greedy", output="study")
    return globals() | {
        "network": network,
        "size": size,
        "graph": graph,
        "result": result,
        "many": many,
        "some": some,
        "text": result.to_json(),
        "code": Path("g.s6").read_bytes().strip(),
        "ig": igraph.Graph(list(network.edges)),
        "rust": rx.networkx_converter(network),
        "edges": list(network.edges),
        "lists": nx.to_dict_of_lists(network),
        "matrix": scipy.sparse.csr_matrix(nx.to_scipy_sparse_array(network)),
        "tree": grundy.Graph(nx.random_labeled_tree(size, seed=1)),
        "model": grundy.Graph(network.subgraph(range(min(size // 3, 60)))),
        "certificate": grundy.certify(graph, result),
    }


def milliseconds(code, names):
    """Return the best time of up to 200 runs within a second, and of at least two."""
    compiled, times = compile(code, "task", "eval"), []
    while len(times) < 2 or (sum(times) < 1 and len(times) < 200):
        started = time.perf_counter()
        eval(compiled, names)
        times.append(time.perf_counter() - started)
    return 1000 * min(times)


def main(*wanted):
    warnings.simplefilter("ignore")
    tasks = [name for name in TASKS if not wanted or any(part in name for part in wanted)]
    rows = {name: {"task": name, "peer": TASKS[name][1] or ""} for name in tasks}
    for size, make in GRAPHS.items():
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            names = inputs_for(make())
            for name in tasks:
                ours, _, theirs = TASKS[name]
                rows[name][f"{size}_ms"] = own = milliseconds(ours, names)
                rows[name][f"{size}_ratio"] = theirs and own / milliseconds(theirs, names)
    print(grundy.Table(list(rows.values())).render())


if __name__ == "__main__":
    main(*sys.argv[1:])
