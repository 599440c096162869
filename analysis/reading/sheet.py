"""A file as a grid of text, whatever its format."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .delimited import DELIMITERS, read_delimited
from .latex import is_latex, read_latex
from .matlab import is_matlab, read_matlab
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
    data = read_bytes(path) if data is None else data
    if is_workbook(data):
        grid, lines, name = read_workbook(data, sheet)
        delimiter, description = None, f"sheet {name!r} of a workbook"
    elif is_matlab(data, path.suffix):
        grid, name = read_matlab(data, sheet)
        delimiter, description, lines = (
            None,
            f"variable {name!r} of a MATLAB file",
            np.arange(1, len(grid) + 1),
        )
    else:
        text, description = decode(data, encoding)
        del data
        if delimiter in (None, "&") and is_latex(text):
            cells, numbers = read_latex(text, sheet)
            grid, lines, delimiter = np.array(cells, dtype=object), np.array(numbers), "&"
            description += " with a LaTeX table"
        else:
            grid, delimiter = read_delimited(text, delimiter)
            description += f" with {DELIMITERS.get(delimiter, repr(delimiter))} between cells"
            lines = _first_lines(grid, text)
    for column in range(grid.shape[1]):
        grid[:, column] = [text.strip() for text in grid[:, column]]
    filled = grid != ""
    rows, columns = filled.any(axis=1), filled.any(axis=0)
    if not rows.any():
        raise ValueError("the file is empty")
    return Sheet(path, grid[np.ix_(rows, columns)], lines[rows], delimiter, [description])


def _first_lines(grid: NDArray[np.object_], text: str) -> NDArray[np.int64]:
    """The line that each row starts on. A quoted cell may run over several."""
    heights = np.ones(len(grid), dtype=np.int64)
    if len(grid) < text.count("\n") + (not text.endswith("\n")):
        heights += np.array(["".join(row).count("\n") for row in grid], dtype=np.int64)
    lines: NDArray[np.int64] = heights.cumsum() - heights + 1
    return lines
