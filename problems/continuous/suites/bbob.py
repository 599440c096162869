"""The 24 noiseless BBOB functions of COCO, as the package `ioh` or `cocoex` computes them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ....common.kernels.compiled import Vector
from ...data import DataUnavailableError
from ..by_address import STOP
from ..own.functions import PythonProblem
from ..problem import Definition

TITLES = (
    *("Sphere", "Separable ellipsoid", "Separable Rastrigin", "Büche-Rastrigin", "Linear slope"),
    *("Attractive sector", "Step ellipsoid", "Rosenbrock", "Rotated Rosenbrock"),
    *("Ellipsoid", "Discus", "Bent cigar", "Sharp ridge", "Different powers"),
    *("Rastrigin", "Weierstrass", "Schaffer's F7", "Ill-conditioned Schaffer's F7", "Griewank-Rosenbrock"),
    *("Schwefel", "Gallagher's 101 peaks", "Gallagher's 21 peaks", "Katsuura", "Lunacek's bi-Rastrigin"),
)
_MAX_INSTANCE = 100_000  # past about twice this, COCO's seeds overflow


@dataclass(frozen=True)
class Bbob(PythonProblem):
    """Each instance of a function has its own optimum and rotation."""

    number: int
    instance: int = 1
    library: str = "ioh"

    revision = 2
    counts_points_outside = True  # as COCO does

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.dimension < 2:
            raise ValueError("BBOB's functions need a dimension of at least 2.")
        whole = isinstance(self.instance, int | np.integer) and not isinstance(self.instance, bool)
        if not whole or not 1 <= self.instance <= _MAX_INSTANCE:
            raise ValueError(
                f"The instance must be a whole number from 1 to {_MAX_INSTANCE:,}, not {self.instance!r}."
            )

    @property
    def name(self) -> str:
        instance = f"-I{self.instance}" if self.instance != 1 else ""
        return f"bbob/F{self.number}{instance}-D{self.dimension}"

    @property
    def budget(self) -> int:
        """COCO sets none; this is that of the CEC suites."""
        return 10_000 * self.dimension

    @property
    def target(self) -> float:
        return 1e-8

    def load(self) -> None:
        _ = self.definition

    def error_of(self, x: Vector) -> float:
        function, minimum, _ = self._function
        error = function(x) - minimum
        return error if error > STOP else math.inf

    @cached_property
    def _function(self) -> tuple[Callable[[Vector], float], float, Vector]:
        """With its least value, and where that is."""
        if self.library == "cocoex":
            from cocoex import BareProblem

            bare = BareProblem("bbob", self.number, self.dimension, self.instance)
            return bare, bare.best_value(), np.array(bare.best_parameter())
        try:
            import ioh
        except ImportError:
            raise DataUnavailableError(
                "BBOB needs the package ioh. Install Memetica with its extra: pip install '.[bbob]'."
            ) from None
        problem: Any = ioh.get_problem(self.number, int(self.instance), int(self.dimension))
        return problem, problem.optimum.y, np.array(problem.optimum.x)

    def _define(self) -> Definition:
        _, minimum, optimum = self._function
        return Definition(self._error, np.empty(0), -5, 5, minimum, optimum)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name != "_function"}
