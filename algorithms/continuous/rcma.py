"""The real-coded memetic algorithm with crossover hill-climbing (Lozano, Herrera, Krasnogor and Molina, 2004)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import Matrix, Vector, kernel, lean_kernel
from ...problems.continuous import ContinuousProblem
from .base import ContinuousAlgorithm, Extras
from .operators import any_of, any_other, best_of, bga_each_gene, farthest, pbx, replace_if_better, worst_of
from .run import SPENT, Run, copy, evaluate, first_population, is_over
from .solis_wets import solis_wets

_LOW_P_LS = 0.0625
_ADAPTIVE = -1.0


@dataclass(frozen=True)
class RcmaXhc(ContinuousAlgorithm):
    """RCMA-XHC: a steady-state GA whose local search is crossover hill-climbing with the best member.

    `p_ls` None is the adaptive rule. `n_ass=1` turns negative assortative mating off. `climb=False` gives XLS.
    The last `frozen_genes` genes never mutate: the paper's results on Rastrigin's function look as if one did not.
    """

    population: int = 60
    n_ass: int = 25
    n_it: int = 3
    n_off: int = 3
    alpha: float = 1.0
    p_ls: float | None = None
    climb: bool = True
    frozen_genes: int = 0

    def __post_init__(self) -> None:
        self._require("population", 2)
        for name in ("n_ass", "n_it", "n_off"):
            self._require(name, 1)
        self._require("alpha", 0, 10)
        self._require_one_of("climb", False, True)
        self._require("frozen_genes", 0)
        if self.p_ls is not None:
            self._require("p_ls", 0, 1)

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras:
        settings = self._pack(_Settings, p_ls=_ADAPTIVE if self.p_ls is None else self.p_ls)
        return Extras({"local_evaluations": _rcma(run, settings, rng)})


class _Settings(NamedTuple):
    population: int
    n_ass: int
    n_it: int
    n_off: int
    alpha: float
    p_ls: float
    climb: bool
    frozen_genes: int


@kernel
def _rcma(run: Run, s: _Settings, rng: Generator) -> int:
    """The paper's Figure 3. Returns the evaluations spent in local search."""
    population, fitness = first_population(run, s.population, rng)
    pair, scratch = np.empty((2, population.shape[1])), np.empty((3, population.shape[1]))
    values, candidates, local_evaluations = np.empty(2), np.empty(s.n_ass, dtype=np.int64), 0
    while not is_over(run):
        first = any_of(s.population, rng)  # step 1
        for i in range(s.n_ass):
            candidates[i] = any_other(s.population, first, rng)
        mate = farthest(population, first, candidates)
        pbx(run, population[first], population[mate], s.alpha, pair[0], rng)
        bga_each_gene(run, pair[0], rng, s.frozen_genes)
        values[0], worst = evaluate(run, pair[0], rng), worst_of(fitness)

        p_ls = s.p_ls if s.p_ls != _ADAPTIVE else 1.0 if values[0] < fitness[worst] else _LOW_P_LS  # step 2
        if rng.random() >= p_ls:
            replace_if_better(population, fitness, worst, pair[0], values[0])  # step 3
            continue
        best, spent = best_of(fitness), run.counts[SPENT]  # step 4
        copy(population[best], pair[1])
        values[1] = fitness[best]
        if s.climb:
            crossover_hill_climbing(run, pair, values, s.n_it, s.n_off, s.alpha, scratch, rng)
        else:
            crossover_local_search(run, pair, values, s.n_it * s.n_off, s.alpha, scratch, rng)
        local_evaluations += run.counts[SPENT] - spent
        c1 = best_of(values)
        replace_if_better(population, fitness, best, pair[c1], values[c1])
        c2 = 1 - c1  # may be the old best, which then comes back over the worst
        replace_if_better(population, fitness, worst_of(fitness), pair[c2], values[c2])
    return local_evaluations


@lean_kernel
def crossover_hill_climbing(
    run: Run,
    pair: Matrix,
    values: Vector,
    n_it: int,
    n_off: int,
    alpha: float,
    scratch: Matrix,
    rng: Generator,
) -> None:
    """XHC: in each round, the best of `n_off` children replaces the worse of the pair if it beats it."""
    child, best_child = scratch[0], scratch[1]
    for _ in range(n_it):
        best_value = np.inf
        for _ in range(n_off):
            pbx(run, pair[0], pair[1], alpha, child, rng)
            value = evaluate(run, child, rng)
            if value < best_value:
                best_value, child, best_child = value, best_child, child
        replace_if_better(pair, values, worst_of(values), best_child, best_value)


@lean_kernel
def crossover_local_search(
    run: Run, pair: Matrix, values: Vector, children: int, alpha: float, scratch: Matrix, rng: Generator
) -> None:
    """XLS: all children come from the starting pair, and the best two of the family are kept."""
    x, y, child = scratch[0], scratch[1], scratch[2]
    copy(pair[0], x)
    copy(pair[1], y)
    for _ in range(children):
        pbx(run, x, y, alpha, child, rng)
        replace_if_better(pair, values, worst_of(values), child, evaluate(run, child, rng))


@dataclass(frozen=True)
class SteadyStateSolisWets(ContinuousAlgorithm):
    """SW-k: a steady-state GA with PBX and BGA that refines a share of its children by Solis-Wets."""

    iterations: int = 100
    population: int = 60
    p_ls: float = _LOW_P_LS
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
        first = any_of(size, rng)
        pbx(run, population[first], population[any_other(size, first, rng)], 1.0, child, rng)
        bga_each_gene(run, child, rng, frozen_genes)
        value = evaluate(run, child, rng)
        if rng.random() < p_ls:
            value = solis_wets(run, child, value, iterations, scratch, rng)
        replace_if_better(population, fitness, worst_of(fitness), child, value)
