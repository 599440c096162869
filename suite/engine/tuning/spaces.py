"""The values that a tuning may try for one parameter."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator


@dataclass(frozen=True)
class Range:
    """Whole numbers if both ends are, and otherwise reals. With `log`, each decade is as likely as another."""

    low: float
    high: float
    log: bool = False

    def __post_init__(self) -> None:
        if (
            not all(type(end) in (int, float) and math.isfinite(end) for end in (self.low, self.high))
            or self.low >= self.high
        ):
            raise ValueError(
                f"A range is two finite numbers, the lower first, not [{self.low!r}, {self.high!r}]."
            )
        if self.log and self.low <= 0:
            raise ValueError(f"A range on a log scale must begin above 0, not at {self.low!r}.")

    @classmethod
    def between(cls, ends: object) -> "Range":
        """From a user's pair, or from a pair and the word "log"."""
        items = list(ends) if isinstance(ends, tuple | list | np.ndarray) else []
        if len(items) < 2 or items[2:] not in ([], ["log"]):
            raise ValueError(
                f'A range is two numbers, [low, high]; or [low, high, "log"]; or a table of choices. Not {ends!r}.'
            )
        low, high = (end.item() if isinstance(end, np.generic) else end for end in items[:2])
        return cls(low, high, log=len(items) == 3)

    @property
    def whole(self) -> bool:
        return isinstance(self.low, int) and isinstance(self.high, int)

    @property
    def extremes(self) -> Sequence[Any]:
        return (self.low, self.high) if self.whole else (float(self.low), float(self.high))

    @property
    def first_deviation(self) -> float:
        return (self._scaled(self.high) - self._scaled(self.low)) / 2

    def sample(self, centre: float | None, deviation: float, rng: Generator) -> float:
        """From a truncated normal around `centre`, or uniformly. A whole number n stands for [n, n + 1)."""
        bottom, top, drawn = self._scaled(self.low), self._scaled(self.high + self.whole), math.inf
        while not bottom <= drawn < top:
            if centre is None:
                drawn = rng.uniform(bottom, top)
            else:
                drawn = rng.normal(self._scaled(centre + self.whole / 2), deviation)
        value = math.exp(drawn) if self.log else drawn
        value = math.floor(value) if self.whole else self._rounded(value)
        return min(max(value, self.extremes[0]), self.extremes[1])

    def _scaled(self, value: float) -> float:
        return math.log(value) if self.log else value

    def _rounded(self, value: float) -> float:
        """irace rounds to four decimals. That stays for a range whose ends have no more, so that its tunings stay."""
        digits = max(4, 3 - math.floor(math.log10(self.high - self.low)))  # more for a very narrow range
        has_round_ends = all(round(end, digits) == end for end in (self.low, self.high))
        return round(value, digits) if has_round_ends and not self.log else value


@dataclass(frozen=True)
class Choices:
    """Values in no order."""

    values: Sequence[Any]

    first_deviation = 1.0

    def __post_init__(self) -> None:
        if not isinstance(self.values, list | tuple) or len(set(map(str, self.values))) < max(
            2, len(self.values)
        ):
            raise ValueError(f"choices must be a list of at least two different values, not {self.values!r}.")

    @property
    def extremes(self) -> Sequence[Any]:
        return self.values

    def sample(self, centre: Any, deviation: float, rng: Generator) -> Any:
        """Any of the values with the chance `deviation`, which narrows as a range's does; otherwise the `centre`."""
        is_kept = (
            deviation > 0 and rng.random() >= deviation
        )  # the first candidates have no parent, and no deviation
        return centre if is_kept else self.values[int(rng.integers(len(self.values)))]


Space = Range | Choices


def space_of(given: object) -> Space:
    if isinstance(given, Mapping) and list(given) == ["choices"]:
        return Choices(given["choices"])
    return Range.between(given)
