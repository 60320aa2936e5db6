"""Search for a Grundy coloring with many colors.

Vertices are put into k ranked classes, or left out. A need (v, c) says that class c ranks below
that of v, so v must have a neighbor in it. Each has a weight that grows while the search is
stuck on it. With no need unmet, first-fit uses k colors on the classes in order, and one is added.

`swaps` and `repairs` do this for small and for large graphs, `beam` builds colorings to start from,
and `rounds` decides what to do next.
"""
