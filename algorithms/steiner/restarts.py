"""A greedy heuristic given the effort of an evolutionary algorithm, which the paper did not try."""

from copy import deepcopy
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import Indices, Matrix, kernel
from ...problems.problem import Problem
from ...problems.steiner import SteinerProblem
from ..algorithm import Outcome, thin_improvements
from .correction import TRIES
from .improvement import Improvement, improve
from .network import MAX_TERMINALS, Network, build_tree, copy_points, network_of
from .tree import Found, Pace, SteinerAlgorithm, unhurried
from .variants import Greedy, finished


@dataclass(frozen=True)
class Restarted(SteinerAlgorithm):
    """The best of as many runs of `greedy` as fit in the tries that a rival makes from the same seed.

    To learn that number it needs the rival's run, so its CPU time is that of both.
    """

    max_terminals: ClassVar[int] = MAX_TERMINALS

    greedy: SteinerAlgorithm
    until_tries_of: SteinerAlgorithm

    def warm_up(self, problem: Problem | None) -> None:
        self.greedy.warm_up(problem)
        self.until_tries_of.warm_up(problem)
        SteinerAlgorithm.warm_up(Restarted(Greedy(), Greedy()), problem)

    @property
    def builds_on(self) -> SteinerAlgorithm:
        return self.until_tries_of

    def run_after(
        self, earlier: Outcome, problem: SteinerProblem, budget: int | None, rng: Generator
    ) -> Outcome:
        return self._outcome(
            problem,
            lambda terminals: self._search_within(int(earlier.counts["tries"]), terminals, rng, unhurried),
        )

    def _search(self, terminals: Matrix, rng: Generator, pace: Pace) -> Found:
        rivals = self.until_tries_of._search(terminals, deepcopy(rng), pace)
        return self._search_within(int(rivals.counts["tries"]), terminals, rng, pace)

    def _search_within(self, allowed: int, terminals: Matrix, rng: Generator, pace: Pace) -> Found:
        if not isinstance(self.greedy, Greedy):
            return _restart(self.greedy, terminals, allowed, rng, pace)
        best, z, trial = (network_of(terminals) for _ in range(3))
        settings, tally = self.greedy.settings(len(terminals)), np.zeros(2, dtype=np.int64)
        tries, starts, trace = _restart_greedy(best, z, trial, settings, allowed, tally, rng)
        counts = {"tries": tries, "starts": starts}
        return finished(best, tries, thin_improvements(np.array(trace)), tally)._replace(counts=counts)


def _restart(
    algorithm: SteinerAlgorithm, terminals: Matrix, allowed: int, rng: Generator, pace: Pace
) -> Found:
    best = algorithm._search(terminals, rng, pace)
    tries, starts = int(best.counts["tries"]), 1
    trace = [(tries, _ratio(best))]
    while True:
        found = algorithm._search(terminals, rng, pace)
        if tries + found.counts["tries"] > allowed:
            counts = {"tries": tries, "starts": starts}
            return Found(*best[:3], tries, counts, thin_improvements(np.array(trace)))
        tries, starts = tries + int(found.counts["tries"]), starts + 1
        if _ratio(found) < _ratio(best):
            best = found
            trace.append((tries, _ratio(best)))


@kernel
def _restart_greedy(
    best: Network,
    z: Network,
    trial: Network,
    settings: Improvement,
    allowed: int,
    tally: Indices,
    rng: Generator,
) -> tuple[int, int, list[tuple[int, float]]]:
    """`_restart` for Procedure 3, whose runs are so short that returning to Python would cost more than they do."""
    tries = starts = 0
    trace = [(0, np.inf)]
    while True:
        z.size[0] = z.terminals
        build_tree(z)
        mst_length = z.length[0]
        ratio = improve(z, trial, settings, tally, rng) / mst_length
        if starts and tally[TRIES] > allowed:
            return tries, starts, trace[1:]
        tries, starts = tally[TRIES], starts + 1
        if ratio < trace[-1][1]:
            copy_points(z, best)
            trace.append((tries, ratio))


def _ratio(found: Found) -> float:
    return float(found.trace[-1, 1])
