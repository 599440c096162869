"""A user's constraints and integers, given as SciPy takes them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ....common.kernels.compiled import Vector
from ....common.suggestions import unknown
from ..constrained.ledger import MAX_CONSTRAINTS
from ..constrained.variables import Variable

_FORMS = (
    "For g(x) <= 0, give scipy.optimize.NonlinearConstraint(g, -numpy.inf, 0). For g(x) >= 0, give "
    '{"type": "ineq", "fun": g}, and for h(x) = 0, {"type": "eq", "fun": h}.'
)
_LIMITS = {"ineq": (0.0, math.inf), "eq": (0.0, 0.0)}
_LARGEST_INTEGER = 2.0**51  # beyond it, a double has no half steps


class Constraint(NamedTuple):
    """lower ≤ function(x, *args) ≤ upper. A limit is one for all of the function's values, or one for each."""

    function: Callable[..., Any]
    lower: tuple[float, ...]
    upper: tuple[float, ...]
    args: tuple[Any, ...] = ()


def as_constraints(given: Any, dimension: int) -> tuple[Constraint, ...]:
    is_list = isinstance(given, Iterable) and not isinstance(given, Mapping | str | Constraint)
    return tuple(_as_constraint(each, dimension) for each in (given if is_list else [given]))


def between(function: Any, lower: Any, upper: Any, args: tuple[Any, ...] = ()) -> Constraint:
    if not callable(function):
        raise ValueError(f"A constraint needs a function, not {function!r}.")
    try:
        low, high = np.broadcast_arrays(*(np.array(limit, np.float64, ndmin=1) for limit in (lower, upper)))
    except (TypeError, ValueError):
        low = high = np.array([np.nan])
    if low.ndim > 1 or not ((low <= high) & (low < np.inf) & (high > -np.inf)).all():
        raise ValueError(
            f"No value lies between a constraint's limits, {lower!r} and {upper!r}. For no limit, give ±inf."
        )
    return Constraint(function, tuple(low.tolist()), tuple(high.tolist()), args)


def _as_constraint(given: Any, dimension: int) -> Constraint:
    if isinstance(given, Constraint):
        return given
    if isinstance(given, Mapping):
        for key in set(given) - {"type", "fun", "args", "jac"}:
            raise ValueError(unknown("key of a constraint", key, ["type", "fun", "args"]))
        if (limits := _LIMITS.get(str(given.get("type")).lower())) is None:
            raise ValueError(f"A constraint's type is 'ineq' or 'eq', not {given.get('type')!r}. {_FORMS}")
        return between(given.get("fun"), *limits, tuple(given.get("args", ())))
    if not (hasattr(given, "lb") and hasattr(given, "ub")):
        fault = (
            "A bare function does not say which sign is feasible"
            if callable(given)
            else f"{given!r} is no constraint"
        )
        raise ValueError(f"{fault}. {_FORMS}")
    if not hasattr(given, "A"):
        return between(getattr(given, "fun", np.asarray), given.lb, given.ub)  # Bounds has no function
    matrix = np.array(given.A.toarray() if hasattr(given.A, "toarray") else given.A, np.float64, ndmin=2)
    if matrix.shape[1] != dimension:
        raise ValueError(f"A linear constraint has {matrix.shape[1]} columns, for {dimension} variables.")
    return between(partial(np.matmul, matrix), given.lb, given.ub)


class ConstraintSet:
    """Gives g and h at a point. How many there are is known only once the functions have been called."""

    def __init__(self, constraints: Sequence[Constraint]) -> None:
        self._constraints, self._sizes = constraints, list[int]()

    def __call__(self, x: Vector) -> tuple[Vector, Vector]:
        """Each finite limit gives an inequality, in the order given. Two equal limits give an equality."""
        parts = [_as_values(each.function(x.copy(), *each.args)) for each in self._constraints]
        if not parts:
            return np.empty(0), np.empty(0)
        if (sizes := list(map(len, parts))) != self._sizes:
            self._lay_out(sizes)
        excesses = self._signs * np.concatenate(parts)[self._sources] - self._limits
        return excesses[: self._inequalities], excesses[self._inequalities :]

    def _lay_out(self, sizes: list[int]) -> None:
        if self._sizes:
            raise ValueError(
                f"The constraints gave {sum(self._sizes)} values at one point, and {sum(sizes)} at another."
            )
        limits = list[tuple[float, float]]()
        for each, size in zip(self._constraints, sizes, strict=True):
            if len(each.lower) not in (1, size):
                raise ValueError(
                    f"A constraint has {len(each.lower)} limits, but its function gave {size} values."
                )
            limits += list(zip(each.lower, each.upper, strict=True)) * (size if len(each.lower) == 1 else 1)
        inequalities = [
            (source, sign, sign * limit)
            for source, (low, high) in enumerate(limits)
            for sign, limit in ((-1.0, low), (1.0, high))
            if low < high and math.isfinite(limit)
        ]
        rows = inequalities + [(source, 1.0, low) for source, (low, high) in enumerate(limits) if low == high]
        if len(rows) > MAX_CONSTRAINTS:
            raise ValueError(f"{len(rows):,} constraints are past the limit of {MAX_CONSTRAINTS:,}.")
        sources, self._signs, self._limits = np.array(rows).reshape(-1, 3).T
        self._sources, self._inequalities, self._sizes = sources.astype(np.int64), len(inequalities), sizes


def _as_values(returned: Any) -> Vector:
    """A masked value is NaN."""
    values = np.asanyarray(returned)
    if values.dtype.kind == "b":  # True would count as 1, which is on the wrong side of an upper limit
        raise TypeError("A constraint must return how far it is from its limit, not True or False.")
    if values.dtype.kind not in "fiu":
        raise TypeError(f"A constraint must return real numbers, not {returned!r}.")
    numbers = values.astype(np.float64).ravel()
    return numbers.filled(np.nan) if isinstance(numbers, np.ma.MaskedArray) else numbers


def as_variables(box: Sequence[tuple[float, float]], integrality: Any) -> tuple[Variable, ...]:
    """`integrality` has a flag for each variable, or one for all."""
    flags = np.array(False if integrality is None else integrality, object, ndmin=1)
    if flags.shape not in ((1,), (len(box),)) or not all(flag in (0, 1) for flag in flags):
        raise ValueError(
            f"integrality must be True or False for each of the {len(box)} variables, not {integrality!r}."
        )
    variables = []
    for axis, ((low, high), is_whole) in enumerate(zip(box, np.broadcast_to(flags, len(box)), strict=True)):
        if is_whole and math.ceil(low) > high:
            raise ValueError(f"No whole number lies within the bounds of axis {axis}, ({low:g}, {high:g}).")
        if is_whole and max(-low, high) > _LARGEST_INTEGER:
            raise ValueError(f"The bounds of an integer must be within ±2^51, unlike those of axis {axis}.")
        variables.append(
            Variable(float(math.ceil(low)), float(math.floor(high)), 1.0) if is_whole else Variable(low, high)
        )
    return tuple(variables)
