"""Family competition (Yang and Kao, 2000). The article was not to be had: this is a reconstruction."""

import math
from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector, kernel, kernel_without_allocation
from ....problems.continuous import ContinuousProblem
from ...parameters import number
from ..learning import Learner, consider
from ..parts.operators import blx, random_index_except
from ..parts.ranking import ranking
from ..run import Run, clip, copy, evaluate, first_population, is_over, width
from .base import GlobalSearch

# A member is a matrix of three rows: its point, and the step sizes of the two stages.
POINT, DECREASING, CAUCHY = range(3)
_DECAY = 0.95


@dataclass(frozen=True)
class FamilyCompetition(GlobalSearch):
    """FC: each member fathers a family, under a decreasing Gaussian and then a self-adaptive Cauchy mutation."""

    population: int = number(60, 2, inf, "The number of individuals.")

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        _family_competition(run, learner, self.population, rng)


@kernel
def _family_competition(run: Run, learner: Learner, size: int, rng: Generator) -> None:
    points, values = first_population(run, size, rng)
    n = points.shape[1]
    members, child = np.empty((2 * size, 3, n)), np.empty((3, n))  # the fathers, then their best children
    fitness = np.concatenate((values, values))
    for i in range(size):
        for j in range(n):
            step = min(0.1 * width(run, j), 10.0)
            members[i, POINT, j] = points[i, j]
            members[i, DECREASING, j], members[i, CAUCHY, j] = 4 * step, step
    while not is_over(run):
        for stage, family, p_c in ((DECREASING, 2, 0.8), (CAUCHY, 6, 0.2)):
            for i in range(size):
                for born in range(family):
                    _breed(
                        run, members[i], members[random_index_except(size, i, rng)], stage, p_c, child, rng
                    )
                    value = evaluate(run, child[POINT], rng)
                    if born == 0 or value < fitness[size + i]:
                        _copy_member(child, members[size + i])
                        fitness[size + i] = value
            if learner.search.address:
                _offer_best_children(run, learner, members[size:], fitness[size:], fitness[:size], rng)
            if stage == DECREASING and rng.random() < 0.2:  # population selection
                for i in range(size):
                    _shrink(members[i, stage])
                order = ranking(fitness)
                members, fitness = members[order], fitness[order]
            else:
                for i in range(size):
                    fitness[i] = _select(members[i], fitness[i], members[size + i], fitness[size + i], stage)


@kernel_without_allocation
def _offer_best_children(
    run: Run, learner: Learner, children: Matrix, values: Vector, fathers: Vector, rng: Generator
) -> None:
    """Learning changes a child's point, and not its step sizes."""
    best = values.argmin()
    for i in range(len(values)):
        values[i] = consider(
            run, learner, children[i][POINT], values[i], values[i] < fathers[i], i == best, rng
        )


@kernel_without_allocation
def _breed(
    run: Run, father: Matrix, mate: Matrix, stage: int, p_c: float, child: Matrix, rng: Generator
) -> None:
    _copy_member(father, child)
    x, steps, n = child[POINT], child[stage], child.shape[1]
    if rng.random() < p_c:
        for j in range(n):
            steps[j] = (steps[j] + mate[stage, j]) / 2
        if rng.random() < 0.5:
            blx(run, father[POINT], mate[POINT], 0.5, x, rng)
        else:
            for j in range(n):
                x[j] = mate[POINT, j] if rng.random() < 0.2 else x[j]
    shared = rng.standard_normal() / math.sqrt(2 * n)
    for j in range(n):
        if stage == DECREASING:
            steps[j] *= _DECAY
            move = rng.standard_normal()
        else:
            steps[j] = min(
                steps[j] * math.exp(shared + rng.standard_normal() / math.sqrt(2 * math.sqrt(n))), 1e150
            )
            move = rng.standard_cauchy()
        x[j] = clip(run, j, x[j] + steps[j] * move)


@kernel_without_allocation
def _select(father: Matrix, value: float, child: Matrix, child_value: float, stage: int) -> float:
    """Family selection. Returns the survivor's value."""
    if not child_value < value:
        _shrink(father[stage])
        return value
    _copy_member(child, father)
    if stage == CAUCHY:
        floor = 0.2 * father[CAUCHY].mean()
        for j in range(father.shape[1]):
            father[DECREASING, j] = max(father[DECREASING, j], floor)
    return child_value


@kernel_without_allocation
def _shrink(steps: Vector) -> None:
    for j in range(len(steps)):
        steps[j] *= _DECAY


@kernel_without_allocation
def _copy_member(source: Matrix, target: Matrix) -> None:
    for row in range(3):
        copy(source[row], target[row])
