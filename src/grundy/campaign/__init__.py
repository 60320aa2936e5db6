"""Many runs: their plan, their execution and their store."""
