"""A population that shrinks, with an archive of beaten points behind it, as L-SHADE and its heirs keep them."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import (
    Indices,
    Matrix,
    Vector,
    inline_kernel,
    kernel,
    kernel_without_allocation,
)
from ...learning import Learner, offer_generation
from ...parts.operators import random_index, random_index_except
from ...run import Run, copy, draw_point, evaluate
from .parts import Trials, cross, drop_worst, gain_in, mutate, random_index_except_two, repair_by_midpoint

SIZE, ARCHIVED, CAPACITY = range(3)


class Pool(NamedTuple):
    points: Matrix  # the population's rows, and from `first` on the archive's
    values: Vector
    first: int  # the population's first size
    counts: Indices


@kernel
def new_pool(run: Run, size: int, capacity: int, rng: Generator) -> Pool:
    points, values = np.empty((size + capacity, run.box.shape[1])), np.empty(size + capacity)
    for i in range(size):
        draw_point(run, points[i], rng)
        values[i] = evaluate(run, points[i], rng)
    return Pool(points, values, size, np.array([size, 0, capacity]))


@inline_kernel
def make_trial(
    run: Run, pool: Pool, trials: Trials, i: int, best: int, weight_of_best: float, rng: Generator
) -> None:
    """Mutate member i towards `best`, cross, repair and evaluate."""
    size, x, u, f = pool.counts[SIZE], pool.points, trials.points[i], trials.f[i]
    r_1 = random_index_except(size, i, rng)
    r_2 = random_index_except_two(size + pool.counts[ARCHIVED], i, r_1, rng)
    r_2 += (r_2 >= size) * (pool.first - size)  # the archive's rows come after those of dropped members
    mutate(x[i], weight_of_best * f, x[best], f, x[r_1], x[r_2], u)
    cross(x[i], u, trials.cr[i], rng)
    repair_by_midpoint(run, x[i], u)
    trials.values[i] = evaluate(run, u, rng)


@kernel_without_allocation
def offer_trials(run: Run, learner: Learner, pool: Pool, trials: Trials, rng: Generator) -> None:
    """Note the trials' gains, and then let them learn. F and CR adapt to what they gained themselves."""
    size = pool.counts[SIZE]
    for i in range(size):
        trials.gains[i] = gain_in(run, pool.values[i], trials.values[i])
    offer_generation(run, learner, trials.points, trials.values[:size], pool.values, rng)


@kernel_without_allocation
def select(pool: Pool, trials: Trials, archives_trial: bool, rng: Generator) -> None:
    """A trial that is no worse replaces its parent. If it is better, one of the two goes to the archive."""
    for i in range(pool.counts[SIZE]):
        if trials.values[i] < pool.values[i] and pool.counts[CAPACITY]:
            slot = pool.counts[ARCHIVED]
            slot = random_index(slot, rng) if slot == pool.counts[CAPACITY] else slot
            copy(trials.points[i] if archives_trial else pool.points[i], pool.points[pool.first + slot])
            pool.counts[ARCHIVED] = max(pool.counts[ARCHIVED], slot + 1)
        if trials.values[i] <= pool.values[i]:
            copy(trials.points[i], pool.points[i])
            pool.values[i] = trials.values[i]


@kernel_without_allocation
def shrink(pool: Pool, size: int, archive_rate: float) -> bool:
    """Drop the worst members, and the archive's last entries. False if the population is that small already."""
    if size >= pool.counts[SIZE]:
        return False
    drop_worst(pool.points, pool.values, pool.counts[SIZE], size)
    pool.counts[SIZE], pool.counts[CAPACITY] = size, int(archive_rate * size)
    pool.counts[ARCHIVED] = min(pool.counts[ARCHIVED], pool.counts[CAPACITY])
    return True
