"""L-SHADE (Tanabe and Fukunaga, 2014), the winner of CEC 2014."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Indices, Vector, kernel, kernel_without_allocation
from .....problems.continuous import ContinuousProblem
from ....parameters import choice, number
from ...learning import Learner
from ...parts.operators import random_index
from ...parts.ranking import ranking
from ...run import Run, is_over
from ..base import GlobalSearch
from .archive import SIZE, Pool, make_trial, new_pool, offer_trials, select, shrink
from .parts import (
    MOST_PER_DIMENSION,
    TERMINAL_CR,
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


@dataclass(frozen=True)
class LShade(GlobalSearch):
    """By default as in the competition, where a slip in version 1.0.0 put the winning trial in the archive."""

    size_per_dimension: float = number(
        18.0,
        0,
        MOST_PER_DIMENSION,
        "The first population, divided by D.",
        printed="initial population = {} D",
    )
    p: float = number(
        0.11, 0, 1, "The share of the best individuals, towards one of which each mutant moves."
    )
    memory: int = number(
        6, 1, 10**6, "H, the number of remembered pairs of F and CR.", printed="memory size H = {}"
    )
    archive_rate: float = number(
        2.6,
        0,
        100,
        "The size of the archive, divided by that of the population.",
        printed="archive = {} × population",
    )
    archives: str = choice(
        "trial",
        ["parent"],
        "What a success puts in the archive. The paper has the beaten parent.",
        printed="a success archives the {}",
    )

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        size = first_size(self.size_per_dimension * problem.dimension, run)
        settings = self.p, self.memory, self.archive_rate, self.archives == "trial"
        _l_shade(run, learner, size, *settings, rng)


@kernel
def _l_shade(
    run: Run,
    learner: Learner,
    first: int,
    p: float,
    h: int,
    rate: float,
    archives_trial: bool,
    rng: Generator,
) -> None:
    pool, trials = new_pool(run, first, rounded(rate * first), rng), new_trials(first, run.box.shape[1])
    m_f, m_cr, k = np.full(h, 0.5), np.full(h, 0.5), 0
    while not is_over(run):
        size = pool.counts[SIZE]
        best_count = max(2, rounded(p * size))
        best = ranking(pool.values[:size])[:best_count]
        _make_trials(run, pool, trials, best, m_f, m_cr, rng)
        offer_trials(run, learner, pool, trials, rng)
        select(pool, trials, archives_trial, rng)
        gains = trials.gains[:size]
        if any_gain(gains):
            # In the paper ⊥ is for good. In the program it lasts until the cell's next turn.
            m_f[k] = lehmer_mean(trials.f, gains)
            m_cr[k] = mean_cr(trials, gains)
            k = (k + 1) % h
        shrink(pool, shrunken_size(first, progress(run)), rate)


@kernel_without_allocation
def _make_trials(
    run: Run, pool: Pool, trials: Trials, best: Indices, m_f: Vector, m_cr: Vector, rng: Generator
) -> None:
    for i in range(pool.counts[SIZE]):
        r = random_index(len(m_f), rng)
        trials.f[i] = draw_f(m_f[r], rng)
        trials.cr[i] = 0.0 if m_cr[r] == TERMINAL_CR else draw_cr(m_cr[r], 0.1, rng)
        p_best = best[random_index(len(best), rng)]
        make_trial(run, pool, trials, i, p_best, weight_of_best=1.0, rng=rng)
