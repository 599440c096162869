"""Where the table lies in a sheet: its header and its body, apart from titles, comments and footnotes."""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..dimensions import split_dimension
from ..words import listing, option
from .numbers import is_missing, is_number
from .sheet import Sheet
from .table import SAMPLE, Table
from .vocabulary import Role, are_runs, is_mean, is_statistic, names_a_column, role_of, split_statistic

Row = list[str]

_MOST_IN_BLOCKS = 5000  # rows
_COMMENT = ("#", "//")
_FOOTNOTE = re.compile(r"[*†‡(].*|.*:( .*)?|.* .*\.|(\S+ ){5}.*", re.DOTALL)


def find_table(sheet: Sheet, is_heading: Callable[[str], bool] = names_a_column) -> Table:
    """Take everything but the body out of `sheet`, with a note for whatever is left out.

    `is_heading` knows the words that a header of this kind of table is likely to hold.
    """
    rows: list[Row] = sheet.cells[:SAMPLE].tolist()
    numeric = [i for i, row in enumerate(rows) if any(map(is_number, row))]
    numeric = [i for i in numeric if not _starts_comment(rows[i][0])] or numeric
    if not numeric:
        raise ValueError(
            f"no numbers were found; if the delimiter is an unusual one, name it with {option('delimiter')}"
        )
    width = int(np.median([_count(rows[i]) for i in numeric]) + 0.5)
    first = next(
        (i for i in numeric if 2 * _count(rows[i]) > width and not _is_title(rows, i, width)), numeric[0]
    )
    header, span = _find_header(rows, first, width, is_heading)
    _keep_body(sheet, span, width)

    used = (sheet.cells != "").any(axis=0)
    if header is not None:
        used |= np.array(header) != ""
        header = [name for name, kept in zip(header, used, strict=True) if kept]
    sheet.cells = sheet.cells[:, used]
    if header is not None and _lacks_corner(header, sheet):
        sheet.notes.append("the header is one cell short, so the first column is taken as row names")
        header = ["", *header[:-1]]
    return Table(header, sheet)


def with_blocks_as_a_column(sheet: Sheet) -> None:
    """Papers head each dimension's rows by a line of its own, such as `D = 30`."""
    if len(sheet.cells) > _MOST_IN_BLOCKS:
        return
    rows: list[Row] = sheet.cells.tolist()
    titles = [split_dimension(" " + "".join(row)) if _count(row) == 1 else ("", None) for row in rows]
    heads = [None if rest else dimension for rest, dimension in titles]
    if len(set(filter(None, heads))) < 2:
        return
    column, dimension = [], ""
    for row, head in zip(rows, heads, strict=True):
        dimension = str(head or dimension)
        column.append(dimension if any(map(is_number, row)) else "dimension" * (_count(row) > 1))
    sheet.cells = np.column_stack([sheet.cells, np.array(column, dtype=object)])
    sheet.keep_rows(np.array([head is None for head in heads]))
    sheet.notes.append("the lines that name a dimension taken as a column")


def _count(row: Row) -> int:
    return sum(map(bool, row))


def _starts_comment(text: str) -> bool:
    return text.startswith(_COMMENT) and not is_missing(text)  # #N/A is Excel's


def _is_title(rows: list[Row], index: int, width: int) -> bool:
    """A line with a number in it, such as `Results, 2024`, that is no row of the table."""
    row, numbers = rows[index], sum(map(is_number, rows[index]))
    if numbers == _count(row) or (index > 0 and _count(row) == width and _is_header(rows[index - 1], width)):
        return False
    if numbers == 1 and _count(row) > width:
        return True
    is_result = numbers > 1 and _count(row) == width
    return not is_result and index + 2 < len(rows) and _is_header(rows[index + 1], width)


def _is_wide_enough(row: Row, width: int) -> bool:
    """The corner may be empty, and columns of marks may have no header."""
    has_corner = _count(row) > 1 and role_of(row[0]) in (Role.PROBLEM, Role.ALGORITHM) and ":" not in row[0]
    return _count(row) >= (max(2, width - 1) if row[0] and width > 1 else width - 1) or has_corner


def _is_header(row: Row, width: int) -> bool:
    """Names, as against units, or words that stand for failed results."""
    names = [text for text in row if text]
    if not _is_wide_enough(row, width) or any(is_number(t) or is_missing(t) or t[0] in "([" for t in names):
        return False
    return len(set(names)) == len(names) or any(map(is_statistic, names))


