"""Run any method within its limits: threads, progress, interruption, checkpoints, clusters."""
