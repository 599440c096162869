"""Researchers' results files, as one long table of runs."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..runs import MAX_ALGORITHMS, check_size, listing
from .competition import is_competition_matrix, read_competition_matrix
from .layouts import Layout, find_layout
from .numbers import parse_numbers
from .options import ReadOptions
from .rows import drop_summaries, keep_final_means, keep_matching, row_labels
from .sheet import read_sheet
from .table import Table, find_table
from .vocabulary import Role

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Results:
    """`runs` has the columns problem, algorithm and value, and `place` if a value is missing."""

    runs: pd.DataFrame
    notes: tuple[str, ...]  # how each file was read


def read_results(files: PathLike | Iterable[PathLike], **options: Any) -> Results:
    """Read one file or several, for `compare`. The options are the fields of `ReadOptions`."""
    paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not paths:
        raise ValueError("No results file was named.")
    settings, frames, notes = ReadOptions(**options), [], []
    for path, name in zip(paths, _short_names(paths), strict=True):
        with naming_the_file(path):
            sheet = read_sheet(
                path, encoding=settings.encoding, delimiter=settings.delimiter, sheet=settings.sheet
            )
            frames.append(_read_table(find_table(sheet), name, settings))
        notes.append(f"Read {path} as {'; '.join(sheet.notes)}.")
        check_size(0, sum(map(len, frames)))
    _check_no_overlap(paths, frames)
    return Results(pd.concat(frames, ignore_index=True), tuple(notes))


@contextmanager
def naming_the_file(path: Path) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{path}: {error}" + "." * (str(error)[-1:] not in ".?")) from None


def _read_table(table: Table, name: str, options: ReadOptions) -> pd.DataFrame:
    if is_competition_matrix(table):
        return read_competition_matrix(table, options.decimal)
    if table.header is None and options.layout not in ("runs", "long"):
        raise ValueError(
            f"{table.sheet.place(0)} holds numbers, where a header should name the "
            "algorithms or the columns. "
            "Add one; or, if each row holds one algorithm's runs on a problem, use --layout runs"
        )
    for column, wanted in options.where.items():
        keep_matching(table, column, wanted)
    drop_summaries(table)
    layout = find_layout(table, options)
    if layout.across is Role.ALGORITHM and len(layout.values) > MAX_ALGORITHMS:
        raise ValueError(
            f"its {len(layout.values):,} columns are past the limit of {MAX_ALGORITHMS} algorithms; "
            "if they are problems, use --layout transposed"
        )
    keep_final_means(table, layout, options.decimal)
    sheet, columns = table.sheet, list(layout.values)
    check_size(0, len(sheet.cells) * len(columns))

    def place(row: int, position: int) -> str:
        return table.place(row, columns[position])

    values, notes = parse_numbers(sheet.cells[:, columns], place, options.decimal, sheet.delimiter)
    labels = _label_rows(table, layout, name)
    _check_repeats(table, layout, labels)
    runs = labels.loc[labels.index.repeat(len(columns))].reset_index(drop=True)
    if layout.across in (Role.ALGORITHM, Role.PROBLEM):
        headers = np.tile(
            np.array([" ".join(h.split()) for h in layout.values.values()], dtype=object), len(labels)
        )
        role = layout.across.name.lower()
        runs[role] = headers + " " + runs[role].to_numpy(dtype=object) if role in runs else headers
    runs["value"] = values.ravel()
    if (gaps := np.argwhere(~np.isfinite(values))).size:
        runs["place"] = pd.Series(
            {row * len(columns) + i: f"{sheet.path}, {place(row, i)}" for row, i in gaps.tolist()}
        )
    sheet.notes += [_describe(table, layout, runs), *notes]
    if layout.unused:
        sheet.notes.append(f"not used: {listing([table.title(index) for index in sorted(layout.unused)])}")
    return runs


def _label_rows(table: Table, layout: Layout, name: str) -> pd.DataFrame:
    """The problem, algorithm and run of each row, as far as the rows tell them."""
    keys, labels = layout.keys, pd.DataFrame(index=range(len(table.sheet.cells)))
    if layout.algorithm:
        labels["algorithm"] = row_labels(table, layout.algorithm, "algorithm")
    elif layout.across is not Role.ALGORITHM:
        labels["algorithm"] = name
    if keys[Role.RUN]:
        labels["run"] = row_labels(table, keys[Role.RUN], "run")

    naming = layout.problem + keys[Role.QUALIFIER]
    if layout.across is Role.PROBLEM:
        naming = [index for index in naming if len(table.distinct(index)) > 1]
    elif not naming:
        naming = keys[Role.EXPERIMENT]
    if naming:
        labels["problem"] = row_labels(table, naming, "problem")
        if keys[Role.EXPERIMENT] and naming != keys[Role.EXPERIMENT] and labels.duplicated().any():
            labels["problem"] = row_labels(table, keys[Role.EXPERIMENT] + naming, "problem")
    elif layout.across is not Role.PROBLEM:
        is_one_problem = keys[Role.RUN] or layout.algorithm
        labels["problem"] = name if is_one_problem else (labels.index + 1).astype(str)
    return labels


def _check_repeats(table: Table, layout: Layout, labels: pd.DataFrame) -> None:
    """Rows with the same labels are repeated runs, unless they look more like a slip."""
    repeated = labels.duplicated(keep=False).to_numpy()
    hidden = [
        index for index in layout.unused if not table.is_numeric(index) and len(table.distinct(index)) > 1
    ]
    if not repeated.any() or (repeated.all() and "run" not in labels and not hidden):
        return
    first = labels.iloc[int(repeated.argmax())]
    rows = np.flatnonzero((labels == first).all(axis=1))[:2]
    differing = [i for i in layout.unused if table.column(i)[rows[0]] != table.column(i)[rows[1]]]
    advice = "remove or rename one, or number the repeats in a column `run`"
    if differing:
        advice = (
            f"if column {table.title(differing[0])} tells them apart, use --where, or add it with "
            "--problem-column"
        )
    label = ", ".join(f"{role} {text!r}" for role, text in first.items())
    raise ValueError(
        f"{table.sheet.place(rows[0])} and {table.sheet.place(rows[1])} both have {label}; {advice}"
    )


def _describe(table: Table, layout: Layout, runs: pd.DataFrame) -> str:
    def source(role: Role, columns: list[int], otherwise: str) -> str:
        names = runs[role.name.lower()].unique()
        if layout.across is role:
            origin = "the column headers"
        else:
            origin = f"column {listing([table.title(index) for index in columns])}" if columns else otherwise
        examples = ", ".join([*names[:3], *["..."] * (len(names) > 3)])
        return f"{len(names):,} {role.name.lower()}{'s' * (len(names) > 1)} ({examples}) from {origin}"

    problems = source(Role.PROBLEM, layout.problem + layout.keys[Role.QUALIFIER], "the file's rows or name")
    parts = [source(Role.ALGORITHM, layout.algorithm, "the file's name"), problems]
    if layout.across is None:
        parts.append(f"results from column {table.title(next(iter(layout.values)))}")
    if layout.across is Role.RUN or runs.duplicated(["problem", "algorithm"]).any():
        parts.append(f"repeated runs in the {'columns' if layout.across is Role.RUN else 'rows'}")
    return "; ".join(parts)


def _short_names(paths: list[Path]) -> list[str]:
    """What tells the files apart: `GA` and `DE` for results/GA_errors.csv and results/DE_errors.csv."""
    if len({path.stem for path in paths}) < len(paths):
        same_stem = len({path.stem for path in paths}) == 1
        return [path.resolve().parent.name + ("" if same_stem else f"/{path.stem}") for path in paths]
    names = [path.stem.split("_") for path in paths]
    for end in (0, -1) if len(paths) > 1 else ():
        while min(map(len, names)) > 1 and len({name[end] for name in names}) == 1:
            if end == 0 and any(name[1].isdecimal() for name in names):
                break
            for name in names:
                name.pop(end)
    return ["_".join(name) for name in names]


def _check_no_overlap(paths: list[Path], frames: list[pd.DataFrame]) -> None:
    """Two files may share a cell only if they number its runs differently."""
    if len(frames) > 1:
        keys = (
            ["problem", "algorithm", "run"]
            if all("run" in frame for frame in frames)
            else ["problem", "algorithm"]
        )
        cells = pd.concat([frame[keys].drop_duplicates().assign(file=i) for i, frame in enumerate(frames)])
        for _, clash in cells[cells.duplicated(keys, keep=False)].groupby(keys, sort=False):
            raise ValueError(
                f"{paths[clash['file'].iloc[0]]} and {paths[clash['file'].iloc[1]]} both hold results of "
                f"{clash['algorithm'].iloc[0]} on {clash['problem'].iloc[0]}. If these are different "
                "problems, name "
                "them apart; if they are more runs, number them in a column `run`."
            )
