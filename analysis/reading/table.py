"""The table within a sheet: its header and its body, without titles, footnotes and summaries."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..runs import listing
from .numbers import is_missing, is_number
from .sheet import Sheet
from .vocabulary import Role, are_runs, is_mean, is_statistic, role_of

_SAMPLE = 200  # rows enough to tell a table's shape


@dataclass
class Table:
    """`header` is None if the first row is already data. `sheet` holds the body alone."""

    header: list[str] | None
    sheet: Sheet

    @property
    def names(self) -> list[str]:
        return self.header or [""] * self.sheet.cells.shape[1]

    def column(self, index: int) -> NDArray[np.object_]:
        return self.sheet.cells[:, index]

    def distinct(self, index: int) -> list[str]:
        return list(pd.unique(self.column(index)))

    def rows_where(self, index: int, test: Callable[[str], bool]) -> NDArray[np.bool_]:
        codes, texts = pd.factorize(self.column(index))
        matches: NDArray[np.bool_] = np.array([test(text) for text in texts], dtype=np.bool_)[codes]
        return matches

    def is_numeric(self, index: int) -> bool:
        """Mostly numbers. A stray word in such a column is then an error, and does not make it a label."""
        texts = [text for text in self.column(index)[:_SAMPLE] if not is_missing(text)]
        return 2 * sum(map(is_number, texts)) >= len(texts)

    def title(self, index: int) -> str:
        return repr(self.names[index]) if self.names[index] else str(index + 1)

    def place(self, row: int, index: int) -> str:
        return f"{self.sheet.place(row)}, column {self.title(index)}"

    def find(self, name: str) -> int:
        """A column by its header, in any letter case, or by its number."""
        folded = [header.casefold() for header in self.names]
        if name.strip().casefold() in folded:
            return folded.index(name.strip().casefold())
        if name.isdecimal() and 1 <= int(name) <= len(folded):
            return int(name) - 1
        raise ValueError(
            f"there is no column {name!r}, only {listing([self.title(i) for i in range(len(folded))], 20)}"
        )


def find_table(sheet: Sheet) -> Table:
    """Take everything but the body out of `sheet`, with a note for whatever is left out."""
    counts = (sheet.cells != "").sum(axis=1)
    starts_comment = np.array([text.startswith(("#", "//")) for text in sheet.cells[:, 0]])
    numeric = [
        row
        for row in range(min(len(counts), _SAMPLE))
        if not starts_comment[row] and any(map(is_number, sheet.cells[row]))
    ]
    if not numeric:
        raise ValueError(
            "no numbers were found; if cells are parted by something unusual, name it with --delimiter"
        )
    width = int(np.median(counts[numeric]) + 0.5)
    first = next(row for row in numeric if 2 * counts[row] > width and not _is_title(sheet.cells, row, width))

    header, start, top = None, first, first
    if _is_header_with_numbers(list(sheet.cells[first]), list(sheet.cells[min(first + 1, len(counts) - 1)])):
        header, start = list(sheet.cells[first]), first + 1
    else:
        # Rows of missing results may stand between the header and the first number.
        while top > 1 and _has_no_results(sheet.cells[top - 1]) and counts[top - 2] >= max(2, width - 1):
            if counts[top - 1] > 2 and not any(map(is_missing, filter(None, sheet.cells[top - 1]))):
                break
            top = start = top - 1
        if top > 0 and (header := _as_header(list(sheet.cells[top - 1]), width)):
            top -= 1
            if top > 0 and sum(map(is_mean, header)) > 1:
                header, top = _join_levels(list(sheet.cells[top - 1]), header), top - 1

    is_note = starts_comment & (counts != width)
    for row in range(len(counts) - 1, start, -1):
        if not _is_footnote(sheet.cells[row], width):
            break
        is_note[row] = True
    is_note[:top], is_note[top:start] = True, False
    repeats = np.zeros(len(counts), dtype=np.bool_)
    if header:
        repeats[start:] = (sheet.cells[start:] == sheet.cells[start - 1]).all(axis=1)
    for what, rows in (("title or note", is_note), ("repeated header", repeats)):
        if rows.any():
            sheet.notes.append(
                f"{listing([sheet.place(row) for row in np.flatnonzero(rows)], 4)} left out as a {what}"
            )
    sheet.keep_rows((np.arange(len(counts)) >= start) & ~is_note & ~repeats)
    if len(sheet.cells) == 0:
        raise ValueError("there is a header, but no row under it")

    used = (sheet.cells != "").any(axis=0) | (np.array(header) != "" if header else False)
    if (
        header
        and header[0]
        and not header[np.flatnonzero(used)[-1]]
        and (sheet.cells[:, used][:, -1] != "").all()
    ):
        header = _shifted(header, sheet)
    sheet.cells = sheet.cells[:, used]
    return Table(header and [name for name, kept in zip(header, used, strict=True) if kept], sheet)


def _is_title(cells: NDArray[np.object_], row: int, width: int) -> bool:
    """A line such as `Results, 2024`: not of the table's shape, and followed by the header."""
    words = sum(bool(text) and not is_number(text) for text in cells[row])
    below = [text for text in cells[row + 1] if text] if row + 2 < len(cells) else []
    return (
        words > 0
        and len(below) >= max(2, width - 1)
        and not any(is_number(t) or is_missing(t) for t in below)
    )


def _is_header_with_numbers(row: list[str], below: list[str]) -> bool:
    if row[0] and role_of(row[0]) and not is_statistic(row[0]):
        return True
    numbers = [text for text in row if is_number(text)]
    if len(numbers) < len(row) and are_runs(numbers) and len(numbers) > 2 and not row[0][-1:].isdigit():
        return True
    new_words = sum(
        is_number(b) and not is_number(a) and not is_missing(a) for a, b in zip(row, below, strict=True)
    )
    return (not row[0] and bool(below[0])) or new_words > len(numbers)


def _has_no_results(row: NDArray[np.object_]) -> bool:
    return bool(row[0]) and role_of(row[0]) is None and is_missing(row[-1])


def _as_header(row: list[str], width: int) -> list[str] | None:
    if row[0].startswith("#") and len(row[0]) > 1:
        row[0] = row[0].lstrip("# ")
    elif row[0] == "#" and sum(map(bool, row)) > width:
        row = [*row[1:], ""]
    return row if sum(map(bool, row)) >= max(2, width - 1) or (width == 2 and row[1] != "") else None


def _join_levels(upper: list[str], lower: list[str]) -> list[str]:
    """An algorithm's name above its Mean and Std columns."""
    joined, name = [], ""
    for above, below in zip(upper, lower, strict=True):
        name = above or name
        joined.append(f"{name} {below}" if is_statistic(below) else below or above)
    return joined


def _is_footnote(row: NDArray[np.object_], width: int) -> bool:
    texts = [text for text in row if text]
    is_sentence = len(" ".join(texts).split()) > 2 or texts[0].startswith(("*", "(")) or ":" in texts[0]
    if len(texts) == 1:
        return is_sentence and not is_number(texts[0])
    return is_sentence and len(texts) != width and not is_number(texts[-1]) and sum(map(is_number, texts)) < 2


def _shifted(header: list[str], sheet: Sheet) -> list[str]:
    """R writes no header above its row names."""
    if role_of(header[0]) in (Role.PROBLEM, Role.ALGORITHM) and not is_number(sheet.cells[0, 0]):
        return header
    sheet.notes.append("the header is one cell short, so the first column is taken as row names")
    return ["", *header[:-1]]
