"""jSO (Brest, Sepesy Maučec and Bošković, 2017), the best pure differential evolution of CEC 2017."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Indices, Vector, kernel, kernel_without_allocation
from .....problems.continuous import ContinuousProblem
from ...base import ContinuousAlgorithm
from ...parts.operators import random_index
from ...parts.ranking import ranking
from ...run import Run, is_over
from .archive import SIZE, Pool, make_trial, new_pool, select, shrink
from .parts import (
    MOST_PER_DIMENSION,
    Trials,
    any_gain,
    draw_cr,
    draw_f,
    first_size,
    lehmer_mean,
    new_trials,
    progress,
    rounded,
    shrunken_size,
)


@dataclass(frozen=True)
class Jso(ContinuousAlgorithm):
    """The first population is `size_factor`·√D·ln D. The share of best members falls from `p` to half of that."""

    size_factor: float = 25.0
    p: float = 0.25
    memory: int = 5
    archive_rate: float = 1.0

    def __post_init__(self) -> None:
        self._require("size_factor", 0, MOST_PER_DIMENSION)
        self._require("p", 0, 1)
        self._require("memory", 2, 10**6)
        self._require("archive_rate", 0, 100)

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> None:
        d = max(2, problem.dimension)  # the formula gives no population at D = 1
        size = first_size(self.size_factor * math.sqrt(d) * math.log(d), run)
        _jso(run, size, float(self.p), int(self.memory), float(self.archive_rate), rng)


@kernel
def _jso(run: Run, first: int, p: float, h: int, rate: float, rng: Generator) -> None:
    pool, trials = new_pool(run, first, rounded(rate * first), rng), new_trials(first, run.box.shape[1])
    m_f, m_cr, k = np.full(h, 0.3), np.full(h, 0.8), 0  # the paper starts M_F at 0.5
    best_count = max(2, rounded(p * first))
    while not is_over(run):
        size = pool.counts[SIZE]
        _make_trials(run, pool, trials, ranking(pool.values[:size])[:best_count], m_f, m_cr, rng)
        select(pool, trials, False, rng)
        gains = trials.gains[:size]
        if any_gain(gains):
            m_f[k] = (m_f[k] + lehmer_mean(trials.f, gains)) / 2
            m_cr[k] = (m_cr[k] + (lehmer_mean(trials.cr, gains) or -1.0)) / 2
            k = (k + 1) % h
        if shrink(pool, shrunken_size(first, progress(run)), rate):
            best_count = max(2, rounded(p * (1 - progress(run) / 2) * pool.counts[SIZE]))


@kernel_without_allocation
def _make_trials(
    run: Run, pool: Pool, trials: Trials, best: Indices, m_f: Vector, m_cr: Vector, rng: Generator
) -> None:
    t = progress(run)
    least_cr = 0.7 if t < 0.25 else 0.6 if t < 0.5 else 0.0
    most_f = 0.7 if t < 0.6 else 1.0
    w = 0.7 if t < 0.2 else 0.8 if t < 0.4 else 1.2
    for i in range(pool.counts[SIZE]):
        r = random_index(len(m_f), rng)
        f_centre, cr_centre = (0.9, 0.9) if r == len(m_f) - 1 else (m_f[r], m_cr[r])
        trials.cr[i] = max(0.0 if cr_centre < 0 else draw_cr(cr_centre, 0.1, rng), least_cr)
        trials.f[i] = min(draw_f(f_centre, rng), most_f)
        b = best[random_index(len(best), rng)]
        while b == i and t < 0.5:
            b = best[random_index(len(best), rng)]
        make_trial(run, pool, trials, i, b, w, rng)
