"""A user's box as a cube, so that the units of a variable do not matter to a search."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....common.kernels.compiled import Matrix, Vector, kernel
from ..constrained.judged import Judged
from ..constrained.ledger import Ledger
from ..constrained.problem import ConstrainedProblem
from ..problem import ContinuousProblem
from .functions import FunctionProblem
from .python_objective import PythonObjective

Box = Sequence[tuple[float, float]]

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
        """A built-in problem, or a box that is a usual cube already, is searched as it is. It serves one run."""
        if isinstance(original, ConstrainedProblem):
            return _around_constrained(original)
        if not isinstance(original, FunctionProblem) or _is_usual_cube(original.box):
            return cls(original)
        fixed, axes = _scaled(original.box)

        def error(u: Vector) -> float:
            return original.error_of(_in_box(u, fixed, axes))

        box = tuple(map(tuple, axes[:, _CUBE_LOW:].tolist()))
        return cls(FunctionProblem(len(axes), error, box, original.name), fixed, axes, original)

    @property
    def ledger(self) -> Ledger | None:
        return self.problem.ledger if isinstance(self.problem, Judged) else None

    @property
    def original(self) -> ContinuousProblem:
        return self.problem if self.source is None else self.source

    def in_cube(self, x: Vector) -> Vector:
        """The inverse of `in_box`, but for rounding."""
        return x if self.axes is None else _in_cube(x, self.axes)

    def in_box(self, u: Vector) -> Vector:
        """The original's point for one of the cube."""
        return u if self.fixed is None or self.axes is None else _in_box(u, self.fixed, self.axes)


class _ByIndex(Cube):
    """A built-in problem's own box, but that a listed value is searched by its place, so that all have equal shares."""

    def in_cube(self, x: Vector) -> Vector:
        return self._interpolated(x, lambda values: (values, range(len(values))))

    def in_box(self, u: Vector) -> Vector:
        return self._interpolated(u, lambda values: (range(len(values)), values))

    def _interpolated(self, point: Vector, knots: Callable[[Sequence[float]], tuple[Any, Any]]) -> Vector:
        assert isinstance(self.source, ConstrainedProblem)
        moved = point.copy()
        for j, variable in enumerate(self.source.variables):
            if variable.values:
                moved[j] = np.interp(point[j], *knots(variable.values))
        return moved


def _around_constrained(original: ConstrainedProblem) -> Cube:
    ledger, judge = original.open_ledger(by_index=True)
    rows = [(-0.5, len(v.values) - 0.5, 1) if v.values else (*v.reach, v.step) for v in original.variables]
    box, reaches = np.array(rows, np.float64), tuple(row[:2] for row in rows)
    if not isinstance(original, FunctionProblem):
        return _ByIndex(Judged(len(box), ledger, judge, box), source=original)
    fixed, axes = (None, None) if _is_usual_cube(reaches) else _scaled(reaches)
    if axes is not None:
        steps = box[axes[:, _AXIS].astype(int), 2] / np.where(axes[:, _UNIT] > 0, axes[:, _UNIT], 1)
        box = np.column_stack([axes[:, _CUBE_LOW:], steps])
    in_box = Cube(original, fixed, axes).in_box
    in_python = PythonObjective(lambda u: judge(in_box(u), ledger.cells, 0.0))
    return Cube(Judged(len(box), ledger, judge, box, in_python), fixed, axes, original)


def _scaled(box: Box) -> tuple[Vector, Matrix]:
    """A point that holds the fixed variables, and the axes of the others."""
    fixed, upper = np.array(box, np.float64).T.copy()
    sides = upper - fixed
    free = np.flatnonzero(sides) if sides.any() else np.array([0])
    low, high, sides = fixed[free], upper[free], sides[free]
    side = sides.max() if _USUAL_SIDES[0] <= sides.max() <= _USUAL_SIDES[1] else 1.0
    nearest = np.clip(0.0, low, high)  # a shift from 0 would cost the small values their digits
    origin = np.where(np.abs(nearest) > _USUAL_SIDES_FROM_ZERO * sides, nearest, 0.0)
    cube_low = side * np.divide(low - origin, sides, out=np.zeros(len(free)), where=sides > 0)
    return fixed, np.column_stack([free, origin, sides / side, low, high, cube_low, cube_low + side])


def _is_usual_cube(box: Box) -> bool:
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
