"""The base of the two rivals that Lacroix et al. (2014) kept inside the starting box of unbounded functions."""

from dataclasses import dataclass, replace
from typing import Self

from ...problems.continuous import ContinuousProblem
from ..parameters import flag
from .base import ContinuousAlgorithm
from .run import Run


@dataclass(frozen=True)
class ConfinableAlgorithm(ContinuousAlgorithm):
    confined: bool = flag(
        False,
        "Whether it stays in the starting box of a function without bounds: a handicap on CEC’2005’s F7 and F25.",
    )

    def as_applied_to(self, problem: ContinuousProblem) -> Self:
        return replace(self, confined=False) if self.confined and getattr(problem, "bounded", False) else self

    def _confine(self, run: Run) -> Run:
        return run._replace(bounded=run.bounded or self.confined)
