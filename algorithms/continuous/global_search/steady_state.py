"""A steady-state genetic algorithm with PBX and BGA, as in Lozano et al. (2004)."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import kernel
from ....problems.continuous import ContinuousProblem
from ..base import ContinuousAlgorithm
from ..local_search.solis_wets import solis_wets
from ..parts.operators import (
    bga_each_gene,
    pbx,
    random_index,
    random_index_except,
    replace_if_better,
    worst_of,
)
from ..run import Run, evaluate, first_population, is_over


@dataclass(frozen=True)
class SteadyStateSolisWets(ContinuousAlgorithm):
    """SW-k: a steady-state GA with PBX and BGA that refines a share of its children by Solis-Wets."""

    iterations: int = 100
    population: int = 60
    p_ls: float = 0.0625
    frozen_genes: int = 0  # as in `RcmaXhc`

    def __post_init__(self) -> None:
        self._require("iterations", 0)
        self._require("population", 2)
        self._require("p_ls", 0, 1)
        self._require("frozen_genes", 0)

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> None:
        _steady_state(run, self.population, self.iterations, float(self.p_ls), self.frozen_genes, rng)


@kernel
def _steady_state(
    run: Run, size: int, iterations: int, p_ls: float, frozen_genes: int, rng: Generator
) -> None:
    population, fitness = first_population(run, size, rng)
    child, scratch = np.empty(population.shape[1]), np.empty((3, population.shape[1]))
    while not is_over(run):
        first = random_index(size, rng)
        pbx(run, population[first], population[random_index_except(size, first, rng)], 1.0, child, rng)
        bga_each_gene(run, child, rng, frozen_genes)
        value = evaluate(run, child, rng)
        if rng.random() < p_ls:
            value = solis_wets(run, child, value, iterations, scratch, rng)
        replace_if_better(population, fitness, worst_of(fitness), child, value)
