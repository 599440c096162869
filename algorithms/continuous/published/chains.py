"""Memetic algorithms with local search chains: MA-LSCh-CMA (Molina, Lozano, García-Martínez and Herrera, 2010)
and its region-based form RMA-LSCh-CMA (Lacroix, Molina and Herrera, 2014)."""

import math
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, Matrix, Vector, kernel, kernel_without_allocation
from ....problems.continuous import ContinuousProblem
from ...parameters import choice, number
from ..base import ContinuousAlgorithm, Extras
from ..local_search.cma_chain import extend_chain
from ..parts.cma import core as cma
from ..parts.operators import (
    best_of,
    bga,
    blx,
    farthest,
    random_index,
    shuffle_front,
    squared_distance,
    worst_of,
)
from ..run import SPENT, Run, copy, draw_point, evaluate, is_over, width
from .regions import (
    CHAINED,
    FRESH,
    NOBODY,
    OPTIMISED,
    RegionPopulation,
    diversity,
    new_population,
    occupant,
    place,
    redraw,
    refine,
)

_STEP_RULES = ("library", "paper", "region")
_LIBRARY, _PAPER, _REGION = range(3)
_LEAST_STEP = 0.001
_P_MUTATION = 0.125
_MAX_MUTATIONS = 1000
_MAX_DIVISIONS = 2**40


