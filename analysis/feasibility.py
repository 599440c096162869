"""Results under constraints. Feasible runs come first, by their results; then the others, by their violations."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from .oneway import mean
from .precision import MOST_DIGITS, rounded
from .ranks import Array, rank
from .runs import Cells, as_flags, as_numbers, sort_into_cells

ORDER = (
    "A feasible run beats an infeasible one; feasible runs are ordered by their results, and infeasible ones by their "
    "violations"
)
_PLACED_LAST = "A missing or failed run takes the last place among the runs. These have some"
_UNKNOWN = sys.float_info.max  # stands for a violation, or an infeasible run's result, that is not given


def violations_of(runs: pd.DataFrame) -> Array | None:
    """From the columns `feasible` and `violation`, if either is there: 0 just for a feasible run, and NaN if untold.

    Where both are given, `feasible` decides, since it may allow a tolerance.
    """
    if "feasible" not in runs and "violation" not in runs:
        return None
    sizes = as_numbers(runs, "violation") if "violation" in runs else np.full(len(runs), np.nan)
    violations, has_result = np.clip(sizes, 0, _UNKNOWN), np.isfinite(as_numbers(runs))
    if "feasible" in runs:
        flags, is_told = as_flags(runs["feasible"]).to_numpy(), _is_filled(runs["feasible"])
        _check_agreement(runs, violations, flags, is_told & ~flags)
        untold_size = np.where(
            has_result | ("violation" not in runs), _UNKNOWN, np.nan
        )  # else the run failed
        infeasible = np.where(np.isnan(sizes), untold_size, np.maximum(violations, sys.float_info.min))
        violations = np.where(flags, 0.0, np.where(is_told, infeasible, violations))
    is_silent = (
        pd.Series(np.isnan(violations)).groupby(runs["problem"].to_numpy()).transform("all").to_numpy()
    )
    for row in runs[np.isnan(violations) & ~is_silent & has_result].head(1).itertuples():
        raise ValueError(
            f"A run of {row.algorithm} on {row.problem} does not say whether it is feasible, though others there do. "
            "Give its violation, which is 0 if it is feasible."
        )
    return None if is_silent.all() else np.where(is_silent, 0.0, violations)  # those have no constraints


def _is_filled(column: pd.Series) -> np.ndarray:
    return np.asarray(column.notna() & (column.astype(str).str.strip() != ""))


def _check_agreement(runs: pd.DataFrame, sizes: Array, feasible: np.ndarray, infeasible: np.ndarray) -> None:
    problems = runs["problem"].to_numpy()
    least = pd.Series(np.where(infeasible & (sizes > 0), sizes, np.nan)).groupby(problems).transform("min")
    for row in runs[feasible & (sizes > least.to_numpy())].head(1).itertuples():
        raise ValueError(
            f"A run of {row.algorithm} on {row.problem} is called feasible, though its violation is greater than that "
            "of one that is not. Keep one of the columns `feasible` and `violation`."
        )


def places(losses: Array, violations: Array) -> Array:
    """Each run's rank in that order, from 1. A failed run, whose loss is not finite, comes last."""
    has_failed = ~np.isfinite(losses)
    first, second = (rank(np.where(has_failed, np.inf, key)) for key in (violations, losses))
    return rank(first * 2 * len(losses) + second)


