"""A greedy heuristic given the effort of an evolutionary algorithm, which the paper did not try."""

from copy import deepcopy
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.random import Generator

from ...problems.compiled import Matrix
from ...problems.problem import Problem
from ..algorithm import thin_improvements
from .network import MAX_TERMINALS
from .tree import Found, Pace, SteinerAlgorithm


@dataclass(frozen=True)
class Restarted(SteinerAlgorithm):
    """The best of as many runs of `greedy` as fit in the tries that a rival makes from the same seed.

    To learn that number it runs the rival first, so its CPU time is that of both.
    """

    max_terminals: ClassVar[int] = MAX_TERMINALS

    greedy: SteinerAlgorithm
    until_tries_of: SteinerAlgorithm

    def warm_up(self, problem: Problem | None) -> None:
        self.greedy.warm_up(problem)
        self.until_tries_of.warm_up(problem)

    def _search(self, terminals: Matrix, rng: Generator, pace: Pace) -> Found:
        allowed = self.until_tries_of._search(terminals, deepcopy(rng), pace).counts["tries"]
        best = self.greedy._search(terminals, rng, pace)
        tries, starts = int(best.counts["tries"]), 1
        trace = [(tries, _ratio(best))]
        while True:
            found = self.greedy._search(terminals, rng, pace)
            if tries + found.counts["tries"] > allowed:
                counts = {"tries": tries, "starts": starts}
                return best._replace(
                    evaluations=tries, counts=counts, trace=thin_improvements(np.array(trace))
                )
            tries, starts = tries + int(found.counts["tries"]), starts + 1
            if _ratio(found) < _ratio(best):
                best = found
                trace.append((tries, _ratio(best)))


def _ratio(found: Found) -> float:
    return float(found.trace[-1, 1])
