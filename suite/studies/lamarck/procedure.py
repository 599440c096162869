"""The paper's statistical procedure (section 4), and its way of writing letter groups."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from string import ascii_uppercase

import numpy as np
import pandas as pd

from .... import analysis
from ....common.kernels.compiled import Matrix, Vector
from ...replication.claims import ALPHA
from ...replication.intervals import means

METHODS = {"Duncan": "duncan", "SNK": "snk", "REGW": "regwq"}
_ANOVA_ALPHA = 0.01

Letters = dict[str, str]
"""A strategy to its groups, such as "B-D", from the worst mean to the best. A is the worst group."""


@dataclass(frozen=True)
class Analysis:
    transformed: bool
    dagger: bool  # not normal, or no significant effect
    letters: Mapping[str, Letters]  # by method


def analyse(samples: Mapping[str, Vector], criterion: str) -> Analysis:
    """Transform if the spread follows the mean; Shapiro-Wilk; ANOVA; then the three range tests."""
    transformed, samples = _transformed(samples, criterion)
    variance = analysis.anova(samples)
    has_effect = variance.pvalue < _ANOVA_ALPHA
    # Past the test's limit of 5,000 results, the first 400 runs of each strategy stand for all.
    is_normal = (
        analysis.shapiro_wilk({name: values[:400] for name, values in samples.items()}).pvalue >= ALPHA
    )
    letters = {method: letter_groups(variance, method) for method in METHODS}
    if not has_effect:
        letters = {method: dict.fromkeys(groups, "A") for method, groups in letters.items()}
    return Analysis(transformed, not (has_effect and is_normal), letters)


def resampled_ranks(costs: pd.DataFrame, kept: Matrix) -> Matrix:
    """The SNK rank of each instance and strategy in each resample, as `analyse` and `ranks_of` give it for the whole.

    Only the means are resampled. The transformation and the critical ranges stay those of all the runs.
    """
    ranks = []
    for instance in costs.columns.unique(0):
        _, samples = _transformed({name: runs.to_numpy() for name, runs in costs[instance].items()}, "evals")
        test = analysis.range_test(samples, "snk", alpha=ALPHA)
        ranges = [test.critical_range(span) for span in range(2, len(samples) + 1)]
        centres = means(pd.DataFrame(samples), kept)
        has_effect = test.anova.pvalue < _ANOVA_ALPHA
        ranks.append(np.where(np.isnan(centres), np.nan, _snk_ranks(centres, ranges) if has_effect else 1))
    return np.concatenate(ranks)


def _snk_ranks(centres: Matrix, ranges: Sequence[float]) -> Matrix:
    """For a column of means in each resample. `ranges` holds the critical range for 2 means, for 3, and so on."""
    order = np.argsort(centres, axis=0)
    rising, places = np.take_along_axis(centres, order, axis=0), np.arange(len(centres))[:, np.newaxis]
    reach = np.broadcast_to(places, centres.shape).copy()  # the last mean that does not differ from this one
    for gap, least in enumerate(ranges, start=1):
        is_alike = rising[gap:] - rising[:-gap] < max(least, math.ulp(0))
        reach[:-gap] = np.where(is_alike, places[gap:], reach[:-gap])
    ends = np.zeros(centres.shape)  # 1 at the last mean of each group
    np.put_along_axis(ends, np.maximum.accumulate(reach), 1, axis=0)
    ranks = np.empty_like(centres)
    np.put_along_axis(ranks, order, 1 + np.cumsum(ends, axis=0) - ends, axis=0)
    return ranks


def _transformed(samples: Mapping[str, Vector], criterion: str) -> tuple[bool, Mapping[str, Vector]]:
    if not analysis.wants_log_transform(samples, skip_constant=criterion == "evals"):
        return False, samples
    shift = 0.0 if criterion == "evals" else 1 - min(0.0, *(values.min() for values in samples.values()))
    return True, {name: np.log(values + shift) for name, values in samples.items()}


def letter_groups(variance: analysis.AnovaResult, method: str) -> Letters:
    worst_first = analysis.range_test(variance, METHODS[method], alpha=ALPHA, lower_is_better=False).grouping
    return {
        name: "-".join(dict.fromkeys([letters[0], letters[-1]])).upper()
        for name, letters in worst_first.letters.items()
    }


def differ(a: str, b: str) -> bool:
    """Whether two ranges of letters have none in common."""
    return a[-1].upper() < b[0] or b[-1].upper() < a[0]


def is_better(a: str, b: str) -> bool:
    return a[0] > b[-1].upper()


def ranks_of(letters: Letters) -> dict[str, int]:
    """The number of the best group that each strategy is in, counting from the best."""
    last = {name: ascii_uppercase.index(groups[-1].upper()) for name, groups in letters.items()}
    return {name: max(last.values()) - index + 1 for name, index in last.items()}
