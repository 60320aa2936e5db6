"""Graphs as lines of graph6, written by NetworkX, for the tests of the census."""

from pathlib import Path

import networkx as nx


def code(graph):
    return nx.to_graph6_bytes(graph, header=False).decode().strip()


def saved(some, encode=nx.to_graph6_bytes):
    Path("s.g6").write_bytes(b"".join(encode(graph, header=False) for graph in some))
    return "s.g6"