@dataclass(frozen=True, kw_only=True)
class ConstrainedCells(Cells):
    """If any run is infeasible, `values` hold each run's place among all on its problem, scaled from 0 to 1.

    So every test follows the order. `results` and `violations` hold the runs as they were given.
    """

    results: Cells
    violations: Cells
    lower_is_better: bool

    @classmethod
    def of(
        cls, results: Cells, violations: Cells, is_ranked: bool, lower_is_better: bool
    ) -> "ConstrainedCells":
        values = results.values
        if is_ranked:
            digits, sign = results.digits_of(results.algorithms), 1 if lower_is_better else -1
            values = [
                _scaled_places([sign * rounded(cell, digits) for cell in row], sizes, sign)
                for row, sizes in zip(results.values, violations.values, strict=True)
            ]
        plain = results.problems, results.algorithms, values, results.notes, is_ranked
        return cls(*plain, results=results, violations=violations, lower_is_better=lower_is_better)

    def renamed(self, names: Mapping[str, str]) -> "ConstrainedCells":
        results, violations = self.results.renamed(names), self.violations.renamed(names)
        return replace(self, algorithms=results.algorithms, results=results, violations=violations)

    @cached_property
    def feasible(self) -> Cells:
        """The results of the feasible runs, of which a cell may have none, and of those that failed."""
        values = [
            [cell[(size == 0) | np.isinf(cell)] for cell, size in zip(*rows, strict=True)]
            for rows in zip(self.results.values, self.violations.values, strict=True)
        ]
        return Cells(self.problems, self.algorithms, values)

    @cached_property
    def feasible_means(self) -> pd.DataFrame:
        """Where runs are placed one by one, a failed run leaves the others their mean."""
        rows = [[self._mean(cell) for cell in row] for row in self.feasible.values]
        return pd.DataFrame(rows, index=list(self.problems), columns=list(self.algorithms))

    @cached_property
    def feasible_rates(self) -> pd.DataFrame:
        rows = [[float(np.mean(sizes == 0)) for sizes in row] for row in self.violations.values]
        return pd.DataFrame(rows, index=list(self.problems), columns=list(self.algorithms))

    def _mean(self, cell: Array) -> float:
        finished = cell[np.isfinite(cell)]
        return mean(finished if self.is_ranked and len(finished) else cell) if len(cell) else np.nan

    def digits_of(self, algorithms: Iterable[str]) -> int:
        return MOST_DIGITS if self.is_ranked else self.results.digits_of(algorithms)

    def on(self, problems: Iterable[str]) -> "ConstrainedCells":
        chosen = tuple(problems)
        return self.of(
            self.results.on(chosen), self.violations.on(chosen), self.is_ranked, self.lower_is_better
        )

    def with_zero_below(self, threshold: float) -> "ConstrainedCells":
        return self.of(
            self.results.with_zero_below(threshold), self.violations, self.is_ranked, self.lower_is_better
        )


def cells_in_order(runs: pd.DataFrame, missing: str, lower_is_better: bool) -> Cells:
    """`sort_into_cells`, with regard to any constraints."""
    if (violations := violations_of(runs)) is None:
        return sort_into_cells(runs, missing, lower_is_better)
    values = with_stand_ins(as_numbers(runs), violations, lower_is_better)
    results = sort_into_cells(runs.assign(value=values), missing, lower_is_better)
    sizes = sort_into_cells(
        runs.assign(value=np.where(np.isfinite(values), violations, np.nan)), missing, True
    )
    is_ranked = any(((cell > 0) & np.isfinite(cell)).any() for row in sizes.values for cell in row)
    if is_ranked:  # or one failure would put an algorithm behind one that is never feasible
        notes = (
            note.replace("Ranked last, for a missing or failed run", _PLACED_LAST) for note in results.notes
        )
        results = replace(results, notes=tuple(notes))
    return ConstrainedCells.of(results, sizes, is_ranked, lower_is_better)


def with_stand_ins(values: Array, violations: Array, lower_is_better: bool) -> Array:
    """People leave out the result of an infeasible run. It has not failed, and its violation places it."""
    return np.where(
        ~np.isfinite(values) & (violations > 0), _UNKNOWN if lower_is_better else -_UNKNOWN, values
    )


def _scaled_places(losses: list[Array], violations: list[Array], sign: int) -> list[Array]:
    pooled = np.concatenate(losses)
    scaled = (places(pooled, rounded(np.concatenate(violations))) - 1) / (len(pooled) - 1)
    return np.split(scaled if sign > 0 else 1 - scaled, np.cumsum(list(map(len, losses)))[:-1])
