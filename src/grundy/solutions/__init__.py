"""Read the orders and results that users bring, and check them against a graph."""
