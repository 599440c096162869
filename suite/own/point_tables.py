"""A table of points, with or without a header."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from ...analysis.reading.formats.limits import check_limit
from ...analysis.reading.formats.numbers import is_bare_number, is_missing, is_number, parse_numbers
from ...analysis.reading.formats.sheet import Sheet
from ...analysis.reading.options import UnsettledError
from ...analysis.reading.shape.outline import find_table
from ...analysis.reading.shape.table import Table
from ...analysis.reading.vocabulary import is_summary
from ...analysis.words import option
from ...common.kernels.compiled import Matrix

# Wherever they stand in a header, as in decimalLatitude, lat1 or startLng.
_LATITUDE = re.compile(r"(?i:latitud|breite|enlem|纬度|(?<![a-z])lat(?![a-z]))|(?<=[a-z])Lat(?![a-z])")
_LONGITUDE = re.compile(
    r"(?i:longitud|l(ä|ae)nge|boylam|经度|(?<![a-z])(long?|lng)(?![a-z]))|(?<=[a-z])(Long?|Lng)(?![a-z])"
)
_AXES = {
    axis: re.compile(rf"(\w+[ _.])?({words})([ _.(\[-].*|coord\w*|pos)?", re.IGNORECASE)
    for axis, words in {
        "x": "x|lon|lng|long|longitude|east|easting|este|leste|ost|rechtswert|abscisse|横坐标|x坐标",
        "y": "y|lat|latitude|north|northing|norte|nord|hochwert|ordonnée|纵坐标|y坐标",
        "z": "z|alt|altitude|elev|elevation|height|depth",
    }.items()
}
_LABEL = re.compile(
    r"(#|id|no\.?|index|name|label|node|point|terminal|city|site)([ _]?(id|no\.?|name))?", re.I
)
_UNIT = re.compile(r"[\[(]?(-|[kcmµnu]?m|ft|in|mi|px|deg(rees?)?|°|met(er|re)s?)[\])]?", re.IGNORECASE)
_PLANE_ONLY = "only points in the plane are supported"


def read_point_table(
    sheet: Sheet, decimal: str | None, most: int | None = None, columns: Sequence[str] | None = None
) -> tuple[Matrix, bool]:
    """The points, and whether the header calls them longitude and latitude. `columns` name those of x and y."""
    opening, first = sheet.place(0), [text for text in sheet.cells[0] if text]
    has_count = len(sheet.cells) > 1 and len(first) == 1 and first[0].isdecimal()
    if has_count:
        sheet.keep_rows(slice(1, None))
    _refuse_broken_first_points(sheet)
    table = find_table(sheet, _names_an_axis)
    if most is not None:
        check_limit(len(sheet.cells), most, "points")
    if table.levels and _holds_units(sheet.cells[0]):
        sheet.keep_rows(slice(1, None))
    chosen = _named_columns(table, columns) if columns else _coordinate_columns(table)
    points = _points(table, chosen, decimal)
    if has_count:
        _check_count(opening, int(first[0]), sheet)
    return points, bool(_LATITUDE.search(table.names[chosen[1]]))


def _names_an_axis(header: str) -> bool:
    return any(pattern.fullmatch(header) for pattern in _AXES.values()) or bool(_LATITUDE.search(header))


def _holds_units(cells: Iterable[str]) -> bool:
    """Such as `m,m`, `[km],[km]`, or `-,-` for none."""
    return all(_UNIT.fullmatch(text) for text in cells if text)


def _refuse_broken_first_points(sheet: Sheet) -> None:
    """A line such as `nan,nan` or `1.o,2.o` is a point that is wrong, and must not pass for a header or a title."""
    for row, cells in enumerate(sheet.cells):
        texts = [text for text in cells if text]
        if sum(map(is_number, texts)) >= 2:
            return
        if not (row and _holds_units(texts)) and all(
            is_missing(text) or re.match(r"[-+−]?\.?\d", text) for text in texts
        ):
            raise ValueError(
                f"{sheet.place(row)} should hold two finite numbers, but reads {' '.join(texts)!r}"
            )


def _named_columns(table: Table, names: Sequence[str]) -> list[int]:
    """The longitude is x, whichever was named first."""
    columns = [index for index in map(table.find, names) if index is not None]
    if len(set(columns)) != 2 or len(names) != 2:
        raise ValueError(
            f"{option('columns')} takes two of the columns {table.titles(range(len(table.names)))}"
        )
    return columns[::-1] if _LATITUDE.search(table.names[columns[0]]) else columns


def _points(table: Table, columns: list[int], decimal: str | None) -> Matrix:
    sheet = table.sheet
    for index in range(len(table.names)):
        if index in columns:
            is_wrong, fault = (
                table.rows_where(index, lambda text: not is_bare_number(text)),
                "a finite number",
            )
        else:
            is_wrong, fault = table.rows_where(index, is_summary) & (index == 0), "the name of a point"
        for row in np.flatnonzero(is_wrong)[:1].tolist():
            text = repr(sheet.cells[row, index]) if sheet.cells[row, index] else "the empty cell"
            raise ValueError(f"{text} at {table.place(row, index)} is not {fault}")
    cells = sheet.cells[:, columns]
    try:
        return parse_numbers(cells, lambda row, i: table.place(row, columns[i]), decimal, sheet.delimiter)[0]
    except UnsettledError as error:
        raise ValueError(
            f"{error}; settle it with {option('decimal', ',')} or {option('decimal', '.')}"
        ) from None


def _coordinate_columns(table: Table) -> list[int]:
    names, sheet = table.names, table.sheet
    x, y, z = ([i for i, name in enumerate(names) if pattern.fullmatch(name)] for pattern in _AXES.values())
    if len(x) != 1 or len(y) != 1:
        x, y = (
            [i for i, name in enumerate(names) if pattern.search(name)] for pattern in (_LONGITUDE, _LATITUDE)
        )
    if z:
        raise ValueError(
            f"column {table.title(z[0])}, from {sheet.place(0)} on, is a third coordinate; {_PLANE_ONLY}"
        )
    filled = [i for i in range(len(names)) if (table.column(i) != "").any()]
    numeric = [i for i in filled if table.is_numeric(i) and not _LABEL.fullmatch(names[i])]
    if len(x) == len(y) == 1:
        columns, strays = x + y, [i for i in numeric if i > max(x + y) and not names[i]]
    elif len(numeric) >= 2:
        columns, strays = numeric[:2], numeric[2:]
    elif len(filled) == 2 and not any(map(_LABEL.fullmatch, names)):
        columns, strays = filled, []  # one is mostly text, which the caller will point out
    else:
        raise ValueError(
            f"{sheet.place(0)} should hold x and y, but reads {' '.join(sheet.cells[0]).strip()!r}"
        )
    if strays:
        raise ValueError(
            f"{sheet.place(table.first_filled(strays[0]))} has a third coordinate; {_PLANE_ONLY}. "
            f"If a column is something else, name those of x and y in a header, or with {option('columns')}"
        )
    return columns


def _check_count(source: str, announced: int, sheet: Sheet) -> None:
    if announced != len(sheet.cells):
        raise ValueError(
            f"{source} announces {announced} points, but {len(sheet.cells)} follow, up to {sheet.place(-1)}"
        )
