"""From data frames to the grids that readers see."""

from collections.abc import Iterable, Sequence

import pandas as pd

from .model import Grid, TableCell

MAX_ROWS_SHOWN = 500


def plain_grid(header: Sequence[str], rows: Iterable[Iterable[object]], stubs: int = 1) -> Grid:
    """Anything but a `TableCell` is shown as its text."""
    cells = [
        [value if isinstance(value, TableCell) else TableCell(str(value)) for value in row] for row in rows
    ]
    return Grid(list(header), cells, stubs)


def cross_grid(corner: Sequence[str], entries: Iterable[tuple[Sequence[object], object, TableCell]]) -> Grid:
    """A grid from (row labels, column label, cell). Rows and columns come in order of first appearance."""
    cells = {(tuple(map(str, row)), str(column)): cell for row, column, cell in entries}
    rows, columns = (list(dict.fromkeys(key[axis] for key in cells)) for axis in (0, 1))
    body = [[*row, *(cells.get((row, column), TableCell("")) for column in columns)] for row in rows]  # type: ignore[arg-type]
    return plain_grid([*corner, *map(str, columns)], body, stubs=len(corner))


def frame_grid(frame: pd.DataFrame, stubs: int = 1, digits: int = 4) -> Grid:
    """A frame as it stands, with its column names as headers."""

    def text(value: object) -> str:
        if pd.isna(value):
            return ""
        return f"{value:.{digits}g}" if isinstance(value, float) else str(value)

    header = [str(name).replace("_", " ") for name in frame.columns]
    return plain_grid(header, (map(text, row) for row in frame.itertuples(index=False)), stubs)


def scientific(value: float, digits: int = 3) -> str:
    return "0" if value == 0 else f"{value:.{digits - 1}e}"


def precisely(value: float) -> str:
    """For a design problem, whose rivals differ in the sixth digit. An error near 0 needs no more than three."""
    return f"{value:.7g}" if abs(value) >= 1e-3 else scientific(value)


def shown_note(shown: int, total: int, what: str = "problems") -> list[str]:
    return (
        [f"The first {shown} of {total:,} {what} are shown; the CSV file has all."] if shown < total else []
    )
