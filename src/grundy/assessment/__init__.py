"""Show where the usual orders, and a user's own, stand between the best and the worst case."""
