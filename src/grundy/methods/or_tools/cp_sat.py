"""Hold the settings under which we trust a bound of CP-SAT.

The numbers in the comments are those of reports at github.com/google/or-tools.
"""

CP_SAT_PARAMETERS: dict[str, float] = {
    "catch_sigint_signal": False,
    # In 9.15, presolve has cut off the optimum (5293) and every solution (5274).
    "cp_model_presolve": False,
    # These are the steps at fault in 5293. Neighborhood searches presolve in any case.
    "presolve_inclusion_work_limit": 0,
}
MOST_THREADS = 8  # without presolve, ten or more have given a false proof (5295)
