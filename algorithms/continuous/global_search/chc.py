"""Real-coded CHC (Eshelman, 1991) with PBX, as in Molina's library."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Vector, inline_kernel, kernel
from ....problems.continuous import ContinuousProblem
from ...parameters import number
from ..learning import BEST, Learner, consider, new_learner, offer_generation
from ..local_search.solis_wets import SolisWets
from ..parts.operators import pbx_around, shuffle_front
from ..parts.ranking import ranking
from ..run import LOW, Run, copy, draw_point, evaluate, first_population, is_over, width
from .base import GlobalSearch

_BITS = 30


@dataclass(frozen=True)
class Chc(GlobalSearch):
    """With `iterations` it is CHC-SW-k, which refines a share of its children by Solis and Wets's local search."""

    iterations: int = number(0, 0, inf, "k, the iterations of each local search. 0 is none.")
    population: int = number(50, 2, inf, "The number of individuals.")
    p_ls: float = number(0.0625, 0, 1, "The chance that a child gets a local search.")

    takes_constraints = True

    @property
    def has_local_search(self) -> bool:
        return self.iterations > 0

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        if self.iterations:
            learner = new_learner(
                run, SolisWets(self.iterations).compiled(problem.dimension), frequency=self.p_ls
            )
        _chc(run, learner, self.population, rng)


@kernel
def _chc(run: Run, learner: Learner, size: int, rng: Generator) -> None:
    parents, parent_fitness = first_population(run, size, rng)
    n = parents.shape[1]
    pool, fitness = np.vstack((parents, parents)), np.concatenate((parent_fitness, parent_fitness))
    order, threshold = np.arange(size), _BITS * n // 4
    while not is_over(run):
        shuffle_front(order, size, rng)
        count, rival = size, fitness[:size].max()  # a child must beat the worst parent to survive
        for pair in range(size // 2):
            x, y = pool[order[2 * pair]], pool[order[2 * pair + 1]]
            if gray_distance(run, x, y) > 2 * threshold:  # incest prevention
                for centre, other in ((x, y), (y, x)):
                    child = pool[count]
                    pbx_around(run, centre, other, 1.0, child, rng)
                    value = evaluate(run, child, rng)
                    if learner.search.address:
                        value = consider(run, learner, child, value, value < rival, False, rng)
                    fitness[count], count = value, count + 1
        if learner.select == BEST:  # which is known only now
            offer_generation(run, learner, pool[size:count], fitness[size:count], fitness, rng)

        ranked, vacated = ranking(fitness[:count]), size  # stable, so parents win ties
        for survivor in ranked[:size]:
            if survivor >= size:
                while ranked[vacated] >= size:
                    vacated += 1
                copy(pool[survivor], pool[ranked[vacated]])
                fitness[ranked[vacated]], vacated = fitness[survivor], vacated + 1
        threshold -= vacated == size  # no child survived
        if threshold < 0:
            threshold = _BITS * n // 4
            for i in ranked[1:size]:
                draw_point(run, pool[i], rng)
                fitness[i] = evaluate(run, pool[i], rng)


@inline_kernel
def gray_distance(run: Run, x: Vector, y: Vector) -> int:
    """The Hamming distance between two points, with each gene in 30 bits of Gray code."""
    distance = 0
    for j in range(len(x)):
        step = width(run, j) / (2**_BITS - 1)
        differing = int((x[j] - run.box[LOW, j]) / step + 0.5) ^ int((y[j] - run.box[LOW, j]) / step + 0.5)
        gray = differing ^ differing >> 1  # Gray coding commutes with xor
        distance += _count_ones(gray & (2**_BITS - 1))
    return distance


@inline_kernel
def _count_ones(bits: int) -> int:
    bits -= bits >> 1 & 0x55555555
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333)
    return ((bits + (bits >> 4) & 0x0F0F0F0F) * 0x01010101) >> 24 & 0xFF
