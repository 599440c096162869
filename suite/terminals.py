"""A user's file of points: a table with or without a header, or the estein or SteinLib format."""

import os
import re
from pathlib import Path

import numpy as np

from ..analysis.reading.numbers import is_bare_number, is_missing, parse_numbers
from ..analysis.reading.results import naming_the_file
from ..analysis.reading.sheet import decode, is_workbook, read_bytes, read_sheet
from ..analysis.reading.table import Table, find_table
from ..analysis.runs import listing
from ..problems.compiled import Matrix
from ..problems.steiner import as_terminals, parse_estein, parse_stp

_STP = re.compile(r"(?im)^\s*(33D32945|section\s+(graph|coordinates))")
_ESTEIN = re.compile(
    r"(?:.{0,3000}?^\s*-{3,}\s*$)?\s*\d+[ \t]*\n\s*\d+[ \t]*(\n|\Z)", re.MULTILINE | re.DOTALL
)
_AXES = {
    "x": r"x|lon|lng|long|longitude|east|easting",
    "y": r"y|lat|latitude|north|northing",
    "z": r"z|alt|altitude|elev|elevation|height|depth",
}
_LABEL = re.compile(r"(|#|id|no\.?|index|name|label|node|point|terminal|city|site)([ _]?(id|no\.?|name))?")


def read_terminals(
    file: str | os.PathLike[str],
    instance: int | None = None,
    *,
    decimal: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
) -> Matrix:
    """The points in a file, one row (x, y) for each. `instance`, from 1, chooses where the file holds several."""
    path = Path(file)
    with naming_the_file(path):
        data = read_bytes(path)
        text = "" if is_workbook(data) else decode(data)[0]
        if _STP.search(text[:5000]) or path.suffix.lower() == ".stp":
            instances = parse_stp(text)
        elif _ESTEIN.match(text):
            instances = parse_estein(text)
        else:
            instances = [_read_table(path, decimal, sheet, delimiter)]
        if instance is None and len(instances) > 1:
            raise ValueError(f"it holds {len(instances)} instances; choose one with --instance, from 1")
        if instance is not None and not 1 <= instance <= len(instances):
            raise ValueError(f"there is no instance {instance}; they run from 1 to {len(instances)}")
        return as_terminals(instances[(instance or 1) - 1])


def _read_table(path: Path, decimal: str | None, sheet_name: str | None, delimiter: str | None) -> Matrix:
    sheet, announced = read_sheet(path, sheet=sheet_name, delimiter=delimiter), None
    first = [text for text in sheet.cells[0] if text]
    if len(sheet.cells) > 1 and len(first) == 1 and first[0].isdecimal():  # a count on the first line
        announced, opening = int(first[0]), sheet.place(0)
        sheet.keep_rows(slice(1, None))
    # A line such as `nan,nan` is a point that is wrong, and must not pass for a header or a title.
    for row, cells in enumerate(sheet.cells[:5]):
        texts = [text for text in cells if text]
        if (
            all(is_missing(text) or is_bare_number(text) for text in texts)
            and sum(map(is_bare_number, texts)) < 2
        ):
            raise ValueError(
                f"{sheet.place(row)} should hold two finite numbers, but reads {' '.join(texts)!r}"
            )
    table = find_table(sheet)
    columns = _coordinate_columns(table)
    points, _ = parse_numbers(
        sheet.cells[:, columns], lambda row, i: table.place(row, columns[i]), decimal, sheet.delimiter
    )
    for row, i in np.argwhere(~np.isfinite(points))[:1]:
        raise ValueError(
            f"the coordinate at {table.place(row, columns[i])} is {sheet.cells[row, columns[i]] or 'missing'}"
        )
    if announced not in (None, len(points)):
        raise ValueError(
            f"{opening} announces {announced} points, but {len(points)} follow, up to {sheet.place(-1)}"
        )
    return points


def _coordinate_columns(table: Table) -> list[int]:
    names = [name.casefold() for name in table.names]
    named = {
        axis: [
            i
            for i, name in enumerate(names)
            if re.fullmatch(rf"(\w+[ _.])?({words})([ _.(\[-].*|coord\w*|pos)?", name)
        ]
        for axis, words in _AXES.items()
    }
    if named["z"]:
        raise ValueError(
            f"column {table.title(named['z'][0])}, from {table.sheet.place(0)} on, is a third coordinate; "
            "only points in the plane are supported"
        )
    is_named = len(named["x"]) == len(named["y"]) == 1
    numeric = [
        i for i in range(len(names)) if table.is_numeric(i) and not (names[i] and _LABEL.fullmatch(names[i]))
    ]
    columns = named["x"] + named["y"] if is_named else numeric
    if len(columns) < 2:
        columns = list(range(len(names))) if len(names) == 2 else columns
    strays = [i for i in numeric if i > max(columns[:2], default=0) and not (is_named and names[i])]
    for index in strays[:1]:
        place = table.sheet.place(int(np.argmax(table.column(index) != "")))
        raise ValueError(
            f"{place} has a third coordinate; only points in the plane are supported. "
            "If a column is something else, add a header that names the columns x and y"
        )
    if len(columns) < 2:
        raise ValueError(
            f"{table.sheet.place(0)} should hold x and y, but reads {listing(list(table.sheet.cells[0]))}"
        )
    return columns
