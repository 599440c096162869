"""The later CEC suites and their winners, against `minionpy`; active CMA-ES against `modcma` and pycma."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import cma
import minionpy
import numpy as np
from modcma import c_maes
from scipy import stats

from memetica import algorithms, problems
from memetica.common.kernels.compiled import Vector
from memetica.problems.continuous.suites.cec import SUITES

from .against_modcma import against_modcma
from .harness import Row, cpu_seconds, duration, speed_up

_BATCH = 500
_PEERS = {"l-shade": minionpy.LSHADE, "jso": minionpy.jSO, "l-srtde": minionpy.LSRTDE}


def measure() -> Iterator[Row]:
    for year in SUITES:
        for dimension in (10, 20) if year == 2022 else (10, 50):
            yield from _suite(year, dimension)
    yield from map(_winner, _PEERS)
    yield from map(_active_cma, (10, 30, 50))
    axes = stats.ortho_group.rvs(10, random_state=1) * np.logspace(0, 3, 10)[:, np.newaxis]
    yield _to_target("a sphere", lambda x: x @ x)
    yield _to_target("a rotated ellipsoid", lambda x: ((axes @ x) ** 2).sum())
    yield _to_target(
        "Rosenbrock's function", lambda x: (100 * (x[:-1] ** 2 - x[1:]) ** 2 + (x[:-1] - 1) ** 2).sum()
    )


def _suite(year: int, dimension: int) -> Iterator[Row]:
    """Each gets the points in the form that it takes fastest: an array, or lists."""
    points, times = np.random.default_rng(1).uniform(-100, 100, (_BATCH, dimension)), {}
    for number in SUITES[year].numbers:
        ours = problems.get(f"cec{year}/F{number}", dimension)
        theirs = getattr(minionpy, f"CEC{year}Functions")(number, dimension)
        np.testing.assert_allclose(ours(points), theirs(points.tolist()), rtol=1e-9)
        times[number] = cpu_seconds(partial(ours, points), partial(theirs, points.tolist()))
    ratios = {number: theirs / ours for number, (ours, theirs) in times.items()}
    ours, theirs = (duration(time / _BATCH) for time in stats.gmean(list(times.values())))
    what, least = (
        f"CEC {year}, D = {dimension}, against `minionpy`: the geometric mean",
        min(ratios, key=ratios.get),
    )
    yield Row(what, stats.gmean(list(ratios.values())), at_least=5, detail=f"{ours} against {theirs}")
    yield Row("… the least", ratios[least], at_least=2, detail=f"F{least}")


def _winner(method: str) -> Row:
    """Both minimise CEC 2017's F4 at D = 30, each with its own code for it, whose time is taken off."""
    f, peer, budget = problems.get("cec2017/F4", 30), minionpy.CEC2017Functions(4, 30), 300_000
    points = np.random.default_rng(1).uniform(-100, 100, (_BATCH, 30))
    listed = points.tolist()

    def ours() -> int:
        return algorithms.minimize(f, method=method, budget=budget, seed=1).nfev

    def theirs() -> int:
        return _PEERS[method](peer, f.bounds, maxevals=budget, seed=1).optimize().nfev

    runs, batches = (
        cpu_seconds(ours, theirs, rounds=3),
        cpu_seconds(partial(f, points), partial(peer, listed), rounds=99),
    )
    our_time, their_time = runs[0] / ours() - batches[0] / _BATCH, runs[1] / theirs() - batches[1] / _BATCH
    return speed_up(f"`{method}` against `minionpy`'s, D = 30", our_time, their_time, 3)


def _active_cma(n: int) -> Row:
    """Both are active, with BIPOP restarts and mirroring."""
    modules = c_maes.parameters.Modules()
    modules.active, modules.restart_strategy = True, c_maes.options.RestartStrategy.BIPOP
    modules.bound_correction = c_maes.options.CorrectionMethod.MIRROR

    def ours(f: Callable[[Vector], float], calls: int) -> int:
        return algorithms.minimize(f, [(-5, 5)] * n, "cma-es", calls, seed=1).nfev

    box = {"lb": np.full(n, -5.0), "ub": np.full(n, 5.0)}
    return against_modcma("`cma-es`", n, ours, 2, modules=modules, sigma0=3.0, **box)


class _ReachedError(Exception):
    pass


def _to_target(name: str, f: Callable[[Vector], float]) -> Row:
    def calls(minimise: Callable[..., object], seed: int) -> float:
        values = []

        def counted(x: Vector) -> float:
            values.append(float(f(np.asarray(x))))
            if values[-1] < 1e-8:
                raise _ReachedError
            return values[-1]

        with suppress(_ReachedError):
            minimise(counted, seed)
            return np.inf
        return len(values)

    def ours(g: Callable[[Vector], float], seed: int) -> None:
        algorithms.minimize(g, [(-5, 5)] * 10, "cma-es", 10**5, seed)

    def theirs(g: Callable[[Vector], float], seed: int) -> None:
        cma.fmin2(g, np.random.default_rng(seed).uniform(-5, 5, 10), 3, {"seed": seed, "verbose": -9})

    a, b = (np.median([calls(minimise, seed) for seed in range(1, 16)]) for minimise in (ours, theirs))
    what = f"`cma-es` over pycma: evaluations to 1e-8 on {name}, D = 10"
    return Row(what, a / b, at_most=1.15, detail=f"medians of 15 runs: {a:,.0f} against {b:,.0f}")
