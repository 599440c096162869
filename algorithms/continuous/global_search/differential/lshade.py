"""L-SHADE (Tanabe and Fukunaga, 2014), the winner of CEC 2014."""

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

_TERMINAL = -1.0  # the paper's ⊥: a cell that gives CR = 0


@dataclass(frozen=True)
class LShade(ContinuousAlgorithm):
    """By default as in the competition, where a slip in version 1.0.0 put the winning `trial` in the archive.

    The paper archives the beaten `parent`. So does the authors' version 1.0.1, with `memory` 5 and `archive_rate` 1.4.
    """

    size_per_dimension: float = 18.0
    p: float = 0.11
    memory: int = 6
    archive_rate: float = 2.6
    archives: str = "trial"

    def __post_init__(self) -> None:
        self._require("size_per_dimension", 0, MOST_PER_DIMENSION)
        self._require("p", 0, 1)
        self._require("memory", 1, 10**6)
        self._require("archive_rate", 0, 100)
        self._require_one_of("archives", "trial", "parent")

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> None:
        size = first_size(self.size_per_dimension * problem.dimension, run)
        settings = float(self.p), int(self.memory), float(self.archive_rate), self.archives == "trial"
        _l_shade(run, size, *settings, rng)


@kernel
def _l_shade(
    run: Run, first: int, p: float, h: int, rate: float, archives_trial: bool, rng: Generator
) -> None:
    pool, trials = new_pool(run, first, rounded(rate * first), rng), new_trials(first, run.box.shape[1])
    m_f, m_cr, k = np.full(h, 0.5), np.full(h, 0.5), 0
    while not is_over(run):
        size = pool.counts[SIZE]
        best = ranking(pool.values[:size])[: max(2, rounded(p * size))]
        _make_trials(run, pool, trials, best, m_f, m_cr, rng)
        select(pool, trials, archives_trial, rng)
        gains = trials.gains[:size]
        if any_gain(gains):
            # In the paper ⊥ is for good. In the program it lasts until the cell's next turn.
            m_f[k], m_cr[k] = lehmer_mean(trials.f, gains), lehmer_mean(trials.cr, gains) or _TERMINAL
            k = (k + 1) % h
        shrink(pool, shrunken_size(first, progress(run)), rate)


@kernel_without_allocation
def _make_trials(
    run: Run, pool: Pool, trials: Trials, best: Indices, m_f: Vector, m_cr: Vector, rng: Generator
) -> None:
    for i in range(pool.counts[SIZE]):
        r = random_index(len(m_f), rng)
        trials.f[i] = draw_f(m_f[r], rng)
        trials.cr[i] = 0.0 if m_cr[r] == _TERMINAL else draw_cr(m_cr[r], 0.1, rng)
        make_trial(run, pool, trials, i, best[random_index(len(best), rng)], 1.0, rng)
