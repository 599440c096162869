"""The paper's Steiner algorithms beside their literal form, which rebuilds the tree by Prim after every move."""

import time
from collections.abc import Iterator

import numpy as np
from scipy import stats

from memetica import algorithms
from memetica.problems.steiner import RandomProblem
from tests.oracles import steiner as literal

from .harness import Row, speed_up

_PROBLEMS = 20


def measure() -> Iterator[Row]:
    for name in ("cp0.0", "ip1.0"):
        ours, times, ratios = algorithms.get(name), np.zeros(2), []
        ours.warm_up(None)
        literal.evolve(np.eye(3, 2), ours.local_search, ours.prob_change, 1, True, np.random.default_rng(0))
        for index in range(_PROBLEMS):
            terminals = RandomProblem(50, index + 1, seed=2).terminals
            start = time.process_time()
            tree = ours.solve(terminals, index)
            middle = time.process_time()
            rng = np.random.default_rng(index)
            ratio = literal.evolve(
                terminals, ours.local_search, ours.prob_change, ours.generations, True, rng
            )
            times += middle - start, time.process_time() - middle
            ratios.append((tree.ratio, min(1.0, ratio)))
        yield speed_up(f"`{name}`, 50 terminals, against the literal form", *times / _PROBLEMS, 8)
        a, b = np.transpose(ratios)
        detail = f"mean ratios {a.mean():.5f} and {b.mean():.5f}, {_PROBLEMS} problems"
        yield Row(
            "… the results differ: Wilcoxon’s test",
            stats.wilcoxon(a, b).pvalue,
            "(p)",
            at_least=0.05,
            detail=detail,
        )
