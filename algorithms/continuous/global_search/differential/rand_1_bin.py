"""DE/rand/1/bin (Storn and Price, 1997)."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Matrix, Vector, kernel, kernel_without_allocation
from .....problems.continuous import ContinuousProblem
from ...base import ContinuousAlgorithm
from ...parts.operators import random_index_except
from ...run import Run, copy, evaluate, first_population, is_over
from .parts import LEAST_SIZE, cross, first_size, random_index_except_two, repair_by_midpoint


@dataclass(frozen=True)
class DifferentialEvolution(ContinuousAlgorithm):
    """The `population` is 10 D unless it is given. The source has no rule for bounds; this is the midpoint repair."""

    population: int | None = None
    f: float = 0.5
    cr: float = 0.9

    def __post_init__(self) -> None:
        if self.population is not None:
            self._require("population", LEAST_SIZE, 10**7)
        self._require("f", 0, 2)
        self._require("cr", 0, 1)

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> None:
        _de(
            run,
            first_size(self.population or 10 * problem.dimension, run),
            float(self.f),
            float(self.cr),
            rng,
        )


@kernel
def _de(run: Run, size: int, f: float, cr: float, rng: Generator) -> None:
    x, values = first_population(run, size, rng)
    _evolve(run, x, values, np.empty_like(x), f, cr, rng)


@kernel_without_allocation
def _evolve(run: Run, x: Matrix, values: Vector, u: Matrix, f: float, cr: float, rng: Generator) -> None:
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
        for i in range(size):
            value = evaluate(run, u[i], rng)
            if value <= values[i]:
                copy(u[i], x[i])
                values[i] = value
