"""Plan, make and store the many runs of an experiment."""
