"""What the kinds of differential evolution share."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Matrix, Vector, inline_kernel, kernel, kernel_without_allocation
from .....common.kernels.lanes import either
from .....problems.continuous.constrained.order import INFEASIBLE, violation_in
from ...parts.draws import new_key, uniform
from ...parts.operators import random_index
from ...run import HIGH, LOW, SPENT, Run, copy

LEAST_SIZE = 4
MOST_PER_DIMENSION = 1000
TERMINAL_CR = -1.0  # L-SHADE's ⊥, which a memory takes if every successful CR was 0


class Trials(NamedTuple):
    """A generation's trials, each with the F and CR that made it and its gain on its parent, or 0."""

    points: Matrix
    values: Vector
    f: Vector
    cr: Vector
    gains: Vector


@kernel
def new_trials(size: int, n: int) -> Trials:
    return Trials(np.empty((size, n)), np.empty(size), np.empty(size), np.empty(size), np.zeros(size))


def first_size(wanted: float, run: Run) -> int:
    """Members past the budget would never be evaluated, and in many dimensions would take gigabytes."""
    return max(LEAST_SIZE, min(math.floor(wanted + 0.5), run.budget))


@inline_kernel
def rounded(x: float) -> int:
    """Halves go up, as in C."""
    return math.floor(x + 0.5)


@inline_kernel
def progress(run: Run) -> float:
    return float(run.counts[SPENT] / run.budget)


@inline_kernel
def shrunken_size(first: int, share: float) -> int:
    """That `share` of the way from the first size to the least."""
    return max(LEAST_SIZE, rounded(first + (LEAST_SIZE - first) * share))


@inline_kernel
def draw_f(centre: float, rng: Generator) -> float:
    """Cauchy, drawn again until it is positive, and capped at 1."""
    f = 0.0
    while not f > 0:
        f = centre + 0.1 * rng.standard_cauchy()
    return min(f, 1.0)


@inline_kernel
def draw_cr(centre: float, deviation: float, rng: Generator) -> float:
    return min(max(centre + deviation * rng.standard_normal(), 0.0), 1.0)


@inline_kernel
def random_index_except_two(n: int, a: int, b: int, rng: Generator) -> int:
    i = random_index(n, rng)
    while i in (a, b):
        i = random_index(n, rng)
    return i


@inline_kernel
def any_rank(n: int, pressure: float, rng: Generator) -> int:
    """Rank j of n, with a chance in proportion to exp(-pressure·j/n). This inverts its distribution function."""
    return min(n - 1, int(-n / pressure * math.log(1 - rng.random() * (1 - math.exp(-pressure)))))


@inline_kernel
def mutate(x: Vector, f_best: float, best: Vector, f: float, x_1: Vector, x_2: Vector, v: Vector) -> None:
    """Current-to-pbest/1 (Zhang and Sanderson, 2009)."""
    for j in range(len(v)):
        v[j] = x[j] + f_best * (best[j] - x[j]) + f * (x_1[j] - x_2[j])


@inline_kernel
def cross(x: Vector, v: Vector, cr: float, rng: Generator) -> int:
    """Binomial crossover, in place in the mutant `v`. Returns how many of its coordinates stay."""
    forced, key, stay = random_index(len(v), rng), new_key(rng), 0
    for j in range(len(v)):
        stays = (uniform(key, j) < cr) | (j == forced)
        v[j] = either(stays, v[j], x[j])
        stay += stays
    return stay


@inline_kernel
def repair_by_midpoint(run: Run, x: Vector, u: Vector) -> None:
    """A coordinate outside the box goes halfway from the parent `x` to the bound."""
    low, high = run.box[LOW], run.box[HIGH]
    for j in range(len(u) if run.bounded else 0):
        below, above = (low[j] + x[j]) / 2, (high[j] + x[j]) / 2
        u[j] = below if u[j] < low[j] else above if u[j] > high[j] else u[j]


@inline_kernel
def gain_of(before: float, after: float) -> float:
    """A success over a value that is not finite teaches nothing."""
    return before - after if 0 < before - after < math.inf else 0.0


@inline_kernel
def gain_in(run: Run, before: float, after: float) -> float:
    """`gain_of`, but over an infeasible point it is the fall in violation."""
    if before >= INFEASIBLE and len(run.ledger):
        return gain_of(violation_in(before), violation_in(after))
    return gain_of(before, after)


@kernel_without_allocation
def lehmer_mean(s: Vector, gains: Vector) -> float:
    """Weighted by the gains. It is 0 if every value with a gain is 0."""
    greatest = squares = total = 0.0
    for gain in gains:
        greatest = max(greatest, gain)
    for k in range(len(gains)):
        weighted = gains[k] / greatest * s[k]
        squares, total = squares + weighted * s[k], total + weighted
    return squares / total if total > 0 else 0.0


@inline_kernel
def mean_cr(trials: Trials, gains: Vector) -> float:
    mean = lehmer_mean(trials.cr, gains)
    return mean if mean > 0 else TERMINAL_CR


@kernel_without_allocation
def any_gain(gains: Vector) -> bool:
    found = False
    for gain in gains:
        found |= gain > 0
    return found


@kernel_without_allocation
def drop_worst(points: Matrix, values: Vector, size: int, new_size: int) -> None:
    """The others close up in their order."""
    for _ in range(size - new_size):
        worst, greatest = 0, -math.inf
        for i in range(size):
            if values[i] > greatest:
                worst, greatest = i, values[i]
        values[worst] = math.nan
    kept = 0
    for i in range(size):
        if not math.isnan(values[i]):
            if kept < i:
                copy(points[i], points[kept])
                values[kept] = values[i]
            kept += 1
