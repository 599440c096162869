"""A function of a vector in a box, to be minimised."""

import math
import sys
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ...common.kernels.compiled import Vector
from ...common.kernels.linear_algebra import aligned
from ..problem import Problem
from .by_address import Objective, address_of, evaluate_rows

MAX_DIMENSION = 10_000


class Definition(NamedTuple):
    """`objective` gives the error, which is 0 at the optimum. The value is the error plus `bias`."""

    objective: Objective
    data: Vector
    low: ArrayLike
    high: ArrayLike
    bias: float = 0.0
    optimum: Vector | None = None
    gradient: Objective | None = None  # see `gradients`


@dataclass(frozen=True)
class ContinuousProblem(Problem):
    """Call it with one point, or with one point in each row."""

    dimension: int

    def __post_init__(self) -> None:
        if (
            isinstance(self.dimension, bool)
            or not isinstance(self.dimension, int | np.integer)
            or not 1 <= self.dimension <= MAX_DIMENSION
        ):
            raise ValueError(
                f"The dimension must be a whole number from 1 to {MAX_DIMENSION:,}, not {self.dimension!r}."
            )

    def __call__(self, x: ArrayLike) -> Any:
        return self.error(x) + self.definition.bias

    def evaluate(self, x: ArrayLike) -> tuple[Any, Vector, Vector]:
        """f, the inequalities g ≤ 0 and the equalities h = 0: of one point, or with a row for each."""
        f = self(x)
        return f, np.empty((*np.shape(f), 0)), np.empty((*np.shape(f), 0))

    def error(self, x: ArrayLike) -> Any:
        """The value less that of the optimum, computed without the loss of digits that subtracting would bring."""
        points, data = self.as_points(x, copy=None), self._own_data
        if points.ndim == 1:
            return self.definition.objective(
                points, data, self._own_rng.standard_normal() if self.noisy else 0.0
            )
        values = self._own_rng.standard_normal(len(points)) if self.noisy else np.zeros(len(points))
        evaluate_rows(address_of(self.definition.objective), points, data, values)
        return values

    @property
    def lower_bounds(self) -> Vector:
        return np.full(self.dimension, self.definition.low, dtype=np.float64)

    @property
    def upper_bounds(self) -> Vector:
        return np.full(self.dimension, self.definition.high, dtype=np.float64)

    @property
    def bounds(self) -> list[tuple[float, float]]:
        """As SciPy takes them."""
        return list(zip(self.lower_bounds.tolist(), self.upper_bounds.tolist(), strict=True))

    @property
    def start_bounds(self) -> tuple[Vector, Vector]:
        """The box in which a search begins."""
        return self.lower_bounds, self.upper_bounds

    @property
    def bounded(self) -> bool:
        """If not, the bounds say only where to start."""
        return True

    @property
    def counts_points_outside(self) -> bool:
        """Whether a point outside the bounds can be an optimiser's result."""
        return not self.bounded

    @property
    def noisy(self) -> bool:
        return False

    @property
    def maximized(self) -> bool:
        """If so, its error is its value with the sign changed, and results have the sign changed back."""
        return False

    @property
    def target(self) -> float:
        """The error at which a run ends early."""
        return -math.inf

    @property
    def optimum(self) -> Vector | None:
        """A point with error 0, if one is known."""
        return None if self.definition.optimum is None else self.definition.optimum.copy()

    @cached_property
    def definition(self) -> Definition:
        return self._define()

    def compiled(self, rng: Generator) -> AbstractContextManager[tuple[int, Vector]]:
        """The objective's address, and data for one run."""
        return nullcontext((address_of(self.definition.objective), self.fresh_data(rng)))

    def fresh_data(self, rng: Generator) -> Vector:
        return aligned(self.definition.data)

    def as_points(self, x: ArrayLike, copy: bool | None = True) -> Vector:
        """With `copy` None, an array that a kernel can take as it is stays the caller's own."""
        points = np.array(x, dtype=np.float64, order="C", copy=copy)
        points = points if copy or points.flags.carray else points.copy()
        if points.shape != (self.dimension,) and points.shape[1:] != (self.dimension,):
            raise ValueError(
                f"{self.name} takes a point of length {self.dimension}, or one such point in each row, "
                f"not an array of shape {points.shape}."
            )
        return points

    def _define(self) -> Definition:
        raise NotImplementedError

    @cached_property
    def _own_rng(self) -> Generator:
        return np.random.default_rng(getattr(self, "seed", None))

    @cached_property
    def _own_data(self) -> Vector:
        return self.fresh_data(self._own_rng)

    def __getstate__(self) -> dict[str, Any]:
        """A worker rebuilds these: a pickled kernel would be compiled anew."""
        return {
            name: value
            for name, value in vars(self).items()
            if name not in ("definition", "_own_rng", "_own_data")
        }


def __getattr__(name: str) -> object:
    """Two names that were released in this module."""
    if name in ("FunctionProblem", "from_function"):
        return getattr(sys.modules[f"{__package__}.functions"], name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
