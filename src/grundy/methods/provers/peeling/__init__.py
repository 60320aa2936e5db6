"""Prove bounds by removing classes from the bottom up: Γ(G) = 1 + max Γ(G - I)."""
