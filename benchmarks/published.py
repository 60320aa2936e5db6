"""Hold the solver against the paper's published results.

    python benchmarks/published.py STUDY INSTANCES REFERENCE OUTPUT [--seed N]

INSTANCES has the paper's graphs in the folders small, medium and dimacs. REFERENCE is a CSV file
with the column "instance" and the study's columns below. OUTPUT is a folder for the campaign.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import grundy
from grundy.machine import available_cores

BOTH = ["plain", "connected"]
CORES = available_cores()


class Study(NamedTuple):
    graphs: list[str]
    columns: dict[str, str]  # the reference column for each method
    options: dict


STUDIES = {
    "dimacs": Study(
        ["dimacs"], {"auto": "published"}, {"problems": BOTH, "time_limit": 10, "threads": CORES}
    ),
    "medium": Study(
        ["medium"], {"auto": "published"}, {"problems": BOTH, "time_limit": 2, "threads": CORES}
    ),
    "small": Study(
        ["small"], {"auto": "optimum"}, {"problems": BOTH, "time_limit": 60, "threads": CORES}
    ),
    "fidelity": Study(
        ["dimacs"],
        {"brkga": "b_mean", "brkga-ls": "rls_mean"},
        {"problems": "connected", "time_limit": 15},
    ),
    "formulations": Study(
        ["small/rand_15_*", "small/geo_15_*", "small/cbip_15_*"],
        {"ip-standard": "std_best", "ip-representatives": "rep_best"},
        {"problems": "connected", "time_limit": 3},
    ),
}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("study", choices=STUDIES)
    for name in ("instances", "reference", "output"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    study = STUDIES[arguments.study]
    graphs = [arguments.instances / pattern for pattern in study.graphs]
    grundy.bench(
        graphs,
        output=arguments.output,
        methods=list(study.columns),
        seed=arguments.seed,
        progress=True,
        **study.options,
    )
    for method, column in study.columns.items():
        for by in ("class", "all"):
            table = grundy.report(
                arguments.output, by=by, reference=arguments.reference, reference_column=column
            )
            print(grundy.Table([row for row in table.rows if row["method"] == method]))


if __name__ == "__main__":
    main()
