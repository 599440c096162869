"""The generalised generation gap model (Deb, Anand and Joshi, 2002), with PBX as in Lozano et al. (2004)."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import kernel
from ....problems.continuous import ContinuousProblem
from ...parameters import number
from ..learning import Learner, score
from ..parts.operators import best_of, pbx, random_index, random_index_except, replace_if_better
from ..run import Run, copy, first_population, is_over
from .base import GlobalSearch


@dataclass(frozen=True)
class G3(GlobalSearch):
    """G3-λ: the best member and a random one have λ children, which compete with two random members."""

    children: int = number(2, 1, inf, "λ, the children of each pair.")
    population: int = number(100, 2, inf, "The number of individuals.")

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        _g3(run, learner, self.population, self.children, rng)


@kernel
def _g3(run: Run, learner: Learner, size: int, children: int, rng: Generator) -> None:
    population, fitness = first_population(run, size, rng)
    x, y, child = np.empty(population.shape[1]), np.empty(population.shape[1]), np.empty(population.shape[1])
    while not is_over(run):
        best = best_of(fitness)
        copy(population[best], x)
        copy(population[random_index_except(size, best, rng)], y)
        a = random_index(size, rng)
        b = random_index_except(size, a, rng)
        for _ in range(children):  # the places a and b always hold the best two so far
            pbx(run, x, y, 1.0, child, rng)
            worse = a if fitness[a] > fitness[b] else b
            value = score(run, learner, child, fitness[worse], fitness, rng)
            replace_if_better(population, fitness, worse, child, value)
