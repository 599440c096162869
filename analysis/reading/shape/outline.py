"""Where the table lies in a sheet: its header and its body, apart from titles, comments and footnotes."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from ...dimensions import split_dimension
from ...words import listing
from ..formats.numbers import is_missing, is_number
from ..formats.sheet import Sheet
from ..options import UnsettledError
from ..vocabulary import are_problems, are_runs, is_statistic, is_summary, role_of
from .table import SAMPLE, Table, carried_on

Row = list[str]

_MOST_IN_BLOCKS = 5000  # rows
_COMMENT = ("#", "//")
_FOOTNOTE = re.compile(r"[*†‡(].*|.*:( .*)?|.* .*\.|(\S+ ){5}.*", re.DOTALL)


def find_table(
    sheet: Sheet, is_heading: Callable[[str], object] = role_of, height: int | None = None
) -> Table:
    """Take everything but the body out of `sheet`, with a note for whatever is left out.

    `is_heading` knows the words that a header of this kind of table is likely to hold. `height` is its rows, if given.
    """
    rows: list[Row] = sheet.cells[:SAMPLE].tolist()
    numeric = [i for i, row in enumerate(rows) if any(map(is_number, row))]
    numeric = [i for i in numeric if not _starts_comment(rows[i][0])] or numeric
    if not numeric:
        marks = Counter(re.findall(r"(?<=\d)[!-/:-@^`|~](?=[-+]?\d)", " ".join(map(" ".join, rows))))
        raise UnsettledError(
            "no numbers were found", ({"delimiter": mark} for mark in marks if mark not in ".,-")
        )
    width = int(np.median([_count(rows[i]) for i in numeric]) + 0.5)
    first = next(
        (i for i in numeric if 2 * _count(rows[i]) > width and not _is_title(rows, i, width)), numeric[0]
    )
    levels, span = _find_header(rows, first, width, is_heading)
    if height is not None:
        start = next(i for i, row in enumerate(rows) if _count(row) > 1 or any(row[1:]) or width == 1)
        levels, span = rows[start : start + height], range(start, start + height)
    _keep_body(sheet, span, width)

    used = np.any([(sheet.cells != "").any(axis=0), *(np.array(row) != "" for row in levels)], axis=0)
    sheet.cells, levels = (
        sheet.cells if used.all() else sheet.cells[:, used],
        [list(compress(row, used)) for row in levels],
    )
    if len(levels) == 1 and _lacks_corner(levels[0], sheet):
        sheet.notes.append("the header is one cell short, so the first column is taken as row names")
        levels = [["", *levels[0][:-1]]]
    return Table(_merged(levels), sheet)


def with_blocks_as_a_column(sheet: Sheet) -> None:
    """Papers head a block of rows by a line of its own, such as `D = 30`, `F1` or `Unimodal functions`."""
    rows: list[Row] = (
        sheet.cells.tolist() if len(sheet.cells) <= _MOST_IN_BLOCKS and sheet.cells.shape[1] > 1 else []
    )
    is_data = [_count(row) > 1 and any(map(is_number, row[1:])) for row in rows]
    heads = {
        i: "".join(row) for i, row in enumerate(rows) if _count(row) == 1 and any(is_data[i + 1 : i + 4])
    }
    heads = {
        i: text
        for i, text in heads.items()
        if not (_starts_comment(text) or is_number(text) or i + 1 in heads)
    }
    titles = carried_on(heads.get(i, "") for i in range(len(rows)))
    names = [
        (title, row[0]) for title, row, kept in zip(titles, rows, is_data, strict=True) if kept and row[0]
    ]
    dimensions = {text: split_dimension(f" {text}")[1] for text in heads.values()}
    are_sized = all(dimensions.values()) and len(set(dimensions.values())) == len(dimensions)
    are_repeated = len({name for _, name in names}) <= len(set(names)) / 2
    are_subtitles = are_problems([name for _, name in names if not is_summary(name)]) and not any(
        map(are_problems, zip(dimensions))
    )
    if len(dimensions) < 2 or not (are_sized or are_repeated or are_subtitles):
        return
    column = [
        str(dimensions.get(title) if are_sized else title) if kept else "dimension" if are_sized else "block"
        for title, kept in zip(titles, is_data, strict=True)
    ]
    if are_sized or are_repeated:
        sheet.cells = np.column_stack(
            [sheet.cells, np.where([_count(row) > 1 for row in rows], column, "").astype(object)]
        )
    sheet.keep_rows(np.array([i not in heads for i in range(len(rows))]))
    sheet.notes.append(f"the lines {listing(list(dimensions), 3)} taken as the titles of blocks")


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
    has_corner = _count(row) > 1 and role_of(row[0]) in ("problem", "algorithm") and ":" not in row[0]
    return _count(row) >= (max(2, width - 1) if row[0] and width > 1 else width - 1) or has_corner


def _is_header(row: Row, width: int) -> bool:
    """Names, as against units, or words that stand for failed results."""
    names = [text for text in row if text]
    if not _is_wide_enough(row, width) or any(is_number(t) or is_missing(t) or t[0] in "([" for t in names):
        return False
    return len(set(names)) == len(names) or any(map(is_statistic, names))


def _find_header(
    rows: list[Row], first: int, width: int, is_heading: Callable[[str], object]
) -> tuple[list[Row], range]:
    """The rows of the header, and where they are. `first` is the first row with numbers."""
    above = {i: _uncommented(rows[i], width) for i in reversed(range(first)) if not _index_names(rows, i)}
    if _is_header_with_numbers(rows, first, width) or _is_level(rows[first], rows[first + 1 :][:1]):
        top, header = first, rows[first]
    elif wide := [
        i for i, row in above.items() if _is_wide_enough(row, width) or _is_level(row, [rows[first]])
    ]:
        # Rows without a number, of failed results, may stand between the header and `first`.
        named = [
            i for i in wide if _is_header(above[i], width) or _is_level(above[i], rows[first : first + 1])
        ]
        sure = [i for i in named if not above[i][0] or any(map(is_heading, above[i]))]
        top = ([i for i in sure if i == named[0] or _count(above[i]) == width] or named or wide)[0]
        header = above[top]
    else:
        return [], range(first, first)
    levels, end = [header], top + 1
    # The header goes on, down or up, until it tells the columns apart.
    while (alike := _alike(levels, rows[-1])) and end + 1 < len(rows):
        if _is_level(rows[end], rows[end + 1 :][:1]) and _alike([*levels, rows[end]], rows[-1]) < alike:
            levels, end = [*levels, rows[end]], end + 1
        elif top and _alike([rows[top - 1], *levels], rows[-1]) < alike and any(rows[top - 1][1:]):
            levels, top = [rows[top - 1], *levels], top - 1
        else:
            break
    if names := _index_names(rows, end):
        corners = [names, *[[""] * len(names)] * (len(levels) - 1)]
        levels, end = (
            [corner + row[len(names) :] for corner, row in zip(corners, levels, strict=True)],
            end + 1,
        )
    return levels, range(top, end)


def _index_names(rows: list[Row], index: int) -> Row:
    """pandas names the columns of labels on a line under the header, whose corner names the header's own rows."""
    if not 0 < index < len(rows) - 1:
        return []
    over, row, below = rows[index - 1 : index + 2]
    count = _count(row)
    start = next((i for i in range(count, len(row)) if is_number(below[i])), len(row))
    is_short = all(row[:count]) and start < len(row) - 1 and _count(over[start:]) > 1
    if (
        not is_short
        or any(map(is_number, row + over[:start]))
        or are_problems(row[:1])
        or _starts_comment(row[0])
    ):
        return []
    is_named = (
        role_of(row[0])
        or role_of(over[start - 1]) == "algorithm"
        or not over[0]
        or (index > 1 and _count(rows[index - 2]) > 1)
    )
    return row[:start] if is_named and not any(map(is_missing, row[:count])) else []


