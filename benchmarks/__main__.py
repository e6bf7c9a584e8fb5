"""Prints the table of docs/performance.md. Name some of the groups to run only those."""

import os
import sys
from importlib import import_module

from benchmarks.measure import use_cores

GROUPS = ("one_wall", "models", "folders", "slip", "sizing", "page")


def main(names: list[str]) -> None:
    if unknown := set(names) - set(GROUPS):
        sys.exit(f"no group is called {min(unknown)}; choose from {', '.join(GROUPS)}")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for name in names or GROUPS:
        use_cores(1)
        for row in import_module(f"benchmarks.{name}").rows():
            print(
                f"| {row.work} | {row.measured} | {row.target} | {'yes' if row.met else 'no'} |", flush=True
            )


main(sys.argv[1:])
