"""A user's own optimiser, and the problem that it is handed."""

import math
import sys
import threading
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from inspect import Parameter, signature
from numbers import Real
from types import FrameType
from typing import Any, NoReturn, Self

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ..common.kernels.compiled import Matrix, Vector
from ..common.suggestions import unknown
from ..problems import ConstrainedProblem, ContinuousProblem, Problem
from ..problems.continuous import PythonProblem
from ..problems.continuous.by_address import STOP, address_of, evaluate_rows
from .algorithm import SERIES, SERIES_WINDOWS, Algorithm, Outcome, no_result
from .continuous.base import as_in_ledger, check_continuous
from .traces import traces_of_errors

_PATIENCE = 3  # calls past the end, before a run is ended by stronger means
_PATIENCE_WITH_THREADS = (
    100_000  # a pool has a queue of calls to get through, and stronger means would hang it
)
_MOST_SERIES = 20
_NOT_TO_BE_SENT = "the problem cannot be sent to another process, where its calls would not be counted"
_DOUBLE = np.dtype(np.float64)
_NO_ROWS = np.empty(0), np.empty((0, 0)), np.empty((0, 0))


class RunOverError(Exception):
    """The budget is spent, or the target reached. Let it pass: it is how a run ends.

    It derives straight from Exception because SciPy and others dress up ValueError and StopIteration.
    """


class _RunReallyOver(BaseException):
    """For an optimiser that catches the first, and goes on."""


class CountedProblem:
    """What an optimiser sees of a problem. Call it with one point, or with one point in each row.

    It counts every evaluation, keeps the best, and raises `RunOverError` at the first one past the end.
    A point outside the bounds is evaluated and counted, but cannot be the run's result. A value that is
    not finite comes back as infinity, and that of a problem to be maximised with its sign changed.
    Threads may share it. Where there are constraints, a call gives f alone, and `evaluate` gives them too.
    """

    def __init__(self, problem: ContinuousProblem, budget: int, rng: Generator) -> None:
        self.name, self.dimension, self.bounded = problem.name, problem.dimension, problem.bounded
        self.lower_bounds, self.upper_bounds = problem.lower_bounds, problem.upper_bounds
        self.has_constraints = problem.has_constraints
        self.bounds, self.start_bounds = problem.bounds, problem.start_bounds
        self._best_point: Vector | None = None
        self._problem, self._rng, self._data = problem, rng, problem.fresh_data(rng)
        self._objective, self._bias = problem.definition.objective, problem.definition.bias
        self._noisy, self._target, self._shape = problem.noisy, problem.target, (int(problem.dimension),)
        # Copies, which the optimiser cannot change.
        self._box = (
            (problem.lower_bounds, problem.upper_bounds) if not problem.counts_points_outside else None
        )
        self._spent, self._limit, self._refusals, self._outside = 0, budget, 0, 0
        self._best, self._improvements = math.inf, list[tuple[int, float]]()
        self._checksum, self._lock, self._thread = 0, threading.Lock(), threading.current_thread()
        self._refusals_in_threads, self._was_sent = 0, False
        self._budget, self._series = budget, dict[str, dict[int, tuple[int, float]]]()
        # Set while the optimiser has yet to leave a box that the optimum lies outside.
        self._misleading_box = None if problem.bounded else (problem.lower_bounds, problem.upper_bounds)

    @property
    def evaluations(self) -> int:
        return self._spent

    @property
    def best_value(self) -> float:
        return self._best + self._bias

    @property
    def best_x(self) -> Vector | None:
        return None if self._best_point is None else self._best_point.copy()

    def __call__(self, x: ArrayLike) -> Any:
        point = np.array(x, _DOUBLE)
        if point.shape != self._shape:
            return self._evaluate_rows(self._problem.as_points(point, copy=None))
        with self._lock:
            allowed = self._spent < self._limit
            if allowed:
                self._spent += 1
                self._checksum += zlib.crc32(point.tobytes())
        if not allowed:
            self._refuse()
        if self._misleading_box and not _is_inside(point, self._misleading_box):
            self._misleading_box = None
        error = self._objective(point, self._data, self._rng.standard_normal() if self._noisy else 0.0)
        if not error > STOP:
            return math.inf
        if error < self._best:
            with self._lock:
                self._consider(point, error)
        return error + self._bias

    def evaluate(self, x: ArrayLike) -> tuple[Any, Vector, Vector]:
        """f, the inequalities g ≤ 0 and the equalities h = 0, for one evaluation a point."""
        f = self(x)
        return f, np.empty((*np.shape(f), 0)), np.empty((*np.shape(f), 0))

    def record(self, /, **values: float) -> None:
        """Keep series of your own, such as `record(diversity=0.3)`. They are stored, exported and plotted.

        A series keeps its first value, and its last in each hundredth of the budget.
        """
        for name, value in values.items():
            if not isinstance(value, Real | np.bool_):
                raise TypeError(f"record takes one number for each name, and {name} is {value!r}.")
            if name not in self._series and len(self._series) >= _MOST_SERIES:
                raise ValueError(f"A run may record at most {_MOST_SERIES} series, and {name} is one more.")
            rows = self._series.setdefault(name, {-1: (self._spent, float(value))})
            rows[math.ceil(SERIES_WINDOWS * self._spent / self._budget)] = self._spent, float(value)

    def __copy__(self) -> Self:
        """A copy would keep a count of its own."""
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        self._was_sent = True
        raise TypeError(_NOT_TO_BE_SENT)

    def outcome(self) -> Outcome:
        if not self._spent:
            raise RuntimeError("it never called the problem")
        if not self._improvements:
            raise no_result(self._spent)
        rows = self._improvements if self._improvements[0][0] == 1 else [(1, math.inf), *self._improvements]
        counts = {"better_outside_bounds": self._outside} if self._outside else {}
        counts |= {"stayed_in_box": 1} if self._misleading_box else {}
        traces = traces_of_errors(np.array(rows, float), self._budget, self.dimension)
        traces |= {
            SERIES + name: np.array(list(dict.fromkeys(rows.values()))) for name, rows in self._series.items()
        }
        return Outcome(self._best, self._spent, counts, traces, self._best_point, self._checksum % 2**62)

    def _evaluate_rows(self, points: Matrix) -> Vector:
        """The same as a call for each row. A built-in problem takes them all at once."""
        if isinstance(self._problem, PythonProblem):
            return np.array([CountedProblem.__call__(self, point) for point in points])
        with self._lock:
            before = self._spent
            errors = self._evaluate_allowed(points[: max(0, self._limit - before)])
            is_cut_short = self._spent < before + len(points)
        if is_cut_short:
            self._refuse()
        return errors + self._bias

    def _evaluate_allowed(self, points: Matrix) -> Vector:
        before = self._spent
        errors = self._rng.standard_normal(len(points)) if self._noisy else np.zeros(len(points))
        evaluate_rows(address_of(self._objective), points, self._data, errors)
        errors[~(errors > STOP)] = math.inf
        self._checksum += int(points.view(np.uint64).sum())
        if self._misleading_box and not _is_inside(points, self._misleading_box):
            self._misleading_box = None
        for row in (errors < self._best).nonzero()[0].tolist():
            self._spent = before + row + 1
            self._consider(points[row], float(errors[row]))
            if self._best <= self._target:
                return errors
        self._spent = before + len(points)
        return errors

    def _consider(self, point: Vector, error: float) -> None:
        if error >= self._best:
            return
        if self._box and not _is_inside(point, self._box):
            self._outside += 1
            return
        self._best_point, self._best = point, error
        self._improvements.append((self._spent, error))
        if error <= self._target:
            self._limit = 0

    def _refuse(self) -> NoReturn:
        if threading.current_thread() is not self._thread:
            self._refusals_in_threads += 1
            raise RunOverError if self._refusals_in_threads < _PATIENCE_WITH_THREADS else _RunReallyOver
        self._refusals += 1
        if self._refusals > _PATIENCE:
            _break_out_of_handler()
        raise RunOverError if self._refusals < _PATIENCE else _RunReallyOver


