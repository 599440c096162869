"""NL-SHADE-LBC (Stanovov, Akhmedova and Semenkin, 2022), second in CEC 2022 and first at D = 10."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Indices, Vector, inline_kernel, kernel, kernel_without_allocation
from .....problems.continuous import ContinuousProblem
from ....parameters import number
from ...learning import Learner
from ...parts.operators import random_index, random_index_except
from ...parts.ranking import ranking
from ...run import Run, copy, evaluate, is_inside, is_over
from ..base import GlobalSearch
from .archive import ARCHIVED, CAPACITY, SIZE, Pool, new_pool, offer_trials, shrink
from .parts import (
    MOST_PER_DIMENSION,
    Trials,
    any_gain,
    any_rank,
    cross,
    draw_cr,
    draw_f,
    first_size,
    mutate,
    new_trials,
    progress,
    repair_by_midpoint,
    shrunken_size,
)

_ATTEMPTS = 100


@dataclass(frozen=True)
class NlShadeLbc(GlobalSearch):
    """The official results need the paper's `pressure` of 4. The authors' published program has 1."""

    size_per_dimension: float = number(
        23.0,
        0,
        MOST_PER_DIMENSION,
        "The first population, divided by D.",
        printed="initial population = {} D",
    )
    memory_per_dimension: int = number(
        20, 1, MOST_PER_DIMENSION, "The remembered pairs of F and CR, divided by D."
    )
    pressure: float = number(4.0, 0.01, 10, "Rank j of N is drawn with a weight of exp(−pressure·j/N).")

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        d = int(problem.dimension)
        _lbc(
            run,
            learner,
            first_size(self.size_per_dimension * d, run),
            self.memory_per_dimension * d,
            self.pressure,
            rng,
        )


@kernel
def _lbc(run: Run, learner: Learner, first: int, h: int, pressure: float, rng: Generator) -> None:
    pool, trials = new_pool(run, first, first, rng), new_trials(first, run.box.shape[1])
    m_f, m_cr, k = np.full(h, 0.5), np.full(h, 0.9), 0
    while not is_over(run):
        size, rates, cell = pool.counts[SIZE], np.empty(pool.counts[SIZE]), 0
        order = ranking(pool.values[:size])
        for i in range(size):
            cell = random_index(h, rng)
            trials.f[i] = draw_f(m_f[cell], rng)
            rates[i] = draw_cr(m_cr[cell], 0.1, rng)
        for place, drawn in enumerate(ranking(rates)):  # the best member gets the smallest
            trials.cr[order[place]] = rates[drawn]
        _make_trials(run, pool, trials, order, m_f[cell], pressure, rng)
        offer_trials(run, learner, pool, trials, rng)
        _select(pool, trials, rng)
        t, gains = progress(run), trials.gains[:size]
        shrink(pool, shrunken_size(first, t ** (1 - t)), archive_rate=1.0)  # the non-linear reduction
        if any_gain(gains):
            f_exponent, cr_exponent = 3.5 - 2 * t, 1 + t / 2  # the linear bias change: both end at 1.5
            m_f[k] = (m_f[k] + _biased_mean(trials.f, gains, f_exponent)) / 2
            m_cr[k] = (m_cr[k] + _biased_mean(trials.cr, gains, cr_exponent)) / 2
            k = (k + 1) % h
        else:
            m_f[k] = m_cr[k] = 0.5


@kernel_without_allocation
def _make_trials(
    run: Run, pool: Pool, trials: Trials, order: Indices, last_centre: float, pressure: float, rng: Generator
) -> None:
    size, x = len(order), pool.points
    share_of_best = 0.2 + 0.1 * progress(run)
    best_count = int(max(2, size * share_of_best))
    for i in range(size):
        u = trials.points[i]
        for attempt in range(_ATTEMPTS):
            if attempt:  # the program takes the cell that was drawn last, not the member's own
                trials.f[i] = draw_f(last_centre, rng)
            b = i
            while b == i:
                b = order[random_index(best_count, rng)]
            r_1, r_2 = random_index_except(size, b, rng), i
            if pool.counts[ARCHIVED] and rng.random() < 0.5:
                r_2 = pool.first + random_index(pool.counts[ARCHIVED], rng)
            while r_2 in (i, b, r_1):
                r_2 = order[any_rank(size, pressure, rng)]
            mutate(x[i], trials.f[i], x[b], trials.f[i], x[r_1], x[r_2], u)
            cross(x[i], u, trials.cr[i], rng)
            if is_inside(run, u):
                break
        else:
            repair_by_midpoint(run, x[i], u)
        trials.values[i] = evaluate(run, u, rng)


@kernel_without_allocation
def _select(pool: Pool, trials: Trials, rng: Generator) -> None:
    for i in range(pool.counts[SIZE]):
        if trials.values[i] <= pool.values[i]:
            slot = pool.first + _archive_slot(pool, pool.values[i], rng)
            copy(pool.points[i], pool.points[slot])
            copy(trials.points[i], pool.points[i])
            pool.values[slot], pool.values[i] = pool.values[i], trials.values[i]


@inline_kernel
def _archive_slot(pool: Pool, value: float, rng: Generator) -> int:
    """A free one; or else one whose entry is no better than `value`, if such a one turns up."""
    capacity = pool.counts[CAPACITY]
    if pool.counts[ARCHIVED] < capacity:
        pool.counts[ARCHIVED] += 1
        return int(pool.counts[ARCHIVED] - 1)
    for _ in range(capacity + 1):
        slot = random_index(capacity, rng)
        if pool.values[pool.first + slot] >= value:
            break
    return slot


@kernel_without_allocation
def _biased_mean(s: Vector, gains: Vector, e: float) -> float:
    """The generalised Lehmer mean, Σ w·s^e / Σ w·s^(e - 1.5). An s of 0 makes it 0 while e < 1.5."""
    above = below = total = 0.0
    for k in range(len(gains)):
        if gains[k] > 0:
            lower = gains[k] * math.pow(s[k], e - 1.5) if s[k] > 0 or e >= 1.5 else math.inf
            above += lower * s[k] * math.sqrt(s[k]) if s[k] > 0 else 0.0
            below, total = below + lower, total + gains[k]
    return above / below if below > 1e-6 * total and above < math.inf else 0.5
