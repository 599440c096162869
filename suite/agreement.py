"""Measures of how near our table comes to the printed one."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from .audit import half_unit

PRINTED = "_printed"


def beside(ours: pd.DataFrame, printed: pd.DataFrame | None, keys: Sequence[str]) -> pd.DataFrame:
    """Our rows, each with the printed columns of the row with the same keys, as NAME_printed or None."""
    theirs = (ours[:0] if printed is None else printed).add_suffix(PRINTED)
    left = ours.assign(**{key + PRINTED: ours[key].astype(str) for key in keys})
    joined = left.merge(theirs.astype(object), how="left", on=[key + PRINTED for key in keys])
    for column in theirs.columns:
        joined[column] = joined[column].astype(object).where(joined[column].notna(), None)
    return joined


def share(outcomes: Iterable[object]) -> tuple[int, int]:
    held = [bool(outcome) for outcome in outcomes]
    return sum(held), len(held)


def rank_correlation(x: ArrayLike, y: ArrayLike) -> float:
    """Spearman's; NaN if either side is constant."""
    x, y = np.asarray(x, dtype=np.float64), np.asarray(y, dtype=np.float64)
    return float(stats.spearmanr(x, y).statistic) if np.ptp(x) and np.ptp(y) else np.nan


def within_factor_of_ten(ours: float, printed: str, floor: float = 0.0) -> bool:
    """Values under `floor` count as `floor`."""
    low, high = sorted([max(ours, floor), max(float(printed), floor)])
    return high <= 10 * low


def within_sampling_error(mean: float, sd: float, runs: int, printed: str, printed_runs: int) -> bool:
    """Whether the printed mean lies in the 95% interval that our runs predict for it, allowing for its rounding."""
    reach = stats.t.ppf(0.975, max(1, runs - 1)) * sd * np.sqrt(1 / runs + 1 / printed_runs)
    return bool(abs(mean - float(printed)) <= reach + (half_unit(printed) if float(printed) else 0))


def equal_settings(ours: pd.DataFrame, printed: pd.DataFrame) -> dict[str, tuple[int, int]]:
    """For a table of parameters, whose rows are in the printed order."""
    return {"equal_settings": share((ours.astype(str) == printed[ours.columns]).all(axis=1))}
