"""A user's own local search, in Python or in numba."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from inspect import isgeneratorfunction, signature, unwrap
from typing import Any, Self

import numba
import numpy as np
from numba.extending import is_jitted
from numpy.random import Generator

from ..common.kernels.compiled import (
    Indices,
    Matrix,
    Vector,
    inline_kernel,
    kernel,
    kernel_without_allocation,
)
from ..problems import ConstrainedProblem, from_function
from ..problems.continuous import Classic
from ..problems.continuous.by_address import STOP, call_objective
from ..problems.continuous.constrained.order import INFEASIBLE, violation_in
from ..problems.continuous.own.cube import Cube
from ..problems.continuous.own.python_objective import PythonObjective
from .continuous import run as runs
from .continuous.base import open_run
from .continuous.learning import CompiledSearch, compiled_search
from .continuous.local_search.base import LocalSearch
from .continuous.run import LIMIT, SPENT, Run, clip, copy
from .own import CountedProblem, CountedWithConstraints, check_signature, until_over

Parameters = tuple[tuple[str, Any], ...]

_SCRATCH_ROWS = 4


@dataclass(frozen=True)
class PythonSearch(LocalSearch):
    """`function(problem, x, value, rng, **parameters)`. What it returns is ignored: the problem keeps the best."""

    function: Callable[..., object]
    parameters: Parameters = ()

    takes_constraints = True

    def __post_init__(self) -> None:
        check_signature(self.function, ("problem", "x", "value", "rng"), dict(self.parameters))
        if isgeneratorfunction(self.function):
            raise ValueError("A local search calls `problem` itself. One that yields would never be run.")

    def with_parameters(self, /, **parameters: Any) -> Self:
        return replace(self, parameters=tuple(sorted((dict(self.parameters) | parameters).items())))

    @contextmanager
    def opened(self, run: Run, cube: Cube, rng: Generator) -> Iterator[CompiledSearch]:
        kind = _ConstrainedProblemOfOneCall if cube.ledger else _ProblemOfOneCall
        problem, parameters = kind(run, cube, rng), dict(self.parameters)

        def improve(start: Vector) -> float:
            x, value = problem.begin(start, float(exchange[-1]))
            until_over(problem, lambda: self.function(problem, x, value, rng, **parameters))
            exchange[:-1], learned_value = problem.best
            return learned_value

        with PythonObjective(improve, spare=cube.problem.dimension + 1) as (address, data):
            exchange = data[-cube.problem.dimension - 1 :]
            yield compiled_search(_through_python, wholes=[address])._replace(reals=data)

    def warm_up(self) -> None:
        sphere, rng = Classic(2, "sphere"), np.random.default_rng(0)
        with open_run(sphere, 1, rng) as run, self.opened(run, Cube(sphere), rng):
            _evaluate(np.zeros(2), 0.0, *run)
        Cube.around(from_function(sum, [(0, 1), (0, 2)])).in_cube(np.zeros(2))


@kernel_without_allocation
def _through_python(
    run: Run, x: Vector, value: float, reals: Vector, wholes: Indices, rng: Generator
) -> float:
    """The last cells of `reals` carry the value there, and the learned point back."""
    reals[-1] = value
    value = call_objective(wholes[0], x, reals, 0.0)
    if value == STOP:  # the function raised, and the error waits outside the kernel
        run.counts[LIMIT] = 0
        return math.nan
    copy(reals[len(reals) - len(x) - 1 : -1], x)
    return value


class _ProblemOfOneCall(CountedProblem):
    """In the user's own coordinates. It evaluates through the run, and moves a point outside the box onto it."""

    def __init__(self, run: Run, cube: Cube, rng: Generator) -> None:
        super().__init__(cube.original, 0, np.random.default_rng(0))
        self._objective, self._noisy, self._box, self._misleading_box = self._through_run, False, None, None
        self._run, self._cube, self._rng = run, cube, rng
        self.best: tuple[Vector, float]  # in the cube

    def begin(self, start: Vector, error: float) -> tuple[Vector, float]:
        """The start and its value, as the function is to see them."""
        self.best, self._best_point, self._best = (start, error), self._cube.in_box(start), error
        self._spent, self._limit = 0, int(self._run.counts[LIMIT] - self._run.counts[SPENT])
        self._refusals = self._refusals_in_threads = 0
        self._improvements.clear()
        return self._best_point.copy(), error + self._bias

    def record(self, /, **values: float) -> None:
        raise TypeError("record is for a whole optimiser; a local search cannot keep a series.")

    def _through_run(self, x: Vector, data: Vector, noise: float) -> float:
        with self._lock:
            u = self._cube.in_cube(x)
            error, has_ended = _evaluate(
                u, self._rng.standard_normal() if self._run.noisy else 0.0, *self._run
            )
            if error < self.best[1]:
                self.best, x[:] = (u, error), self._cube.in_box(u)
            if has_ended:
                self._limit = 0
        return error

    def _evaluate_rows(self, points: Matrix) -> Vector:
        return np.array([self(point) for point in points])


