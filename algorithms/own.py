"""A user's own optimiser, and the problem that it is handed."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from inspect import signature
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ..problems import ContinuousProblem, FunctionProblem, Problem
from ..problems.compiled import Vector
from .algorithm import Algorithm, Outcome, thin_improvements
from .continuous.base import check_continuous


class RunOverError(Exception):
    """The budget is spent, or the target reached. Let it pass: it is how a run ends.

    It derives straight from Exception because SciPy and others dress up ValueError and StopIteration.
    """


class _RunReallyOver(BaseException):
    """For an optimiser that catches the first, and goes on."""


class CountedProblem:
    """What an optimiser sees of a problem. Call it with one point, or with one point in each row.

    It counts every evaluation, keeps the best, and raises `RunOverError` at the first call past the end.
    A point outside the bounds is evaluated and counted, but cannot be the run's result. NaN is the worst value.
    """

    def __init__(self, problem: ContinuousProblem, budget: int, rng: Generator) -> None:
        self.name, self.dimension, self.bounded, self.bounds = (
            problem.name,
            problem.dimension,
            problem.bounded,
            problem.bounds,
        )
        self.lower_bounds, self.upper_bounds = problem.lower_bounds, problem.upper_bounds
        self.best_x: Vector | None = None
        self._problem, self._rng, self._data = problem, rng, problem.fresh_data(rng)
        self._objective, self._bias, self._noisy = (
            problem.definition.objective,
            problem.definition.bias,
            problem.noisy,
        )
        self._low, self._high = (
            problem.lower_bounds,
            problem.upper_bounds,
        )  # copies that the optimiser cannot change
        self._spent, self._limit, self._refusals, self._outside = 0, budget, 0, 0
        self._best, self._improvements = math.inf, list[tuple[int, float]]()

    @property
    def evaluations(self) -> int:
        return self._spent

    @property
    def best_value(self) -> float:
        return self._best + self._bias

    def __call__(self, x: ArrayLike) -> Any:
        point = self._problem.as_points(x)
        if point.ndim == 2:
            return np.array([self(row) for row in point])
        if self._spent >= self._limit:
            self._refusals += 1
            raise RunOverError if self._refusals < 3 else _RunReallyOver
        self._spent += 1
        error = self._objective(point, self._data, self._rng.standard_normal() if self._noisy else 0.0)
        if error < self._best:
            self._consider(point, error)
        return error + self._bias

    def _consider(self, point: Vector, error: float) -> None:
        if self._problem.bounded and not ((self._low <= point).all() and (point <= self._high).all()):
            self._outside += 1
            return
        self.best_x, self._best = point, error
        self._improvements.append((self._spent, error))
        if error <= self._problem.target:
            self._limit = 0

    def outcome(self) -> Outcome:
        if not self._improvements:
            raise RuntimeError(f"none of its {self._spent} evaluations gave a finite value inside the bounds")
        rows = self._improvements if self._improvements[0][0] == 1 else [(1, math.inf), *self._improvements]
        counts = {"better_outside_bounds": self._outside} if self._outside else {}
        return Outcome(self._best, self._spent, counts, {"best": thin_improvements(np.array(rows))})


@dataclass(frozen=True)
class OwnAlgorithm(Algorithm):
    """`function(problem, budget, rng, **parameters)`. What it returns is ignored: the problem keeps the best."""

    function: Callable[..., object]
    parameters: tuple[tuple[str, Any], ...] = ()

    def __post_init__(self) -> None:
        try:
            with suppress(ValueError):  # some built-in callables have no signature
                signature(self.function).bind("problem", "budget", "rng", **dict(self.parameters))
        except TypeError as error:
            name = getattr(self.function, "__name__", self.function)
            raise ValueError(
                f"{name} must take (problem, budget, rng), and then any parameters given: {error}."
            ) from None

    def with_parameters(self, /, **parameters: Any) -> "OwnAlgorithm":
        return replace(self, parameters=tuple(sorted((dict(self.parameters) | parameters).items())))

    def check(self, problem: Problem, budget: int | None) -> None:
        check_continuous(problem, budget)

    def warm_up(self, problem: ContinuousProblem) -> None:
        if not isinstance(problem, FunctionProblem):
            problem.error(problem.lower_bounds)

    def run(self, problem: ContinuousProblem, budget: int | None, rng: Generator) -> Outcome:
        assert budget is not None
        counted = CountedProblem(problem, budget, rng.spawn(1)[0])
        with suppress(RunOverError, _RunReallyOver):
            try:
                self.function(counted, budget, rng, **dict(self.parameters))
            except Exception:
                if (
                    not counted._refusals
                ):  # after the end, it can only be our own signal, wrapped by some library
                    raise
        return counted.outcome()
