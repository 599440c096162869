"""The numbers of a matrix of checkpoints and runs, apart from the labels that say which is which."""

import re
from dataclasses import replace

import numpy as np

from ..formats.numbers import is_bare_number, is_missing
from ..formats.sheet import Sheet
from ..options import CHECKPOINTS_ACROSS, CHECKPOINTS_DOWN
from ..shape.table import SAMPLE, Table
from ..vocabulary import counts_up, may_be_summary, role_of

_COUNT = r"\d+(?:[.,]\d+)?(?:e[-+]?\d+)?"
_EVALUATIONS = r"(?:max[ _]?)?(?:n?fes?|eval(?:uation)?s?)(?![a-z])"
_RUN = re.compile(r"\b(?:run|trial)[\s_#.]*\d+\b(?![.,]\d):?", re.IGNORECASE)
_CHECKPOINT = re.compile(
    rf"{_COUNT} ?[%*x×]? ?{_EVALUATIONS}:?|(?<![a-z]){_EVALUATIONS}[ _]?[=:]? ?{_COUNT}:?", re.IGNORECASE
)
_ROW_LABEL = re.compile(rf"(?P<run>{_RUN.pattern})|\D*?(?P<checkpoint>{_CHECKPOINT.pattern})", re.IGNORECASE)
_SPENT = re.compile(rf"{_EVALUATIONS}|FE[ _]?term", re.IGNORECASE)
_LINES_ABOVE = 3


def without_labels(sheet: Sheet, is_named: bool) -> tuple[Sheet, str] | None:
    """The numbers and their layout, if labels show such a matrix. With the name of one, fewer labels will do.

    Rows are read as lines, since these files often part their labels by spaces and their numbers by tabs.
    """
    head = [_line(row) for row in sheet.cells[: _LINES_ABOVE + 1].tolist()]
    start = next((i for i, line in enumerate(head) if _numbers(line)), None)
    if start is None:
        return None
    header, label = head[start - 1] if start else "", _ROW_LABEL.match(head[start])
    rows, runs_across = label and label.lastgroup, len(_RUN.findall(header)) > 1
    if len(_CHECKPOINT.findall(header)) > 1:
        layout, is_sure = CHECKPOINTS_ACROSS, rows == "run" or (rows is None and is_named)
    elif rows == "run":
        layout, is_sure = CHECKPOINTS_ACROSS, is_named and not header
    else:
        counted = runs_across and role_of(sheet.cells[start - 1, 0]) == "budget"
        layout = CHECKPOINTS_DOWN
        is_sure = (runs_across or not header) if rows else counted or (runs_across and is_named)
    if not is_sure:
        return None

    body, runs = sheet.cells[start:].tolist(), _RUN.findall(header)
    while len(body) > 1 and _is_summary(body[-1]):
        body.pop()
    numbers = [_numbers(_line(row)) for row in body]
    if not all(numbers) or (runs_across and not header.endswith(runs[-1])):
        return None
    if runs_across and not rows and len(numbers[0]) == len(runs) + 1:
        numbers = [row[1:] for row in numbers]  # the checkpoint itself
    if layout == CHECKPOINTS_ACROSS and header and may_be_summary(header.split()[-1]):
        raise ValueError(f"its last column, {header.split()[-1]!r}, is no checkpoint; remove it")
    if len(body) < len(sheet.cells) - start:
        sheet.notes.append(f"the rows from {sheet.place(start + len(body))} on left out as a summary")
    for index, row in enumerate(numbers):
        if len(row) != len(numbers[0]):
            raise ValueError(
                f"{sheet.place(start + index)} has {len(row)} numbers, but {sheet.place(start)} has {len(numbers[0])}"
            )
    return replace(
        sheet, cells=np.array(numbers, dtype=object), lines=sheet.lines[start : start + len(body)]
    ), layout


def without_numbering(sheet: Sheet) -> Sheet:
    """Less a first row and a first column that only number the others, as pandas writes them."""
    corner, *top = sheet.cells[0].tolist()
    is_heading = role_of(corner) == "run" and all(map(str.isdecimal, top))
    rows = int(len(top) > 1 and (is_heading or counts_up([corner, *top]) or (not corner and counts_up(top))))
    columns = int(len(sheet.cells) > rows + 2 and bool(top) and counts_up(sheet.cells[rows:, 0].tolist()))
    return replace(sheet, cells=sheet.cells[rows:, columns:], lines=sheet.lines[rows:])


def _is_summary(row: list[str]) -> bool:
    return not _numbers(_line(row)) and bool(may_be_summary(row[0]) or _SPENT.fullmatch(row[0]))


def _line(row: list[str]) -> str:
    return " ".join(" ".join(row).split())


def _numbers(line: str) -> list[str]:
    """Those after the label, if nothing else is there."""
    label = _ROW_LABEL.match(line)
    texts = line[label.end() if label else 0 :].split()
    return texts if all(is_bare_number(text) or is_missing(text) for text in texts) else []


def run_columns(table: Table, is_named: bool) -> Table | None:
    """The columns headed as runs, if the others only tell each row's checkpoint, or sum the runs up."""
    runs = [index for index, name in enumerate(table.names) if _RUN.fullmatch(name)]
    others = [table.column(index)[:SAMPLE] for index in range(len(table.names)) if index not in runs]
    if len(runs) < 2 or any(role_of(name) in ("problem", "algorithm") for name in table.names):
        return None
    summaries = sum(map(may_be_summary, table.names))
    is_counted = "budget" in map(role_of, table.names) and len(others) == summaries + 1
    is_labelled = any(2 * len(set(filter(_CHECKPOINT.search, texts))) > len(texts) for texts in others)
    if not (is_counted or is_labelled or (is_named and 0 < summaries == len(others))):
        return None
    return Table(
        [[table.names[index] for index in runs]], replace(table.sheet, cells=table.sheet.cells[:, runs])
    )
