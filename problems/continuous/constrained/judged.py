"""A constrained problem as one run of a built-in search sees it."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector
from ..by_address import Objective, address_of
from ..problem import ContinuousProblem, Definition
from .ledger import Ledger


@dataclass(frozen=True, eq=False)
class Judged(ContinuousProblem):
    """Its variables are all real, and its value is a point's `standing`. Each evaluation enters the `ledger`."""

    ledger: Ledger
    objective: Objective
    box: Matrix  # for each variable: low, high, and the step to its next allowed value, which is 0 for a real one
    in_python: Any = None  # opens the objective, if that is not compiled

    def compiled(self, rng: Generator) -> AbstractContextManager[tuple[int, Vector]]:
        return self.in_python or nullcontext((address_of(self.objective), self.ledger.cells))

    def _define(self) -> Definition:
        return Definition(self.objective, np.empty(0), self.box[:, 0], self.box[:, 1])
