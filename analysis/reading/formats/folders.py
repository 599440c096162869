"""The results files in a folder."""

import re
from collections.abc import Sequence
from pathlib import Path

from ...words import listing
from .profiler import is_log

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".mat", ".tex", ".xls", ".xlsx", ".gz")
_NO_RESULTS = re.compile(r"\.|~\$|readme|licen[cs]e", re.IGNORECASE)


def files_in(paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """Each folder replaced by its files, and notes on those that were left out.

    A folder with logs, or with mealpy's final results, stands for these alone: its other tables repeat them.
    """
    files, notes = [], []
    for path in paths:
        inside = [file for file in sorted(path.rglob("*"), key=_order) if _may_hold_results(file, path)]
        tables = [file for file in inside if file.suffix.lower() in _SUFFIXES]
        tables = tables or [
            file for file in inside if file.suffix.lower() in (".json", ".jsonl", ".md") and not is_log(file)
        ]
        chosen = list(filter(is_log, inside)) or list(filter(is_from_mealpy, tables)) or tables
        if path.is_dir() and not chosen:
            raise ValueError(
                f"{path}: this folder holds no results file; those end in {', '.join(_SUFFIXES)}."
            )
        if others := sorted(file.name for file in set(tables) - set(chosen)):
            notes.append(f"In {path}, {listing(others, 4)} left out; to read such a file too, name it.")
        files += chosen or [path]
    return files, notes


def is_from_mealpy(path: Path) -> bool:
    """It saves a file for each algorithm, with a column for each problem and a row for each run."""
    return path.stem.endswith("_best_fit")


def _may_hold_results(file: Path, folder: Path) -> bool:
    return file.is_file() and not any(map(_NO_RESULTS.match, file.relative_to(folder).parts))


def _order(file: Path) -> list[str]:
    return [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", str(file))]
