"""The kinds of effect that a study can declare. Each turns a sample into an estimate with its 95% interval."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import ClassVar, Literal, NamedTuple

import numpy as np
import pandas as pd

from ...analysis import adjust
from ...analysis.ranks import decimal_differences
from ...common.kernels.compiled import Matrix, Vector
from .intervals import TAIL, Estimate, Sample, bounds, means

Extreme = Literal["lowest", "highest"]

_DIGITS = 12  # so that equal columns give exactly no effect, in whatever order they were summed
_TINY = 1e-150  # a mean of 0 counts as this in a ratio


class Side(NamedTuple):
    """One side of a comparison: of these columns, the one with the lowest or the highest mean."""

    names: Sequence[str]
    extreme: Extreme


def lowest(names: Iterable[str]) -> Side:
    return Side(tuple(names), "lowest")


def highest(names: Iterable[str]) -> Side:
    return Side(tuple(names), "highest")


class Measure:
    logarithmic: ClassVar[bool] = False

    def estimate(self, sample: Sample) -> Estimate:
        raise NotImplementedError

    def neutral(self, sample: Sample) -> float:
        """The value that means no effect."""
        return 0.0


@dataclass(frozen=True)
class Difference(Measure):
    """The mean of column `a` less that of column `b`. On several problems, it is the lowest or highest `across` them.

    To take the lowest of several differences is to select one. So its lower bound is the lowest of theirs, but its
    upper bound must allow for their number, by Bonferroni's rule; and the other way round for the highest.
    """

    a: str | Side
    b: str | Side
    across: Extreme = "lowest"

    def estimate(self, sample: Sample) -> Estimate:
        pairs = self.pairs(sample)
        opposite: Extreme = "highest" if _side(self.b).extreme == "lowest" else "lowest"
        extremes = self.across, _side(self.a).extreme, opposite
        counts = {
            kind: math.prod(
                size for size, extreme in zip(pairs.shape, extremes, strict=False) if extreme == kind
            )
            for kind in ("lowest", "highest")
        }
        low, high = bounds(pairs[..., 1:], TAIL / counts["highest"], TAIL / counts["lowest"])
        for axis, extreme in reversed(list(enumerate(extremes))):
            pick = np.min if extreme == "lowest" else np.max
            pairs, low, high = (pick(each, axis=axis) for each in (pairs, low, high))
        return Estimate(float(pairs[0]), float(low), float(high), pairs[1:])

    def pairs(self, sample: Sample) -> Matrix:
        """Every difference: by problem, column of `a`, column of `b` and resample."""
        names = _algorithms(sample)
        problems = sample.frame.shape[1] // len(names)
        scores = self.scores(sample, problems * len(_side(self.a).names) * len(_side(self.b).names))
        return self.pairs_of(scores.reshape(problems, len(names), -1), names)

    def pairs_of(self, scores: Matrix, names: Sequence[str]) -> Matrix:
        """The same from scores by problem, name and resample."""
        a, b = ([names.index(name) for name in _side(side).names] for side in (self.a, self.b))
        differences = np.empty((len(scores), len(a), len(b), scores.shape[-1]))
        for (i, first), (j, second) in product(enumerate(a), enumerate(b)):
            np.subtract(scores[:, first], scores[:, second], differences[:, i, j])
        return np.round(differences, _DIGITS, differences)

    def scores(self, sample: Sample, comparisons: int) -> Matrix:
        """What is subtracted, by column and resample."""
        return sample.summarised(means, comparisons)


@dataclass(frozen=True)
class Ratio(Difference):
    """The mean of `a` over that of `b`. Geometric means suit problems that differ in scale."""

    geometric: bool = False

    logarithmic = True

    def estimate(self, sample: Sample) -> Estimate:
        *logarithms, draws = super().estimate(sample)
        value, low, high = np.exp(logarithms).tolist()
        return Estimate(value, low, high, np.exp(draws))

    def neutral(self, sample: Sample) -> float:
        return 1.0

    def scores(self, sample: Sample, comparisons: int) -> Matrix:
        return sample.summarised(
            _means_of_logarithms if self.geometric else _logarithms_of_means, comparisons
        )


@dataclass(frozen=True)
class Tally(Measure):
    """On how many of the problems the mean of `a` is higher than that of `b`. A tie counts half.

    The interval runs from the problems that are surely won to those that may be, by Holm's procedure.
    """

    a: str | Side
    b: str

    def estimate(self, sample: Sample) -> Estimate:
        pairs = self._signs(sample)
        side = (np.min if _side(self.a).extreme == "lowest" else np.max)(pairs, axis=1)
        points, drawn = (1 + side) / 2, side[:, 1:]
        ties = 0.5 * np.count_nonzero(np.all(np.nan_to_num(side) == 0, axis=1))
        wins, losses = (_surely(sign * drawn) for sign in (1, -1))
        return Estimate(
            float(points[:, 0].sum()), wins + ties, len(side) - losses - ties, points[:, 1:].sum(axis=0)
        )

    def neutral(self, sample: Sample) -> float:
        return len(sample.frame.columns) / len(_algorithms(sample)) / 2

    def _signs(self, sample: Sample) -> Matrix:
        return np.sign(
            Ratio(self.a, self.b).pairs(sample)[:, :, 0]
        )  # as ratios, for means as small as 1e-100


@dataclass(frozen=True)
class SignedRanks(Measure):
    """The rank-biserial correlation (R+ − R−) / (R+ + R−) of Wilcoxon's test: 1 if `b` is always lower, −1 if `a` is.

    `zeros` is the test's rule for equal results, as in `analysis.wilcoxon`.
    """

    a: str
    b: str
    zeros: Literal["drop", "drop_one_if_odd"] = "drop"

    def estimate(self, sample: Sample) -> Estimate:
        return _plainly(sample.summarised(self._correlations)[0])

    def _correlations(self, frame: pd.DataFrame, kept: Matrix) -> Matrix:
        """R+ − R− is the sum of the signs of all d[i] + d[j] with i ≤ j (Tukey), which needs no ranking."""
        d = decimal_differences(frame[self.a].to_numpy(np.float64), frame[self.b].to_numpy(np.float64))
        ties, counted = np.flatnonzero(d == 0), kept.copy()
        counted[:, ties if self.zeros == "drop" else ties[: len(ties) % 2]] = 0
        n, signs = counted.sum(axis=1), np.triu(np.sign(d + d[:, np.newaxis]))
        correlations = ((counted @ signs) * counted).sum(axis=1) / np.maximum(1, n * (n + 1) / 2)
        return np.where(kept.any(axis=1), correlations, np.nan)[np.newaxis]


@dataclass(frozen=True)
class WorstOfBest(Measure):
    """The least value of each column, and the greatest of those: the best run on the worst problem.

    A new set of as many runs is a random half of both sets together, so its best run does about as a random half of
    ours does. That gives the upper bound. No resample can beat our best run, so the lower bound mirrors the upper, down
    to 0.
    """

    def estimate(self, sample: Sample) -> Estimate:
        value, _, high, draws = _plainly(sample.summarised(_worst_of_best)[0])
        return Estimate(value, max(0.0, 2 * value - high), high, draws)


def _side(side: str | Side) -> Side:
    return lowest([side]) if isinstance(side, str) else side


def _algorithms(sample: Sample) -> list[str]:
    return list(dict.fromkeys(sample.frame.columns.get_level_values(-1)))


def _plainly(values: Vector) -> Estimate:
    """From the whole sample's value, followed by those of its resamples."""
    low, high = bounds(values[1:])
    return Estimate(float(values[0]), float(low), float(high), values[1:])


def _surely(signs: Matrix) -> int:
    """How many rows are positive beyond chance."""
    return int(np.count_nonzero(adjust(1 - np.mean(signs > 0, axis=1), "holm") <= TAIL + 1e-12))


def _logarithms_of_means(frame: pd.DataFrame, kept: Matrix) -> Matrix:
    values = means(frame, kept)
    return np.log(np.maximum(values, _TINY, out=values), out=values)


def _means_of_logarithms(frame: pd.DataFrame, kept: Matrix) -> Matrix:
    return means(np.log(frame.clip(lower=_TINY)), kept)


def _worst_of_best(frame: pd.DataFrame, kept: Matrix) -> Matrix:
    values = np.where(kept[:, :, np.newaxis] > 0, frame.to_numpy(np.float64), np.inf)
    return np.where(kept.any(axis=1), values.min(axis=1).max(axis=1), np.nan)[np.newaxis]