def _is_level(row: Row, below: list[Row]) -> bool:
    """Whether it holds words or whole numbers that repeat in a pattern, as in `10, 30, 10, 30`, over results."""
    cells = (
        [text for text, under in zip(row[1:], below[0][1:], strict=True) if text or is_number(under)]
        if below
        else []
    )
    cells = carried_on(cells)
    counts = [count for text, count in Counter(cells).items() if count > 1 and not is_missing(text)]
    is_over_words = bool(below) and _count(below[0]) > 2 and not any(map(is_number, below[0]))
    are_labels = all(text.isdecimal() or not is_number(text) for text in cells)
    is_apart = not any(map(str.isdecimal, cells)) or not row[0] or not all(map(str.isdecimal, below[0][-2:]))
    has_corner = is_over_words or not row[0] or bool(role_of(row[0])) or not any(map(str.isdecimal, cells))
    return are_labels and is_apart and has_corner and len(counts) > 1 and 2 * sum(counts) > len(cells)


def _alike(levels: list[Row], last: Row) -> int:
    """How many columns these rows of a header cannot tell from another."""
    columns = [
        each for each, cell in zip(zip(*_merged(levels), strict=True), last, strict=True) if cell or any(each)
    ]
    return len(columns[1:]) - len(set(columns[1:]))


def _merged(levels: list[Row]) -> list[Row]:
    """Above the last row, an empty cell belongs to the one on its left, if the rows above it go on too."""
    filled = [list(row) for row in levels]
    for depth, row in enumerate(filled[:-1]):
        for i in range(1 if levels[-1][0] else 2, len(row)):
            if not any(each[i] for each in levels[: depth + 1]) and any(
                each[i] for each in levels[depth + 1 :]
            ):
                row[i] = row[i - 1]
    return filled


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


def _keep_body(sheet: Sheet, header: range, width: int) -> None:
    cells = sheet.cells
    is_note: NDArray[np.bool_] = np.arange(len(cells)) < header.start
    is_repeat = np.zeros(len(cells), dtype=np.bool_)
    if header:
        is_repeat[header.stop :] = np.any(
            [(cells[header.stop :] == cells[i]).all(axis=1) for i in header], axis=0
        )
    for index in [i for i, text in enumerate(cells[:, 0]) if text.startswith(_COMMENT) and i >= header.stop]:
        row = list(cells[index])
        is_result = row[0] not in _COMMENT and _count(row) == width and any(map(is_number, row))
        is_note[index] = _starts_comment(row[0]) and not is_result and not is_repeat[index]
    usual = sum(map(is_number, cells[min(header.stop, len(cells) - 1)]))
    for start in 1 + np.flatnonzero(np.diff(sheet.lines) > 1)[::-1] if sheet.delimiter == " " else ():
        paragraph = cells[start:][~is_note[start:]][:SAMPLE].tolist()  # of prose, after the table
        if start <= header.stop + 1 or any(
            2 * sum(is_number(t) or t.casefold() == "nan" for t in row) > usual for row in paragraph
        ):
            break
        is_note[start:] = True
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
    if not all(header[:-1]) or not header[0] or header[-1] or (sheet.cells[:, -1] == "").any():
        return False
    if is_number(sheet.cells[0, 0]) and not is_number(sheet.cells[0, -1]):
        return False
    return role_of(header[0]) not in ("problem", "algorithm") or is_number(sheet.cells[0, 0])