class CountedWithConstraints(CountedProblem):
    """Its best point is a feasible one if it has seen any, and otherwise the least violating.

    A discrete variable takes its nearest allowed value. The bounds of one that moves in steps are half a step wider
    than the problem's, so that each value has an equal share; `variables` tells the true ones.
    """

    def __init__(self, problem: ConstrainedProblem, budget: int, rng: Generator) -> None:
        super().__init__(problem, budget, rng)
        self.variables, self.bounds = problem.variables, [variable.reach for variable in problem.variables]
        self.lower_bounds, self.upper_bounds = np.array(self.bounds, np.float64).T.copy()
        self.start_bounds = self.lower_bounds.copy(), self.upper_bounds.copy()
        self._box = self.lower_bounds.copy(), self.upper_bounds.copy()
        self._ledger, self._objective = problem.open_ledger()
        self._data, self._turn, self._was_asked = self._ledger.cells, threading.RLock(), False

    @property
    def best_value(self) -> float:
        return self._ledger.best.error + self._bias

    @property
    def best_violation(self) -> float:
        return self._ledger.best.violation

    @property
    def best_x(self) -> Vector | None:
        return None if self._best_point is None else self._ledger.best.design

    def __call__(self, x: ArrayLike) -> Any:
        return self._outputs(x)[0]

    def evaluate(self, x: ArrayLike) -> tuple[Any, Vector, Vector]:
        self._was_asked = True
        return self._outputs(x)

    def outcome(self) -> Outcome:
        outcome = as_in_ledger(super().outcome(), self._ledger, self._budget)
        is_blind = self.has_constraints and not self._was_asked
        return replace(outcome, counts={**outcome.counts, "ignored_constraints": 1}) if is_blind else outcome

    def _outputs(self, x: ArrayLike) -> tuple[Any, Vector, Vector]:
        """A NaN comes back as infinity, since max(0, NaN) would pass for no violation."""
        points = self._problem.as_points(x, copy=None)
        if points.ndim == 1:
            with self._turn:  # the ledger holds one point at a time
                super().__call__(points)
                error, g, h = self._ledger.last
            return (
                error + self._bias if math.isfinite(error) else math.inf,
                np.fmin(g, np.inf),
                np.fmin(h, np.inf),
            )
        if not self._takes_rows_at_once:
            f, g, h = (
                map(np.array, zip(*map(self._outputs, points), strict=True)) if len(points) else _NO_ROWS
            )
            return f, g, h
        with self._turn:
            super().__call__(points)
        f, g, h = self._problem.evaluate(points)  # again, which is cheaper than a call for each row
        return np.where(np.isfinite(f), f, np.inf), np.fmin(g, np.inf), np.fmin(h, np.inf)

    @property
    def _takes_rows_at_once(self) -> bool:
        return not isinstance(self._problem, PythonProblem)


