"""The paper's Steiner algorithms beside their literal form, which rebuilds the tree by Prim after every move."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import stats

from memetica.algorithms.steiner import VARIANTS, Memetic
from memetica.problems.steiner import RandomProblem
from tests.oracles import steiner as literal

from .harness import Row, cpu_seconds, speed_up

PROBLEMS = [RandomProblem(50, index, seed=2) for index in range(1, 21)]
TIMED = PROBLEMS[:4]


def measure() -> Iterator[Row]:
    for name in ("cp0.0", "ip1.0"):
        forms = [partial(form, VARIANTS[name]) for form in (_ours, _literal)]
        ours, theirs = (np.array([form(problem) for problem in PROBLEMS]) for form in forms)
        times = np.mean(
            [cpu_seconds(*(partial(form, problem) for form in forms), rounds=3) for problem in TIMED], axis=0
        )
        yield speed_up(f"`{name}`, 50 terminals, against the literal form", *times, 8)
        detail = f"mean ratios {ours.mean():.5f} and {theirs.mean():.5f}, {len(PROBLEMS)} problems"
        p = stats.wilcoxon(ours, theirs).pvalue
        yield Row("… the results differ: Wilcoxon’s test", p, "(p)", at_least=0.05, detail=detail)


def _ours(variant: Memetic, problem: RandomProblem) -> float:
    return variant.solve(problem.terminals, problem.index).ratio


def _literal(variant: Memetic, problem: RandomProblem) -> float:
    settings = variant.local_search, variant.prob_change, variant.generations, variant.correct_first
    return min(1.0, literal.evolve(problem.terminals, *settings, np.random.default_rng(problem.index)))
