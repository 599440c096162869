"""A problem with constraints or with discrete variables."""

import math
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ....common.kernels.compiled import Matrix, Vector, kernel_without_allocation
from ..by_address import Objective
from ..problem import ContinuousProblem
from .ledger import Ledger, Protocol
from .order import TOLERANCE, violations
from .variables import Variable, decode_rows, table_of

Outputs = tuple[Any, Vector, Vector]  # f, g and h: of one point, or with a row for each


@dataclass(frozen=True)
class ConstrainedProblem(ContinuousProblem):
    """Minimise f subject to g ≤ 0 and h = 0. A discrete variable is first moved to its nearest allowed value.

    A point is feasible if every g is at most 0, with no tolerance, and every |h| is at most `equality_tolerance`.
    Calling the problem gives f alone.
    """

    @property
    def variables(self) -> tuple[Variable, ...]:
        raise NotImplementedError

    @property
    def equality_tolerance(self) -> float:
        return TOLERANCE

    @property
    def protocol(self) -> Protocol:
        return Protocol()

    def evaluate(self, x: ArrayLike) -> Outputs:
        designs = self.decoded(x)
        return self._outputs_of(designs) if designs.ndim == 1 else self.outputs_of_rows(designs)

    def __call__(self, x: ArrayLike) -> Any:
        f = self.evaluate(x)[0]
        return np.where(np.isnan(x).any(axis=-1), np.nan, f)[()]  # not every variable enters f

    def error(self, x: ArrayLike) -> Any:
        """It says nothing of feasibility, and may be negative where that fails."""
        return -self(x) if self.maximized else self(x) - self.definition.bias

    def violation(self, x: ArrayLike) -> Any:
        """CEC 2006's mean violation, which is 0 just if the point is feasible, and infinite after a NaN."""
        f, g, h = self.evaluate(x)
        found = np.empty(np.size(f))
        _mean_violations(np.atleast_1d(f), np.atleast_2d(g), np.atleast_2d(h), self.equality_tolerance, found)
        return found if np.ndim(f) else float(found[0])

    def decoded(self, x: ArrayLike) -> Vector:
        """The design that a point stands for."""
        designs = self.as_points(x)
        if self._is_discrete:
            decode_rows(designs.reshape(-1, self.dimension), self._table)
        return designs

    def open_ledger(self, by_index: bool = False) -> tuple[Ledger, Objective]:
        """A ledger for one run, and the objective that enters points in it. See `decode` for `by_index`."""
        raise NotImplementedError

    def compiled(self, rng: Generator) -> AbstractContextManager[tuple[int, Vector]]:
        raise TypeError(
            f"{self.name} has constraints or discrete variables, so it is searched through a ledger."
        )

    def _new_ledger(self) -> Ledger:
        return Ledger(self.dimension, self._table, self.equality_tolerance, self.protocol)

    def _outputs_of(self, design: Vector) -> Outputs:
        raise NotImplementedError

    def outputs_of_rows(self, designs: Matrix) -> Outputs:
        """As `evaluate`, but a discrete variable is taken as it stands."""
        f, g, h = zip(*map(self._outputs_of, designs), strict=True) if len(designs) else ((), (), ())
        return np.array(f), np.array(g), np.array(h)

    @cached_property
    def _table(self) -> Vector:
        return table_of(self.variables)

    @cached_property
    def _is_discrete(self) -> bool:
        return any(variable.is_discrete for variable in self.variables)


@kernel_without_allocation
def _mean_violations(f: Vector, g: Matrix, h: Matrix, tolerance: float, found: Vector) -> None:
    for i in range(len(f)):
        found[i] = violations(g[i], h[i], tolerance)[1] if math.isfinite(f[i]) else math.inf
