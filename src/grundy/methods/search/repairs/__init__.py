"""Run the weighted search on adjacency lists, for graphs of any size, a vertex at a time.

So a class may hold an edge for a while: a conflict, which has a weight like a need. An apex,
adjacent to all vertices and ranked above all classes, keeps them from emptying.
"""
