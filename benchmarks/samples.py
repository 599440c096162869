"""python samples.py NAME: the CPU seconds of each run of a fixed sample. It uses only what every release has."""

import json
import sys
import time
from functools import partial

import numpy as np

from memetica import algorithms, problems
from memetica.algorithms.steiner import VARIANTS, Restarted
from memetica.problems.steiner import RandomProblem, or_library

Sample = list[tuple[algorithms.Algorithm, problems.Problem, int | None]]


def _steiner(on_random: list[algorithms.Algorithm], on_or_library: algorithms.Algorithm) -> Sample:
    """One problem of each size. The study has 20 random ones and 15 of OR-Library, so the mix is near to its own."""
    return [
        *((algorithm, RandomProblem(size, 1, 1), None) for size in (10, 20, 50) for algorithm in on_random),
        *((on_or_library, or_library(f"estein{size}")[0], None) for size in range(10, 101, 10)),
    ]


def _rma() -> Sample:
    """A tenth of each budget. As in the study, the compositions are 11 in 25 of CEC'2005's functions."""
    methods = "rma-lsch-cma", "rma-lsch-cma-tuned", "ma-lsch-cma", "ipop-cma-es", "mde-pbx", "3some"
    functions = [problems.get(f"cec2005/F{n}", 50) for n in (3, 6, 10, 11, 14, 16, 19, 22, 24)]
    functions += [problems.get(f"soco2011/F{n}", 100) for n in (4, 13)]
    return [(algorithms.get(method), f, 50_000) for method in methods for f in functions]


def _seconds(
    algorithm: algorithms.Algorithm, problem: problems.Problem, budget: int | None, sharing: bool
) -> float:
    algorithm.warm_up(problem)
    problem.load()
    run = algorithm.run
    if sharing and (base := getattr(algorithm, "builds_on", None)):
        run = partial(algorithm.run_after, base.run(problem, budget, np.random.default_rng(1)))
    start = time.process_time()
    run(problem, budget, np.random.default_rng(1))
    return time.process_time() - start


if __name__ == "__main__":
    restarted = Restarted(VARIANTS["nn5"], VARIANTS["ip1.0"])
    samples = {
        "estp": lambda: _steiner(list(VARIANTS.values()), VARIANTS["ip1.0"]),
        "se1": lambda: _steiner([restarted], restarted),
        "se1-alone": lambda: _steiner([restarted], restarted),
        "rma": _rma,
    }
    # In the study, SE1's rival is a run of the paper's own experiments, and is paid for there.
    print(json.dumps([_seconds(*run, sharing=sys.argv[1] == "se1") for run in samples[sys.argv[1]]()]))
