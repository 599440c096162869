"""A file as a grid of text: whatever its encoding, its delimiter, or whether it is a workbook."""

import codecs
import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..runs import listing

MAX_BYTES = 250_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 30_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_XLS, _XLSX = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


@dataclass
class Sheet:
    """`cells` holds trimmed text. Empty rows and columns are gone; `lines` gives each row's number in the file."""

    path: Path
    cells: NDArray[np.object_]
    lines: NDArray[np.int64]
    delimiter: str | None  # None for a workbook
    notes: list[str] = field(default_factory=list)

    def place(self, row: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[row]}"

    def keep_rows(self, rows: NDArray[np.bool_] | slice) -> None:
        self.cells, self.lines = self.cells[rows], self.lines[rows]


def read_sheet(
    path: Path, *, encoding: str | None = None, delimiter: str | None = None, sheet: str | None = None
) -> Sheet:
    """Errors leave it to the caller to name the file."""
    data = read_bytes(path)
    if is_workbook(data):
        grid, description = _read_workbook(data, sheet)
        delimiter = None
    else:
        text, description = decode(data, encoding)
        del data
        grid, delimiter = _read_delimited(
            text, {"tab": "\t", "\\t": "\t", "space": " "}.get(delimiter or "", delimiter)
        )
        description += f" with {_DELIMITERS.get(delimiter, repr(delimiter))} between cells"
    for column in range(grid.shape[1]):
        grid[:, column] = [text.strip() for text in grid[:, column]]
    filled = grid != ""
    rows, columns = filled.any(axis=1), filled.any(axis=0)
    if not rows.any():
        raise ValueError("the file is empty")
    return Sheet(path, grid[np.ix_(rows, columns)], np.flatnonzero(rows) + 1, delimiter, [description])


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise ValueError("this is a folder; name the files in it")
    if not path.exists():
        raise ValueError("there is no such file")
    _check_size(path.stat().st_size, MAX_BYTES, "bytes")
    return path.read_bytes()


def is_workbook(data: bytes) -> bool:
    return data.startswith((_XLS, _XLSX))


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, with plain line ends, and a description of its encoding."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:2000]
    if marked is None and start.count(0) > len(start) / 4:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    name = encoding or marked or "utf-8"
    try:
        text, description = data.decode(name), f"{name.upper()} text"
    except LookupError:
        raise ValueError(f"{name!r} is not an encoding; try utf-8, cp1252 or cp1251") from None
    except UnicodeDecodeError as error:
        if encoding or marked:
            raise ValueError(
                f"byte {error.start} is not valid {name}; name the right one with --encoding"
            ) from None
        text = data.decode("cp1252", errors="replace")
        description = (
            "text in a legacy code page, taken as Windows-1252 (if names look wrong, use --encoding),"
        )
    if re.search("[\x00-\x08]", text[:2000]):
        raise ValueError("this is neither text nor an Excel workbook")
    if not text.isascii() or "\x1a" in text:
        text = text.translate(_INVISIBLE)
    return re.sub("\r+\n?", "\n", text) if "\r" in text else text, description


def _read_delimited(text: str, delimiter: str | None) -> tuple[NDArray[np.object_], str]:
    if declared := re.match(r'"?sep=(.)"?\n', text, flags=re.IGNORECASE):  # Excel's own hint
        delimiter, text = delimiter or declared[1], "\n" + text[declared.end() :]
    delimiter = delimiter or _find_delimiter(text)
    if len(delimiter) != 1:
        raise ValueError(f"the delimiter must be one character, `tab` or `space`, not {delimiter!r}")
    if delimiter == " ":
        text = re.sub(r"[^\S\n]+", " ", text)
        text = re.sub(r"(?m)^ | $| (?=±|\+/-|\([-+\d.])|(?<=±) |(?<=\+/-) ", "", text)
    # Counting delimiters may overestimate the width, which only adds empty columns.
    width = 1 + max(line.count(delimiter) for line in io.StringIO(text + "\n"))
    _check_size(width, MAX_COLUMNS, "columns")
    _check_size(width * text.count("\n"), MAX_CELLS, "cells")
    options = {
        "header": None,
        "dtype": object,
        "na_filter": False,
        "skip_blank_lines": False,
        "index_col": False,
    }
    try:
        table = pd.read_csv(
            io.BytesIO(text.encode()), sep=delimiter, names=range(width), skipinitialspace=True, **options
        )
    except pd.errors.ParserError:
        odd = next(
            (number for number, line in enumerate(text.split("\n"), start=1) if line.count('"') % 2), 1
        )
        raise ValueError(f"line {odd} opens a quotation mark that is not closed on that line") from None
    except pd.errors.EmptyDataError:
        raise ValueError("the file is empty") from None
    return table.to_numpy(dtype=object, copy=True), delimiter


