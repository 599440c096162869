"""CEC 2006 against pygmo's copy of it, and εDE against SciPy's differential evolution."""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np
import pygmo
from scipy.optimize import NonlinearConstraint, differential_evolution

from memetica import algorithms, problems
from memetica.common.kernels.compiled import Matrix
from memetica.problems.continuous import Cec2006

from .harness import Row, cpu_seconds, duration, speed_up

_POINTS = 2000
_CONTESTED = "g04", "g06", "g07", "g10", "g13"
_BUDGET, _RUNS = 100_000, 5


def measure() -> Iterator[Row]:
    suite, epsilon_de = [Cec2006.named(name) for name in Cec2006.models], algorithms.get("epsilon-de")
    batch, single, theirs = np.array([_evaluation_times(problem) for problem in suite]).T
    for what, ours, target in (("in a batch", batch, 10), ("one point a call", single, None)):
        detail = f"medians: {duration(np.median(ours))} against {duration(np.median(theirs))}"
        what = f"An evaluation of CEC 2006, {what}, against pygmo's: the median"
        yield Row(what, float(np.median(theirs / ours)), at_least=target, detail=detail)

    for problem in suite:
        epsilon_de.warm_up(problem)
    for name in _CONTESTED:
        problem = Cec2006.named(name)
        (ours_each, our_successes), (each, successes) = _contest(problem), _contest_of_scipy(problem)
        tally = f"; {our_successes} and {successes} successes of {_RUNS}"
        yield speed_up(f"`epsilon-de` against `differential_evolution`, {name}", ours_each, each, 25, tally)

    start = time.process_time()
    runs = [epsilon_de.run(p, p.budget, np.random.default_rng(run)) for p in suite for run in range(p.runs)]
    detail = f"{sum('success_at' in run.counts for run in runs)} of the 550 runs that can succeed do"
    yield Row(
        "CEC 2006's whole protocol with `epsilon-de`",
        time.process_time() - start,
        "s",
        at_most=120,
        detail=detail,
    )


def _evaluation_times(problem: problems.ConstrainedProblem) -> list[float]:
    points = np.random.default_rng(0).uniform(
        problem.lower_bounds, problem.upper_bounds, (_POINTS, problem.dimension)
    )
    peer, rows = pygmo.problem(pygmo.cec2006(int(problem.name[-2:]))), list(points)
    contenders = (
        partial(problem.evaluate, points),
        lambda: [problem.evaluate(x) for x in rows],
        lambda: [peer.fitness(x) for x in rows],
    )
    return [seconds / _POINTS for seconds in cpu_seconds(*contenders)]


def _contest(problem: Cec2006) -> tuple[float, int]:
    """The least time for an evaluation, and the runs that succeed."""
    times, successes = [], 0
    for run in range(_RUNS):
        start = time.process_time()
        outcome = algorithms.get("epsilon-de").run(problem, _BUDGET, np.random.default_rng(run))
        times.append((time.process_time() - start) / outcome.evaluations)
        successes += "success_at" in outcome.counts
    return min(times), successes


def _contest_of_scipy(problem: Cec2006) -> tuple[float, int]:
    """It gets our compiled problem, a whole generation at a time, and a point's f and constraints count once."""

    def constraints(columns: Matrix) -> Matrix:
        _, g, h = problem.evaluate(columns.T)
        return np.concatenate([g, np.abs(h) - problem.equality_tolerance], axis=-1).T

    times, successes, size = [], 0, 15 * problem.dimension
    for run in range(_RUNS):
        start = time.process_time()
        result = differential_evolution(
            lambda columns: problem(columns.T),
            problem.bounds,
            constraints=NonlinearConstraint(constraints, -np.inf, 0),
            maxiter=_BUDGET // size - 1,
            tol=0,
            polish=False,
            vectorized=True,
            updating="deferred",
            rng=run,
        )
        times.append((time.process_time() - start) / (size * (result.nit + 1)))
        successes += problem.violation(result.x) == 0 and problem.error(result.x) <= problem.protocol.goal
    return min(times), successes
