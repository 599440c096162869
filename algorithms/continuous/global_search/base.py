"""The base of the searches that a local search can join."""

from dataclasses import dataclass

from numpy.random import Generator

from ....problems.continuous import ContinuousProblem
from ..base import ContinuousAlgorithm, Extras
from ..learning import Learner, new_learner
from ..run import Run


@dataclass(frozen=True)
class GlobalSearch(ContinuousAlgorithm):
    """It offers its new points to a `Learner`. Alone, it has one that never learns."""

    @property
    def has_local_search(self) -> bool:
        return False

    def explore(
        self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator
    ) -> Extras | None:
        raise NotImplementedError

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras | None:
        return self.explore(run, new_learner(run), problem, rng)
