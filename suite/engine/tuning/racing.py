"""Iterated racing (López-Ibáñez, Dubois-Lacoste, Stützle and Birattari), with the defaults of irace 1.04."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import chdtrc, stdtrit

from ....analysis.ranks import rank_rows
from ....common.kernels.compiled import Matrix, Vector
from .spaces import Range as Range
from .spaces import Space

Setting = dict[str, Any]
Costs = Callable[[Sequence[Setting], int], Sequence[float]]
"""Runs each setting once on the instance of that index, all with one fresh seed. Lower is better."""

_FIRST_TEST = 5  # instances seen before any candidate is dropped
_ALPHA = 0.05


class _Candidate(NamedTuple):
    setting: Setting
    deviations: Vector


def least_runs(parameters: int) -> int:
    """The smallest budget that pays for a first race."""
    rounds = int(2 + math.log2(parameters))
    return rounds * (_FIRST_TEST + 1) * (rounds + 1)


def iterated_race(
    space: Mapping[str, Space], instances: int, budget: int, costs: Costs, rng: Generator
) -> list[Setting]:
    """The elite settings, the best first, within `budget` runs."""
    planned = survivors = int(2 + math.log2(len(space)))
    elites: list[_Candidate] = []
    for iteration in range(1, budget):
        share = budget // max(1, planned - iteration + 1)
        count = share // (_FIRST_TEST + min(5, iteration))
        if count <= survivors:
            break
        elites, newcomers = _sample(space, elites, count - len(elites), rng)
        candidates = elites + newcomers
        ranking, spent = _race(
            [candidate.setting for candidate in candidates], instances, share, survivors, costs, rng
        )
        elites, budget = [candidates[index] for index in ranking[:survivors]], budget - spent
    return [elite.setting for elite in elites]


def _sample(
    space: Mapping[str, Space], elites: list[_Candidate], count: int, rng: Generator
) -> tuple[list[_Candidate], list[_Candidate]]:
    """The elites with their deviations narrowed, and `count` new candidates around them."""
    halves = np.array([span.first_deviation for span in space.values()])
    if not elites:
        return [], [
            _Candidate({name: span.sample(None, 0, rng) for name, span in space.items()}, halves)
            for _ in range(count)
        ]

    def offspring(parent: _Candidate) -> _Candidate:
        spans = zip(space.items(), parent.deviations, strict=True)
        return parent._replace(
            setting={name: span.sample(parent.setting[name], sd, rng) for (name, span), sd in spans}
        )

    narrowing, weights = count ** (-1 / len(space)), np.arange(len(elites), 0, -1)
    elites = [elite._replace(deviations=elite.deviations * narrowing) for elite in elites]
    parents = rng.choice(len(elites), count, p=weights / weights.sum()).tolist()
    newcomers = [offspring(elites[parent]) for parent in parents]

    lineage = list(zip(elites + newcomers, [*range(len(elites)), *parents], strict=True))
    if crowded := {
        elite for (a, i), (b, j) in combinations(lineage, 2) if a.setting == b.setting for elite in (i, j)
    }:
        for i in crowded:  # a soft restart
            elites[i] = elites[i]._replace(
                deviations=np.minimum(elites[i].deviations / narrowing**2, halves * narrowing)
            )
        newcomers = [
            offspring(elites[parent]) for parent in rng.choice(len(elites), count, p=weights / weights.sum())
        ]
    return elites, newcomers


def _race(
    settings: list[Setting], instances: int, budget: int, survivors: int, costs: Costs, rng: Generator
) -> tuple[list[int], int]:
    """The indices of the settings left alive, the best first, and the runs spent."""
    order, alive, spent = rng.permutation(instances), np.arange(len(settings)), 0
    seen, rank_sums = np.empty((0, len(settings))), np.zeros(len(settings))
    while spent + len(alive) <= budget:
        seen = np.vstack(
            [seen, costs([settings[index] for index in alive], int(order[len(seen) % instances]))]
        )
        spent += len(alive)
        if len(seen) >= _FIRST_TEST:
            ranks = rank_rows(seen)
            kept = ~worse_than_the_best(ranks)
            seen, alive, rank_sums = seen[:, kept], alive[kept], ranks.sum(axis=0)[kept]
            if len(alive) <= survivors:
                break
    return alive[np.argsort(rank_sums, kind="stable")].tolist(), spent


def worse_than_the_best(ranks: Matrix) -> np.ndarray:
    """Friedman's test on a table of ranks, and if it rejects, Conover's comparison with the best column."""
    (n, k), sums = ranks.shape, ranks.sum(axis=0)
    spread = ((ranks - (k + 1) / 2) ** 2).sum()
    if spread == 0 or chdtrc(k - 1, (k - 1) * ((sums - n * (k + 1) / 2) ** 2).sum() / spread) >= _ALPHA:
        return np.zeros(k, dtype=np.bool_)
    df = (n - 1) * (k - 1)
    margin = stdtrit(df, 1 - _ALPHA / 2) * math.sqrt(2 * (n * (ranks**2).sum() - (sums**2).sum()) / df)
    return np.asarray(sums - sums.min() > margin)
