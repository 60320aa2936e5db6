"""Weighted search on colors.

Vertices are put into k ranked classes, or left out. Two kinds of constraint may be violated, and
each has a weight that grows for as long as the search is stuck on it:

- a need (v, c): class c ranks below that of v, so v must have a neighbor in it;
- a conflict: an edge must not lie within a class.

With no violation left, first-fit uses at least k colors on the classes in order. Then a class is
added. An apex, adjacent to all vertices and ranked above all classes, keeps them from emptying.
"""
