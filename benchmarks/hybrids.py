"""What it costs to put a memetic algorithm together from parts. The objective is CEC 2017's F5 at D = 10."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
from numba.core import event
from numpy.random import Generator

from memetica import algorithms, problems
from memetica.algorithms import Algorithm, CountedProblem, memetic
from memetica.common.kernels.compiled import Vector

from .harness import Row, cpu_seconds, duration, speed_up

_GLOBAL = "steady-state-ga", "de", "pso", "l-shade", "cma-es"
_LOCAL = "solis-wets", "sqp", "coordinate", "cma"
_BUDGET = 100_000


def measure() -> Iterator[Row]:
    problem = problems.get("cec2017/F5", 10)

    def seconds(*contenders: Algorithm) -> list[float]:
        """For each evaluation."""
        runs = [
            partial(lambda a: a.run(problem, _BUDGET, np.random.default_rng(1)), each) for each in contenders
        ]
        spent = [run().evaluations for run in runs]
        return [time / count for time, count in zip(cpu_seconds(*runs), spent, strict=True)]

    for explorer, improver in zip(_GLOBAL, _LOCAL * 2, strict=False):  # each part once
        memetic(explorer, improver).run(problem, 1000, np.random.default_rng(1))
    with event.install_recorder("numba:compile") as compiled:
        for pair in product(_GLOBAL, _LOCAL):
            memetic(*pair).run(problem, 1000, np.random.default_rng(1))
    yield Row("Functions compiled for 15 new pairs", len(compiled.buffer) / 2, "", at_most=0)

    for improver in _LOCAL:
        times = {name: seconds(memetic(name, improver), algorithms.get(name)) for name in _GLOBAL}
        name, (hybrid, plain) = max(times.items(), key=lambda each: each[1][0] / each[1][1])
        detail = f"`{name}`: {duration(hybrid)} against {duration(plain)}"
        yield Row(f"With `{improver}` over without: the worst", hybrid / plain, at_most=1.1, detail=detail)

    def repeat(problem: CountedProblem, x: Vector, value: float, rng: Generator) -> None:
        while True:
            problem(x)

    mostly_python, plain = seconds(memetic("de", repeat, frequency="always", effort=1), algorithms.get("de"))
    yield Row(
        "Added to each evaluation by a Python local search", (mostly_python - plain) * 1e6, "µs", at_most=10
    )

    times = seconds(memetic("l-shade", "solis-wets"), algorithms.OwnAlgorithm(_in_numpy))
    yield speed_up("L-SHADE with Solis-Wets, against the same in NumPy", *times, 20)


def _in_numpy(problem: CountedProblem, budget: int, rng: Generator) -> None:
    """A generation at a time, with the same compiled objective and the same rule of learning."""
    low, high, n = problem.lower_bounds, problem.upper_bounds, problem.dimension
    x, archive = rng.uniform(low, high, (18 * n, n)), np.empty((0, n))
    values, m_f, m_cr, k, local = problem(x), np.full(6, 0.5), np.full(6, 0.5), 0, 0
    while True:
        size, order = len(x), values.argsort()
        cell = rng.integers(6, size=size)
        cr = rng.normal(m_cr[cell], 0.1).clip(0, 1)
        floor = np.arctan(-m_f[cell] / 0.1)  # Cauchy, given that it is positive
        f = np.minimum(m_f[cell] + 0.1 * np.tan(rng.uniform(floor, np.pi / 2)), 1)
        best, pool = x[order[rng.integers(max(2, round(0.11 * size)), size=size)]], np.vstack([x, archive])
        u = x + f[:, None] * (
            best - x + x[rng.integers(size, size=size)] - pool[rng.integers(len(pool), size=size)]
        )
        stays = rng.random((size, n)) < cr[:, None]
        stays[np.arange(size), rng.integers(n, size=size)] = True
        u = np.where(stays, np.where(u < low, (x + low) / 2, np.where(u > high, (x + high) / 2, u)), x)
        found = problem(u)
        gains = np.maximum(values - found, 0)
        for i in np.flatnonzero(rng.random(size) < 0.0625):
            if local <= 0.2 * problem.evaluations:
                before = problem.evaluations
                u[i], found[i] = _solis_wets(problem, u[i], found[i], rng)
                local += problem.evaluations - before
        wins = found <= values
        archive = np.vstack([archive, u[wins]])[-int(2.6 * size) :]
        x[wins], values[wins] = u[wins], found[wins]
        if gains.any():
            m_f[k], m_cr[k] = (gains @ s**2 / max(gains @ s, 1e-300) for s in (f, cr))
            k = (k + 1) % 6
        if (smaller := round(18 * n + (4 - 18 * n) * problem.evaluations / budget)) < size:
            kept = values.argsort()[:smaller]
            x, values = x[kept], values[kept]


def _solis_wets(problem: CountedProblem, x: Vector, value: float, rng: Generator) -> tuple[Vector, float]:
    low, high = problem.lower_bounds, problem.upper_bounds
    bias, rho, successes, failures = np.zeros(len(x)), 0.2, 0, 0
    for normal in rng.standard_normal((100, len(x))):
        d, before = bias + rho * normal, value
        for step, keep, learn in ((d, 0.2, 0.4), (-d, 1.0, -0.4)):
            if (found := problem(trial := np.minimum(np.maximum(x + step, low), high))) < value:
                x, value, bias = trial, found, keep * bias + learn * d
                break
        else:
            bias = 0.5 * bias
        successes, failures = (successes + 1, 0) if value < before else (0, failures + 1)
        if successes == 5 or failures == 3:
            rho, successes, failures = rho * (2 if successes else 0.5), 0, 0
    return x, value
