"""A user's own optimiser, and the problem that it is handed."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from inspect import Parameter, signature
from types import FrameType
from typing import Any, NoReturn, Self

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ..problems import ContinuousProblem, FunctionProblem, Problem
from ..problems.compiled import Matrix, Vector
from ..problems.continuous.pointers import address_of, evaluate_rows
from ..problems.suggestions import unknown
from .algorithm import Algorithm, Outcome, thin_improvements
from .continuous.base import check_continuous

_PATIENCE = 3  # calls past the end, before a run is ended by stronger means


class RunOverError(Exception):
    """The budget is spent, or the target reached. Let it pass: it is how a run ends.

    It derives straight from Exception because SciPy and others dress up ValueError and StopIteration.
    """


class _RunReallyOver(BaseException):
    """For an optimiser that catches the first, and goes on."""


class CountedProblem:
    """What an optimiser sees of a problem. Call it with one point, or with one point in each row.

    It counts every evaluation, keeps the best, and raises `RunOverError` at the first one past the end.
    A point outside the bounds is evaluated and counted, but cannot be the run's result. NaN is the worst value.
    """

    def __init__(self, problem: ContinuousProblem, budget: int, rng: Generator) -> None:
        self.name, self.dimension, self.bounded = problem.name, problem.dimension, problem.bounded
        self.lower_bounds, self.upper_bounds = problem.lower_bounds, problem.upper_bounds
        self.bounds, self.start_bounds = problem.bounds, problem.start_bounds
        self.best_x: Vector | None = None
        self._problem, self._rng, self._data = problem, rng, problem.fresh_data(rng)
        self._objective, self._bias = problem.definition.objective, problem.definition.bias
        self._noisy, self._target = problem.noisy, problem.target
        # Copies, which the optimiser cannot change.
        self._box = (problem.lower_bounds, problem.upper_bounds) if problem.bounded else None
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
            return self._evaluate_rows(point)
        if self._spent >= self._limit:
            self._refuse()
        self._spent += 1
        error = self._objective(point, self._data, self._rng.standard_normal() if self._noisy else 0.0)
        if error < self._best:
            self._consider(point, error)
        return error + self._bias

    def __copy__(self) -> Self:
        """A copy would keep a count of its own."""
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("the problem cannot be sent to another process, where its calls would not be counted")

    def outcome(self) -> Outcome:
        if not self._spent:
            raise RuntimeError("it never called the problem")
        if not self._improvements:
            raise RuntimeError(f"none of its {self._spent} evaluations gave a finite value inside the bounds")
        rows = self._improvements if self._improvements[0][0] == 1 else [(1, math.inf), *self._improvements]
        counts = {"better_outside_bounds": self._outside} if self._outside else {}
        return Outcome(self._best, self._spent, counts, {"best": thin_improvements(np.array(rows))})

    def _evaluate_rows(self, points: Matrix) -> Vector:
        """The same as a call for each row. A built-in problem takes them all at once."""
        if isinstance(self._problem, FunctionProblem):
            return np.array([self(point) for point in points])
        before = self._spent
        allowed = points[: max(0, self._limit - before)]
        errors = self._rng.standard_normal(len(allowed)) if self._noisy else np.zeros(len(allowed))
        evaluate_rows(address_of(self._objective), allowed, self._data, errors)
        for row in (errors < self._best).nonzero()[0].tolist():
            if errors[row] < self._best:
                self._spent = before + row + 1
                self._consider(allowed[row], float(errors[row]))
                if self._best <= self._target:
                    break
        else:
            self._spent = before + len(allowed)
        if self._spent < before + len(points):
            self._refuse()
        return errors + self._bias

    def _consider(self, point: Vector, error: float) -> None:
        if self._box and not ((self._box[0] <= point) & (point <= self._box[1])).all():
            self._outside += 1
            return
        self.best_x, self._best = point, error
        self._improvements.append((self._spent, error))
        if error <= self._target:
            self._limit = 0

    def _refuse(self) -> NoReturn:
        self._refusals += 1
        if self._refusals > _PATIENCE:
            _break_out_of_handler()
        raise RunOverError if self._refusals < _PATIENCE else _RunReallyOver


@dataclass(frozen=True)
class OwnAlgorithm(Algorithm):
    """`function(problem, budget, rng, **parameters)`. What it returns is ignored: the problem keeps the best."""

    function: Callable[..., object]
    parameters: tuple[tuple[str, Any], ...] = ()

    def __post_init__(self) -> None:
        try:
            takes = signature(self.function)
        except ValueError:  # some compiled callables have no signature
            return
        if all(parameter.kind is not Parameter.VAR_KEYWORD for parameter in takes.parameters.values()):
            known = list(takes.parameters)[3:]
            for name, _ in self.parameters:
                if known and name not in known:
                    raise ValueError(unknown("parameter", name, known))
        try:
            takes.bind("problem", "budget", "rng", **dict(self.parameters))
        except TypeError as error:
            name = getattr(self.function, "__name__", type(self.function).__name__)
            raise ValueError(
                f"{name} must take (problem, budget, rng), and then any parameters given: {error}."
            ) from None

    def with_parameters(self, /, **parameters: Any) -> "OwnAlgorithm":
        return replace(self, parameters=tuple(sorted((dict(self.parameters) | parameters).items())))

    def check(self, problem: Problem, budget: int | None) -> None:
        check_continuous(problem, budget)

    def warm_up(self, problem: ContinuousProblem) -> None:
        if not isinstance(problem, FunctionProblem):  # a user's function must not be called here
            problem.error([problem.lower_bounds])

    def run(self, problem: ContinuousProblem, budget: int | None, rng: Generator) -> Outcome:
        assert budget is not None
        counted, tracer = CountedProblem(problem, budget, rng.spawn(1)[0]), sys.gettrace()
        try:
            self.function(counted, budget, rng, **dict(self.parameters))
        except (RunOverError, _RunReallyOver):
            pass
        except Exception:
            if not counted._refusals:  # after the end, it is our own signal, wrapped by some library
                raise
        finally:
            if counted._refusals > _PATIENCE:
                sys.settrace(tracer)
        return counted.outcome()


def _break_out_of_handler() -> None:
    """A bare `except:` swallows any exception, but not one that a trace function raises inside it."""

    def strike(frame: FrameType, event: str, argument: object) -> None:
        if event == "line":
            raise _RunReallyOver

    sys.settrace(lambda *_: None)
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code is not OwnAlgorithm.run.__code__:
        if frame.f_globals is not globals():
            frame.f_trace = strike
        frame = frame.f_back
