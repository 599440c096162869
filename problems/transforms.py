"""Moving a problem's optimum off the centre of its box, and turning its axes."""

import zlib
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ..common.kernels.compiled import Matrix, Vector, kernel_without_allocation
from ..common.kernels.linear_algebra import aligned, padded
from ..common.kernels.views import part, rest
from .continuous import (
    Cec,
    Cec2005,
    Classic,
    ConstrainedProblem,
    ContinuousProblem,
    FunctionProblem,
    Soco2011,
)
from .continuous.by_address import address_of, call_objective
from .continuous.problem import Definition

SHIFTED, ROTATED = "shifted", "rotated"
_LEAST_SHIFT, _GREATEST_SHIFT = 0.1, 0.4  # from the centre, as a share of the box's width

# What becomes of a point that the move takes outside the original box.
_STAYS, _IS_MIRRORED, _WRAPS = range(3)
_ADDRESS, _OUTSIDE, _IS_ROTATED, _INNER, _HEAD = range(5)  # then the rows below, and any matrix
_NEW, _OLD, _LOW, _HIGH, _Z, _ROWS = range(6)


@dataclass(frozen=True)
class Transformed(ContinuousProblem):
    """A built-in problem after `shifted` or `rotated`."""

    base: ContinuousProblem
    kind: str
    draw: int

    @property
    def name(self) -> str:
        return _renamed(self.base.name, self.kind, self.draw)

    @property
    def budget(self) -> int | None:
        return self.base.budget

    @property
    def runs(self) -> int:
        return self.base.runs

    @property
    def noisy(self) -> bool:
        return self.base.noisy

    @property
    def target(self) -> float:
        return self.base.target

    def load(self) -> None:
        self.base.load()

    def fresh_data(self, rng: Generator) -> Vector:
        data = aligned(np.concatenate([self._move, self.base.fresh_data(rng)]))
        data[:1].view(np.int64)[_ADDRESS] = address_of(self.base.definition.objective)
        return data

    @cached_property
    def _move(self) -> Vector:
        is_lower_outside = isinstance(self.base, Classic) and self.base.function == "schwefel"
        return _move_of(
            self.base, self.kind, self.draw, self.base.optimum, _IS_MIRRORED if is_lower_outside else _STAYS
        )

    def _define(self) -> Definition:
        base, optimum = self.base, self._move[_HEAD : _HEAD + self.dimension]
        return Definition(
            _objective, self._move, base.lower_bounds, base.upper_bounds, base.definition.bias, optimum
        )


def shifted(
    problem: ContinuousProblem, seed: int = 1, *, optimum: ArrayLike | None = None
) -> ContinuousProblem:
    """The problem with its optimum at a random place, 10% to 40% of the box's width from the centre on every axis.

    The box and the least value stay. A function of your own is never called outside its box: what leaves at one side
    comes in at the other, or with an `optimum`, is mirrored.

    Args:
        problem: A built-in function of real variables, or one from `from_function`.
        seed: Chooses the place. It shows in the name.
        optimum: For a function of your own, where its optimum is. Without it, the centre goes to that place.

    Examples:
        >>> from memetica.problems import get
        >>> moved = shifted(get("classic/sphere", 10), seed=3)
        >>> moved.name, moved(moved.optimum)
        ('classic/sphere-shifted3-D10', 0.0)
    """
    return _transformed(problem, SHIFTED, seed, optimum)


def rotated(
    problem: ContinuousProblem, seed: int = 1, *, optimum: ArrayLike | None = None
) -> ContinuousProblem:
    """The problem turned at random about its optimum, so that its variables cannot be searched one by one.

    Args:
        problem: A built-in function of real variables, or one from `from_function`.
        seed: Chooses the rotation. It shows in the name.
        optimum: For a function of your own, where its optimum is. A point that turns out of its box is mirrored back.

    Examples:
        >>> from memetica.problems import get
        >>> rotated(shifted(get("classic/rastrigin", 5))).name
        'classic/rastrigin-shifted1-rotated1-D5'
    """
    return _transformed(problem, ROTATED, seed, optimum)


