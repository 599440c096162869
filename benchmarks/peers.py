"""DE, PSO and CMA-ES against the fastest libraries that Python can call: pygmo (C++) and fcmaes-rust.

All minimise the same Python ellipsoid with the same population, and its own time is taken off.
"""

from collections.abc import Callable, Iterator
from functools import partial

import fcmaes_rust
import numpy as np
import pygmo

from memetica import algorithms
from memetica.common.kernels.compiled import Vector

from .harness import Row, cpu_seconds, duration

Objective = Callable[[Vector], float]
Search = Callable[
    [Objective, int, int, int], int
]  # from a function, D, a population and a budget to the calls made

_TARGET = 1.5


def measure() -> Iterator[Row]:
    for n in (10, 30, 100):
        yield _race("de", n, 10 * n, {"pygmo": partial(_pygmo, "de"), "fcmaes-rust": _fcmaes_de})
    for n in (10, 30, 100):
        yield _race("pso", n, 50, {"pygmo": partial(_pygmo, "pso")})
    for n in (10, 30, 100):
        peers = {"pygmo": partial(_pygmo, "cma-es"), "fcmaes-rust": _fcmaes_cma}
        yield _race("cma-es", n, 4 + int(3 * np.log(n)), peers)


def _race(method: str, n: int, population: int, peers: dict[str, Search]) -> Row:
    weights, point = 10 ** (6 * np.arange(n) / (n - 1)), np.full(n, 3.0)
    budget = 3000 + 30 * n if method == "cma-es" else 20_000

    def ellipsoid(x: Vector) -> float:
        return float(weights.dot(x * x))

    def alone() -> int:
        for _ in range(budget):
            ellipsoid(point)
        return budget

    def ours() -> int:
        return algorithms.minimize(ellipsoid, [(-5, 5)] * n, method, budget, seed=1).nfev

    runs = [alone, ours, *(partial(search, ellipsoid, n, population, budget) for search in peers.values())]
    calls = [run() for run in runs]
    assert min(calls) > budget / 2
    own, *totals = (
        seconds / count for seconds, count in zip(cpu_seconds(*runs, rounds=9), calls, strict=True)
    )
    our_time, *theirs = (total - own for total in totals)
    detail = ", ".join(f"{name} {duration(time)}" for name, time in zip(peers, theirs, strict=True))
    what = f"`{method}` against {'the faster peer' if len(peers) > 1 else 'pygmo'}, D = {n}"
    return Row(
        what, min(theirs) / our_time, at_least=_TARGET, detail=f"{duration(our_time)} against {detail}"
    )


class _Problem:
    def __init__(self, function: Objective, n: int) -> None:
        self.function, self.n = function, n

    def fitness(self, x: Vector) -> tuple[float]:
        return (self.function(x),)

    def get_bounds(self) -> tuple[list[float], list[float]]:
        return [-5.0] * self.n, [5.0] * self.n


def _pygmo(method: str, function: Objective, n: int, population: int, budget: int) -> int:
    generations, never = budget // population - 1, {"ftol": 0, "xtol": 0}
    algorithm = {
        "de": partial(pygmo.de, F=0.5, CR=0.9, variant=7, **never),  # rand/1/bin
        "pso": partial(pygmo.pso, neighb_param=2),
        "cma-es": partial(pygmo.cmaes, sigma0=0.3, force_bounds=True, **never),
    }[method](generations, seed=1)
    start = pygmo.population(_Problem(function, n), population, seed=1)
    return int(pygmo.algorithm(algorithm).evolve(start).problem.get_fevals())


def _fcmaes_de(function: Objective, n: int, population: int, budget: int) -> int:
    box, options = (np.full(n, -5.0), np.full(n, 5.0)), {"max_evaluations": budget, "popsize": population}
    return int(fcmaes_rust.optimize_de(function, n, *box, [], [], [], seed=1, **options)[2])


def _fcmaes_cma(function: Objective, n: int, population: int, budget: int) -> int:
    box, options = (np.full(n, -5.0), np.full(n, 5.0)), {"max_evaluations": budget, "popsize": population}
    return int(fcmaes_rust.optimize_acma(function, None, np.full(n, 3.0), *box, [0.3], seed=1, **options)[2])
