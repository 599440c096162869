"""python -m benchmarks [GROUP...]: prints Markdown tables, and exits with 1 if a target is missed."""

import importlib
import os
import sys

GROUPS = (
    "estp",
    "solver",
    "objectives",
    "optimisers",
    "competitions",
    "peers",
    "hybrids",
    "constraints",
    "compare",
    "runner",
    "release",
)


def main(groups: list[str]) -> int:
    if unknown := set(groups) - set(GROUPS):
        sys.exit(f"There is no group {', '.join(sorted(unknown))}. Choose from {', '.join(GROUPS)}.")
    # Threads that spin inside a peer's linear algebra would count against it.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    from memetica.problems import DataUnavailableError

    missed = 0
    for group in groups or GROUPS:
        print(f"\n## {group}\n\n| What | Measured | Target | Detail |\n| --- | --- | --- | --- |", flush=True)
        try:
            for row in importlib.import_module(f"{__package__}.{group}").measure():
                print(row, flush=True)
                missed += not row.met
        except DataUnavailableError as error:
            print(f"\nThe rest was skipped: {error}")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
