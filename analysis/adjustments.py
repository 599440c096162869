"""P-values adjusted for the number of comparisons made."""

import math
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from .ranks import Array

CONTROL_METHODS = ("bonferroni", "holm", "hochberg", "hommel", "holland", "rom", "finner", "li")
BERGMANN_HOMMEL_LIMIT = 11
"""The procedure looks at every partition of the algorithms: 678,570 for 11, and 4.2 million for 12."""

_IN_STATSMODELS = {
    "bonferroni": "bonferroni",
    "hochberg": "simes-hochberg",
    "hommel": "hommel",
    "holland": "holm-sidak",
}


def adjust(pvalues: ArrayLike, method: str = "holm", *, alpha: float = 0.05) -> Array:
    """Adjusted p-values, in the order given. Only Rom's depend on `alpha`."""
    if method not in CONTROL_METHODS:
        raise ValueError(f"Unknown adjustment {method!r}. Choose from {', '.join(CONTROL_METHODS)}.")
    p = np.asarray(pvalues, dtype=np.float64)
    if p.ndim != 1 or p.size == 0 or not ((p >= 0) & (p <= 1)).all():
        raise ValueError("P-values must be a list of one or more numbers from 0 to 1.")
    order = np.argsort(p, kind="stable")
    rising, m = p[order], len(p)
    with np.errstate(divide="ignore"):  # log(1 - p) at p = 1
        if method in _IN_STATSMODELS:
            from statsmodels.stats.multitest import multipletests

            adjusted = multipletests(rising, method=_IN_STATSMODELS[method], is_sorted=True)[1]
        elif method == "holm":  # in every comparison, and importing statsmodels would double the time of most
            adjusted = np.maximum.accumulate(rising * np.arange(m, 0, -1))
        elif method == "rom":
            adjusted = np.minimum.accumulate(alpha / _rom_levels(m, alpha) * rising[::-1])[::-1]
        elif method == "finner":
            adjusted = np.maximum.accumulate(-np.expm1(m / np.arange(1, m + 1) * np.log1p(-rising)))
        else:
            adjusted = np.divide(rising, rising + (1 - rising[-1]), out=np.zeros(m), where=rising > 0)
    return np.minimum(adjusted, 1.0)[np.argsort(order)]  # type: ignore[no-any-return]


def shaffer(pvalues: Array, k: int, *, capped: bool = True) -> Array:
    """Shaffer's static procedure for the k(k - 1)/2 pairs of k algorithms. KEEL prints it uncapped."""
    order, possible = np.argsort(pvalues, kind="stable"), _possible_numbers_true(k)
    at_most = [(possible & (2 << m) - 1).bit_length() - 1 for m in range(len(pvalues), 0, -1)]
    adjusted: Array = np.maximum.accumulate(pvalues[order] * at_most)[np.argsort(order)]
    return np.minimum(adjusted, 1.0) if capped else adjusted


def bergmann_hommel(pvalues: Array, k: int) -> Array:
    """Bergmann and Hommel's procedure, for pairs in the order of `combinations(range(k), 2)`.

    A pair's value is the greatest Bonferroni p-value of any set of pairs, itself included, that could be
    exactly the true hypotheses.
    """
    if k > BERGMANN_HOMMEL_LIMIT:
        raise ValueError(
            f"Bergmann-Hommel is limited to {BERGMANN_HOMMEL_LIMIT} algorithms, not {k}. Use Shaffer."
        )
    groups = np.zeros((1, 1), dtype=np.int8)  # a row a partition: the group of each algorithm
    for _ in range(k - 1):
        choices = groups.max(axis=1).astype(np.int64) + 2
        joined = np.arange(choices.sum()) - np.repeat(choices.cumsum() - choices, choices)
        groups = np.column_stack([np.repeat(groups, choices, axis=0), joined.astype(np.int8)])
    is_true = [groups[:, i] == groups[:, j] for i, j in combinations(range(k), 2)]
    count, least = np.zeros(len(groups)), np.ones(len(groups))
    for holds, p in zip(is_true, pvalues, strict=True):
        count += holds
        np.minimum(least, p, out=least, where=holds)
    bonferroni = np.minimum(count * least, 1.0)
    return np.array([bonferroni[holds].max() for holds in is_true])


@cache
def _possible_numbers_true(k: int) -> int:
    """Bit t is set if exactly t of the pairwise hypotheses can be true: j algorithms are equal, and so on."""
    possible = int(k == 0)
    for j in range(k, 0, -1):
        possible |= _possible_numbers_true(k - j) << math.comb(j, 2)
    return possible


def _rom_levels(m: int, alpha: float) -> Array:
    """Rom's (1990) critical values, for the greatest p-value first."""
    levels = [alpha]
    for i in range(2, m + 1):
        powers = sum(alpha**j for j in range(1, i))
        spent = sum(math.comb(i, j) * levels[j] ** (i - j) for j in range(1, i - 1))
        levels.append((powers - spent) / i)
    return np.array(levels)
