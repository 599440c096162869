"""One sheet of an Excel workbook, old or new, as a grid of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from ...words import listing
from ..vocabulary import may_be_summary
from .limits import MAX_BYTES, MAX_CELLS, TooLargeError, check_limit
from .numbers import is_number
from .text import clean

_XLS, _XLSX = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"

_UNSAVED = "\0"  # stands for a formula whose value is not in the file

Row = tuple[int, dict[int, str]]  # its number, and the text of each cell that has any, by column
Sheets = dict[str, Callable[[], Iterator[Row]]]  # each is read only when it is asked for


def is_workbook(data: bytes) -> bool:
    return data.startswith((_XLS, _XLSX))


def read_workbook(data: bytes, wanted: str | None) -> list[tuple[list[list[str]], list[int], str]]:
    """The sheet `wanted`, or all that hold numbers: the rows with content, their numbers, and its name."""
    found, size = {}, 0
    with warnings.catch_warnings(action="ignore"), _explaining_damage():  # about styles, which are not read
        sheets = _xls_sheets(data) if data.startswith(_XLS) else _xlsx_sheets(data)
        for name in (name for name in sheets if wanted in (None, name)):
            rows, columns = dict[int, dict[int, str]](), set[int]()
            for number, cells in sheets[name]():
                rows[number] = cells
                columns.update(cells)
                check_limit(size + len(rows) * len(columns), MAX_CELLS, "cells")
            found[name], size = (rows, sorted(columns)), size + len(rows) * len(columns)
    if not found:
        raise ValueError(f"there is no sheet {wanted!r}, only {listing(list(sheets))}")
    texts = {
        name: (text for row in rows.values() for text in row.values()) for name, (rows, _) in found.items()
    }
    names = [name for name in found if any(is_number(text) or text == _UNSAVED for text in texts[name])]
    grids = []
    for name in names or [max(found, key=lambda name: len(found[name][0]))]:
        rows, order = found[name]
        _settle_formulas(rows)
        grid = [[cells.get(column, "") for column in order] for cells in rows.values()]
        grids.append((grid or [[""]], list(rows) or [1], name))
    return grids


def _settle_formulas(rows: dict[int, dict[int, str]]) -> None:
    """A formula without a value must not pass for a missing result. In a summary, which is not read, it may."""
    from openpyxl.utils import get_column_letter

    if not any(_UNSAVED in cells.values() for cells in rows.values()):
        return
    headers = {
        column for cells in islice(rows.values(), 3) for column, text in cells.items() if may_be_summary(text)
    }
    numeric = {column for cells in rows.values() for column, text in cells.items() if is_number(text)}
    headers = (
        headers - numeric if len(numeric) > 1 else set()
    )  # a column `mean` may hold the results themselves
    for number, cells in rows.items():
        for column in [column for column, text in cells.items() if text == _UNSAVED]:
            if column not in headers and not may_be_summary(next(iter(cells.values()))):
                raise ValueError(
                    f"cell {get_column_letter(column)}{number} holds a formula whose value was never saved, as when "
                    "a script wrote it; open the workbook in a spreadsheet program, and save it again"
                )
            cells[column] = ""


@contextmanager
def _explaining_damage() -> Iterator[None]:
    try:
        yield
    except TooLargeError:
        raise
    except MemoryError:
        raise ValueError("the workbook does not fit in memory; save its sheet as CSV") from None
    except Exception as error:  # the two libraries raise whatever a damaged file leads them to
        raise ValueError(f"the workbook cannot be opened ({error}); save it again as xlsx or CSV") from None


def _xls_sheets(data: bytes) -> Sheets:
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return f"date {cell.value}"
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows(name: str) -> Iterator[Row]:
        sheet = book.sheet_by_name(name)
        book.unload_sheet(name)
        return _filled(
            (i, enumerate(map(value, row), start=1)) for i, row in enumerate(sheet.get_rows(), start=1)
        )

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True)
    return {name: partial(rows, name) for name in book.sheet_names()}


def _xlsx_sheets(data: bytes) -> Sheets:
    """openpyxl's public rows are padded out to the last cell that has a format, so its parser is used instead."""
    import openpyxl
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Any) -> tuple[int, object]:
            cell = super().parse_cell(element)
            is_formula = cell["value"] is None and element.find(FORMULA_TAG) is not None
            return cell["column"], _UNSAVED if is_formula and element.get("t") != "str" else cell["value"]

    def rows(sheet: Any) -> Iterator[Row]:
        check_limit(sizes[sheet._worksheet_path], MAX_BYTES, "bytes, unpacked,")
        formats = {"date_formats": book._date_formats, "timedelta_formats": book._timedelta_formats}
        with sheet._get_source() as source:
            yield from _filled(Parser(source, sheet._shared_strings, True, book.epoch, **formats).parse())

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    common = sum(size for name, size in sizes.items() if not re.search(r"worksheets/[^/]+$", name))
    check_limit(common, MAX_BYTES, "bytes, unpacked,")
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    return {sheet.title: partial(rows, sheet) for sheet in book.worksheets}


def _filled(rows: Iterable[tuple[int, Iterable[tuple[int, object]]]]) -> Iterator[Row]:
    for number, values in rows:
        if cells := {column: text for column, value in values if (text := _as_text(value))}:
            yield number, cells


def _as_text(value: object) -> str:
    if isinstance(value, float):
        # A trailing zero keeps 1.234 from looking like a thousand.
        return re.sub(r"^(-?\d{1,3}\.\d{3})$", r"\g<1>0", repr(value).removesuffix(".0"))
    return "" if value is None else clean(str(value)).strip()
