"""The plain-Python side of every algorithm for continuous problems."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import Matrix, Vector
from ...problems.continuous import Classic, ContinuousProblem
from ...problems.continuous.constrained.judged import Judged
from ...problems.continuous.constrained.ledger import Ledger
from ...problems.continuous.constrained.order import INFEASIBLE
from ...problems.continuous.own.cube import Cube
from ...problems.continuous.own.python_objective import PythonObjective
from ...problems.problem import Problem
from ..algorithm import Algorithm, Outcome, no_result
from ..traces import CHECKPOINTS, traces_of_errors
from .run import IMPROVEMENTS, SPENT, STEP, WINDOWS, Run
from .steering import Steering

MAX_BUDGET = 10**15
MOST_IMPROVEMENTS = 2**20  # of a run with more, only the thinned trace is kept


class Extras(NamedTuple):
    """What a search reports besides its best point."""

    counts: Mapping[str, float] = {}
    traces: Mapping[str, Matrix] = {}


@dataclass(frozen=True)
class ContinuousAlgorithm(Algorithm):
    def run(self, problem: ContinuousProblem, budget: int | None, rng: Generator) -> Outcome:
        outcome = self.search(problem, budget, rng)[1]
        if outcome.value == np.inf:
            raise no_result(outcome.evaluations)
        return outcome

    def search(
        self, problem: ContinuousProblem, budget: int | None, rng: Generator, steering: Steering | None = None
    ) -> tuple[Vector, Outcome]:
        """The best point ever evaluated, and the outcome of the run."""
        self.check(problem, budget)
        assert budget is not None
        cube = Cube.around(problem)
        with open_run(cube.problem, budget, rng) as run, ExitStack() as stack:
            run = steering.applied(run, cube, stack) if steering else run
            try:
                extras = self._search_in(cube, run, rng) or Extras()
            except MemoryError:
                raise MemoryError(
                    f"{type(self).__name__} needs more memory than there is, in dimension {problem.dimension:,}. "
                    "The methods mde-pbx and 3some need far less."
                ) from None
        traces, x = {**_traces_of(run), **extras.traces}, cube.in_box(run.best[:-1])
        outcome = Outcome(float(run.best[-1]), int(run.counts[SPENT]), dict(extras.counts), traces, x)
        if cube.ledger:
            return cube.ledger.best.design, as_in_ledger(outcome, cube.ledger, budget)
        return x, outcome

    def check(self, problem: Problem, budget: int | None) -> None:
        check_continuous(problem, budget)
        if problem.has_constraints and not self.takes_constraints:
            raise ValueError(f"it takes no constraints, and {problem.name} has some")

    def warm_up(self, problem: ContinuousProblem) -> None:
        self.search(Classic(2, "sphere"), 1, np.random.default_rng(0))
        cube = Cube.around(problem)
        with cube.problem.compiled(np.random.default_rng(0)):  # a user's function must not be called here
            cube.in_box(np.zeros(cube.problem.dimension))

    def _search_in(self, cube: Cube, run: Run, rng: Generator) -> Extras | None:
        return self._search(run, cube.problem, rng)

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras | None:
        raise NotImplementedError


class open_run:
    """Gives what a kernel needs to evaluate `problem`. A generator here would not let StopIteration pass."""

    def __init__(self, problem: ContinuousProblem, budget: int, rng: Generator) -> None:
        self._problem, self._budget, self._objective = problem, int(budget), problem.compiled(rng)

    def __enter__(self) -> Run:
        problem = self._problem
        box = np.array(
            [problem.lower_bounds, problem.upper_bounds, *problem.start_bounds, np.zeros(problem.dimension)]
        )
        counts, best = np.array([0, self._budget, 0, 0]), np.full(problem.dimension + 1, np.inf)
        settings = bool(problem.noisy), bool(problem.bounded), box, self._budget, float(problem.target)
        trace = np.empty((WINDOWS + min(self._budget, MOST_IMPROVEMENTS), 2))
        trace[:WINDOWS], (address, data) = 0, self._objective.__enter__()
        run = Run(address, data, *settings, counts, best, trace, isinstance(self._objective, PythonObjective))
        if not isinstance(problem, Judged):
            return run
        box[STEP] = problem.box[:, 2]
        return run._replace(ledger=problem.ledger.cells)

    def __exit__(self, *exception: Any) -> None:
        self._objective.__exit__(*exception)


def _traces_of(run: Run) -> dict[str, Matrix]:
    windows, improvements = run.trace[:WINDOWS], run.trace[WINDOWS:]
    if 0 < run.counts[IMPROVEMENTS] <= len(improvements):
        return traces_of_errors(improvements[: run.counts[IMPROVEMENTS]], run.budget, run.box.shape[1])
    return {"best": windows[windows[:, 0] > 0]}


def as_in_ledger(outcome: Outcome, ledger: Ledger, budget: int) -> Outcome:
    """From an outcome whose values are standings. Its trace is infinite until a point is feasible."""
    best, trace = ledger.best, outcome.traces["best"]
    feasible = trace[trace[:, 1] < INFEASIBLE]
    trace = feasible if len(feasible) and feasible[0, 0] == 1 else np.vstack([(1, np.inf), feasible])
    counts, traces = {**outcome.counts, **ledger.counts(budget)}, {**outcome.traces, "best": trace}
    traces.pop(CHECKPOINTS, None)
    return replace(
        outcome, value=best.error, counts=counts, traces=traces, best_x=best.design, violation=best.violation
    )


def check_continuous(problem: Problem, budget: int | None) -> None:
    if not isinstance(problem, ContinuousProblem):
        raise ValueError(f"it minimises functions of a vector, and {problem.name} is not one")
    if budget is None:
        raise ValueError(f"{problem.name} has no budget of its own, so one must be given")
    if isinstance(budget, bool) or not isinstance(budget, int | np.integer) or not 1 <= budget <= MAX_BUDGET:
        raise ValueError(
            f"the budget must be a whole number of evaluations from 1 to {MAX_BUDGET:.0e}, not {budget!r}"
        )
