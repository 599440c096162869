"""The result files of the CEC competitions: a matrix of errors at each checkpoint of each run."""

import re
from dataclasses import replace

import numpy as np

from ...ranks import Array
from ...words import option
from ..formats.numbers import is_number, parse_numbers
from ..formats.sheet import Sheet
from ..options import CHECKPOINTS_ACROSS, CHECKPOINTS_DOWN, ReadOptions
from ..shape.file_names import FileName
from ..shape.outline import find_table
from ..shape.table import Table
from ..vocabulary import are_runs
from .arithmetic import never_rise
from .matrix_labels import run_columns, without_labels, without_numbering

Found = tuple[Table, FileName]  # a table of final errors, and what the file's name turns out to mean

# What the rules have asked for over the years.
_CHECKPOINTS, _RUNS = {10, 11, 14, 16, 500, 1000, 1001}, {20, 25, 30, 51}
_ROWS_IN_2022 = 17  # sixteen checkpoints, then the evaluations used
_MOST_LABELLED = 20_000  # rows
_SHAPE_IN_2017, _DIMENSIONS_IN_2017 = (14, 51), (10, 20, 30, 50, 100)


def read_competition_file(sheet: Sheet, name: FileName, options: ReadOptions) -> Found | None:
    """The final error of each run, or None if the sheet is another kind of table."""
    layout = options.layout
    if layout not in (None, CHECKPOINTS_DOWN, CHECKPOINTS_ACROSS):
        return None
    if name.function and name.dimension and all(map(is_number, sheet.cells[0, 1:])):
        sheet = without_numbering(sheet)
    if labelled := without_labels(sheet, is_named=bool(name.function or layout)):
        body, layout = labelled[0], layout or labelled[1]
        return _final_errors(Table([], body), name, layout, options.decimal)

    if (
        not layout
        and len(sheet.cells) > _MOST_LABELLED
        and not is_number(sheet.cells[len(sheet.cells) // 2, 0])
    ):
        return None  # a long table, which need not be outlined twice
    table = find_table(replace(sheet, notes=list(sheet.notes)))
    if not table.levels and not layout and (serial := re.fullmatch(r".+_D\d+_S(\d+)", sheet.path.stem)):
        raise ValueError(
            f"its name has S{serial[1]}, which need not be the function F{serial[1]}: in CEC 2025's results, jSOa's S3 "
            "is F2, and so on. Rename each such file with F and the number of its function"
        )
    if runs_alone := run_columns(table, is_named=bool(name.function)):
        table, layout = runs_alone, CHECKPOINTS_DOWN
    is_numeric = all(map(table.is_numeric, range(len(table.names))))
    if is_numeric and not table.levels and not name.function and not layout:
        runs = _summary(table, name, options.decimal)
    elif is_numeric and (layout or not table.levels):
        runs = _final_errors(table, name, layout, options.decimal)
    elif is_numeric and _are_courses(table, options.decimal):
        runs = _final_errors(table, name, CHECKPOINTS_DOWN, options.decimal)
    elif layout:
        raise ValueError(
            f"{option('layout', layout)} takes a matrix of numbers, but this table has a column of text"
        )
    else:
        return None
    return runs


def _values(table: Table, decimal: str | None) -> tuple[Array, list[str]]:
    return parse_numbers(table.sheet.cells, table.place, decimal, table.sheet.delimiter)


def _are_courses(table: Table, decimal: str | None) -> bool:
    """Columns of runs that all fall, over too many rows for those to be problems."""
    if not are_runs(table.names) or len(table.sheet.cells) < min(_CHECKPOINTS):
        return False
    return bool((np.diff(_values(table, decimal)[0], axis=0) <= 0).all())


def _final_errors(table: Table, name: FileName, layout: str | None, decimal: str | None) -> Found:
    matrix, notes = _values(table, decimal)
    for row, column in np.argwhere(np.isnan(matrix))[:1]:
        raise ValueError(f"the error at {table.place(row, column)} is missing")
    readings = {CHECKPOINTS_DOWN: _errors_alone(matrix), CHECKPOINTS_ACROSS: _errors_alone(matrix.T)}
    layout = layout or _likeliest({layout: errors for layout, (errors, _) in readings.items()}, matrix, table)
    errors, left_out = readings[layout]
    if rising := int((errors[-1] > errors.min(axis=0)).sum()):
        notes.append(f"the last error of {rising} runs is not their least, but is used")
    if name.either_order and errors.shape == _SHAPE_IN_2017:
        first, second = name.numbers
        name = name.swapped() if first in _DIMENSIONS_IN_2017 and second not in _DIMENSIONS_IN_2017 else name

    line = "row" if layout == CHECKPOINTS_ACROSS else "column"
    if name.suffix == "expensive" and errors.shape == (10, 2):
        finals, taken = (
            errors[-1, 1:],
            "the median and the mean of the runs, as in CEC 2014; the mean's last value",
        )
    else:
        shape = f"a CEC matrix of {len(errors)} checkpoints by {errors.shape[1]} runs"
        finals, taken = errors[-1], f"{shape}; each {line} a run, and its last checkpoint"
    table.sheet.notes += [f"{taken} the result", *left_out, *notes]
    table.sheet.notes += [
        "a name without a dimension has that of the other files"
    ] * name.has_dimension_of_others
    return _as_table(table, ["value"], [[repr(error)] for error in finals.tolist()]), name


def _as_table(matrix: Table, header: list[str], rows: list[list[str]]) -> Table:
    lines = np.resize(matrix.sheet.lines, len(rows))
    return Table([header], replace(matrix.sheet, cells=np.array(rows, dtype=object), lines=lines))


def _errors_alone(matrix: Array) -> tuple[Array, list[str]]:
    """Checkpoints down the rows, less a first column that counts them and a last row that counts evaluations."""
    notes = []
    if _ends_in_evaluations(matrix):
        matrix, notes = matrix[:-1], ["the count of evaluations that ends each run is no error"]
    if (
        len(matrix) > 2
        and matrix.shape[1] > 1
        and (np.diff(matrix[:, 0]) > 0).all()
        and not _rises(matrix[:, 1:])
    ):
        matrix, notes = matrix[:, 1:], [*notes, "the first number of each checkpoint says when it was taken"]
    return matrix, notes


def _ends_in_evaluations(matrix: Array) -> bool:
    if len(matrix) < 4 or (matrix[-1] < 1).any() or (matrix[-1] != np.floor(matrix[-1])).any():
        return False
    if len(matrix) == _ROWS_IN_2022:
        return True
    before, last = matrix[-2:]
    is_budget = len(last) > 2 and np.ptp(last) == 0 and np.ptp(before) > 0 and last[0] >= 1000
    return bool(last.min() >= 100 and (last != before).all() and ((last > before).any() or is_budget))


def _rises(errors: Array) -> float:
    """The share of the changes from one row to the next that are rises."""
    rises, falls = (errors[1:] > errors[:-1]).sum(), (errors[1:] < errors[:-1]).sum()
    return float(rises / (rises + falls)) if rises else 0.0


def _likeliest(readings: dict[str, Array], matrix: Array, table: Table) -> str:
    """The layout in which errors fall. Some entries log the current error, which may rise now and then."""
    falling = {
        layout: errors
        for layout, errors in readings.items()
        if _rises(errors) <= (0.35 if len(errors) in _CHECKPOINTS else 0)
    }
    if not falling:
        row, column = np.argwhere(matrix[1:] > matrix[:-1])[0]
        raise ValueError(
            f"it is named as a CEC matrix, but the error rises at {table.place(row + 1, column)}; if it is one all "
            f"the same, use {option('layout', CHECKPOINTS_DOWN)} or {option('layout', CHECKPOINTS_ACROSS)}"
        )

    def evidence(layout: str) -> tuple[int, float]:
        errors = falling[layout]
        first, last = np.median(errors[0]), np.median(errors[-1])
        is_official = (len(errors) in _CHECKPOINTS) + (errors.shape[1] in _RUNS)
        is_official += 2 * (errors.shape[1] == 1 and never_rise(errors))  # one run's course, not many runs
        return is_official, (first - last) / (abs(first) + abs(last) or 1)

    return max(falling, key=evidence)


def _summary(table: Table, name: FileName, decimal: str | None) -> Found | None:
    """The rules' other table: a row for each function, of best, worst, median, mean and standard deviation."""
    if len(table.names) != 5 or len(table.sheet.cells) < min(_CHECKPOINTS):
        return None
    best, worst, median, mean, deviation = _values(table, decimal)[0].T
    slack = 1e-6 * np.abs(worst)
    if not all(((best - slack <= centre) & (centre <= worst + slack)).all() for centre in (median, mean)):
        return None
    if not ((deviation >= 0) & (deviation <= worst - best + slack)).all():
        return None
    sized = re.fullmatch(r"(.+)_D?(\d+)D?", table.sheet.path.stem)
    algorithm, dimension = (sized[1], f" D{sized[2]}") if sized else ("", "")
    rows = [
        [f"F{i}{dimension}", repr(each), algorithm][: 2 + bool(sized)]
        for i, each in enumerate(mean.tolist(), 1)
    ]
    table.sheet.notes.append("the means of a CEC summary of best, worst, median, mean and standard deviation")
    return _as_table(table, ["problem", "value", "algorithm"][: len(rows[0])], rows), name
