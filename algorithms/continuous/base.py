"""The plain-Python side of every algorithm for continuous problems."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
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
        with open_run(problem, budget, rng) as run:
            extras = self._search(run, problem, rng) or Extras()
        traces = {"best": run.trace[run.trace[:, 0] > 0], **extras.traces}
        return run.best[:-1], Outcome(
            float(run.best[-1]), int(run.counts[SPENT]), dict(extras.counts), traces
        )

    def check(self, problem: Problem, budget: int | None) -> None:
        check_continuous(problem, budget)

    def warm_up(self, problem: ContinuousProblem) -> None:
        self.search(Classic(2, "sphere"), 1, np.random.default_rng(0))
        with problem.compiled(np.random.default_rng(0)):  # a user's function must not be called here
            pass

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras | None:
        raise NotImplementedError


@contextmanager
def open_run(problem: ContinuousProblem, budget: int, rng: Generator) -> Iterator[Run]:
    """What a kernel needs to evaluate `problem`."""
    box = np.array([problem.lower_bounds, problem.upper_bounds, *problem.start_bounds])
    counts, best = np.array([0, budget, 0]), np.full(problem.dimension + 1, np.inf)
    with problem.compiled(rng) as (address, data):
        settings = problem.noisy, problem.bounded, box, int(budget), problem.target
        yield Run(address, data, *settings, counts, best, trace=np.zeros((WINDOWS, 2)))


def check_continuous(problem: Problem, budget: int | None) -> None:
    if not isinstance(problem, ContinuousProblem):
        raise ValueError(f"it minimises functions of a vector, and {problem.name} is not one")
    if budget is None:
        raise ValueError(f"{problem.name} has no budget of its own, so one must be given")
    if isinstance(budget, bool) or not isinstance(budget, int | np.integer) or not 1 <= budget <= MAX_BUDGET:
        raise ValueError(
            f"the budget must be a whole number of evaluations from 1 to {MAX_BUDGET:.0e}, not {budget!r}"
        )
