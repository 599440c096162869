"""The hybrid genetic algorithm of Houck, Joines, Kay and Wilson (1997)."""

import math
from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector, kernel, kernel_without_allocation
from ....problems.continuous import CellFormation, ContinuousProblem, LocationAllocation
from ....problems.continuous.by_address import address_of
from ....problems.problem import Problem
from ...parameters import choice, flag, number
from ..base import ContinuousAlgorithm, Extras
from ..local_search.cooper import cooper
from ..local_search.one_opt import one_opt
from ..local_search.sqp import NO_GRADIENT, SqpWorkspace, sqp, workspace
from ..parts.houck_operators import APPLICATIONS, SIMPLE, cross, draw_gene, mutate
from ..parts.operators import best_of, random_index, worst_of
from ..parts.ranking import ranking
from ..run import CALLS, LIMIT, SPENT, START_HIGH, START_LOW, Run, copy, evaluate, is_over

_NONE, _SQP, _COOPER, _ONE_OPT = range(4)
_SCRATCH_WIDTH = 256  # a cell for each customer of the larger location-allocation instance
TOLERANCE = 1e-6


@dataclass(frozen=True)
class PartialLamarckian(ContinuousAlgorithm):
    """A GA that scores each new individual by a local search, and writes the result back with chance `share`.

    The search is SQP, or the paper's own for its two combinatorial problems. `counting`, `paper_stop` and `gradients`
    are there to replicate the paper: with other than their defaults, a run gets more than its budget.
    """

    share: float | None = number(
        0.2, 0, 1, "The chance of writing back: 0 is Baldwinian, 1 Lamarckian, None no local search."
    )
    population: int = number(80, 2, inf, "The number of individuals.")
    q: float = number(0.08, 1e-6, 1, "About the chance that selection picks the best individual.")
    sqp_iterations: int = number(25, 1, inf, "The most iterations of each local search.")
    counting: str = choice(
        "all", ["no_gradient"], "Whether the calls for finite differences count as evaluations."
    )
    paper_stop: bool = flag(
        False, "Whether the budget and an error of 1e-6 are tested only between generations."
    )
    sqp_rules: str = choice(
        "plain", ["cfsqp"], "cfsqp steps and stops as the authors’ solver does, and mostly costs more."
    )
    g_max: int | None = number(
        None, 1, inf, "Non-uniform mutation narrows over so many generations. None is the budget."
    )
    gradients: str = choice(
        "differences", ["exact"], "Exact ones are not counted. The paper’s five functions have them."
    )
    progress: float | None = number(
        None, 0, 0.99, "Holds non-uniform mutation at this G / G_max, in place of g_max."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.progress is not None and self.g_max is not None:
            raise ValueError("g_max and progress both set the width of non-uniform mutation; give one.")
        if self.sqp_rules == "cfsqp":  # revision 1 reset the Hessian; runs of other settings stay valid
            object.__setattr__(self, "revision", 2)

    @property
    def keeps_budget(self) -> bool:
        return self.counting == "all" and self.gradients == "differences" and not self.paper_stop

    def as_applied_to(self, problem: Problem) -> "PartialLamarckian":
        if self._local_search(problem) != _SQP:
            return replace(self, counting="all", sqp_rules="plain", gradients="differences")
        return replace(self, counting="all") if self.gradients == "exact" else self

    def check(self, problem: Problem, budget: int | None) -> None:
        super().check(problem, budget)
        assert isinstance(problem, ContinuousProblem)
        if self._needs_gradient(problem) and problem.definition.gradient is None:
            raise ValueError(f'{problem.name} has no exact gradient, so it needs gradients="differences"')

    def warm_up(self, problem: ContinuousProblem) -> None:
        ContinuousAlgorithm.warm_up(replace(self, gradients="differences"), problem)
        self._gradient_address(problem)

    def _needs_gradient(self, problem: Problem) -> bool:
        return self.gradients == "exact" and self._local_search(problem) == _SQP

    def _gradient_address(self, problem: ContinuousProblem) -> int:
        return address_of(problem.definition.gradient) if self._needs_gradient(problem) else NO_GRADIENT

    def _local_search(self, problem: Problem) -> int:
        if self.share is None:
            return _NONE
        searches: dict[type, int] = {LocationAllocation: _COOPER, CellFormation: _ONE_OPT}
        return searches.get(type(problem), _SQP)

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras:
        if self.paper_stop:
            run = run._replace(target=-np.inf)
            run.counts[LIMIT] = np.iinfo(np.int64).max
        settings = self._pack(
            _Settings,
            share=self.share or 0,
            search=self._local_search(problem),
            integer=isinstance(problem, CellFormation),
            gradient_cost=self.counting == "all",
            cfsqp=self.sqp_rules == "cfsqp",
            exact=self._gradient_address(problem),
            g_max=self.g_max or 0,
            progress=math.nan if self.progress is None else self.progress,
        )
        weights = np.cumsum((1 - self.q) ** np.arange(self.population))  # normalised geometric ranking
        generations = _evolve(run, settings, weights / weights[-1], rng)
        return Extras({"generations": generations, "objective_calls": int(run.counts[CALLS])})


class _Settings(NamedTuple):
    share: float
    population: int
    sqp_iterations: int
    paper_stop: bool
    search: int
    integer: bool
    gradient_cost: int
    cfsqp: bool
    exact: int
    g_max: int
    progress: float


@kernel
def _evolve(run: Run, s: _Settings, rank_cdf: Vector, rng: Generator) -> int:
    n = run.box.shape[1]
    population, fitness, children = np.empty((s.population, n)), np.empty(s.population), np.empty((3, n))
    work, scratch = workspace(n if s.search == _SQP else 0), np.empty((4, _SCRATCH_WIDTH))
    learned = children[2]
    for x in population:  # drawn before any is scored, so that every strategy starts from the same one
        for j in range(n):
            x[j] = draw_gene(run.box[START_LOW, j], run.box[START_HIGH, j], s.integer, rng)
    for i in range(s.population):
        fitness[i] = _score(run, population[i], learned, s, work, scratch, rng)

    generations, values, selected = 0, np.empty(2), np.empty(s.population, dtype=np.int64)
    while not is_over(run):
        progress = _progress(run, s, generations)
        elite, elite_fitness = population[best_of(fitness)], fitness.min()  # step 1
        order = ranking(fitness)
        for i in range(s.population):  # step 2
            selected[i] = order[np.searchsorted(rank_cdf, rng.random())]
        population, fitness = population[selected], fitness[selected]

        for operator, applications in enumerate(APPLICATIONS):  # step 3
            for _ in range(applications):
                parents = 2 if operator <= SIMPLE else 1
                a = random_index(s.population, rng)
                b = random_index(s.population, rng) if parents == 2 else a
                copy(population[a], children[0])
                copy(population[b], children[1])
                if parents == 2:
                    cross(operator, children[0], children[1], fitness[a] <= fitness[b], run.box, rng)
                else:
                    mutate(operator, children[0], progress, s.integer, run.box, rng)
                for c in range(parents):  # step 4
                    if s.integer:
                        np.rint(children[c], children[c])
                    if _equal(children[c], population[a]):
                        values[c] = fitness[a]
                    elif _equal(children[c], population[b]):
                        values[c] = fitness[b]
                    else:
                        values[c] = _score(run, children[c], learned, s, work, scratch, rng)
                for c in range(parents):
                    copy(children[c], population[b if c else a])
                    fitness[b if c else a] = values[c]

        worst = worst_of(fitness)  # step 5
        copy(elite, population[worst])
        fitness[worst], generations = elite_fitness, generations + 1
        if s.paper_stop and (run.best[-1] <= TOLERANCE or run.counts[SPENT] >= run.budget):
            break
    return generations


@kernel_without_allocation
def _progress(run: Run, s: _Settings, generations: int) -> float:
    """The paper's G / G_max."""
    if not math.isnan(s.progress):
        return s.progress
    progress = (generations + 1) / s.g_max if s.g_max else run.counts[SPENT] / run.budget
    return progress if progress < 1 else 0.99  # as in the authors' toolbox


@kernel_without_allocation
def _score(
    run: Run, x: Vector, learned: Vector, s: _Settings, work: SqpWorkspace, scratch: Matrix, rng: Generator
) -> float:
    if s.search == _NONE:
        return evaluate(run, x, rng)
    copy(x, learned)
    if s.search == _SQP:
        value = sqp(run, learned, s.sqp_iterations, s.gradient_cost, work, rng, s.cfsqp, s.exact)
    elif s.search == _COOPER:
        value = cooper(run, learned, scratch, rng)
    else:
        value = one_opt(run, learned, scratch, rng)
    if rng.random() < s.share:  # drawn at 0 and 1 too, for common random numbers
        copy(learned, x)
    return value


@kernel_without_allocation
def _equal(x: Vector, y: Vector) -> bool:
    differences = 0
    for j in range(len(x)):
        differences += x[j] != y[j]
    return differences == 0
