"""Implement the paper's biased random-key genetic algorithm, with reset and local search."""
