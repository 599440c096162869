"""The base of the local searches that `memetic` takes."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import ClassVar

from numpy.random import Generator

from ....problems.continuous import ContinuousProblem
from ....problems.continuous.own.cube import Cube
from ...parameters import Configurable
from ..learning import CompiledSearch
from ..run import Run


@dataclass(frozen=True)
class LocalSearch(Configurable):
    """It improves one point. Like an algorithm, it is identified by its class, its fields and its revision."""

    takes_constraints: ClassVar[bool] = False
    """True if it only compares values."""

    def check(self, problem: ContinuousProblem) -> None:
        """Raise ValueError if it cannot search `problem`."""

    def compiled(self, dimension: int) -> CompiledSearch:
        raise NotImplementedError

    def opened(self, run: Run, cube: Cube, rng: Generator) -> AbstractContextManager[CompiledSearch]:
        """For the length of one run."""
        return nullcontext(self.compiled(cube.problem.dimension))

    def warm_up(self) -> None:
        self.compiled(1)
