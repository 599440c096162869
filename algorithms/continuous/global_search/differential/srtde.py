"""L-SRTDE (Stanovov and Semenkin, 2024), the winner of CEC 2024.

It keeps two populations: the newest successes, and the top points. F and the greed follow the success rate.
"""

import math
from dataclasses import dataclass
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
from .....problems.continuous import ContinuousProblem
from ....parameters import number
from ...learning import Learner, offer
from ...parts.operators import random_index
from ...parts.ranking import ranking
from ...run import HIGH, LOW, Run, clip, copy, evaluate, first_population, is_inside, is_over, uniform_between
from ..base import GlobalSearch
from .parts import (
    LEAST_SIZE,
    MOST_PER_DIMENSION,
    Trials,
    any_gain,
    any_rank,
    cross,
    draw_cr,
    drop_worst,
    first_size,
    gain_in,
    lehmer_mean,
    mutate,
    new_trials,
    progress,
    random_index_except_two,
)


@dataclass(frozen=True)
class LSrtde(GlobalSearch):
    size_per_dimension: float = number(
        20.0,
        0,
        MOST_PER_DIMENSION,
        "The first population, divided by D.",
        printed="initial population = {} D",
    )
    memory: int = number(
        5, 1, 10**6, "H, the number of remembered values of CR.", printed="memory size H = {}"
    )

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        _l_srtde(run, learner, first_size(self.size_per_dimension * problem.dimension, run), self.memory, rng)


class _Points(NamedTuple):
    points: Matrix
    values: Vector


@kernel
def _l_srtde(run: Run, learner: Learner, first: int, h: int, rng: Generator) -> None:
    points, values = first_population(run, first, rng)
    order = ranking(values)
    top, newest = _Points(points, values), _Points(points[order], values[order])
    spare, wins = _Points(points.copy(), values.copy()), new_trials(first, points.shape[1])
    size, rate, m_cr, k, slot = first, 0.5, np.ones(h), 0, 0
    while not is_over(run):
        best_count = max(2, int(0.7 * size * math.exp(-7 * rate)))
        best = order[:best_count]
        f_centre = 0.4 + 0.25 * math.tanh(5 * rate)
        ranks = ranking(newest.values[:size])
        count, successes, slot = _make_trials(
            run, learner, top, newest, wins, best, ranks, f_centre, m_cr, slot, rng
        )
        rate = successes / size
        new_size = max(LEAST_SIZE, int(first + (LEAST_SIZE - first) * progress(run)))
        drop_worst(newest.points, newest.values, size, new_size)
        if successes:
            gains = wins.gains[:count]
            mean_share = lehmer_mean(wins.cr, gains) if any_gain(gains) else 1.0
            m_cr[k] = (m_cr[k] + mean_share) / 2
            k = (k + 1) % h
        if count:
            # As the population shrinks, the program's list loses its end, which holds the last successes.
            listed = np.concatenate((top.values[:size], wins.values[:count]))[: new_size + count]
            _gather(top, wins, size, ranking(listed)[:new_size], spare)
            top, spare = spare, top
        size = new_size
        order = np.arange(size) if count else ranking(top.values[:size])


@kernel_without_allocation
def _make_trials(
    run: Run,
    learner: Learner,
    top: _Points,
    newest: _Points,
    wins: Trials,
    best: Indices,
    ranks: Indices,
    f_centre: float,
    m_cr: Vector,
    slot: int,
    rng: Generator,
) -> tuple[int, int, int]:
    """One after another, since a winner enters `newest` at once.

    Returns the number of winners, the number that won without learning, and the next slot.
    """
    size, x, count, successes = len(ranks), newest.points, 0, 0
    for _ in range(size):
        b = c = random_index(size, rng)
        while b == c:  # these tests compare slots, though of different populations
            b = best[random_index(len(best), rng)]
        r = b
        while r == b:
            r = ranks[any_rank(size, 3.0, rng)]
        s, f = random_index_except_two(size, b, r, rng), -1.0
        while not 0 <= f <= 1:
            f = f_centre + 0.02 * rng.standard_normal()
        u, cr = wins.points[count], draw_cr(m_cr[random_index(len(m_cr), rng)], 0.05, rng)
        mutate(x[c], f, top.points[b], f, x[r], top.points[s], u)
        share = cross(x[c], u, cr, rng) / len(u)
        if not is_inside(run, u):
            _redraw_outside(run, u, rng)
        plain = evaluate(run, u, rng)
        value = offer(run, learner, u, plain, newest.values[c], top.values[:size], rng)
        successes += plain <= newest.values[c]
        if value <= newest.values[c]:
            if slot < size:  # whatever it holds, even a better point
                copy(u, x[slot])
                newest.values[slot] = value
            wins.values[count] = value
            wins.cr[count] = share
            wins.gains[count] = gain_in(run, newest.values[c], plain)  # 0 if c's slot was just written
            count, slot = count + 1, (slot + 1) % size
    return count, successes, slot


@inline_kernel
def _redraw_outside(run: Run, u: Vector, rng: Generator) -> None:
    for j in range(len(u)):
        if clip(run, j, u[j]) != u[j]:
            u[j] = uniform_between(run.box[LOW, j], run.box[HIGH, j], rng)


@kernel_without_allocation
def _gather(top: _Points, wins: Trials, size: int, chosen: Indices, into: _Points) -> None:
    """`chosen` counts through the top points, and on through the successes."""
    for i, k in enumerate(chosen):
        copy(top.points[k] if k < size else wins.points[k - size], into.points[i])
        into.values[i] = top.values[k] if k < size else wins.values[k - size]