def _find_header(
    rows: list[Row], first: int, width: int, is_heading: Callable[[str], bool]
) -> tuple[Row | None, range]:
    """The header, and the rows that it takes up. `first` is the first row with numbers."""
    if _is_header_with_numbers(rows, first, width):
        return rows[first], range(first, first + 1)
    above = {i: _uncommented(rows[i], width) for i in reversed(range(first))}
    wide = [i for i, row in above.items() if _is_wide_enough(row, width)]
    if not wide:
        return None, range(first, first)
    # Rows without a number, of failed results, may stand between the header and `first`.
    named = [i for i in wide if _is_header(above[i], width)]
    sure = [i for i in named if not above[i][0] or any(map(is_heading, above[i]))]
    near = [i for i in sure if i == named[0] or _count(above[i]) == width]
    top = (near or named or wide)[0]
    header, end = above[top], top + 1
    if top > 0 and sum(map(is_mean, header)) > 1:
        header, top = _join_levels(rows[top - 1], header), top - 1
    if end < first and _count(rows[end]) == 1 and is_heading(rows[end][0]):  # pandas names its index so
        header, end = [rows[end][0], *header[1:]], end + 1
    return header, range(top, end)


def _is_header_with_numbers(rows: list[Row], index: int, width: int) -> bool:
    row, below = rows[index], rows[min(index + 1, len(rows) - 1)]
    has_corner = role_of(row[0]) is not None and not is_statistic(row[0])
    if index > 0 and _is_header(rows[index - 1], width):
        return has_corner and role_of(rows[index - 1][0]) is None
    numbers = [text for text in row if is_number(text)]
    counts_runs = 2 < len(numbers) < _count(row) and are_runs(numbers) and not row[0][-1:].isdigit()
    words_over_numbers = sum(
        is_number(b) and not is_number(a) and not is_missing(a) for a, b in zip(row, below, strict=True)
    )
    return has_corner or counts_runs or (not row[0] and bool(below[0])) or words_over_numbers > len(numbers)


def _uncommented(row: Row, width: int) -> Row:
    """NumPy writes its header as a comment. A comment of another shape than the table is no header."""
    if not row[0].startswith("#") or (row[0] == "#" and _count(row) == width):
        return row
    names = [*row[1:], ""] if row[0] == "#" else [row[0].lstrip("# "), *row[1:]]
    return names if _count(names) == width else ["#"] + [""] * (len(row) - 1)


def _join_levels(upper: Row, lower: Row) -> Row:
    """An algorithm's name above its Mean and Std columns."""
    joined, name = [], ""
    for above, below in zip(upper, lower, strict=True):
        name = above or name
        joined.append(f"{name} {below}" if split_statistic(f"{name} {below}")[1] else below or above)
    return joined


def _keep_body(sheet: Sheet, header: range, width: int) -> None:
    cells = sheet.cells
    is_note: NDArray[np.bool_] = np.arange(len(cells)) < header.start
    is_repeat = np.zeros(len(cells), dtype=np.bool_)
    if header:
        is_repeat[header.stop :] = (cells[header.stop :] == cells[header[-1]]).all(axis=1)
    for index in [i for i, text in enumerate(cells[:, 0]) if text.startswith(_COMMENT) and i >= header.stop]:
        row = list(cells[index])
        is_result = row[0] not in _COMMENT and _count(row) == width and any(map(is_number, row))
        is_note[index] = _starts_comment(row[0]) and not is_result and not is_repeat[index]
    for index in range(len(cells) - 1, header.stop, -1):
        if not is_note[index] and not _is_footnote(list(cells[index]), width):
            break
        is_note[index] = True

    for what, rows in (("title or note", is_note), ("repeated header", is_repeat)):
        if rows.any():
            places = [sheet.place(row) for row in np.flatnonzero(rows).tolist()]
            sheet.notes.append(f"{listing(places, 4)} left out as a {what}")
    sheet.keep_rows((np.arange(len(cells)) >= header.stop) & ~is_note & ~is_repeat)
    if len(sheet.cells) == 0:
        raise ValueError("there is a header, but no row under it")


def _is_footnote(row: Row, width: int) -> bool:
    """A sentence. A few words alone may be a problem whose results are missing, which must be reported."""
    texts = [text for text in row if text]
    if is_number(texts[-1]) or sum(map(is_number, texts)) > 1 or 1 < len(texts) == width:
        return False
    # The delimiter may have cut the sentence up; `F3,error: overflow` is not one.
    is_prose = (
        len(texts) == 1 or len(texts) > width or _FOOTNOTE.fullmatch(texts[0]) or texts[0].count(" ") > 1
    )
    return bool(is_prose and _FOOTNOTE.fullmatch(" ".join(texts)))


def _lacks_corner(header: Row, sheet: Sheet) -> bool:
    """R writes no header above its row names."""
    if not header[0] or header[-1] or (sheet.cells[:, -1] == "").any():
        return False
    return role_of(header[0]) not in (Role.PROBLEM, Role.ALGORITHM) or is_number(sheet.cells[0, 0])
