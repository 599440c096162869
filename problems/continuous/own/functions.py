"""Problems whose objective is Python code, such as a user's own function."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any, ClassVar

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ....common.kernels.compiled import Vector
from ..by_address import STOP, Objective
from ..constrained.ledger import Ledger
from ..constrained.order import TOLERANCE
from ..constrained.problem import ConstrainedProblem, Outputs
from ..constrained.variables import Variable
from ..problem import ContinuousProblem, Definition
from .constraints import Constraint, ConstraintSet, as_constraints, as_variables
from .python_objective import PythonObjective, as_number

MAX_BOUND = 1e150  # its square is still a double


@dataclass(frozen=True)
class PythonProblem(ContinuousProblem):
    """A value that is not finite has the error infinity."""

    def error(self, x: ArrayLike) -> Any:
        points = self.as_points(x)
        return self._error(points) if points.ndim == 1 else np.array([self._error(point) for point in points])

    def compiled(self, rng: Generator) -> AbstractContextManager[tuple[int, Vector]]:
        return PythonObjective(self.error_of)

    def error_of(self, x: Vector) -> float:
        """Of one point, which the objective may keep or change."""
        raise NotImplementedError

    def _error(self, x: Vector, data: object = None, noise: object = None) -> float:
        return self.error_of(x.copy())


@dataclass(frozen=True)
class FunctionProblem(PythonProblem):
    """A plain Python function with bounds; make one with `from_function`. Its error is its value less `minimum`."""

    revision: ClassVar[int] = 2

    function: Callable[[Vector], Any]
    box: tuple[tuple[float, float], ...] = field(repr=False)
    label: str
    minimum: float = 0.0
    maximize: bool = False
    minimum_is_known: bool = field(default=False, compare=False)

    @property
    def name(self) -> str:
        return self.label

    @property
    def maximized(self) -> bool:
        return self.maximize

    def __call__(self, x: ArrayLike) -> Any:
        points = self.as_points(x)
        values = [as_number(self.function(point)) for point in np.atleast_2d(points)]
        return values[0] if points.ndim == 1 else np.array(values)

    def compiled(self, rng: Generator) -> AbstractContextManager[tuple[int, Vector]]:
        objective = PythonObjective(self.function, -1 if self.maximize else 1, self.minimum)
        vars(self)["_last_objective"] = objective
        return objective

    def error_of(self, x: Vector) -> float:
        value = as_number(self.function(x))
        error = -value if self.maximize else value - self.minimum
        if error > STOP:
            return error
        if error <= STOP:
            self._oddities["infinitely_good"] = 1
        return math.inf

    def review(self, best_x: Vector | None, error: float, again: bool) -> dict[str, float]:
        if (objective := vars(self).pop("_last_objective", None)) and objective.was_infinitely_good:
            self._oddities["infinitely_good"] = 1
        if again and best_x is not None:
            with suppress(Exception):  # it may keep a budget of its own
                second = self._error(best_x)
                if not math.isclose(
                    second + self.minimum, error + self.minimum, rel_tol=1e-12, abs_tol=1e-300
                ):
                    self._oddities["gave_two_values"] = 1
        return vars(self).pop("_oddities", {})  # type: ignore[no-any-return]

    @cached_property
    def _oddities(self) -> dict[str, float]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value
            for name, value in super().__getstate__().items()
            if name not in ("_oddities", "_last_objective")
        }

    def _define(self) -> Definition:
        low, high = np.transpose(self.box)
        return Definition(self._error, np.empty(0), low, high, self.minimum)


@dataclass(frozen=True)
class ConstrainedFunction(ConstrainedProblem, FunctionProblem):
    """What `from_function` makes of a function with constraints or integers."""

    constraints: tuple[Constraint, ...] = field(default=(), repr=False)
    integrality: tuple[bool, ...] = field(default=(False,), repr=False)
    tolerance: float = TOLERANCE

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        return as_variables(self.box, self.integrality)

    @property
    def has_constraints(self) -> bool:
        return bool(self.constraints)

    @property
    def equality_tolerance(self) -> float:
        return self.tolerance

    def open_ledger(self, by_index: bool = False) -> tuple[Ledger, Objective]:
        ledger = self._new_ledger()

        def judge(x: Vector, data: object, noise: object) -> float:
            design = ledger.open_entry(x)
            return ledger.close_entry(self.error_of(design.copy()), *self._constraints_at(design))

        return ledger, judge

    def _outputs_of(self, design: Vector) -> Outputs:
        return as_number(self.function(design.copy())), *self._constraints_at(design)

    @cached_property
    def _constraints_at(self) -> ConstraintSet:
        return ConstraintSet(self.constraints)


def from_function(
    function: Callable[[Vector], Any],
    bounds: Any,
    name: str | None = None,
    *,
    minimum: float | None = None,
    maximize: bool | None = None,
    constraints: Any = (),
    integrality: ArrayLike | None = None,
    tolerance: float = TOLERANCE,
) -> FunctionProblem:
    """A problem from your own function. A value that is NaN, infinite or masked counts as its worst.

    Args:
        function: Takes a NumPy vector, and returns one number.
        bounds: A (low, high) pair for each axis, or SciPy's `Bounds`. Equal bounds fix a variable.
        name: For results and reports; by default the function's.
        minimum: Its least value, if known. Results are then errors: values less this.
        maximize: Whether higher is better. Optimisers are handed the negative, and results are in your own sign.
            By default False, unless the function is a problem of `ioh` that says otherwise.
        constraints: SciPy's `NonlinearConstraint`, `LinearConstraint` or dictionary, or a list of them. Each has
            SciPy's sign, so `{"type": "ineq", "fun": c}` means c(x) ≥ 0. A NaN makes a point infeasible.
        integrality: For each variable, whether it is a whole number. The functions get it rounded.
        tolerance: How far an equality may miss. An inequality must hold exactly.

    Examples:
        >>> bowl = from_function(lambda x: x @ x + 5, [(-5, 5)] * 2, "bowl", minimum=5)
        >>> print(bowl([1, 2]), bowl.error([1, 2]))
        10.0 5.0
    """
    if not callable(function):
        raise ValueError(f"The objective must be a function, not {function!r}.")
    if minimum is not None and (
        isinstance(minimum, bool) or not isinstance(minimum, Real) or not math.isfinite(minimum)
    ):
        raise ValueError(f"The minimum must be a finite number, not {minimum!r}.")
    if maximize is None:
        maximize = str(getattr(getattr(function, "meta_data", None), "optimization_type", "")).endswith("MAX")
    if maximize not in (False, True):
        raise ValueError(f"maximize must be True or False, not {maximize!r}.")
    if maximize and minimum:
        raise ValueError("A function that is maximised takes no minimum: its results are its own values.")
    box, label = as_box(bounds), name or getattr(function, "__name__", type(function).__name__)
    known = minimum is not None and not maximize
    settings = float(minimum or 0), bool(maximize), known
    if isinstance(function, ConstrainedProblem):
        raise ValueError(
            f"{function.name} is a problem already. As a bare function it would lose its constraints."
        )
    if isinstance(tolerance, bool) or not (isinstance(tolerance, Real) and 0 <= tolerance < math.inf):
        raise ValueError(f"The tolerance must be a finite number of at least 0, not {tolerance!r}.")
    limits = as_constraints(() if constraints is None else constraints, len(box))
    variables = as_variables(box, integrality)
    if not limits and not any(variable.is_discrete for variable in variables):
        return FunctionProblem(len(box), function, box, label, *settings)
    box, flags = tuple(each[:2] for each in variables), tuple(each.is_discrete for each in variables)
    return ConstrainedFunction(len(box), function, box, label, *settings, limits, flags, float(tolerance))


def as_box(bounds: Any) -> tuple[tuple[float, float], ...]:
    try:
        box = (
            np.column_stack([bounds.lb, bounds.ub])
            if hasattr(bounds, "lb")
            else np.array(list(bounds), dtype=np.float64)
        )
    except (TypeError, ValueError, OverflowError):
        box = np.empty(0)
    if box.ndim != 2 or box.shape[1] != 2:
        raise ValueError(
            f"Bounds must be one (low, high) pair for each axis, such as [(-5, 5)] * 10, not {bounds!r}."
        )
    for axis, (low, high) in enumerate(pairs := tuple((float(low), float(high)) for low, high in box)):
        if not -MAX_BOUND <= low <= high <= MAX_BOUND:
            rule = (
                "low must not be above high"
                if low > high
                else f"they must be finite, and within ±{MAX_BOUND:g}"
            )
            raise ValueError(f"The bounds of axis {axis} are ({low:g}, {high:g}); {rule}.")
    return pairs
