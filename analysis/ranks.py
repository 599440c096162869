"""Tables of scores, with a row for each problem and a column for each algorithm, and their ranks."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Context, Decimal
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Scores: TypeAlias = pd.DataFrame | Mapping[str, Sequence[float]]

_EXACT = Context(prec=700)  # holds the sum of any two doubles
_TWELVE_DIGITS = Context(prec=12)


def as_losses(scores: Scores, lower_is_better: bool) -> tuple[list[str], Array]:
    """The algorithms' names, and the table with its sign turned so that lower is better."""
    table = pd.DataFrame(scores)
    names = [str(name) for name in table.columns]
    if len(set(names)) < len(names):
        raise ValueError(f"Each algorithm needs a name of its own, but the columns are {names}.")
    if min(table.shape) < 2:
        raise ValueError(
            f"Ranks need two problems and two algorithms; the table is {len(table)} x {len(names)}."
        )
    values = table.to_numpy(dtype=np.float64)
    for row, column in np.argwhere(np.isnan(values))[:1]:
        raise ValueError(f"{names[column]} has no result on problem {table.index[row]}.")
    return names, values if lower_is_better else -values


def rank_rows(losses: Array, tie_within: float = 0.0) -> Array:
    """Ranks within each row, 1 for the least. Values that follow within `tie_within` share their mean rank."""
    if tie_within:
        order = np.argsort(losses, axis=1)
        steps = np.diff(np.take_along_axis(losses, order, axis=1), axis=1, prepend=-np.inf) > tie_within
        losses = np.empty_like(losses)
        np.put_along_axis(losses, order, steps.cumsum(axis=1), axis=1)
    ranks: Array = pd.DataFrame(losses).rank(axis=1).to_numpy()
    return ranks


def rank(values: ArrayLike) -> Array:
    """Ranks among all the values, in the shape given."""
    array = np.asarray(values, dtype=np.float64)
    return rank_rows(array.reshape(1, -1)).reshape(array.shape)


def by_name(names: Iterable[str], values: ArrayLike) -> dict[str, float]:
    return dict(zip(names, np.asarray(values, dtype=np.float64).tolist(), strict=True))


def decimal_differences(x: Array, y: Array) -> Array:
    """x - y, such that 0.3 - 0.2 and 1000.7 - 1000.6 are equal, as they are on paper."""
    pairs = zip(_as_written(x), _as_written(y), strict=True)
    return np.array([float(_TWELVE_DIGITS.subtract(a, b)) for a, b in pairs])


def decimal_deviations(row: Array) -> list[float]:
    """Each value's distance from the mean, times the number of values; ties are kept as on paper."""
    values, total = _as_written(row), Decimal(0)
    for value in values:
        total = _EXACT.add(total, value)
    return [float(_TWELVE_DIGITS.subtract(_EXACT.multiply(value, len(values)), total)) for value in values]


def _as_written(values: Array) -> list[Decimal]:
    if not np.isfinite(values).all():
        raise ValueError("This test subtracts results, so all of them must be finite.")
    return [Decimal(repr(value)) for value in values.tolist()]
