"""Researchers' results files, as one long table of runs."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..dimensions import split_dimension
from ..runs import MAX_ALGORITHMS, MAX_RESULTS, ONLY_PROBLEM, check_size
from ..words import listing, option
from .budgets import check_equal_budgets, keep_one_budget
from .competition import read_competition_file
from .feasibility import feasibility_columns, read_feasibility
from .file_names import FileName, is_from_mealpy, read_names
from .folders import files_in
from .labels import label_rows, unguarded
from .layouts import Layout, find_layout
from .numbers import parse_numbers
from .options import CHECKPOINTS_ACROSS, CHECKPOINTS_DOWN, ReadOptions
from .outline import find_table, with_blocks_as_a_column
from .profiler import is_log, read_logs
from .rows import drop_spread_rows, drop_summaries, fill_merged_cells, keep_matching, keep_means
from .sheet import Sheet, read_sheet
from .table import Table
from .text import naming_the_file, read_bytes
from .vocabulary import Role

PathLike = str | os.PathLike[str]

_EFFORT = {
    "evaluations": ("evaluations", "evals", "fes", "nfe", "nfev"),
    "seconds": ("seconds", "cpu_seconds"),
}


@dataclass(frozen=True)
class Results:
    """`runs` has the columns problem, algorithm and value, and `place` if a value is missing.

    It has `evaluations`, `seconds`, `maximized`, `feasible` and `violation` where the files tell them.
    """

    runs: pd.DataFrame
    notes: tuple[str, ...]  # how each file was read


def read_results(files: PathLike | Iterable[PathLike], **options: Any) -> Results:
    """Read results files, for `compare`.

    Args:
        files: One path or several: CSV, TSV, text, Markdown or LaTeX tables, xlsx, xls or MATLAB files, logs of
            IOHprofiler, or folders of these.
        **options: The fields of `ReadOptions`, which settle what a file leaves open.

    Returns:
        `runs`, with the columns problem, algorithm and value; and `notes` on how each file was read.

    Examples:
        >>> _ = Path("errors.csv").write_text("function,GA,DE\\nF1,0.5,0.25\\nF2,3,4\\n")
        >>> read_results("errors.csv").runs.groupby("algorithm")["value"].sum().to_dict()
        {'DE': 4.25, 'GA': 3.5}
    """
    named = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not named:
        raise ValueError("No results file was named.")
    settings, paths, frames, count = ReadOptions(**options), [], [], 0
    found, notes = files_in(named)
    for path, runs, note in _read_all(found, settings):
        check_size(0, count := count + len(runs))
        paths.append(path)
        frames.append(runs)
        notes.append(f"Read {path} as {note}.")
    _check_no_overlap(paths, frames)
    runs = pd.concat(frames, ignore_index=True)
    if "budget" in runs:
        check_equal_budgets(runs)
        del runs["budget"]
    if (dimension := settings.where.get("dimension")) is not None:
        runs = _in_dimension(runs, dimension)
    return Results(runs, tuple(notes))


def _read_all(paths: Sequence[Path], options: ReadOptions) -> Iterator[tuple[Path, pd.DataFrame, str]]:
    logs = dict.fromkeys(filter(is_log, paths))
    yield from read_logs(list(logs))
    tables = [path for path in paths if path not in logs]
    for path, name in zip(tables, read_names(tables), strict=True):
        with naming_the_file(path):
            sheet = _sheet_of(path, options)
            runs = _with_name(_read_sheet(sheet, name, options), name, sheet.notes)
        if name.has_dimension_of_others:
            sheet.notes.append(
                f"its name has no dimension, so {name.dimension} is taken from the other files"
            )
        yield path, runs, "; ".join(sheet.notes)


def _sheet_of(path: Path, options: ReadOptions) -> Sheet:
    data = read_bytes(path)
    if not options.where and data.count(b"\n") > MAX_RESULTS:  # parsing so many lines takes long
        rows = sum(data.count(b"%d%s" % (digit, end)) for digit in range(10) for end in (b"\n", b"\r\n"))
        check_size(0, rows - 1)  # a header may end in a digit too
    return read_sheet(
        path, encoding=options.encoding, delimiter=options.delimiter, sheet=options.sheet, data=data
    )


def _with_name(runs: pd.DataFrame, name: FileName, notes: list[str]) -> pd.DataFrame:
    """What the rows leave open, the file's name may tell."""
    problems = list(runs["problem"].unique())
    if name.function and problems == [ONLY_PROBLEM]:
        runs = runs.assign(
            problem=name.problem, algorithm=runs["algorithm"].replace({name.short: name.algorithm})
        )
        taken = listing(list(runs["algorithm"].unique()), 4)
        notes.append(f"by the file's name, these are runs of {taken} on {name.problem}")
    elif (
        name.dimension and not name.function and not any(split_dimension(problem)[1] for problem in problems)
    ):
        runs = runs.assign(problem=runs["problem"].astype(str) + f" D{name.dimension}")
        notes.append(f"by the file's name, the dimension is {name.dimension}")
    return runs.assign(run=[f"{name.run}.{i}" for i in range(len(runs))]) if name.run else runs


