"""How sure a ranking is, and how large a difference the runs could have shown."""

import math

import numpy as np
import pandas as pd
from scipy.special import ndtri

from .ranks import rank_rows

RESAMPLES, POWER = 10_000, 0.8
_MOST_DRAWS = 1_000_000  # past this, there are fewer resamples


def resamples(problems: int) -> int:
    return max(200, min(RESAMPLES, _MOST_DRAWS // problems))


def first_places(losses: pd.DataFrame) -> dict[str, float]:
    """The share of bootstrap resamples of the problems, the rows, in which each column has the best mean rank.

    Columns that are level share that resample.
    """
    ranks, rng = rank_rows(losses.to_numpy(np.float64)), np.random.default_rng(0)
    count = resamples(len(ranks))
    sums = rng.multinomial(len(ranks), np.full(len(ranks), 1 / len(ranks)), count) @ ranks
    is_first = sums == sums.min(axis=1, keepdims=True)
    shares = (is_first / is_first.sum(axis=1, keepdims=True)).mean(axis=0)
    return dict(sorted(zip(losses.columns, shares.tolist(), strict=True), key=lambda item: -item[1]))


def detectable_a12(runs: int, alpha: float = 0.05) -> float | None:
    """The least A12 that the two-sided rank-sum test finds four times in five, with so many runs of each algorithm.

    It is Noether's approximation (1987). None if not even 1 would be found so often.
    """
    a12 = 0.5 + float(ndtri(1 - alpha / 2) + ndtri(POWER)) / math.sqrt(6 * runs)
    return a12 if a12 <= 1 else None
