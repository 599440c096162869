"""Continuous optimisers, for each evaluation."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numba import njit
from scipy import optimize, stats

from memetica import algorithms, problems
from memetica.algorithms.continuous.base import open_run
from memetica.algorithms.continuous.local_search import sqp
from memetica.algorithms.continuous.parts.cma import core as cma
from memetica.algorithms.continuous.parts.cma.stopping import should_stop
from memetica.algorithms.continuous.run import SPENT, Run, is_over
from memetica.common.kernels.compiled import Matrix, Vector
from memetica.problems import ContinuousProblem

from .against_modcma import against_modcma
from .harness import Row, cpu_seconds, speed_up

_TO_THE_END = 1000  # iterations


def measure() -> Iterator[Row]:
    for name in ("rastrigin", "griewank", "brown", "schwefel", "corana"):
        yield from _sqp(name)
    yield from map(_stationary, ("rastrigin", "griewank", "schwefel"))
    yield from map(_convex, ("sphere", "schwefel12"))
    for name in ("sphere", "rastrigin"):
        yield _rcma(name)
    for dimension in (10, 30, 50, 100):
        yield _cma(dimension)


def _bare(f: ContinuousProblem) -> Callable[[Vector], float]:
    """The compiled objective with no checks around it, so that a peer pays for none."""
    objective, data = f.definition.objective, f.definition.data.copy()
    return lambda x: objective(x, data, 0.0)


def _sqp(name: str) -> Iterator[Row]:
    f, rng = problems.get(f"classic/{name}", 10), np.random.default_rng(1)
    starts, work = rng.uniform(f.lower_bounds, f.upper_bounds, (100, 10)), sqp.workspace(10)
    bare, bounds = _bare(f), f.bounds

    def ours() -> tuple[int, list[float]]:
        with open_run(f, 10**9, rng) as run:
            values = _descend_from(run, starts.copy(), work, 25, rng)
        return run.counts[SPENT], values

    def theirs() -> tuple[int, list[float]]:
        results = [
            optimize.minimize(bare, x, method="SLSQP", bounds=bounds, options={"maxiter": 25}) for x in starts
        ]
        return sum(result.nfev for result in results), [result.fun for result in results]

    (our_calls, our_ends), (their_calls, their_ends) = ours(), theirs()
    our_time, their_time = cpu_seconds(ours, theirs, rounds=3)
    yield speed_up(f"SQP against SLSQP, {name}", our_time / our_calls, their_time / their_calls, 40)
    ends = np.array([our_ends, their_ends]).clip(1e-6)  # the study's tolerance
    better, worse = (ends[0] < 0.999 * ends[1]).sum(), (0.999 * ends[0] > ends[1]).sum()
    detail = (
        f"better from {better} starts and worse from {worse}; medians {np.median(ends[0]):.3g} and "
        f"{np.median(ends[1]):.3g}"
    )
    p = stats.binomtest(worse, max(1, better + worse), alternative="greater").pvalue
    yield Row("… it ends worse: sign test", p, "(p)", detail=detail)  # no target: this compares basins


def _descents(f: ContinuousProblem) -> tuple[Matrix, Matrix]:
    """A hundred starts, and where SQP ends with all the iterations that it wants."""
    rng = np.random.default_rng(1)
    starts = rng.uniform(f.lower_bounds, f.upper_bounds, (100, f.dimension))
    with open_run(f, 10**9, rng) as run:
        _descend_from(run, ends := starts.copy(), sqp.workspace(f.dimension), _TO_THE_END, rng)
    return starts, ends


def _stationary(name: str) -> Row:
    f = problems.get(f"classic/{name}", 10)

    def slope(x: Vector) -> float:
        """The length of the gradient, by central differences, less any part that a bound blocks."""
        gradient = (f.error(x + 1e-6 * np.eye(10)) - f.error(x - 1e-6 * np.eye(10))) / 2e-6
        return float(np.linalg.norm(x - np.clip(x - gradient, f.lower_bounds, f.upper_bounds)))

    shares = [slope(end) / slope(start) for start, end in zip(*_descents(f), strict=True)]
    what = f"SQP's projected gradient at its end, over that at its start, {name}: the worst"
    return Row(what, max(shares), "", at_most=1e-3, detail=f"median {np.median(shares):.1e}")


def _convex(name: str) -> Row:
    f = problems.get(f"classic/{name}", 10)
    (starts, ends), options = _descents(f), {"maxiter": _TO_THE_END}
    theirs = [
        optimize.minimize(_bare(f), x, method="SLSQP", bounds=f.bounds, options=options).fun for x in starts
    ]
    excess = max(0.0, (f.error(ends) - theirs).max())
    return Row(
        f"SQP's end above SLSQP's, {name}: the worst", excess, "", at_most=1e-6
    )  # the study's tolerance


def _rcma(name: str) -> Row:
    f, budget = problems.get(f"classic/{name}", 25), 100_000
    ours = partial(algorithms.minimize, f, method="rcma-xhc", budget=budget, seed=1)
    theirs = partial(
        optimize.differential_evolution, _bare(f), f.bounds, maxiter=50, tol=0, polish=False, rng=1
    )
    our_time, their_time = cpu_seconds(ours, theirs, rounds=3)
    what = f"RCMA-XHC against `differential_evolution`, {name}"
    return speed_up(what, our_time / ours().nfev, their_time / theirs().nfev, 10)


def _cma(n: int) -> Row:
    def ours(f: Callable[[Vector], float], calls: int) -> int:
        with open_run(
            problems.from_function(f, [(-100, 100)] * n), calls, rng := np.random.default_rng(1)
        ) as run:
            lam = 4 + int(3 * np.log(n))
            k, state = cma.constants(n, lam, lam // 2, 1.0), cma.new_cma(n, lam)
            cma.start(state, np.full(n, 3.0), np.full(n, 2.0))
            _generations(run, state, k, cma.new_workspace(n, k), rng)
        return run.counts[SPENT]

    return against_modcma("CMA-ES", n, ours, 1.5, sigma0=2.0)


@njit
def _descend_from(
    run: Run, starts: Matrix, work: sqp.SqpWorkspace, iterations: int, rng: np.random.Generator
) -> list[float]:
    return [sqp.sqp(run, starts[i], iterations, 1, work, rng) for i in range(len(starts))]


@njit
def _generations(
    run: Run, state: cma.Cma, k: cma.Constants, work: cma.CmaWorkspace, rng: np.random.Generator
) -> None:
    while not is_over(run) and not should_stop(state, False):
        cma.generation(run, state, k, work, False, rng)
