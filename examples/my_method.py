"""A method of your own, as docs/guide/own-method.md runs it."""

import random


def restarts(graph, *, connected, seed, time_limit, noise=1.0):
    """Random orders that put the vertices of low degree early. grundy stops it at the limit."""
    draw, network, best = random.Random(seed).random, graph.to_networkx(), 0
    while True:
        keys = {vertex: degree * (1 + noise * draw()) for vertex, degree in network.degree}
        colors, reached = {}, set()
        while len(colors) < len(keys):
            vertex = min(reached or keys.keys() - colors.keys(), key=keys.get)
            taken = {colors.get(neighbor) for neighbor in network[vertex]}
            colors[vertex] = min(set(range(1, len(taken) + 2)) - taken)
            if connected:
                reached = reached.union(network[vertex]).difference(colors)
        if max(colors.values()) > best:
            best = max(colors.values())
            yield list(colors)