def _is_inside(points: Vector | Matrix, box: tuple[Vector, Vector]) -> bool:
    return bool(((box[0] <= points) & (points <= box[1])).all())


@dataclass(frozen=True)
class OwnAlgorithm(Algorithm):
    """`function(problem, budget, rng, **parameters)`. What it returns is ignored: the problem keeps the best."""

    function: Callable[..., object]
    parameters: tuple[tuple[str, Any], ...] = ()

    takes_constraints = True

    def __post_init__(self) -> None:
        check_signature(self.function, ("problem", "budget", "rng"), dict(self.parameters))

    def with_parameters(self, /, **parameters: Any) -> "OwnAlgorithm":
        return replace(self, parameters=tuple(sorted((dict(self.parameters) | parameters).items())))

    def check(self, problem: Problem, budget: int | None) -> None:
        check_continuous(problem, budget)

    def warm_up(self, problem: ContinuousProblem) -> None:
        if not isinstance(problem, PythonProblem):  # a user's function must not be called here
            _counted(problem, 1, np.random.default_rng(0))([problem.lower_bounds])

    def run(self, problem: ContinuousProblem, budget: int | None, rng: Generator) -> Outcome:
        assert budget is not None
        counted = _counted(problem, budget, rng.spawn(1)[0])
        until_over(counted, lambda: self.function(counted, budget, rng, **dict(self.parameters)))
        return counted.outcome()


def _counted(problem: ContinuousProblem, budget: int, rng: Generator) -> CountedProblem:
    if isinstance(problem, ConstrainedProblem):
        return CountedWithConstraints(problem, budget, rng)
    return CountedProblem(problem, budget, rng)


def check_signature(
    function: Callable[..., object], leading: Sequence[str], parameters: Mapping[str, Any]
) -> None:
    try:
        takes = signature(function)
    except ValueError:  # some compiled callables have no signature
        return
    if all(parameter.kind is not Parameter.VAR_KEYWORD for parameter in takes.parameters.values()):
        known = list(takes.parameters)[len(leading) :]
        for name in parameters:
            if known and name not in known:
                raise ValueError(unknown("parameter", name, known))
    try:
        takes.bind(*leading, **parameters)
    except TypeError as error:
        name = getattr(function, "__name__", type(function).__name__)
        raise ValueError(
            f"{name} must take ({', '.join(leading)}), and then any parameters given: {error}."
        ) from None


def until_over(counted: CountedProblem, optimise: Callable[[], object]) -> None:
    """Call a user's code, which `counted` may end."""
    tracer = sys.gettrace()
    _let_threads_end_quietly()
    try:
        optimise()
    except (RunOverError, _RunReallyOver):
        pass
    except Exception as error:
        if counted._was_sent and _NOT_TO_BE_SENT not in str(error):  # a pool's own message may hide ours
            raise TypeError(_NOT_TO_BE_SENT) from error
        # After the end, it is our own signal, wrapped by some library.
        if not counted._refusals and not counted._refusals_in_threads:
            raise
    finally:
        if counted._refusals > _PATIENCE:
            sys.settrace(tracer)


@cache
def _let_threads_end_quietly() -> None:
    """For good, since a thread may outlive its run."""
    earlier = threading.excepthook

    def hook(details: threading.ExceptHookArgs) -> None:
        if not issubclass(details.exc_type, RunOverError | _RunReallyOver):
            earlier(details)

    threading.excepthook = hook


def _break_out_of_handler() -> None:
    """A bare `except:` swallows any exception, but not one that a trace function raises inside it."""

    def strike(frame: FrameType, event: str, argument: object) -> None:
        if event == "line":
            raise _RunReallyOver

    sys.settrace(lambda *_: None)
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code is not until_over.__code__:
        if frame.f_globals is not globals():
            frame.f_trace = strike
        frame = frame.f_back