def _find_delimiter(text: str) -> str:
    """The first candidate that most lines with digits contain, outside quotation marks."""
    sample = re.sub(r'"[^"\n]*"', "x", text[:200_000]).split("\n")[:500]
    lines = [line.strip(" ") for line in sample if re.search(r"\d", line) and not line.startswith("#")]
    for candidate in "\t;|":
        if 2 * sum(candidate in line.rstrip("\t") for line in lines) >= max(1, len(lines)):
            return candidate
    with_comma = [line for line in lines if "," in line]
    # In `1,5 2,25` the commas are decimal; in `Sphere 10,5` the space is part of a name.
    decimal_commas = [line for line in with_comma if re.search(r"\d,\d\S*\s+[-+]?\d+,\d+(?![.\d])", line)]
    return "," if 2 * len(with_comma) >= len(lines) and 2 * len(decimal_commas) <= len(with_comma) else " "


def _read_workbook(data: bytes, wanted: str | None) -> tuple[NDArray[np.object_], str]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which are not read
            sheets = _xls_sheets(data) if data.startswith(_XLS) else _xlsx_sheets(data)
    except _TooLargeError:
        raise
    except Exception as error:  # the two libraries raise whatever a damaged file leads them to
        raise ValueError(f"the workbook cannot be opened ({error}); save it again as xlsx or CSV") from None
    names = [name for name, rows in sheets.items() if any(any(row) for row in rows)]
    if wanted is not None and wanted not in sheets:
        raise ValueError(f"there is no sheet {wanted!r}, only {listing(list(sheets))}")
    if wanted is None and len(names) != 1:
        raise ValueError(
            f"the sheets {listing(names)} all hold data; choose one with --sheet"
            if names
            else "the file is empty"
        )
    name = wanted or names[0]
    return pd.DataFrame(sheets[name], dtype=object).fillna("").to_numpy(
        copy=True
    ), f"sheet {name!r} of a workbook"


def _xls_sheets(data: bytes) -> dict[str, list[list[str]]]:
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return {xlrd.XL_CELL_DATE: f"date {cell.value}", xlrd.XL_CELL_BOOLEAN: bool(cell.value)}.get(
            cell.ctype, cell.value
        )

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    return {sheet.name: _as_text(map(value, row) for row in sheet.get_rows()) for sheet in book.sheets()}


def _xlsx_sheets(data: bytes) -> dict[str, list[list[str]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()), MAX_BYTES, "bytes, unpacked,")
    sheets = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # some programs declare them wrongly
        sheets[sheet.title] = _as_text(sheet.values)
        _check_size(
            len(sheets[sheet.title]) * max(map(len, sheets[sheet.title]), default=0), MAX_CELLS, "cells"
        )
    return sheets


def _as_text(rows: Iterable[Iterable[object]]) -> list[list[str]]:
    def text(value: object) -> str:
        if isinstance(value, float):
            # A trailing zero keeps 1.234 from looking like a thousand.
            return re.sub(r"^(-?\d{1,3}\.\d{3})$", r"\g<1>0", repr(value).removesuffix(".0"))
        return "" if value is None else str(value).translate(_INVISIBLE)

    return [[text(value) for value in row] for row in rows]


class _TooLargeError(ValueError):
    pass


def _check_size(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise _TooLargeError(f"its {size:,} {unit} are past the limit of {limit:,}")
