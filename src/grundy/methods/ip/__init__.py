"""The paper's integer programs, for both problems."""