@dataclass(frozen=True)
class _ChainAlgorithm(ContinuousAlgorithm):
    population: int = number(80, 4, inf, "The number of individuals.")
    i_str: int = number(500, 1, inf, "The evaluations for each call of the local search, CMA-ES.")
    r: float = number(0.5, 0.001, 0.999, "The local search’s share of the evaluations.")
    alpha: float = number(
        0.5, 0, 10, "α of the crossover BLX: its reach beyond the parents, in distances between them."
    )
    k_lambda: int = number(3, 1, inf, "CMA-ES draws λ = 4 + ⌊k_lambda·ln D⌋ points in a generation.")
    k_mu: int = number(2, 1, inf, "CMA-ES learns from the best μ = ⌊λ / k_mu⌋ of them.")
    delta: float = number(
        1e-8, 0, inf, "The least gain for which an individual’s local search is resumed later."
    )
    laziness: float = number(
        1.0,
        0,
        1000,
        "Stretches the gap between two eigendecompositions of CMA-ES.",
        printed="gap between eigendecompositions = {} × default",
    )

    def evolve(self, run: Run, rng: Generator, **regions: object) -> tuple[RegionPopulation, Extras]:
        n = run.box.shape[1]
        lam = 4 + int(self.k_lambda * math.log(n))
        k = cma.constants(n, lam, max(1, lam // self.k_mu), self.laziness)
        settings = self._pack(_Settings, n_frec=max(1, round(self.i_str * (1 - self.r) / self.r)), **regions)
        population, trace, restarts, escapes = _evolve(run, settings, k, rng)
        return population, Extras(
            {"restarts": restarts, "escapes": escapes}, {"diversity": trace[trace[:, 0] > 0]}
        )


@dataclass(frozen=True)
class MaLschCma(_ChainAlgorithm):
    """MA-LSCh-CMA: a steady-state GA whose best individuals get a CMA-ES that resumes where it left off."""

    step_rule: str = choice(
        "library",
        ["paper"],
        "The first step of a local search: as the authors’ library computes it, or as their paper describes it.",
    )

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras:
        return self.evolve(
            run, rng, step_rule=_STEP_RULES.index(self.step_rule), divisions=0, updates=0, multiplier=1
        )[1]


@dataclass(frozen=True)
class RmaLschCma(_ChainAlgorithm):
    """RMA-LSCh-CMA: the same with at most one individual in each region of a grid."""

    divisions: int = number(10, 1, inf, "ND, the parts into which the grid first cuts each axis.")
    updates: int = number(3, 0, 40, "How often in a run the grid gets finer. With 0 the regions are static.")
    multiplier: int = number(2, 1, inf, "Each update multiplies the divisions by this.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.divisions * self.multiplier**self.updates > _MAX_DIVISIONS:
            raise ValueError("divisions × multiplier ** updates must be at most 2 ** 40.")

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras:
        return self.evolve(run, rng, step_rule=_REGION)[1]


TUNED_RMA = RmaLschCma(
    population=40, i_str=950, r=0.6, alpha=0.6, k_lambda=8, k_mu=4, divisions=6, updates=2, multiplier=4
)
"""With the values of the paper's Table 7."""


class _Settings(NamedTuple):
    population: int
    i_str: int
    n_frec: int
    alpha: float
    delta: float
    step_rule: int
    divisions: int
    updates: int
    multiplier: int


@kernel
def _evolve(
    run: Run, s: _Settings, k: cma.Constants, rng: Generator
) -> tuple[RegionPopulation, Matrix, int, int]:
    n = run.box.shape[1]
    p, slots, x = new_population(s.population, n, s.divisions), np.arange(s.population), np.empty(n)
    chains, work = [cma.new_cma(0, k.lam) for _ in slots], cma.new_workspace(n, k)
    trace, updates, restarts, escapes = np.zeros((101, 2)), 0, 0, 0
    for slot in range(s.population):
        redraw(run, p, slot, rng)

    while True:
        row = min(100, -(-100 * run.counts[SPENT] // run.budget))
        trace[row, 0], trace[row, 1] = run.counts[SPENT], diversity(run, p, x)
        if is_over(run):
            return p, trace, restarts, escapes
        while updates < s.updates and run.counts[SPENT] * (s.updates + 1) >= (updates + 1) * run.budget:
            refine(run, p, s.multiplier)
            updates += 1
        for _ in range(s.n_frec):  # step 1
            escapes += _genetic_step(run, p, s.alpha, slots, x, rng)
        slot = _best_unoptimised(p)  # step 2
        if slot == NOBODY:
            best, restarts = best_of(p.fitness), restarts + 1
            for other in range(s.population):
                if other != best:
                    redraw(run, p, other, rng)
            continue
        if p.states[slot] == FRESH:  # step 3
            if len(chains[slot].c) == 0:  # most individuals never get a chain, and its two n × n matrices
                chains[slot] = cma.new_cma(n, k.lam)
            _first_deviations(run, p, slot, s.step_rule, x)
            cma.start(chains[slot], p.points[slot], x)
        copy(p.points[slot], x)
        value = extend_chain(run, chains[slot], k, work, s.i_str, x, p.fitness[slot], rng)  # step 4
        place(run, p, slot, x, value, CHAINED if p.fitness[slot] - value > s.delta else OPTIMISED)  # step 5
        rival = occupant(run, p, x, slot)
        if rival != NOBODY:
            redraw(run, p, rival if value < p.fitness[rival] else slot, rng)


@kernel_without_allocation
def _genetic_step(
    run: Run, p: RegionPopulation, alpha: float, slots: Indices, child: Vector, rng: Generator
) -> bool:
    """Algorithm 3 of the 2014 paper. Returns whether the child could not be mutated out of the closed regions."""
    shuffle_front(slots, 4, rng)
    blx(run, p.points[slots[0]], p.points[farthest(p.points, slots[0], slots[1:4])], alpha, child, rng)
    if rng.random() < _P_MUTATION:
        bga(run, child, random_index(len(child), rng), rng)
    rival, mutations = occupant(run, p, child, NOBODY), 0
    while rival != NOBODY and p.states[rival] == OPTIMISED and mutations <= _MAX_MUTATIONS:
        if mutations < _MAX_MUTATIONS:
            bga(run, child, random_index(len(child), rng), rng)
        else:  # the paper's loop need not end
            draw_point(run, child, rng)
        rival, mutations = occupant(run, p, child, NOBODY), mutations + 1
    rival = worst_of(p.fitness) if rival == NOBODY else rival
    value = evaluate(run, child, rng)
    if value < p.fitness[rival]:
        place(run, p, rival, child, value, FRESH)
    return mutations > _MAX_MUTATIONS


@kernel_without_allocation
def _best_unoptimised(p: RegionPopulation) -> int:
    best = NOBODY
    for slot in range(len(p.points)):
        if p.states[slot] != OPTIMISED and (best == NOBODY or p.fitness[slot] < p.fitness[best]):
            best = slot
    return best


@kernel_without_allocation
def _first_deviations(run: Run, p: RegionPopulation, slot: int, rule: int, deviations: Vector) -> None:
    x = p.points[slot]
    if rule == _REGION:
        for j in range(len(x)):
            deviations[j] = width(run, j) / (2 * p.divisions[0])
    elif rule == _PAPER:  # half the distance to the nearest distinct individual
        least = math.inf
        for other in p.points:
            squares = squared_distance(x, other)
            least = min(least, squares if squares > 0 else math.inf)
        deviations[:] = math.sqrt(least) / 2 if least < math.inf else _LEAST_STEP
    else:  # the same for each coordinate apart; an inverted test makes the library skip slots 0 and 1
        for j in range(len(x)):
            least = math.inf
            for other in p.points:
                least = min(least, abs(other[j] - x[j]) if other[j] != x[j] else math.inf)
            deviations[j] = _LEAST_STEP + (least / 2 if least < math.inf and slot > 1 else 0.0)
