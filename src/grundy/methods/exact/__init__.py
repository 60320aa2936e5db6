"""Proofs. Each prover lowers the upper bound step by step, so it can be stopped at any time."""
