"""The hybrid genetic algorithm of Houck, Joines, Kay and Wilson (1997)."""

import math
from dataclasses import dataclass, replace
from math import inf

import numpy as np
from numpy.random import Generator

from ....problems.continuous import CellFormation, ContinuousProblem, LocationAllocation
from ....problems.continuous.by_address import address_of
from ....problems.problem import Problem
from ...parameters import choice, flag, number
from ..base import ContinuousAlgorithm, Extras
from ..global_search.ranking_ga import TOLERANCE, RankingGa, Schedule
from ..learning import NO_SEARCH, CompiledSearch, new_learner
from ..local_search.base import LocalSearch
from ..local_search.cooper import Cooper
from ..local_search.one_opt import OneOpt
from ..local_search.sqp import NO_GRADIENT, compiled_sqp
from ..run import CALLS, LIMIT, Run

__all__ = ["TOLERANCE", "PartialLamarckian"]

_SPECIAL_SEARCHES: dict[type, LocalSearch] = {LocationAllocation: Cooper(), CellFormation: OneOpt()}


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

    @property
    def takes_constraints(self) -> bool:
        return self.share is None

    def as_applied_to(self, problem: Problem) -> "PartialLamarckian":
        if not self._uses_sqp(problem):
            return replace(self, counting="all", sqp_rules="plain", gradients="differences")
        return replace(self, counting="all") if self.gradients == "exact" else self

    def check(self, problem: Problem, budget: int | None) -> None:
        super().check(problem, budget)
        assert isinstance(problem, ContinuousProblem)
        if self._needs_gradient(problem) and problem.definition.gradient is None:
            raise ValueError(f'{problem.name} has no exact gradient, so it needs gradients="differences"')

    def warm_up(self, problem: ContinuousProblem) -> None:
        ContinuousAlgorithm.warm_up(replace(self, gradients="differences"), problem)
        self._local_search(problem)

    def _needs_gradient(self, problem: Problem) -> bool:
        return self.gradients == "exact" and self._uses_sqp(problem)

    def _uses_sqp(self, problem: Problem) -> bool:
        return self.share is not None and type(problem) not in _SPECIAL_SEARCHES

    def _local_search(self, problem: ContinuousProblem) -> CompiledSearch:
        if self.share is None:
            return NO_SEARCH
        if special := _SPECIAL_SEARCHES.get(type(problem)):
            return special.compiled(problem.dimension)
        exact = address_of(problem.definition.gradient) if self._needs_gradient(problem) else NO_GRADIENT
        return compiled_sqp(self.sqp_iterations, self.counting == "all", self.sqp_rules == "cfsqp", exact)

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras:
        if self.paper_stop:
            run = run._replace(target=-np.inf)
            run.counts[LIMIT] = np.iinfo(np.int64).max
        learner = new_learner(run, self._local_search(problem), lamarckian=self.share or 0)
        schedule = Schedule(
            self.paper_stop, self.g_max or 0, math.nan if self.progress is None else self.progress
        )
        generations = RankingGa(self.population, self.q).evolve(run, learner, problem, schedule, rng)
        return Extras({"generations": generations, "objective_calls": int(run.counts[CALLS])})
