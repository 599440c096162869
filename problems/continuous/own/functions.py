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
from ..by_address import STOP
from ..problem import ContinuousProblem, Definition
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


def from_function(
    function: Callable[[Vector], Any],
    bounds: Any,
    name: str | None = None,
    *,
    minimum: float | None = None,
    maximize: bool | None = None,
) -> FunctionProblem:
    """A problem from your own function. A value that is NaN, infinite or masked counts as its worst.

    Args:
        function: Takes a NumPy vector, and returns one number.
        bounds: A (low, high) pair for each axis, or SciPy's `Bounds`. Equal bounds fix a variable.
        name: For results and reports; by default the function's.
        minimum: Its least value, if known. Results are then errors: values less this.
        maximize: Whether higher is better. Optimisers are handed the negative, and results are in your own sign.
            By default False, unless the function is a problem of `ioh` that says otherwise.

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
    return FunctionProblem(len(box), function, box, label, float(minimum or 0), bool(maximize), known)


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
