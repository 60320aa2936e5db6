"""Many runs: their plan, their execution, their store and their report."""
