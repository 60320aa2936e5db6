"""A witness from the top color down, on adjacency lists."""
