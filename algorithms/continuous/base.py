"""The plain-Python side of every algorithm for continuous problems."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...problems.compiled import Matrix, Vector
from ...problems.continuous import Classic, ContinuousProblem
from ...problems.problem import Problem
from ..algorithm import Algorithm, Outcome
from .run import SPENT, WINDOWS, Run

MAX_BUDGET = 10**15


class Extras(NamedTuple):
    """What a search reports besides its best point."""

    counts: Mapping[str, float] = {}
    traces: Mapping[str, Matrix] = {}


@dataclass(frozen=True)
class ContinuousAlgorithm(Algorithm):
    def run(self, problem: ContinuousProblem, budget: int | None, rng: Generator) -> Outcome:
        return self.search(problem, budget, rng)[1]

    def search(
        self, problem: ContinuousProblem, budget: int | None, rng: Generator
    ) -> tuple[Vector, Outcome]:
        """The best point ever evaluated, and the outcome of the run."""
        self.check(problem, budget)
        assert budget is not None
        box = np.array([problem.lower_bounds, problem.upper_bounds, *problem.start_bounds])
        counts, best, trace = (
            np.array([0, budget, 0]),
            np.full(problem.dimension + 1, np.inf),
            np.zeros((WINDOWS, 2)),
        )
        with problem.compiled(rng) as (address, data):
            run = Run(
                address,
                data,
                problem.noisy,
                problem.bounded,
                box,
                int(budget),
                problem.target,
                counts,
                best,
                trace,
            )
            extras = self._search(run, problem, rng) or Extras()
        traces = {"best": trace[trace[:, 0] > 0], **extras.traces}
        return best[:-1], Outcome(float(best[-1]), int(counts[SPENT]), dict(extras.counts), traces)

    def check(self, problem: Problem, budget: int | None) -> None:
        check_continuous(problem, budget)

    def warm_up(self, problem: ContinuousProblem) -> None:
        self.search(Classic(2, "sphere"), 1, np.random.default_rng(0))
        with problem.compiled(np.random.default_rng(0)):  # a user's function must not be called here
            pass

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras | None:
        raise NotImplementedError


def check_continuous(problem: Problem, budget: int | None) -> None:
    if not isinstance(problem, ContinuousProblem):
        raise ValueError(f"it minimises functions of a vector, and {problem.name} is not one")
    if budget is None:
        raise ValueError(f"{problem.name} has no budget of its own, so one must be given")
    if isinstance(budget, bool) or not isinstance(budget, int | np.integer) or not 1 <= budget <= MAX_BUDGET:
        raise ValueError(
            f"the budget must be a whole number of evaluations from 1 to {MAX_BUDGET:.0e}, not {budget!r}"
        )
