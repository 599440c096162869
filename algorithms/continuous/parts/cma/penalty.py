"""The bounds of Hansen's cmaes.m of 2005: a point is evaluated on the box, and pays for its distance from it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Indices, Vector, kernel, kernel_without_allocation
from .....common.kernels.powers import square
from ...learning import Learner
from ...run import Run, clip, evaluate, width
from .core import GENERATION, MEAN, SIGMA, Cma, CmaWorkspace, Constants, rank, record_values, sample, update
from .injection import offer_points, shorten_injected

_RECORDED, _FIXED = range(2)


class Penalty(NamedTuple):
    base_weights: Vector
    weights: Vector
    spreads: Vector  # of the values in recent generations, for each unit of variance
    order: Indices  # of the spreads
    state: Indices  # how many spreads there have been; whether the base weights are fixed
    clipped: Vector


@kernel
def new_penalty(n: int, lam: int) -> Penalty:
    kept = 20 + math.ceil(3 * n / lam)
    return Penalty(
        np.zeros(n), np.zeros(n), np.zeros(kept), np.zeros(kept, np.int64), np.zeros(2, np.int64), np.empty(n)
    )


@kernel_without_allocation
def penalised_generation(
    run: Run, learner: Learner, cma: Cma, k: Constants, work: CmaWorkspace, p: Penalty, rng: Generator
) -> None:
    """Like `generation`, but the search learns from the points as they were drawn."""
    n = len(cma.c)
    for i in range(k.lam):
        sample(cma, work, i, rng)
        for j in range(n):
            p.clipped[j] = clip(run, j, work.points[i, j])
        work.values[i] = evaluate(run, p.clipped, rng)
    offer_points(run, learner, cma, work, rng)
    record_values(cma, work)
    _record_spread(cma, work, p)
    _adapt_weights(run, cma, k, p)
    for i in range(k.lam):
        for j in range(n):
            work.values[i] += p.weights[j] * square(work.points[i, j] - clip(run, j, work.points[i, j]))
    rank(work.values, work.order)
    shorten_injected(cma, work)
    update(cma, k, work)
    for j in range(n):  # no deviation may pass half the box
        cma.scalars[SIGMA] = min(cma.scalars[SIGMA], width(run, j) / 2 / math.sqrt(cma.c[j, j]))


@kernel_without_allocation
def _record_spread(cma: Cma, work: CmaWorkspace, p: Penalty) -> None:
    variance = 0.0
    for j in range(len(cma.c)):
        variance += square(cma.scalars[SIGMA]) * cma.c[j, j]
    spread = (_quantile(work.values, work.order, 0.75) - _quantile(work.values, work.order, 0.25)) / variance
    if not 0 < spread < math.inf:
        if not p.state[_RECORDED]:
            return
        spread = _quantile_of_spreads(p, 0.0 if spread == 0 else 1.0)
    p.spreads[p.state[_RECORDED] % len(p.spreads)] = spread
    p.state[_RECORDED] += 1


@kernel_without_allocation
def _adapt_weights(run: Run, cma: Cma, k: Constants, p: Penalty) -> None:
    n, mean = len(cma.c), cma.vectors[MEAN]
    outside, log_scale = False, 0.0
    for j in range(n):
        outside |= clip(run, j, mean[j]) != mean[j]
        log_scale += math.log(cma.c[j, j]) / n
    if outside and not p.state[_FIXED]:
        p.base_weights[:] = 2 * _quantile_of_spreads(p, 0.5)
        p.state[_FIXED] = p.state[_RECORDED] > 0 and cma.scalars[GENERATION] > 2
    far = 3 * max(1.0, math.sqrt(n) / k.mu_eff) * cma.scalars[SIGMA]
    for j in range(n):
        if abs(mean[j] - clip(run, j, mean[j])) > far * math.sqrt(cma.c[j, j]):
            p.base_weights[j] *= 1.1 ** max(1.0, k.mu_eff / (10 * n))
        p.weights[j] = p.base_weights[j] / (cma.c[j, j] / math.exp(log_scale)) ** 0.9


@kernel_without_allocation
def _quantile_of_spreads(p: Penalty, share: float) -> float:
    """1 until there is a spread."""
    count = min(p.state[_RECORDED], len(p.spreads))
    rank(p.spreads[:count], p.order)
    return _quantile(p.spreads[:count], p.order, share) if count else 1.0


@kernel_without_allocation
def _quantile(values: Vector, order: Indices, share: float) -> float:
    """As MATLAB defines it: the i-th least of n values stands at (i - 1/2) / n."""
    place = min(max(share * len(values) - 0.5, 0.0), len(values) - 1.0)
    low, high = values[order[math.floor(place)]], values[order[math.ceil(place)]]
    return float(low + (place - math.floor(place)) * (high - low))
