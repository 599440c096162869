"""Runs sorted into cells, one for each problem and algorithm, with missing results dealt with by rule."""

import math
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from .oneway import mean
from .precision import rounded, saved_digits
from .ranks import Array, Scores
from .words import listing, option

MAX_ALGORITHMS = 200
MAX_RESULTS = 5_000_000
ONLY_PROBLEM = "the problem"  # the name of one that the results leave unnamed
MISSING_RULES = ("refuse", "drop", "skip", "worst")


@dataclass(frozen=True)
class Cells:
    """`values[p][a]` holds the runs of algorithm a on problem p. A failure that ranks last is infinite."""

    problems: tuple[str, ...]
    algorithms: tuple[str, ...]
    values: list[list[Array]]
    notes: tuple[str, ...] = ()
    is_ranked: bool = False  # whether the values are the runs' places, and not their results

    @cached_property
    def means(self) -> pd.DataFrame:
        """A problem's results stand as they are if none is a mean. Otherwise all are rounded alike."""
        rows = [
            list(map(mean, row)) if max(map(len, row)) > 1 else [cell[0] for cell in row]
            for row in self.values
        ]
        return pd.DataFrame(rows, index=list(self.problems), columns=list(self.algorithms))

    @cached_property
    def ranked_means(self) -> pd.DataFrame:
        """To ten digits, past which rounding would decide the ranks."""
        return pd.DataFrame(rounded(self.means.to_numpy()), self.means.index, self.means.columns)

    def renamed(self, names: Mapping[str, str]) -> "Cells":
        return replace(self, algorithms=tuple(names.get(name, name) for name in self.algorithms))

    @property
    def feasible(self) -> "Cells":
        """The results to show, where there are no constraints to leave any out."""
        return self

    @property
    def feasible_means(self) -> pd.DataFrame:
        return self.means

    @property
    def feasible_rates(self) -> pd.DataFrame | None:
        return None

    @cached_property
    def run_counts(self) -> tuple[int, int]:
        """The fewest and the most runs in a cell."""
        counts = [len(cell) for row in self.values for cell in row]
        return min(counts), max(counts)

    def digits_of(self, algorithms: Iterable[str]) -> int:
        """The significant digits that the results of all of these can be trusted to have."""
        return min(self._saved_digits[name] for name in algorithms)

    @cached_property
    def _saved_digits(self) -> dict[str, int]:
        columns = zip(self.algorithms, zip(*self.values, strict=True), strict=True)
        return {name: saved_digits(np.concatenate(cells)) for name, cells in columns}

    def on(self, problems: Iterable[str]) -> "Cells":
        rows = dict(zip(self.problems, self.values, strict=True))
        chosen = tuple(problems)
        return Cells(chosen, self.algorithms, [rows[problem] for problem in chosen])

    def samples(self, problem: int) -> dict[str, Array]:
        return dict(zip(self.algorithms, self.values[problem], strict=True))

    def with_zero_below(self, threshold: float) -> "Cells":
        values = [[np.where(np.abs(cell) <= threshold, 0.0, cell) for cell in row] for row in self.values]
        return Cells(self.problems, self.algorithms, values, self.notes)


