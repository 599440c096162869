"""The Bayesian signed-rank test (Benavoli, Corani, Demšar and Zaffalon, 2017)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .two_samples import as_sample

_PRIOR_WEIGHT = 0.5  # of one imagined problem with no difference
_BATCH = 1000


class BayesianResult(NamedTuple):
    """The probabilities that the first algorithm is better, that the two are equivalent, and that it is worse."""

    better: float
    equivalent: float
    worse: float


def bayesian_signed_rank(gains: ArrayLike, rope: float) -> BayesianResult:
    """`gains` are the first algorithm's leads on each problem. A lead within ±`rope` is of no practical use.

    A pair of problems whose mean lead lies on the edge of the rope counts half to each side, as in baycomp.
    """
    check_rope(rope)
    z = np.sort(np.r_[0.0, as_sample(gains, "gains", least=1)])
    prior = np.where(np.arange(len(z)) == z.searchsorted(0.0), _PRIOR_WEIGHT, 1.0)
    # The pairs whose mean is below -rope, or above rope, are for each z a stretch at one end of the others.
    slack = 1e-12 * np.maximum(np.abs(z), rope) + 1e-300  # so that 0.1 + 0.5 is on an edge at 0.6
    ends = [z.searchsorted(edge - z + nudge) for edge in (-2 * rope, 2 * rope) for nudge in (-slack, slack)]
    rng, wins = np.random.default_rng(0), np.zeros(3)
    for _ in range(50 if len(z) < 200 else 10):
        weights = rng.dirichlet(prior, _BATCH)
        up_to = np.c_[np.zeros(_BATCH), weights.cumsum(axis=1)]
        shares = np.array([(weights * up_to[:, each]).sum(axis=1) for each in ends])
        worse, not_better = shares[:2].mean(axis=0), shares[2:].mean(axis=0)
        wins += np.bincount(np.argmax([1 - not_better, not_better - worse, worse], axis=0), minlength=3)
    return BayesianResult(*(wins / wins.sum()).tolist())


def check_rope(rope: float) -> None:
    if not 0 <= rope < math.inf:
        raise ValueError(
            f"The region of practical equivalence must be a finite number of at least 0, not {rope}."
        )
