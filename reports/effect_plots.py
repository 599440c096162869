"""A claim's effects as rows of intervals: their numbers as text, and their places on a shared axis."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from matplotlib.ticker import MaxNLocator

from .model import PartEffect

_WIDEST_RATIO = 100  # one beyond it is drawn at the edge, or it would crush the others
_EDGE = 3  # percent of the width, left free on each side


def figure(value: float | None, absent: str = "–") -> str:
    """Three significant digits, such as 0.425, 57,600 or 2.19e18."""
    if value is None:
        return absent
    if value == 0 or 1e-4 <= abs(value) < 1e6:
        return f"{float(f'{value:.3g}') + 0.0:,g}".replace("-", "−")
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}".replace("-", "−")


def interval(part: PartEffect) -> str:
    lowest = "0" if part["logarithmic"] else "−∞"
    return f"[{figure(part['low'], lowest)}, {figure(part['high'], '∞')}]"


def claimed(part: PartEffect) -> str:
    """The effects that would bear the claim out."""
    least, most = part["claimed"]
    if least is None:
        return "–" if most is None else f"at most {figure(most)}"
    if most is None:
        return f"{'above' if part['margin'] is None else 'at least'} {figure(least)}"
    return f"{figure(least)} to {figure(most)}"


@dataclass(frozen=True)
class EffectPlot:
    """Parts that are measured alike, and so share an axis."""

    measure: str
    parts: Sequence[PartEffect]

    @property
    def resampled(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (part["resampled"] for part in self.parts))))

    @property
    def margins(self) -> list[tuple[str, str]]:
        """Each size with its origin."""
        margins = ((figure(part["margin"]), part["margin_origin"]) for part in self.parts)
        return list(dict.fromkeys((size, origin) for size, origin in margins if origin))

    @property
    def ticks(self) -> list[float]:
        low, high = self._ends
        if self._is_logarithmic and high > 4 * low:
            steps = (1,) if high > 300 * low else (1, 3) if high > 20 * low else (1, 2, 5)
            candidates = [step * 10.0**decade for decade in range(-2, 3) for step in steps]
        else:
            candidates = list(MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(low, high))
        return [tick for tick in candidates if self.shows(tick)]

    def shows(self, value: float | None) -> bool:
        return value is not None and self._ends[0] <= value <= self._ends[1]

    def place(self, value: float | None, absent: float = 0) -> float:
        """In percent of the width. What lies beyond the axis is put at its edge."""
        if value is None:
            return absent
        low, high = self._ends
        if not low <= value <= high:
            return 0 if value < low else 100
        if self._is_logarithmic:
            low, value, high = map(math.log, (low, value, high))
        return round(_EDGE + (100 - 2 * _EDGE) * (value - low) / (high - low), 1)

    @property
    def _is_logarithmic(self) -> bool:
        return self.parts[0]["logarithmic"]

    @cached_property
    def _ends(self) -> tuple[float, float]:
        values = [
            value
            for part in self.parts
            for value in (
                part["effect"],
                part["low"],
                part["high"],
                part["printed"],
                part["neutral"],
                *part["claimed"],
            )
            if value is not None
        ]
        if self._is_logarithmic:
            near = [1.0, *(value for value in values if 1 / _WIDEST_RATIO <= value <= _WIDEST_RATIO)]
            low, high = min(near), max(near)
            slack = (high / low) ** 0.06 if high > low else 10
            return low / slack, high * slack
        low, high = min(values, default=0.0), max(values, default=0.0)
        slack = 0.06 * (high - low) or 1
        return low - slack, high + slack


def effect_plots(parts: Iterable[PartEffect]) -> list[EffectPlot]:
    by_measure: dict[str, list[PartEffect]] = {}
    for part in parts:
        by_measure.setdefault(part["measure"], []).append(part)
    return [EffectPlot(measure, alike) for measure, alike in by_measure.items()]
