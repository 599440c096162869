"""Quantiles of the studentized range.

SciPy's are right but take a tenth of a second each, and a range test needs one for every span of means.
Both integrands are smooth and vanish at their ends, where the trapezoid rule converges very fast.
"""

import math
from functools import cache

import numpy as np
from scipy import special

_STEP = 0.1
_Z = np.arange(-8, 8.05, _STEP)
_BELOW_Z, _MASS_AT_Z = special.ndtr(_Z), _STEP * np.exp(-(_Z**2) / 2) / math.sqrt(2 * math.pi)


@cache
def studentized_range_quantile(level: float, k: int, df: int) -> float:
    """The q for which P(range of k standard normals / s <= q) = `level`, where df·s² is chi-squared."""
    from scipy import optimize

    low, high = (math.log(special.chdtri(df, tail) / df) / 2 for tail in (1 - 1e-12, 1e-12))
    log_s = np.linspace(low, high, max(48, int((high - low) / 0.04)))
    log_weights = df * (log_s - np.exp(2 * log_s) / 2)
    s, weights = np.exp(log_s), special.softmax(log_weights)

    def excess(log_q: float) -> float:
        within = _BELOW_Z - special.ndtr(_Z - math.exp(log_q) * s[:, np.newaxis])
        return float(k * weights @ within ** (k - 1) @ _MASS_AT_Z) - level

    low, high = 0.0, 2.0
    while excess(low) > 0 and low > -40:
        low -= 2
    while excess(high) < 0 and high < 40:
        high += 2
    return math.exp(optimize.brentq(excess, low, high, xtol=1e-10))