def sort_into_cells(results: Scores, missing: str, lower_is_better: bool) -> Cells:
    """`results` is long (columns problem, algorithm, value) or wide (a column for each algorithm)."""
    if missing not in MISSING_RULES:
        raise ValueError(
            f"Unknown rule for missing results {missing!r}. Choose from {', '.join(MISSING_RULES)}."
        )
    runs = as_long(results)
    (p, problems), (a, algorithms) = (_labels(runs, role) for role in ("problem", "algorithm"))
    n, k = len(problems), len(algorithms)
    check_size(k, max(len(runs), n * k))
    if k < 2:
        raise ValueError(
            "A comparison needs two algorithms, and the results hold "
            f"{algorithms[0] + ' alone' if k else 'none'}."
        )
    cell, values = p * k + a, as_numbers(runs)
    lost = ~np.isfinite(values)
    is_empty = np.bincount(cell[~lost], minlength=n * k) == 0
    has_gap = is_empty | (np.bincount(cell[lost], minlength=n * k) > 0)
    keep, notes = np.ones(n, dtype=np.bool_), []

    if (unfilled := {"refuse": has_gap, "skip": is_empty}.get(missing)) is not None and unfilled.any():
        first = int(unfilled.argmax())
        places = runs["place"][lost & (cell == first)].dropna() if "place" in runs else ()
        where = problems[first // k] + "".join(f" ({place})" for place in places[:1])
        raise ValueError(_missing_message(algorithms[first % k], where, unfilled.sum(), algorithms, problems))
    if missing == "drop" and has_gap.any():
        keep = ~has_gap.reshape(n, k).any(axis=1)
        dropped = listing([name for name, kept in zip(problems, keep, strict=True) if not kept])
        notes.append(f"{keep.sum()} of {n} problems were used. Left out, for missing results: {dropped}.")
    elif missing == "skip" and lost.any():
        notes.append(f"{lost.sum()} of {len(lost)} runs have no result, and were left out.")
        cell, values = cell[~lost], values[~lost]
    elif has_gap.any():
        names = listing([f"{algorithms[i % k]} on {problems[i // k]}" for i in np.flatnonzero(has_gap)])
        notes.append(f"Ranked last, for a missing or failed run: {names}.")
        absent = np.setdiff1d(np.arange(n * k), cell)
        cell, values = np.r_[cell, absent], np.r_[values, np.full(len(absent), np.nan)]
        values[~np.isfinite(values)] = math.inf if lower_is_better else -math.inf

    ends = np.bincount(cell, minlength=n * k).cumsum().tolist()
    ordered = values[np.argsort(cell, kind="stable")]
    cells = [ordered[start:end] for start, end in zip([0, *ends], ends, strict=False)]
    kept = np.flatnonzero(keep)
    return Cells(
        tuple(problems[i] for i in kept), algorithms, [cells[i * k : (i + 1) * k] for i in kept], tuple(notes)
    )


def with_direction(
    runs: pd.DataFrame, lower_is_better: bool | None
) -> tuple[pd.DataFrame, bool, tuple[str, ...]]:
    """The runs, whether lower is better in them, and the problems whose sign was changed to make it so.

    A column `maximized` tells the direction, unless the caller does.
    """
    flags = as_flags(runs["maximized"]) if "maximized" in runs else pd.Series(False, runs.index)
    if not flags.any():
        return runs, lower_is_better is None or lower_is_better, ()
    if flags.all():
        if lower_is_better:
            raise ValueError(
                "These runs are of problems that were maximised, so lower_is_better cannot be True."
            )
        return runs, False, ()
    names = tuple(map(str, runs.loc[flags, "problem"].unique()))
    if both := set(names).intersection(map(str, runs.loc[~flags, "problem"].unique())):
        raise ValueError(f"Some runs maximised {listing(sorted(both))}, and others minimised it.")
    if lower_is_better is not None:
        raise ValueError(
            f"Only {listing(names)} were maximised. Give no direction, and each problem gets its own."
        )
    return runs.assign(value=np.where(flags, -1, 1) * as_numbers(runs)), True, names


def as_flags(column: pd.Series) -> pd.Series:
    """An empty cell is False. Anything but the usual words is refused, since a guess would turn the ranking round."""
    texts = {cell: str(cell).strip().casefold().removesuffix(".0") for cell in column.dropna().unique()}
    for cell, text in texts.items():
        if text not in ("true", "1", "yes", "false", "0", "no", ""):
            raise ValueError(f"The column `{column.name}` should hold True or False, not {cell!r}.")
    return column.isin([cell for cell, text in texts.items() if text in ("true", "1", "yes")])


def check_size(algorithms: int, results: int) -> None:
    if algorithms > MAX_ALGORITHMS:
        raise ValueError(f"{algorithms:,} algorithms are past the limit of {MAX_ALGORITHMS}.")
    if results > MAX_RESULTS:
        raise ValueError(f"{results:,} results are past the limit of {MAX_RESULTS:,}.")


def _missing_message(algorithm: str, where: str, count: int, *names: tuple[str, ...]) -> str:
    """A name that was typed in two ways is a common cause, so `names` are searched for one."""
    message = f"{algorithm} has no finite result on {where}"
    message += f"; {count} pairs of algorithm and problem lack one." if count > 1 else "."
    for group in names:
        seen: dict[str, str] = {}
        for name in group:
            key = "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
            if seen.setdefault(key, name) != name:
                return f"{message} If {seen[key]!r} and {name!r} are the same, spell them alike."
    return (
        f"{message} Fill it in, or choose {option('missing', 'drop')} (leave such problems out), worst (rank failures "
        "last) or skip (use the other runs)."
    )


def as_long(results: Scores) -> pd.DataFrame:
    frame = pd.DataFrame(results)
    lowered = frame.rename(columns=lambda name: str(name).strip().lower())
    if {"algorithm", "value"} <= set(lowered.columns):
        runs = lowered if "problem" in lowered else lowered.assign(problem=ONLY_PROBLEM)
        if "dimension" in runs and runs.groupby("problem")["dimension"].nunique().max() > 1:
            runs = runs.assign(problem=runs["problem"].astype(str) + " D" + runs["dimension"].astype(str))
        keys = ["problem", "algorithm", "run"]
        if "experiment" in runs and "run" in runs and runs.duplicated(keys).any():
            return runs.assign(problem=runs["experiment"].astype(str) + " " + runs["problem"].astype(str))
        return runs
    if "algorithm" in lowered:
        raise ValueError(
            f"A long table needs the columns problem, algorithm and value, not {list(frame.columns)}."
        )
    if "problem" in lowered:
        frame = frame.set_index(frame.columns[lowered.columns.get_loc("problem")])
    elif frame.size and _is_all_text(frame.iloc[:, 0]):
        frame = frame.set_index(frame.columns[0])
    for name in [name for name, column in frame.items() if len(column) and _is_all_text(column)][:1]:
        raise ValueError(
            f"The column {name!r} holds text, so it is no algorithm's results. If each row is one result, rename the "
            "columns to problem, algorithm and value."
        )
    if frame.columns.astype(str).has_duplicates:
        raise ValueError(
            f"Each algorithm needs a name of its own, but the columns are {list(frame.columns)}."
        )
    check_size(frame.shape[1], frame.size)
    problems = frame.index.to_flat_index().repeat(frame.shape[1])
    algorithms = np.tile(frame.columns, len(frame))
    return pd.DataFrame({"problem": problems, "algorithm": algorithms, "value": frame.to_numpy().ravel()})


def _is_all_text(column: pd.Series) -> bool:
    return bool(column.notna().all() and pd.to_numeric(column, errors="coerce").isna().all())


def _labels(runs: pd.DataFrame, role: str) -> tuple[np.ndarray, tuple[str, ...]]:
    codes, labels = pd.factorize(runs[role])
    if (codes < 0).any():
        raise ValueError(f"Row {codes.argmin() + 1} of the results names no {role}.")
    return codes, tuple(map(str, labels))


def as_numbers(runs: pd.DataFrame, column: str = "value") -> Array:
    values, what = pd.to_numeric(runs[column], errors="coerce"), column.replace("value", "result")
    for row in runs[values.isna() & runs[column].notna()].head(1).itertuples():
        raise ValueError(
            f"The {what} of {row.algorithm} on {row.problem} is {getattr(row, column)!r}, which is not a number."
        )
    numbers: Array = values.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
    return numbers
