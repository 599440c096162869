"""95% intervals from random halves of a sample (Hartigan, 1969).

Each resample keeps each row with chance 1/2, so its statistics vary as those of a bootstrap do. But for a difference
or a ratio of paired means, the interval inverts the paired randomisation test. So it stays honest for errors that span
decades, for many ties and for few runs, where a percentile bootstrap is too narrow.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...common.kernels.compiled import Matrix, Vector

TAIL = 0.025  # the chance of missing on each side
HALVES = 2000
FEWEST_ROWS = 6  # five rows all lean one way with chance 1/32, which is more than TAIL

Summary = Callable[[pd.DataFrame, Matrix], Matrix]
"""From a sample and the rows that each resample keeps: a row for each of its columns, a column for each resample."""


class Estimate(NamedTuple):
    """`draws` holds the effect in each resample. Samples of one length share their resamples, so draws are paired."""

    value: float
    low: float
    high: float
    draws: Vector


class Sample:
    """A row for each run or each problem, whichever a claim generalises over. The name of its index says which.

    Its columns are algorithms, or pairs of problem and algorithm.
    """

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self._summaries: dict[tuple[Summary, int], Matrix] = {}

    def summarised(self, summary: Summary, comparisons: int = 1) -> Matrix:
        """The first column is of the whole sample, and the others of enough resamples for so many comparisons."""
        count = _resamples_for(TAIL / comparisons)
        if (summary, count) not in self._summaries:
            self._summaries[summary, count] = summary(self.frame, halves(len(self.frame), count))
        return self._summaries[summary, count]


@cache
def halves(rows: int, count: int) -> Matrix:
    """1 for a row that is kept. The whole sample comes first, then all its subsets if they are few, or `count`."""
    if 2**rows <= HALVES:
        kept = np.arange(2**rows)[:, np.newaxis] >> np.arange(rows) & 1 == 1
    else:
        kept = np.random.default_rng(rows).random((count, rows)) < 0.5
        kept[0] = False  # the empty subset stands for the sample as it fell, as in any randomisation test
    return np.vstack([np.ones(rows), kept])


def means(frame: pd.DataFrame, kept: Matrix) -> Matrix:
    """NaN for an empty resample."""
    sizes = kept.sum(axis=1)
    totals: Matrix = frame.to_numpy(np.float64).T @ kept.T
    totals /= np.where(sizes > 0, sizes, np.nan)
    return totals


def bounds(draws: Matrix, low_tail: float = TAIL, high_tail: float = TAIL) -> tuple[Vector, Vector]:
    """Along the last axis. An empty resample, which is NaN, counts as lying beyond both ends."""
    return _lower_bound(draws, 1, low_tail), -_lower_bound(draws, -1, high_tail)


def _lower_bound(draws: Matrix, sign: int, tail: float) -> Vector:
    """Of `sign` times the draws, which are many, and so are not copied for a mere extreme."""
    used = draws[..., : _resamples_for(tail)]
    below = math.floor(tail * used.shape[-1] + 1e-9) - int(np.isnan(used[(0,) * (used.ndim - 1)]).sum())
    if below < 0:
        return np.full(used.shape[:-1], -np.inf)
    if below == 0:  # NaN is passed over here, and sorted last below
        return np.asarray(np.fmin.reduce(used, axis=-1) if sign > 0 else -np.fmax.reduce(used, axis=-1))
    signed = sign * used
    signed.partition(below)
    return signed[..., below].copy()


def _resamples_for(tail: float) -> int:
    return max(HALVES, math.ceil(1 / tail - 1e-9))


def differ(first: Estimate, second: Estimate, comparisons: int = 1) -> bool:
    """Whether two estimates of one effect are further apart than sampling noise would put them.

    The second must lie outside the interval of the first, and their paired difference must not be 0.
    """
    if first.low <= second.value <= first.high:
        return False
    count = min(len(first.draws), len(second.draws))
    low, high = bounds(second.draws[:count] - first.draws[:count], TAIL / comparisons, TAIL / comparisons)
    return bool(low > 0 or high < 0)
