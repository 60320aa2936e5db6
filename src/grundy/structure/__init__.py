"""The structure that bounds and reductions use: components, bridges and twins."""
