"""A file as grids of text, whatever its format."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...words import listing, option
from .delimited import read_delimited
from .documents import aligned_tables, markdown_tables
from .latex import is_latex, read_latex
from .matlab import is_matlab, read_matlab
from .numbers import is_number
from .records import is_json, read_json
from .text import decode, read_bytes
from .workbook import is_workbook, read_workbook

__all__ = ["Sheet", "decode", "is_workbook", "read_bytes", "read_sheet"]


@dataclass
class Sheet:
    """`cells` holds trimmed text. Empty rows and columns are gone; `lines` gives each row's number in the file."""

    path: Path
    cells: NDArray[np.object_]
    lines: NDArray[np.int64]
    delimiter: str | None  # None if the file is not text
    notes: list[str] = field(default_factory=list)
    name: str = ""  # if the file has several

    @property
    def title(self) -> str:
        return f"{self.path}, {self.name}" if self.name else str(self.path)

    def place(self, row: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[row]}"

    def keep_rows(self, rows: NDArray[np.bool_] | slice) -> None:
        self.cells, self.lines = self.cells[rows], self.lines[rows]


def read_sheet(
    path: Path,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    data: bytes | None = None,
) -> Sheet:
    """`data` is the file's content, if that has been read. Errors leave it to the caller to name the file."""
    first, *others = read_sheets(path, read_bytes(path) if data is None else data, encoding, delimiter, sheet)
    if others:
        names = listing([each.name for each in (first, *others)])
        raise ValueError(f"the sheets {names} all hold data; choose one with {option('sheet')}")
    return first


def read_sheets(
    path: Path, data: bytes, encoding: str | None, delimiter: str | None, wanted: str | None
) -> list[Sheet]:
    """The sheet, table or matrix that is `wanted`, or else all that hold numbers."""
    sheets = _sheets_in(path, data, encoding, delimiter, wanted)
    return sheets if len(sheets) > 1 else [replace(sheets[0], name="")]


def _sheets_in(
    path: Path, data: bytes, encoding: str | None, delimiter: str | None, wanted: str | None
) -> list[Sheet]:
    if is_workbook(data):
        return [sheet_of(path, *found, None, []) for found in read_workbook(data, wanted)]
    if is_matlab(data, path.suffix):
        return [sheet_of(path, *read_matlab(data, wanted), None, [])]
    text, notes = decode(data, encoding)
    sheets = [sheet_of(path, *found, [notes] * ("legacy" in notes)) for found in _in_text(text, delimiter)]
    sheets = [each for each in sheets if any(map(is_number, each.cells[:200].ravel().tolist()))] or sheets[:1]
    if len({each.name for each in sheets}) < len(sheets):
        for number, each in enumerate(sheets, start=1):
            each.name = f"table {number}"
    chosen = [each for i, each in enumerate(sheets, start=1) if wanted in (None, str(i), each.name)]
    if not chosen and len(sheets) > 1:
        raise ValueError(f"there is no table {wanted!r}; those with numbers are 1 to {len(sheets)}")
    return chosen or sheets


def _in_text(text: str, delimiter: str | None) -> Iterator[tuple[Any, Any, str, str | None]]:
    """The cells, lines, title and delimiter of each table."""
    if delimiter is None and is_json(text):
        yield (rows := read_json(text)), np.arange(len(rows)), "", None
    elif delimiter in (None, "&") and is_latex(text):
        yield from ((*table, "&") for table in read_latex(text))
    else:
        tables = markdown_tables(text) if delimiter in (None, "|") else []
        for title, start, table in tables or aligned_tables(text) or [("", 0, text)]:
            grid, used = read_delimited(table, "|" if tables else delimiter)
            yield grid, start + _first_lines(grid, table), title, used


def sheet_of(path: Path, cells: Any, lines: Any, name: str, delimiter: str | None, notes: list[str]) -> Sheet:
    grid = np.asarray(cells, dtype=object)
    for column in range(grid.shape[1]):
        grid[:, column] = [text.strip() for text in grid[:, column]]
    filled = grid != ""
    rows, columns = filled.any(axis=1), filled.any(axis=0)
    if not rows.any():
        raise ValueError("the file is empty")
    return Sheet(path, grid[np.ix_(rows, columns)], np.asarray(lines)[rows], delimiter, notes, name)


def _first_lines(grid: NDArray[np.object_], text: str) -> NDArray[np.int64]:
    """The line that each row starts on. A quoted cell may run over several."""
    heights = np.ones(len(grid), dtype=np.int64)
    if len(grid) < text.count("\n") + (not text.endswith("\n")):
        heights += np.array(["".join(row).count("\n") for row in grid], dtype=np.int64)
    lines: NDArray[np.int64] = heights.cumsum() - heights + 1
    return lines
