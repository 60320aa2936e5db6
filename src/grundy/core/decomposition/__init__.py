"""A graph as a tree of smaller problems. Search and proofs work on its leaves, the pieces."""
