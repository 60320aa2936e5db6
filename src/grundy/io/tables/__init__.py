"""Read rows of cells as edges, as a matrix, or in one of the other ways that tables have."""
