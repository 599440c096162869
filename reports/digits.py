"""How many digits a table's numbers are printed with."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np

from ..analysis.precision import rounded


def number_format(values: Iterable[float], spreads: Iterable[float] = ()) -> Callable[[float], str]:
    """One format for these values: decimals if they are of like size, and otherwise exponents."""
    sizes = [abs(value) for value in values if value and math.isfinite(value)] or [1.0]
    finest = min(filter(None, spreads), default=min(sizes))  # which must not print as 0
    decimals = max(_decimals(sizes), -math.floor(math.log10(finest)))
    return partial(_shown, f".{decimals}f" if _are_alike(sizes) and decimals <= 5 else ".2e")


def row_format(values: Sequence[float], digits: int | None) -> str:
    if digits:
        return f".{digits - 1}e"
    sizes = [abs(value) for value in values if value and math.isfinite(value)] or [1.0]
    return f".{_decimals(sizes)}f" if _are_alike(sizes) else ".2e"


def row_texts(values: Sequence[float], digits: int | None) -> list[str]:
    """Unless the digits were chosen, values that would look the same get as many of their first ten as they need."""
    spec, values = row_format(values, digits), values if digits else rounded(np.array(values)).tolist()
    texts = [_shown(spec, value) for value in values]
    for text in set() if digits else {text for text in texts if texts.count(text) > 1} - {"failed"}:
        alike = {value for value, its in zip(values, texts, strict=True) if its == text}
        if len(alike) > 1:
            needed = next(n for n in range(4, 18) if len({f"{value:.{n}g}" for value in alike}) == len(alike))
            texts = [
                f"{value:#.{needed}g}".rstrip(".") if value in alike else its
                for value, its in zip(values, texts, strict=True)
            ]
    return texts


def _are_alike(sizes: Sequence[float]) -> bool:
    return min(sizes) >= 0.01 and max(sizes) < min(1e6, 1000 * min(sizes))


def _decimals(sizes: Sequence[float]) -> int:
    return max(0, 3 - math.floor(math.log10(min(sizes))))


def _shown(spec: str, value: float) -> str:
    return "failed" if not math.isfinite(value) else format(value, spec) if value else "0"


def spread_shown(spec: str, spread: float) -> str:
    """Like its mean, unless it would then print as 0."""
    return _shown(spec if spec.endswith("f") and float(format(spread, spec)) else ".1e", spread)
