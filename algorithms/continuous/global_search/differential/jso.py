"""jSO (Brest, Sepesy Maučec and Bošković, 2017), the best pure differential evolution of CEC 2017."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Indices, Vector, inline_kernel, kernel, kernel_without_allocation
from .....problems.continuous import ContinuousProblem
from ....parameters import number
from ...learning import Learner
from ...parts.operators import random_index
from ...parts.ranking import ranking
from ...run import Run, is_over
from ..base import GlobalSearch
from .archive import SIZE, Pool, make_trial, new_pool, offer_trials, select, shrink
from .parts import (
    MOST_PER_DIMENSION,
    Trials,
    any_gain,
    draw_cr,
    draw_f,
    first_size,
    lehmer_mean,
    mean_cr,
    new_trials,
    progress,
    rounded,
    shrunken_size,
)

_FIXED_CENTRE = 0.9  # of F and of CR, in the memory's last cell


@dataclass(frozen=True)
class Jso(GlobalSearch):
    """As its authors' program has it."""

    size_factor: float = number(
        25.0,
        0,
        MOST_PER_DIMENSION,
        "The first population, divided by √D·ln D.",
        printed="initial population = {} √D ln D",
    )
    p: float = number(
        0.25, 0, 1, "The first share of best individuals that mutants move towards. It falls to half."
    )
    memory: int = number(
        5,
        2,
        10**6,
        "H, the number of remembered pairs of F and CR. The last is fixed at 0.9.",
        printed="memory size H = {}",
    )
    archive_rate: float = number(
        1.0,
        0,
        100,
        "The size of the archive, divided by that of the population.",
        printed="archive = {} × population",
    )

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        d = max(2, problem.dimension)  # the formula gives no population at D = 1
        size = first_size(self.size_factor * math.sqrt(d) * math.log(d), run)
        _jso(run, learner, size, self.p, self.memory, self.archive_rate, rng)


@kernel
def _jso(run: Run, learner: Learner, first: int, p: float, h: int, rate: float, rng: Generator) -> None:
    pool, trials = new_pool(run, first, rounded(rate * first), rng), new_trials(first, run.box.shape[1])
    m_f, m_cr, k = np.full(h, 0.3), np.full(h, 0.8), 0  # the paper starts M_F at 0.5
    best_count = max(2, rounded(p * first))
    while not is_over(run):
        size = pool.counts[SIZE]
        best = ranking(pool.values[:size])[:best_count]
        _make_trials(run, pool, trials, best, m_f, m_cr, rng)
        offer_trials(run, learner, pool, trials, rng)
        select(pool, trials, archives_trial=False, rng=rng)
        gains = trials.gains[:size]
        if any_gain(gains):
            m_f[k] = (m_f[k] + lehmer_mean(trials.f, gains)) / 2
            m_cr[k] = (m_cr[k] + mean_cr(trials, gains)) / 2  # the terminal value is averaged in too
            k = (k + 1) % h
        if shrink(pool, shrunken_size(first, progress(run)), rate):
            share_of_best = p * (1 - progress(run) / 2)
            best_count = max(2, rounded(share_of_best * pool.counts[SIZE]))


@kernel_without_allocation
def _make_trials(
    run: Run, pool: Pool, trials: Trials, best: Indices, m_f: Vector, m_cr: Vector, rng: Generator
) -> None:
    t = progress(run)
    for i in range(pool.counts[SIZE]):
        r = random_index(len(m_f), rng)
        is_fixed = r == len(m_f) - 1
        f_centre = _FIXED_CENTRE if is_fixed else m_f[r]
        cr_centre = _FIXED_CENTRE if is_fixed else m_cr[r]
        cr = 0.0 if cr_centre < 0 else draw_cr(cr_centre, 0.1, rng)
        trials.cr[i] = max(cr, _least_cr(t))
        trials.f[i] = min(draw_f(f_centre, rng), _greatest_f(t))
        p_best = best[random_index(len(best), rng)]
        while p_best == i and t < 0.5:  # in the program, and not in the paper
            p_best = best[random_index(len(best), rng)]
        make_trial(run, pool, trials, i, p_best, _weight_of_best(t), rng)


@inline_kernel
def _least_cr(t: float) -> float:
    if t < 0.25:
        return 0.7
    return 0.6 if t < 0.5 else 0.0


@inline_kernel
def _greatest_f(t: float) -> float:
    return 0.7 if t < 0.6 else 1.0


@inline_kernel
def _weight_of_best(t: float) -> float:
    """F_w / F in the paper's mutation, current-to-pBest-w/1."""
    if t < 0.2:
        return 0.7
    return 0.8 if t < 0.4 else 1.2
