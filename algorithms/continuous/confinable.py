"""The base of the two rivals that Lacroix et al. (2014) kept inside the starting box of unbounded functions."""

from dataclasses import dataclass, replace
from typing import Self

from ...problems.continuous import ContinuousProblem
from .base import ContinuousAlgorithm
from .run import Run


@dataclass(frozen=True)
class ConfinableAlgorithm(ContinuousAlgorithm):
    confined: bool = False  # a handicap on CEC'2005's F7 and F25, whose optima lie outside that box

    def __post_init__(self) -> None:
        self._require_one_of("confined", False, True)

    def as_applied_to(self, problem: ContinuousProblem) -> Self:
        return replace(self, confined=False) if self.confined and getattr(problem, "bounded", False) else self

    def _confine(self, run: Run) -> Run:
        return run._replace(bounded=run.bounded or self.confined)
