"""A steady-state genetic algorithm with PBX and BGA, as in Lozano et al. (2004)."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import kernel
from ....problems.continuous import ContinuousProblem
from ...parameters import number
from ..base import ContinuousAlgorithm
from ..learning import Learner, new_learner, score
from ..local_search.solis_wets import SolisWets
from ..parts.operators import (
    bga_each_gene,
    pbx,
    random_index,
    random_index_except,
    replace_if_better,
    worst_of,
)
from ..run import Run, first_population, is_over
from .base import GlobalSearch


@dataclass(frozen=True)
class SteadyStateGa(GlobalSearch):
    """Each child of two random parents replaces the worst member, if it is better."""

    population: int = number(60, 2, inf, "The number of individuals.")

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        _steady_state(run, learner, self.population, 0, rng)


@dataclass(frozen=True)
class SteadyStateSolisWets(ContinuousAlgorithm):
    """SW-k: it refines a share of its children by k iterations of Solis and Wets's local search."""

    iterations: int = number(100, 0, inf, "k, the iterations of each local search.")
    population: int = number(60, 2, inf, "The number of individuals.")
    p_ls: float = number(0.0625, 0, 1, "The chance that a child gets a local search.")
    frozen_genes: int = number(
        0, 0, inf, "So many of the last genes never mutate. The paper’s results look as if one did not."
    )

    takes_constraints = True

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> None:
        learner = new_learner(
            run, SolisWets(self.iterations).compiled(problem.dimension), frequency=self.p_ls
        )
        _steady_state(run, learner, self.population, self.frozen_genes, rng)


@kernel
def _steady_state(run: Run, learner: Learner, size: int, frozen_genes: int, rng: Generator) -> None:
    population, fitness = first_population(run, size, rng)
    child = np.empty(population.shape[1])
    while not is_over(run):
        first = random_index(size, rng)
        pbx(run, population[first], population[random_index_except(size, first, rng)], 1.0, child, rng)
        bga_each_gene(run, child, rng, frozen_genes)
        worst = worst_of(fitness)
        value = score(run, learner, child, fitness[worst], fitness, rng)
        replace_if_better(population, fitness, worst, child, value)
