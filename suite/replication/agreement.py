"""Measures of how near our table comes to the printed one."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ...analysis.ranks import rank
from .audit import half_unit

PRINTED = "_printed"

Agreement = Mapping[str, float | tuple[int, int]]  # a measure to a correlation, or to (so many, of so many)
Floor: TypeAlias = float | pd.Series


def beside(ours: pd.DataFrame, printed: pd.DataFrame | None, keys: Sequence[str]) -> pd.DataFrame:
    """Our rows, each with the printed columns of the row with the same keys, as NAME_printed or None."""
    theirs = ours[:0] if printed is None else printed
    rows = {
        key: row
        for row, key in enumerate(zip(*(map(str, theirs[key].tolist()) for key in keys), strict=True))
    }
    wanted = {key: list(map(str, ours[key].tolist())) for key in keys}
    cells = np.vstack([theirs.to_numpy(dtype=object, na_value=None), np.full(theirs.shape[1], None)])
    found = cells[[rows.get(key, -1) for key in zip(*wanted.values(), strict=True)]]
    joined = pd.DataFrame(found, columns=theirs.columns, dtype=object)
    for key, texts in wanted.items():
        joined[key] = pd.Series(texts, dtype=object)
    return pd.concat([ours.reset_index(drop=True), joined.add_suffix(PRINTED)], axis=1)


def agreement_of_means(
    both: pd.DataFrame, mean: str, sd: str, printed_runs: int, *, floor: Floor = 0.0, by: str = ""
) -> Agreement:
    """For a table from `beside`, with a column `runs`. With `by`, the correlation is the mean over its groups.

    `floor` is the rounding level, for all rows or for each. Means at or under it are equal.
    """
    floored = both.assign(
        **{name: both[name].astype(float).clip(lower=floor) for name in (mean, mean + PRINTED)}
    )
    groups = [group for _, group in floored.groupby(by)] if by else [floored]
    correlations = pd.Series([rank_correlation(group[mean], group[mean + PRINTED]) for group in groups])
    return {
        "rank_correlation": float(correlations.mean()),
        "within_a_factor_of_ten": share(~far_off(both, mean, floor)),
        "within_sampling_error": share(near_the_print(both, mean, sd, printed_runs, floor)),
    }


def near_the_print(
    both: pd.DataFrame, mean: str, sd: str, printed_runs: int, floor: Floor = 0.0
) -> list[bool]:
    """`within_sampling_error`, for each row."""
    columns = both[mean], both[sd], both["runs"], both[mean + PRINTED], np.broadcast_to(floor, len(both))
    return [
        within_sampling_error(ours, spread, runs, printed, printed_runs, level)
        for ours, spread, runs, printed, level in zip(*columns, strict=True)
    ]


def equal_settings(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    """For a table of parameters, whose rows are in the printed order."""
    return {"equal_settings": share((ours.astype(str) == printed[ours.columns]).all(axis=1))}


def far_off(both: pd.DataFrame, column: str, floor: Floor = 0.0) -> pd.Series:
    """Which rows differ from a printed value by more than a factor of ten. Values under `floor` count as `floor`."""
    ours, theirs = (both[name].astype(float).clip(lower=floor) for name in (column, column + PRINTED))
    return (ours > 10 * theirs) | (theirs > 10 * ours)


def far_in_digits(both: pd.DataFrame, column: str, floor: Floor = 0.0) -> pd.Series:
    """Like `far_off`, but below 1e-10 it allows a tenth of the digits gained: 1e-100 is near 1e-90.

    Such a mean is its one worst run, and two samples of one algorithm are often decades apart.
    """
    ours, theirs = (both[name].astype(float).clip(lower=floor) for name in (column, column + PRINTED))
    least, greatest = np.minimum(ours, theirs), np.maximum(ours, theirs)
    return far_off(both, column, floor) & (greatest > least.clip(lower=0) ** 0.9)


def within_sampling_error(
    mean: float, sd: float, runs: int, printed: str, printed_runs: int, level: float = 0.0
) -> bool:
    """Whether the printed mean lies in the 95% interval that our runs predict for it, allowing for its rounding.

    A difference up to the function's rounding `level` is none.
    """
    reach = _critical_t(runs) * sd * np.sqrt(1 / runs + 1 / printed_runs)
    return bool(abs(mean - float(printed)) <= reach + level + (half_unit(printed) if float(printed) else 0))


@cache
def _critical_t(runs: int) -> float:
    return float(stdtrit(max(1, runs - 1), 0.975))


def rank_correlation(x: ArrayLike, y: ArrayLike) -> float:
    """Spearman's; NaN if either side is constant."""
    x, y = np.asarray(x, dtype=np.float64), np.asarray(y, dtype=np.float64)
    return float(np.corrcoef(rank(x), rank(y))[0, 1]) if np.ptp(x) and np.ptp(y) else np.nan


def share(outcomes: Iterable[object]) -> tuple[int, int]:
    held = [bool(outcome) for outcome in outcomes]
    return sum(held), len(held)


def measure_title(name: str) -> str:
    return name.replace("_", " ").capitalize()


def measure_text(
    value: float | Sequence[int] | None, ceiling: float | None = None, label: str = "ceiling "
) -> str:
    """The `ceiling` of a count is a share of its cells."""
    if isinstance(value, Sequence):
        text, top = f"{value[0]} of {value[1]}", ceiling is not None and f"{ceiling * value[1]:.0f}"
    else:
        text = "undefined" if value is None or math.isnan(value) else f"{value:.2f}"
        top = ceiling is not None and f"{ceiling:.2f}"
    return f"{text} ({label}{top})" if top else text