class _ConstrainedProblemOfOneCall(_ProblemOfOneCall, CountedWithConstraints):
    """A standing does not tell the f of an infeasible point, so the value of such a start is given as infinity."""

    _takes_rows_at_once = False

    def __init__(self, run: Run, cube: Cube, rng: Generator) -> None:
        super().__init__(run, cube, rng)
        assert cube.ledger is not None
        self._ledger = cube.ledger

    @property
    def best_value(self) -> float:
        return self._best + self._bias if self._best < INFEASIBLE else math.inf

    @property
    def best_violation(self) -> float:
        """φ, by which this call's points are ordered."""
        return violation_in(self._best)

    @property
    def best_x(self) -> Vector:
        assert isinstance(self._problem, ConstrainedProblem)
        return self._problem.decoded(self._cube.in_box(self.best[0]))

    def begin(self, start: Vector, error: float) -> tuple[Vector, float]:
        super().begin(start, error)
        return self.best_x, self.best_value


@kernel_without_allocation
def _evaluate(x: Vector, noise: float, *fields: Any) -> tuple[float, bool]:
    """The run comes field by field, since numba takes ten times as long to accept a named tuple."""
    run = Run(*fields)
    error = runs.evaluate_with_noise(run, x, noise, 1) if _move_onto_box(run, x) else math.inf
    return error, runs.is_over(run)


@dataclass(frozen=True)
class NumbaSearch(LocalSearch):
    """`function(run, x, value, reals, wholes, rng) -> float`, compiled with `numba.njit`.

    `reals` holds the parameters, in the order given, and then 4 D cells of scratch space; `wholes` has D cells.
    """

    function: Any
    parameters: Parameters = ()

    takes_constraints = True

    def __post_init__(self) -> None:
        check_signature(unwrap(self.function), ("run", "x", "value", "reals", "wholes", "rng"), {})
        for name, value in self.parameters:
            if not isinstance(value, int | float | np.integer | np.floating):
                raise ValueError(f"{name} must be a number, since the search is compiled, and not {value!r}.")

    def with_parameters(self, /, **parameters: Any) -> Self:
        for name in parameters.keys() - dict(self.parameters):  # its signature cannot tell a misspelt name
            known = ", ".join(dict(self.parameters)) or "none"
            raise ValueError(
                f"A numba search has only the parameters that it was made with ({known}), not {name!r}."
            )
        return replace(self, parameters=tuple((dict(self.parameters) | parameters).items()))

    def compiled(self, dimension: int) -> CompiledSearch:
        reals = [value for _, value in self.parameters] + [0.0] * (_SCRATCH_ROWS * dimension)
        return compiled_search(self.function, reals, [0] * dimension)


def is_for_numba(function: object) -> bool:
    """With compilation off, `numba.njit` leaves no mark, and only the first parameter's name tells."""
    if numba.config.DISABLE_JIT and callable(function):
        return list(signature(function).parameters)[:1] == ["run"]
    return bool(is_jitted(function))


@kernel
def evaluate(run: Run, x: Vector, rng: Generator) -> float:
    """For a numba search: move `x` onto the box if it is outside, and evaluate it. Past the end, this is infinity."""
    if len(x) != run.box.shape[1]:
        raise ValueError("evaluate takes one point, with as many cells as the x that the search was given")
    point = x.astype(np.float64)  # and contiguous
    is_point = _move_onto_box(run, point)
    copy(point, x)
    return runs.evaluate(run, point, rng) if is_point else math.inf


@inline_kernel
def _move_onto_box(run: Run, x: Vector) -> bool:
    """False if it has a NaN, and so is nowhere. That costs an evaluation all the same, or a search might never end."""
    is_point = True
    for j in range(len(x)):
        x[j] = clip(run, j, x[j])
        is_point &= math.isfinite(x[j])
    if not is_point:
        runs.forfeit(run)
    return is_point
