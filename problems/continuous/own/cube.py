"""A user's box as a cube, so that the units of a variable do not matter to a search."""

from dataclasses import dataclass

import numpy as np

from ....common.kernels.compiled import Matrix, Vector, kernel
from ..problem import ContinuousProblem
from .functions import FunctionProblem

# The published algorithms have steps and tolerances in absolute terms, made for boxes like their test functions'.
_USUAL_SIDES = 1.0, 2000.0
_USUAL_SIDES_FROM_ZERO = 100

_AXIS, _ORIGIN, _UNIT, _LOW, _HIGH, _CUBE_LOW, _CUBE_HIGH = range(7)


@dataclass(frozen=True)
class Cube:
    """`problem` has a variable for each one of the original that is not fixed, and all its sides are equal."""

    problem: ContinuousProblem
    fixed: Vector | None = None
    axes: Matrix | None = None  # a row for each free variable
    source: ContinuousProblem | None = None

    @classmethod
    def around(cls, original: ContinuousProblem) -> "Cube":
        """A built-in problem, or a box that is a usual cube already, is searched as it is."""
        if not isinstance(original, FunctionProblem) or _is_usual_cube(original.box):
            return cls(original)
        fixed, sides = original.lower_bounds, original.upper_bounds - original.lower_bounds
        free = np.flatnonzero(sides) if sides.any() else np.array([0])
        low, high, sides = fixed[free], original.upper_bounds[free], sides[free]
        side = sides.max() if _USUAL_SIDES[0] <= sides.max() <= _USUAL_SIDES[1] else 1.0
        nearest = np.clip(0.0, low, high)  # a shift from 0 would cost the small values their digits
        origin = np.where(np.abs(nearest) > _USUAL_SIDES_FROM_ZERO * sides, nearest, 0.0)
        cube_low = side * np.divide(low - origin, sides, out=np.zeros(len(free)), where=sides > 0)
        axes = np.column_stack([free, origin, sides / side, low, high, cube_low, cube_low + side])

        def error(u: Vector) -> float:
            return original.error_of(_in_box(u, fixed, axes))

        box = tuple(map(tuple, axes[:, _CUBE_LOW:].tolist()))
        return cls(FunctionProblem(len(free), error, box, original.name), fixed, axes, original)

    @property
    def original(self) -> ContinuousProblem:
        return self.problem if self.source is None else self.source

    def in_cube(self, x: Vector) -> Vector:
        """The inverse of `in_box`, but for rounding."""
        return x if self.axes is None else _in_cube(x, self.axes)

    def in_box(self, u: Vector) -> Vector:
        """The original's point for one of the cube."""
        return u if self.fixed is None or self.axes is None else _in_box(u, self.fixed, self.axes)


def _is_usual_cube(box: tuple[tuple[float, float], ...]) -> bool:
    side = box[0][1] - box[0][0]
    reach = _USUAL_SIDES_FROM_ZERO * side
    is_usual = _USUAL_SIDES[0] <= side <= _USUAL_SIDES[1]
    return is_usual and all(high - low == side and low <= reach and high >= -reach for low, high in box)


@kernel
def _in_box(u: Vector, fixed: Vector, axes: Matrix) -> Vector:
    """Rounding moves no point across a bound, nor off one."""
    x = fixed.copy()
    for j, axis in enumerate(axes):
        value = axis[_ORIGIN] + axis[_UNIT] * u[j]
        if axis[_CUBE_LOW] < u[j] < axis[_CUBE_HIGH]:
            value = min(max(value, axis[_LOW]), axis[_HIGH])
        elif u[j] in (axis[_CUBE_LOW], axis[_CUBE_HIGH]):
            value = axis[_LOW] if u[j] == axis[_CUBE_LOW] else axis[_HIGH]
        x[int(axis[_AXIS])] = value
    return x


@kernel
def _in_cube(x: Vector, axes: Matrix) -> Vector:
    u = np.empty(len(axes))
    for j, axis in enumerate(axes):
        value = x[int(axis[_AXIS])]
        if value <= axis[_LOW] or value >= axis[_HIGH]:
            u[j] = axis[_CUBE_LOW] if value <= axis[_LOW] else axis[_CUBE_HIGH]
        else:
            u[j] = (value - axis[_ORIGIN]) / axis[_UNIT]
    return u
