"""The genetic algorithm of Houck, Joines, Kay and Wilson (1997): geometric ranking, and seven operators."""

import math
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Vector, kernel, kernel_without_allocation
from ....problems.continuous import CellFormation, ContinuousProblem
from ...parameters import number
from ..base import Extras
from ..learning import Learner, score
from ..parts.houck_operators import APPLICATIONS, SIMPLE, cross, draw_gene, mutate
from ..parts.operators import best_of, random_index, worst_of
from ..parts.ranking import ranking
from ..run import SPENT, START_HIGH, START_LOW, Run, are_equal, copy, is_over, take_given_start
from .base import GlobalSearch

TOLERANCE = 1e-6


class Schedule(NamedTuple):
    """The paper's ways of ending a run and of narrowing non-uniform mutation. By default the budget does both."""

    paper_stop: bool = False
    g_max: int = 0
    progress: float = math.nan


@dataclass(frozen=True)
class RankingGa(GlobalSearch):
    """Its first population learns too. A child that equals a parent takes that parent's value, unevaluated."""

    population: int = number(80, 2, inf, "The number of individuals.")
    q: float = number(0.08, 1e-6, 1, "About the chance that selection picks the best individual.")

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> Extras:
        return Extras({"generations": self.evolve(run, learner, problem, Schedule(), rng)})

    def evolve(
        self, run: Run, learner: Learner, problem: ContinuousProblem, schedule: Schedule, rng: Generator
    ) -> int:
        """Returns the number of generations."""
        weights = np.cumsum((1 - self.q) ** np.arange(self.population))  # normalised geometric ranking
        return _evolve(run, learner, weights / weights[-1], isinstance(problem, CellFormation), schedule, rng)


@kernel
def _evolve(run: Run, learner: Learner, rank_cdf: Vector, integer: bool, s: Schedule, rng: Generator) -> int:
    size, n = len(rank_cdf), run.box.shape[1]
    population, fitness, children = np.empty((size, n)), np.full(size, np.inf), np.empty((2, n))
    for x in population:  # drawn before any is scored, so that every strategy starts from the same one
        for j in range(n):
            x[j] = draw_gene(run.box[START_LOW, j], run.box[START_HIGH, j], integer, rng)
    take_given_start(run, population[0])
    for i in range(size):
        fitness[i] = score(run, learner, population[i], np.inf, fitness, rng)

    generations, values, selected = 0, np.empty(2), np.empty(size, dtype=np.int64)
    while not is_over(run):
        progress = _progress(run, s, generations)
        elite, elite_fitness = population[best_of(fitness)], fitness.min()  # step 1
        order = ranking(fitness)
        for i in range(size):  # step 2
            selected[i] = order[np.searchsorted(rank_cdf, rng.random())]
        population, fitness = population[selected], fitness[selected]

        for operator, applications in enumerate(APPLICATIONS):  # step 3
            for _ in range(applications):
                parents = 2 if operator <= SIMPLE else 1
                a = random_index(size, rng)
                b = random_index(size, rng) if parents == 2 else a
                copy(population[a], children[0])
                copy(population[b], children[1])
                if parents == 2:
                    cross(operator, children[0], children[1], fitness[a] <= fitness[b], run.box, rng)
                else:
                    mutate(operator, children[0], progress, integer, run.box, rng)
                for c in range(parents):  # step 4
                    if integer:
                        np.rint(children[c], children[c])
                    if are_equal(children[c], population[a]):
                        values[c] = fitness[a]
                    elif are_equal(children[c], population[b]):
                        values[c] = fitness[b]
                    else:
                        values[c] = score(run, learner, children[c], fitness[b if c else a], fitness, rng)
                for c in range(parents):
                    copy(children[c], population[b if c else a])
                    fitness[b if c else a] = values[c]

        worst = worst_of(fitness)  # step 5
        copy(elite, population[worst])
        fitness[worst], generations = elite_fitness, generations + 1
        if s.paper_stop and (run.best[-1] <= TOLERANCE or run.counts[SPENT] >= run.budget):
            break
    return generations


@kernel_without_allocation
def _progress(run: Run, s: Schedule, generations: int) -> float:
    """The paper's G / G_max."""
    if not math.isnan(s.progress):
        return s.progress
    progress = (generations + 1) / s.g_max if s.g_max else run.counts[SPENT] / run.budget
    return progress if progress < 1 else 0.99  # as in the authors' toolbox
