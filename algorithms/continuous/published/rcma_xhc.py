"""The real-coded memetic algorithm with crossover hill-climbing (Lozano, Herrera, Krasnogor and Molina, 2004)."""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import kernel
from ....problems.continuous import ContinuousProblem
from ...parameters import flag, number
from ..base import ContinuousAlgorithm, Extras
from ..local_search.crossover import crossover_hill_climbing, crossover_local_search
from ..parts.operators import (
    best_of,
    bga_each_gene,
    farthest,
    pbx,
    random_index,
    random_index_except,
    replace_if_better,
    worst_of,
)
from ..run import SPENT, Run, copy, evaluate, first_population, is_over

_LOW_P_LS = 0.0625
_ADAPTIVE = -1.0


@dataclass(frozen=True)
class RcmaXhc(ContinuousAlgorithm):
    """RCMA-XHC: a steady-state GA whose local search is crossover hill-climbing with the best member."""

    population: int = number(60, 2, inf, "The number of individuals.")
    n_ass: int = number(
        25, 1, inf, "A parent mates with the most distant of so many candidates. 1 is random mating."
    )
    n_it: int = number(3, 1, inf, "The rounds of each climb.")
    n_off: int = number(3, 1, inf, "The children in each round.")
    alpha: float = number(1.0, 0, 10, "α of the crossover PBX: its reach, in distances between the parents.")
    p_ls: float | None = number(
        None, 0, 1, "The chance that a child climbs. None is 1 if it beats the worst member, else 1/16."
    )
    climb: bool = flag(True, "False gives XLS, in which all children come from the first pair.")
    frozen_genes: int = number(
        0, 0, inf, "So many of the last genes never mutate. The paper’s results look as if one did not."
    )

    takes_constraints = True

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras:
        settings = self._pack(_Settings, p_ls=_ADAPTIVE if self.p_ls is None else self.p_ls)
        return Extras({"local_evaluations": _rcma(run, settings, rng)})


class _Settings(NamedTuple):
    population: int
    n_ass: int
    n_it: int
    n_off: int
    alpha: float
    p_ls: float
    climb: bool
    frozen_genes: int


@kernel
def _rcma(run: Run, s: _Settings, rng: Generator) -> int:
    """The paper's Figure 3. Returns the evaluations spent in local search."""
    population, fitness = first_population(run, s.population, rng)
    pair, scratch = np.empty((2, population.shape[1])), np.empty((3, population.shape[1]))
    values, candidates, local_evaluations = np.empty(2), np.empty(s.n_ass, dtype=np.int64), 0
    while not is_over(run):
        first = random_index(s.population, rng)  # step 1
        for i in range(s.n_ass):
            candidates[i] = random_index_except(s.population, first, rng)
        mate = farthest(population, first, candidates)
        pbx(run, population[first], population[mate], s.alpha, pair[0], rng)
        bga_each_gene(run, pair[0], rng, s.frozen_genes)
        values[0], worst = evaluate(run, pair[0], rng), worst_of(fitness)

        p_ls = s.p_ls if s.p_ls != _ADAPTIVE else 1.0 if values[0] < fitness[worst] else _LOW_P_LS  # step 2
        if rng.random() >= p_ls:
            replace_if_better(population, fitness, worst, pair[0], values[0])  # step 3
            continue
        best, spent = best_of(fitness), run.counts[SPENT]  # step 4
        copy(population[best], pair[1])
        values[1] = fitness[best]
        if s.climb:
            crossover_hill_climbing(run, pair, values, s.n_it, s.n_off, s.alpha, scratch, rng)
        else:
            crossover_local_search(run, pair, values, s.n_it * s.n_off, s.alpha, scratch, rng)
        local_evaluations += run.counts[SPENT] - spent
        c1 = best_of(values)
        replace_if_better(population, fitness, best, pair[c1], values[c1])
        c2 = 1 - c1  # may be the old best, which then comes back over the worst
        replace_if_better(population, fitness, worst_of(fitness), pair[c2], values[c2])
    return local_evaluations