def _in_dimension(runs: pd.DataFrame, wanted: str) -> pd.DataFrame:
    """Where no column gives the dimension, the problem's name may."""
    dimensions = {problem: split_dimension(problem)[1] for problem in runs["problem"].unique()}
    kept = [problem for problem, dimension in dimensions.items() if str(dimension) == wanted.strip()]
    if not kept and any(dimensions.values()):
        raise ValueError(
            f"No problem has dimension {wanted}, only {sorted(set(filter(None, dimensions.values())))}."
        )
    return runs[runs["problem"].isin(kept)].reset_index(drop=True) if kept else runs


def _read_sheet(sheet: Sheet, name: FileName, options: ReadOptions) -> pd.DataFrame:
    if (runs := read_competition_file(sheet, name, options)) is not None:
        return runs
    if is_from_mealpy(sheet.path) and not options.layout:
        options = replace(options, layout="transposed")
    with_blocks_as_a_column(sheet)
    table = find_table(sheet)
    if (
        table.header is None
        and (serial := re.fullmatch(r".+_D\d+_S(\d+)", sheet.path.stem))
        and not options.layout
    ):
        raise ValueError(
            f"its name has S{serial[1]}, which need not be the function F{serial[1]}: in CEC 2025's results, jSOa's S3 "
            "is F2, and so on. Rename each such file with F and the number of its function"
        )
    if table.header is None and options.layout not in ("runs", "long"):
        raise ValueError(
            f"{sheet.place(0)} holds numbers, where a header should name the algorithms or the columns. Add "
            f"one. If each row holds one algorithm's runs on a problem, use {option('layout', 'runs')}. If this "
            "is a matrix of checkpoints and runs, name it ALGORITHM_FUNCTION_DIMENSION, such as "
            f"jSO_5_10{sheet.path.suffix}, or use {option('layout', CHECKPOINTS_DOWN)} or {CHECKPOINTS_ACROSS}"
        )
    if "dimension" in options.where and "dimension" not in map(str.casefold, table.names):
        where = {column: wanted for column, wanted in options.where.items() if column != "dimension"}
        runs = _read_table(table, name, replace(options, where=where))
        if not any(split_dimension(problem)[1] for problem in runs["problem"].unique()):
            table.find("dimension")  # which raises
        return runs
    return _read_table(table, name, options)


def _read_table(table: Table, name: FileName, options: ReadOptions) -> pd.DataFrame:
    for column, wanted in options.where.items():
        keep_matching(table, column, wanted)
    drop_spread_rows(table)
    drop_summaries(table)
    feasibility = feasibility_columns(table, options)
    aside = [
        *options.ignore_column,
        *(table.names[index] or str(index + 1) for index in feasibility.values()),
    ]
    layout = find_layout(table, replace(options, ignore_column=aside))
    layout.ignored = [index for index in layout.ignored if index not in feasibility.values()]
    if layout.across is Role.ALGORITHM and len(layout.values) > MAX_ALGORITHMS:
        raise ValueError(
            f"its {len(layout.values):,} columns are past the limit of {MAX_ALGORITHMS} algorithms; "
            f"if they are problems, use {option('layout', 'transposed')}"
        )
    fill_merged_cells(table, layout)
    keep_means(table, layout)
    budget = keep_one_budget(table, layout, options.decimal)
    check_size(0, len(table.sheet.cells) * len(layout.values))
    runs = _as_runs(table, layout, name, options.decimal)
    for what, index in feasibility.items():
        runs[what] = read_feasibility(table, what, index, options.decimal).repeat(len(layout.values))
    if budget is not None and not re.search(
        "gen|iter", table.names[budget], re.IGNORECASE
    ):  # those vary in cost
        runs["budget"] = pd.to_numeric(table.column(budget), errors="coerce").repeat(len(layout.values))
    return runs


