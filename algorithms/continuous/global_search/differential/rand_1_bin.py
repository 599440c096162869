"""DE/rand/1/bin (Storn and Price, 1997)."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Matrix, Vector, kernel, kernel_without_allocation
from .....problems.continuous import ContinuousProblem
from ....parameters import number
from ...learning import Learner, offer_generation
from ...parts.operators import random_index_except
from ...run import Run, copy, evaluate_all, first_population, is_over
from ..base import GlobalSearch
from .parts import LEAST_SIZE, cross, first_size, random_index_except_two, repair_by_midpoint


@dataclass(frozen=True)
class DifferentialEvolution(GlobalSearch):
    """The source has no rule for bounds. Here a coordinate outside them goes halfway from its parent to the bound."""

    population: int | None = number(None, LEAST_SIZE, 10**7, "The number of individuals. None is 10 D.")
    f: float = number(0.5, 0, 2, "F, the weight of the difference between two individuals.", printed="F = {}")
    cr: float = number(
        0.9, 0, 1, "CR, the chance that a coordinate comes from the mutant.", printed="CR = {}"
    )

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        _de(run, learner, first_size(self.population or 10 * problem.dimension, run), self.f, self.cr, rng)


@kernel
def _de(run: Run, learner: Learner, size: int, f: float, cr: float, rng: Generator) -> None:
    x, values = first_population(run, size, rng)
    _evolve(run, learner, x, values, np.empty_like(x), np.empty(size), f, cr, rng)


@kernel_without_allocation
def _evolve(
    run: Run,
    learner: Learner,
    x: Matrix,
    values: Vector,
    u: Matrix,
    u_values: Vector,
    f: float,
    cr: float,
    rng: Generator,
) -> None:
    size, n = x.shape
    while not is_over(run):
        for i in range(size):
            r_1 = random_index_except(size, i, rng)
            r_2 = r_3 = random_index_except_two(size, i, r_1, rng)
            while r_3 == r_2:
                r_3 = random_index_except_two(size, i, r_1, rng)
            for j in range(n):
                u[i, j] = x[r_1, j] + f * (x[r_2, j] - x[r_3, j])
            cross(x[i], u[i], cr, rng)
            repair_by_midpoint(run, x[i], u[i])
        evaluate_all(run, u, u_values, rng)
        offer_generation(run, learner, u, u_values, values, rng)
        for i in range(size):
            if u_values[i] <= values[i]:
                copy(u[i], x[i])
                values[i] = u_values[i]
