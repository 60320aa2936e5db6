"""Hold the solver against the paper's published results.

    python benchmarks/published.py STUDY INSTANCES OUTPUT [--seed N]

INSTANCES is the authors' instances.zip, or a folder with its graphs. OUTPUT is one for the runs.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import grundy
from grundy.system.machine import available_cores

BOTH = ["plain", "connected"]
CORES = available_cores()
DIMACS = "**/dimacs/**"
PUBLISHED = Path(__file__).with_name("published.csv")


class Study(NamedTuple):
    graphs: list[str]
    columns: dict[str, str]  # the reference column for each method
    options: dict


STUDIES = {
    "dimacs": Study(
        [DIMACS], {"auto": "best"}, {"problems": BOTH, "time_limit": 10, "threads": CORES}
    ),
    "medium": Study(
        ["**/*_[5-8]0_0.*"], {"auto": "best"}, {"problems": BOTH, "time_limit": 2, "threads": CORES}
    ),
    "small": Study(
        ["**/*_[123][05]_0.*"],
        {"auto": "best"},
        {"problems": BOTH, "time_limit": 60, "threads": CORES},
    ),
    "fidelity": Study(
        [DIMACS],
        {"brkga": "brkga_mean", "brkga-ls": "brkga_ls_mean"},
        {"problems": "connected", "time_limit": 15},
    ),
    "formulations": Study(
        ["**/rand_15_*", "**/geo_15_*", "**/cbip_15_*"],
        {"ip-standard": "ip_standard", "ip-representatives": "ip_representatives"},
        {"problems": "connected", "time_limit": 3},
    ),
}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("study", choices=STUDIES)
    for name in ("instances", "output"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    study = STUDIES[arguments.study]
    grundy.bench(
        [arguments.instances / pattern for pattern in study.graphs],
        output=arguments.output,
        methods=list(study.columns),
        seed=arguments.seed,
        allow_short=True,  # as the authors' cbip_80_0.2_03 is
        progress=True,
        **study.options,
    )
    for method, column in study.columns.items():
        for by in ("class", "all"):
            table = grundy.report(
                arguments.output,
                by=by,
                methods=method,
                reference=PUBLISHED,
                reference_column=column,
            )
            print(table)


if __name__ == "__main__":
    main()
