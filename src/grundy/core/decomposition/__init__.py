"""Split a graph into a tree of smaller problems, whose leaves are called pieces."""