def _transformed(
    problem: ContinuousProblem, kind: str, seed: int, optimum: ArrayLike | None
) -> ContinuousProblem:
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise ValueError(f"The seed must be a whole number of at least 0, not {seed!r}.")
    if isinstance(problem, Classic | Cec | Cec2005 | Soco2011 | Transformed) and problem.bounded:
        if optimum is not None:
            raise ValueError(f"The optimum of {problem.name} is known, so give none.")
        return Transformed(problem.dimension, problem, kind, int(seed))
    if not isinstance(problem, FunctionProblem) or isinstance(problem, ConstrainedProblem):
        raise ValueError(
            f"{getattr(problem, 'name', repr(problem))} cannot be {kind}. That is for a problem with real variables, "
            "bounds and no constraints; BBOB has its instances instead."
        )
    pivot = (
        _inside(problem, optimum)
        if optimum is not None
        else getattr(problem.function, "optimum_of_move", None)
    )
    if pivot is None and kind == ROTATED:
        raise ValueError(
            f"{problem.name} must be turned about its optimum, to keep that in the box. Give `optimum`."
        )
    move = _move_of(problem, kind, int(seed), pivot, _WRAPS if pivot is None else _IS_MIRRORED)
    function = partial(_at_moved_point, problem.function, move)
    vars(function)["optimum_of_move"] = None if pivot is None else move[_HEAD : _HEAD + problem.dimension]
    return replace(problem, function=function, label=_renamed(problem.name, kind, seed))


def _inside(problem: ContinuousProblem, optimum: ArrayLike) -> Vector:
    point = problem.as_points(optimum)
    if point.ndim > 1 or not ((problem.lower_bounds <= point) & (point <= problem.upper_bounds)).all():
        raise ValueError(f"The optimum must be one point inside the bounds, not {optimum!r}.")
    return point


def _renamed(name: str, kind: str, seed: int) -> str:
    """A dimension stays at the end, where reports look for it."""
    front, dash, dimension = name.removesuffix("-noiseless").rpartition("-D")
    if not (dash and dimension.isdecimal()):
        return f"{name}-{kind}{seed}"
    return f"{front}-{kind}{seed}{name[len(front) :]}"


def _move_of(
    problem: ContinuousProblem, kind: str, seed: int, optimum: Vector | None, outside: int
) -> Vector:
    """The data of z = old + M (x − new), where M is the identity or a rotation."""
    low, high, n = problem.lower_bounds, problem.upper_bounds, problem.dimension
    rng, centre = np.random.default_rng([seed, zlib.crc32(problem.name.encode())]), (low + high) / 2
    old = new = centre if optimum is None else optimum
    if kind == SHIFTED:
        new = centre + (high - low) * rng.choice([-1, 1], n) * rng.uniform(_LEAST_SHIFT, _GREATEST_SHIFT, n)
    matrix = _rotation(high - low, rng).ravel() if kind == ROTATED else np.empty(0)
    data = np.concatenate([np.zeros(_HEAD), new, old, low, high, np.zeros(n), matrix])
    data[_OUTSIDE], data[_IS_ROTATED], data[_INNER] = outside, kind == ROTATED, padded(len(data))
    return np.pad(data, (0, padded(len(data)) - len(data)))


def _rotation(widths: Vector, rng: Generator) -> Matrix:
    """Uniform among the orthogonal matrices, for the box scaled to a cube. Fixed variables take no part."""
    free, matrix = np.flatnonzero(widths), np.eye(len(widths))
    q, r = np.linalg.qr(rng.standard_normal((len(free), len(free))))
    matrix[np.ix_(free, free)] = q * np.sign(np.diag(r)) * widths[free, np.newaxis] / widths[free]
    return matrix


@kernel_without_allocation
def _objective(x: Vector, data: Vector, noise: float) -> float:
    z = part(data, _HEAD + _Z * len(x), len(x))
    _apply(x, data, z)
    return call_objective(data.view(np.int64)[_ADDRESS], z, rest(data, int(data[_INNER])), noise)


def _at_moved_point(function: Any, move: Vector, x: Vector) -> Any:
    _apply(np.ascontiguousarray(x, np.float64), move, z := np.empty(len(x)))
    return function(z)


@kernel_without_allocation
def _apply(x: Vector, move: Vector, z: Vector) -> None:
    n = len(x)
    new, old = part(move, _HEAD + _NEW * n, n), part(move, _HEAD + _OLD * n, n)
    for i in range(n):
        step = x[i] - new[i]
        if move[_IS_ROTATED]:
            row, step = part(move, _HEAD + (_ROWS + i) * n, n), 0.0
            for j in range(n):
                step += row[j] * (x[j] - new[j])
        z[i], low, high = old[i] + step, move[_HEAD + _LOW * n + i], move[_HEAD + _HIGH * n + i]
        if move[_OUTSIDE] != _STAYS and (z[i] < low or z[i] > high):
            width = high - low
            back = (
                (z[i] - low) % width
                if move[_OUTSIDE] == _WRAPS
                else width - abs((z[i] - low) % (2 * width) - width)
            )
            z[i] = min(low + back, high) if width else low
