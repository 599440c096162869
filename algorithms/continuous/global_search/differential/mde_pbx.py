"""MDE_pBX (Islam, Das, Ghosh, Roy and Suganthan, 2012): adaptive differential evolution with p-best crossover."""

import math
from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Indices, Vector, inline_kernel, kernel, kernel_without_allocation
from .....problems.continuous import ContinuousProblem
from ....parameters import choice, number
from ...confinable import ConfinableAlgorithm
from ...learning import Learner, offer
from ...parts.operators import random_index, random_index_except, shuffle_front
from ...parts.ranking import ranking
from ...run import (
    HIGH,
    LOW,
    START_HIGH,
    START_LOW,
    Run,
    clip,
    copy,
    evaluate,
    first_population,
    is_over,
    uniform_between,
)
from ..base import GlobalSearch

_POWER = 1.5


@dataclass(frozen=True)
class MdePbx(ConfinableAlgorithm, GlobalSearch):
    """The printed formulas for F and Cr do not give the published results, so by default they adapt as in PaGMO."""

    population: int = number(100, 4, inf, "The number of individuals.")
    group: int = number(15, 1, inf, "Each mutant moves towards the best of so many random individuals.")
    variant: str = choice("pagmo", ["printed"], "How F and Cr adapt: as in the library PaGMO, or as printed.")
    reach: float | None = number(
        None, 1e-300, 1e300, "It searches so far from 0 in each coordinate, whatever the bounds."
    )

    takes_constraints = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("group", 1, self.population - 1)

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        if self.reach is not None:
            run.box[[LOW, START_LOW]], run.box[[HIGH, START_HIGH]] = -self.reach, self.reach
        _mde_pbx(self._confine(run), learner, self.population, self.group, self.variant == "printed", rng)


@kernel
def _mde_pbx(run: Run, learner: Learner, size: int, group: int, printed: bool, rng: Generator) -> None:
    old, old_fitness = first_population(run, size, rng)
    new, fitness, trial, others = old.copy(), old_fitness.copy(), old[0].copy(), np.arange(size - 1)
    n, f_mean, cr_mean, generation = len(trial), 0.5, 0.6 if printed else 0.7, 0
    while not is_over(run):
        order = ranking(old_fitness)
        p = max(1, math.ceil(size / 2 * (1 - generation * size / run.budget)))
        successes, f_powers, cr_powers = 0, 0.0, 0.0
        for i in range(size):
            best, r1, r2 = _choose(old_fitness, i, others, group, rng)  # step 1
            f, cr = _draw_rates(f_mean, cr_mean, printed, rng)  # step 2
            partner, forced = order[random_index(p, rng)], random_index(n, rng)
            for j in range(n):  # steps 3 and 4
                if j == forced or rng.random() < cr:
                    v = old[i, j] + f * (old[best, j] - old[i, j] + old[r1, j] - old[r2, j])
                    trial[j] = (
                        v if clip(run, j, v) == v else uniform_between(run.box[LOW, j], run.box[HIGH, j], rng)
                    )
                else:
                    trial[j] = old[partner, j]
            plain = evaluate(run, trial, rng)
            value = offer(run, learner, trial, plain, fitness[i], fitness, rng)
            if _wins(plain, fitness[i], printed):  # F and Cr adapt to what they gained themselves
                successes, f_powers, cr_powers = successes + 1, f_powers + f**_POWER, cr_powers + cr**_POWER
            if _wins(value, fitness[i], printed):  # step 5
                copy(trial, new[i])
                fitness[i] = value
        if successes:
            f_success = (f_powers / successes) ** (1 / _POWER)
            cr_success = (cr_powers / successes) ** (1 / _POWER)
            f_mean, cr_mean = _adapt(f_mean, cr_mean, f_success, cr_success, printed, rng)
        old, old_fitness, generation = new.copy(), fitness.copy(), generation + 1


@inline_kernel
def _wins(value: float, rival: float, printed: bool) -> bool:
    return value < rival or (printed and value == rival)


@kernel_without_allocation
def _choose(
    fitness: Vector, target: int, others: Indices, group: int, rng: Generator
) -> tuple[int, int, int]:
    """The best of a random group, and two more; all four differ."""
    shuffle_front(others, group, rng)
    best = -1
    for other in others[:group]:
        member = other + (other >= target)
        best = member if best < 0 or fitness[member] < fitness[best] else best
    r1 = r2 = best
    while r1 == best:
        r1 = random_index_except(len(fitness), target, rng)
    while r2 in (best, r1):
        r2 = random_index_except(len(fitness), target, rng)
    return best, r1, r2


@kernel_without_allocation
def _draw_rates(f_mean: float, cr_mean: float, printed: bool, rng: Generator) -> tuple[float, float]:
    f = -1.0
    while f <= 0 or (printed and f > 1):
        f = f_mean + 0.1 * rng.standard_cauchy()
    cr = cr_mean + 0.1 * rng.standard_normal()
    while printed and not 0 <= cr <= 1:
        cr = cr_mean + 0.1 * rng.standard_normal()
    return min(f, 1.0), min(max(cr, 0.0), 1.0)


@kernel_without_allocation
def _adapt(
    f_mean: float, cr_mean: float, f: float, cr: float, printed: bool, rng: Generator
) -> tuple[float, float]:
    if printed:
        w_f, w_cr = 0.8 + 0.2 * rng.random(), 0.9 + 0.1 * rng.random()
        return w_f * f_mean + (1 - w_f) * f, w_cr * cr_mean + (1 - w_cr) * cr
    n1, n2 = abs(rng.standard_normal()), abs(rng.standard_normal())
    n3, n4 = abs(rng.standard_normal()), abs(rng.standard_normal())
    f_mean = ((0.9 if f_mean < 0.85 else 0.8) + 0.01 * n1) * f_mean + 0.1 * (1 + 0.01 * n2) * f
    return f_mean, (0.9 + 0.001 * n3) * cr_mean + 0.1 * (1 + 0.001 * n4) * cr
