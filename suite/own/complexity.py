"""The competitions' measure of an algorithm's own cost: T0, T1 and T2, as CEC 2017 defines them."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ... import problems
from ...algorithms import Algorithm
from ..engine.experiment import Experiment
from ..engine.runner import Runner
from ..engine.runs import local_runs
from ..engine.store import Store

FUNCTION, EVALUATIONS, RUNS = "cec2017/F18", 200_000, 5
DIMENSIONS = 10, 30, 50


def complexity(algorithms: Mapping[str, Algorithm], runner: Runner) -> dict[str, list[list[float]]]:
    """By label, rows of D, T0, T1 and T2 in CPU seconds. All are timed afresh."""
    with Store(None) as store:
        return _timed(algorithms, replace(runner, store=store))


def _timed(algorithms: Mapping[str, Algorithm], runner: Runner) -> dict[str, list[list[float]]]:
    t0, rows = _seconds(_test_program), {label: list[list[float]]() for label in algorithms}
    for dimension in DIMENSIONS:
        problem = problems.get(FUNCTION, dimension)
        experiment = Experiment("complexity", [problem], algorithms, RUNS, EVALUATIONS)
        experiment.prepare()
        runner.complete([experiment], f"complexity at D = {dimension}")
        runs = local_runs(runner.store, experiment)
        assert runs is not None
        points = np.random.default_rng(0).uniform(-100, 100, (EVALUATIONS, dimension))
        problem.error(points[:1])  # which compiles it
        t1 = _seconds(partial(problem.error, points))
        for label, its in runs.frame.dropna(subset="value").groupby("algorithm", sort=False):
            t2 = EVALUATIONS * its["seconds"].sum() / its["evaluations"].sum()  # a run may end early
            rows[str(label)].append([dimension, t0, t1, float(t2)])
    return rows


def _test_program() -> None:
    """The organisers' fixed loop, in Python."""
    for i in range(1, 1_000_001):
        x = 0.55 + i
        x = x + x
        x = x / 2
        x = x * x
        x = math.exp(math.log(math.sqrt(x)))
        x = x / (x + 2)


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start
