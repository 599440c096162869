"""A part of a claim as an effect: its size, its 95% interval, the printed size, and the word that follows."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import pandas as pd

from ...reports import PartEffect
from .evidence import Evidence
from .intervals import FEWEST_ROWS, Estimate, Sample
from .measures import Measure
from .tables import NotRunError, Tables

CONFIRMED, INCONCLUSIVE, CONTRADICTED = "confirmed", "inconclusive", "contradicted"
SUPPORTED, MIXED = "supported", "mixed"


class Margin(NamedTuple):
    """The effects from `least` to `most` count as none. `origin` says where that comes from."""

    least: float
    most: float
    origin: str

    @classmethod
    def at_most(cls, size: float, origin: str) -> Self:
        return cls(-math.inf, size, origin)

    @classmethod
    def no_worse(cls, size: float, origin: str) -> Self:
        return cls(-size, math.inf, origin)

    @classmethod
    def within(cls, size: float, origin: str) -> Self:
        return cls(-size, size, origin)

    @property
    def size(self) -> float:
        return min(-self.least, self.most)


@dataclass(frozen=True, eq=False)
class Effect:
    """Without a `margin`, the claim is that the effect is a gain: above the value that means none.

    Args:
        words: What is measured, and in what unit.
        sample: Gives the runs or the problems, as `Sample` describes them.
        measure: What is computed from them.
        table: The name of the table that shows the numbers.
        printed: From the paper's tables, its own effect, or numbers in the columns of the sample.
        margin: For a claim of no difference, of no worse, or of a limit.
    """

    words: str
    sample: Callable[[Evidence], pd.DataFrame]
    measure: Measure
    table: str
    printed: Callable[[Tables], pd.DataFrame | float | None] | None = None
    margin: Margin | None = None

    def estimate(self, evidence: Evidence) -> Estimate:
        return evidence.once(self._estimate)

    def weigh(self, part: str, evidence: Evidence) -> PartEffect:
        blank = self._blank(part, evidence)
        try:
            sample, (value, low, high, _) = evidence.once(_sample, self.sample), self.estimate(evidence)
        except NotRunError as reason:
            return blank | {"note": str(reason)}
        rows, neutral = len(sample.frame), self.measure.neutral(sample)
        least, most = self.margin[:2] if self.margin else (neutral, math.inf)
        found = blank | {
            "effect": value,
            "neutral": neutral,
            "claimed": [_finite(least), _finite(most)],
            "resampled": f"{rows} {sample.frame.index.name}{'s' * (rows > 1)}",
        }
        if rows < FEWEST_ROWS:
            return found | {"note": f"An interval needs at least {FEWEST_ROWS} {sample.frame.index.name}s."}
        inside = least <= low and high <= most if self.margin else least < low
        outcome = CONFIRMED if inside else CONTRADICTED if high < least or low > most else INCONCLUSIVE
        is_bounded_below = low > 0 or not self.measure.logarithmic
        return found | {
            "outcome": outcome,
            "low": _finite(low) if is_bounded_below else None,
            "high": _finite(high),
        }

    def under_reading(self, reading: str) -> Self:
        """For a stress check: this effect under an alternative reading, whose tables the page must show."""
        return replace(self, sample=_Reread(reading, self.sample), table=f"{reading}-{self.table}")

    def _estimate(self, evidence: Evidence) -> Estimate:
        return self.measure.estimate(evidence.once(_sample, self.sample))

    def _blank(self, part: str, evidence: Evidence) -> PartEffect:
        return {
            "part": part,
            "outcome": INCONCLUSIVE,
            "measure": self.words,
            "effect": None,
            "low": None,
            "high": None,
            "printed": evidence.once(self._printed),
            "margin": self.margin.size if self.margin else None,
            "table": self.table,
            "margin_origin": self.margin.origin if self.margin else None,
            "claimed": [None, None],
            "neutral": None,
            "logarithmic": self.measure.logarithmic,
            "resampled": None,
            "note": None,
        }

    def _printed(self, evidence: Evidence) -> float | None:
        with suppress(NotRunError):
            printed = self.printed(evidence.study.printed_table) if self.printed else None
            return (
                self.measure.estimate(Sample(printed)).value if isinstance(printed, pd.DataFrame) else printed
            )
        return None


Effects = Mapping[str, Effect]  # by part


def outcome_of(parts: Iterable[str]) -> str:
    """A claim's one word, from those of its parts."""
    words = set(parts)
    if CONTRADICTED in words:
        return MIXED if CONFIRMED in words else CONTRADICTED
    if CONFIRMED in words:
        return SUPPORTED if INCONCLUSIVE in words else CONFIRMED
    return INCONCLUSIVE


def by_run(runs: pd.DataFrame, value: str = "value") -> pd.DataFrame:
    """A sample with a row for each run number, and a column for each problem and algorithm."""
    order = pd.MultiIndex.from_product([runs["problem"].unique(), runs["algorithm"].unique()])
    return runs.pivot(index="run", columns=["problem", "algorithm"], values=value)[order].dropna()


@dataclass(frozen=True)
class _Reread:
    reading: str
    sample: Callable[[Evidence], pd.DataFrame]

    def __call__(self, evidence: Evidence) -> pd.DataFrame:
        return evidence.under(self.reading, self.sample)


def _sample(evidence: Evidence, make: Callable[[Evidence], pd.DataFrame]) -> Sample:
    return Sample(evidence.once(make))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
