"""Build and solve the paper's integer programs, for both problems."""
