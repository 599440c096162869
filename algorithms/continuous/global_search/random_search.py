"""Uniform random search: the baseline that any optimiser must beat."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Vector, kernel_without_allocation
from ....problems.continuous import ContinuousProblem
from ..base import ContinuousAlgorithm
from ..run import Run, draw_point, evaluate, is_over


@dataclass(frozen=True)
class RandomSearch(ContinuousAlgorithm):
    takes_constraints = True

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> None:
        _sample(run, np.empty(problem.dimension), rng)


@kernel_without_allocation
def _sample(run: Run, x: Vector, rng: Generator) -> None:
    while not is_over(run):
        draw_point(run, x, rng)
        evaluate(run, x, rng)
