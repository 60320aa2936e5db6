"""Read tables by one rule, whether they come from text, a sheet, a DataFrame or Python's rows."""