def _as_runs(table: Table, layout: Layout, name: FileName, decimal: str | None) -> pd.DataFrame:
    sheet, columns = table.sheet, list(layout.values)

    def place(row: int, position: int) -> str:
        return table.place(row, columns[position])

    values, notes = parse_numbers(sheet.cells[:, columns], place, decimal, sheet.delimiter)
    labels = label_rows(table, layout, name.short, is_one_problem=bool(name.function and name.dimension))
    runs = labels.loc[labels.index.repeat(len(columns))].reset_index(drop=True)
    if layout.across in (Role.ALGORITHM, Role.PROBLEM):
        role = layout.across.name.lower()
        headers = np.tile(np.array(list(map(unguarded, layout.values.values())), dtype=object), len(labels))
        runs[role] = headers + " " + runs[role].to_numpy(dtype=object) if role in runs else headers
    runs["value"] = values.ravel()
    if gaps := np.argwhere(~np.isfinite(values)).tolist():
        runs["place"] = pd.Series(
            {row * len(columns) + i: f"{sheet.path}, {place(row, i)}" for row, i in gaps}
        )
    effort = _effort_columns(table, layout)
    for what, index in effort.items():
        runs[what] = pd.to_numeric(table.column(index), errors="coerce")
    for index, header in enumerate(table.names):
        if layout.across is None and header.strip().casefold() in (
            "maximized",
            "maximised",
        ):  # as in our runs.csv
            effort["maximized"], runs["maximized"] = index, table.column(index)
    sheet.notes += [_describe(table, layout, runs), *notes]
    if unused := sorted({*layout.unused, *layout.ignored} - set(effort.values())):
        sheet.notes.append(f"not used: column {table.titles(unused)}")
    return runs


def _effort_columns(table: Table, layout: Layout) -> dict[str, int]:
    """What each run has spent, in a long table."""
    spare = layout.unused + layout.keys[Role.BUDGET] if layout.across is None else []
    return {
        what: index
        for what, names in _EFFORT.items()
        for index in spare
        if table.names[index].casefold() in names
    }


def _describe(table: Table, layout: Layout, runs: pd.DataFrame) -> str:
    def source(role: Role, columns: list[int], otherwise: str) -> str:
        names = runs[role.name.lower()].unique()
        if layout.across is role:
            origin = "the column headers"
        else:
            origin = f"column {table.titles(columns)}" if columns else otherwise
        examples = ", ".join(names[:3]) + (", ..." if len(names) > 3 else "")
        return f"{len(names):,} {role.name.lower()}{'s' * (len(names) > 1)} ({examples}) from {origin}"

    problems = source(Role.PROBLEM, layout.problem + layout.keys[Role.QUALIFIER], "the file's rows or name")
    parts = [source(Role.ALGORITHM, layout.algorithm, "the file's name"), problems]
    parts.append(f"results from column{'s' * (len(layout.values) > 1)} {table.titles(layout.values, 4)}")
    if layout.across is Role.RUN:
        parts.append(f"repeated runs in the columns (if they are algorithms, use {option('layout', 'wide')})")
    elif runs.duplicated(["problem", "algorithm"]).any():
        numbered = (
            f", numbered by column {table.titles(layout.keys[Role.RUN])}" if layout.keys[Role.RUN] else ""
        )
        parts.append(f"repeated runs in the rows{numbered}")
    else:
        parts.append("no repeated runs")
    return "; ".join(parts)


def _check_no_overlap(paths: list[Path], frames: list[pd.DataFrame]) -> None:
    """Two files may share a cell only if they number its runs differently."""
    if len(frames) == 1:
        return
    keys = (
        ["problem", "algorithm", "run"]
        if all("run" in frame for frame in frames)
        else ["problem", "algorithm"]
    )
    cells = pd.concat([frame[keys].drop_duplicates().assign(file=i) for i, frame in enumerate(frames)])
    for (problem, algorithm, *_), clash in cells[cells.duplicated(keys, keep=False)].groupby(
        keys, sort=False
    ):
        first, second = (paths[i] for i in clash["file"].iloc[:2])
        raise ValueError(
            f"{first} and {second} both hold results of {algorithm} on {problem}. If these are different "
            "problems, name them apart; if they are more runs, number them in a column `run`."
        )
