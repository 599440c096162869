"""Text cut into cells: CSV and its relatives, aligned columns, and tables in Markdown."""

import io
import re
import warnings

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .documents import DASHES
from .limits import MAX_CELLS, MAX_COLUMNS, check_limit

_BY_NAME = {"tab": "\t", "\\t": "\t", "space": " "}

_FENCE = re.compile(r"^(?:```.*|</?pre> *$)", re.MULTILINE)
_MARKDOWN = re.compile(
    r"(?m)^[-:|+ ]*(?:---|:-|-:)[-:|+ ]*$|\*\*(?=[^\s*|])([^*|\n]+)\*\*|</?(?:b|u|i|strong)>|[`$]"
)
_EMPHASIS = re.compile(r"(?m)(?:^|(?<=\|)) *([*_]{1,2})([^*_|\n]+)\1 *(?=\||$)")
_GAP = re.compile(r"[^\S\n]{2,}")
_WITHIN_A_RESULT = re.compile(r" (?=±|\+/-|\([-+\d.])|(?<=±) |(?<=\+/-) ")


def read_delimited(text: str, delimiter: str | None) -> tuple[NDArray[np.object_], str]:
    """The cells, with empty lines kept as rows, and the delimiter that was used."""
    delimiter = _BY_NAME.get(delimiter or "", delimiter)
    if declared := re.match(r'"?sep=(.)"?\n', text, flags=re.IGNORECASE):  # Excel's own hint
        delimiter, text = delimiter or declared[1], "\n" + text[declared.end() :]
    if "```" in text or "pre>" in text:
        text = _FENCE.sub("", text)
    delimiter = delimiter or _find_delimiter(text)
    if len(delimiter) != 1:
        raise ValueError(f"the delimiter must be one character, `tab` or `space`, not {delimiter!r}")
    if delimiter == " ":
        return _split(*_without_padding(text)), delimiter
    if delimiter == "|":
        text = _EMPHASIS.sub(r"\2", _MARKDOWN.sub(r"\1", text))
    return _split(text, delimiter), delimiter


def _sample(text: str) -> list[str]:
    """The first lines that may be of the table, with whatever is in quotation marks as one letter."""
    lines = re.sub(r'"[^"\n]*"|(?<=[,;\t])"[^"]*"(?=[,;\t\n])', "x", text[:200_000]).split("\n")[:500]
    return [line.strip(" ") for line in lines if line.strip() and not re.match(r"#\D", line)]


def _find_delimiter(text: str) -> str:
    """The first candidate that most lines with digits contain."""
    lines = [line.rstrip("\t") for line in _sample(text) if re.search(r"\d", line)]
    for candidate in "\t;|":
        if 2 * sum(candidate in line for line in lines) >= max(1, len(lines)):
            return candidate
    with_comma = [line for line in lines if "," in line]
    # In `1,5 2,25` the commas are decimal; in `Sphere 10,5` the space is part of a name.
    decimal_commas = [
        line for line in with_comma if re.search(r"\d,\d\S{0,30}\s+[-+]?\d+,\d+(?![.\d])", line)
    ]
    return "," if 2 * len(with_comma) >= len(lines) and 2 * len(decimal_commas) <= len(with_comma) else " "


def _without_padding(text: str) -> tuple[str, str]:
    """One character between cells, and which. A single space is part of a name if only wide gaps line up."""
    text = re.sub(r"(?m)^[^\S\n]+|[^\S\n]+$", "", DASHES.sub("", text) if "---" in text else text)
    lines = _sample(text)
    aligned = [line for line in lines if _GAP.search(line)]
    widths = [len(_GAP.split(line)) for line in aligned]
    even = [
        line for line, width in zip(aligned, widths, strict=True) if widths.count(width) > 0.8 * len(widths)
    ]
    if len({len(line.split()) for line in even}) > 1 and 2 * len(even) > sum(
        len(re.findall(r"(?<!\S)[-+.]?\d", line)) > 1 for line in lines
    ):
        return _GAP.sub("\t", text), "\t"
    return _WITHIN_A_RESULT.sub("", re.sub(r"[^\S\n]+", " ", text)), " "


def _split(text: str, delimiter: str) -> NDArray[np.object_]:
    if not delimiter.isascii():
        raise ValueError(f"the delimiter must be an ASCII character, not {delimiter!r}")
    data = text.encode()
    # Counting delimiters may overestimate the width, which only adds empty columns.
    width = 1 + max((line.count(delimiter.encode()) for line in io.BytesIO(data)), default=0)
    check_limit(width, MAX_COLUMNS, "columns")
    check_limit(width * text.count("\n"), MAX_CELLS, "cells")
    try:
        # pandas only warns of a row wider than `width`, which a quotation over several lines can make.
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            table = pd.read_csv(
                io.BytesIO(data),
                sep=delimiter,
                header=None,
                names=range(width),
                index_col=False,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
    except (pd.errors.ParserError, pd.errors.ParserWarning):
        odd = (number for number, line in enumerate(text.split("\n"), start=1) if line.count('"') % 2)
        raise ValueError(
            f"line {next(odd, 1)} opens a quotation mark that is not closed on that line"
        ) from None
    cells: NDArray[np.object_] = table.to_numpy(dtype=object, copy=True)
    return cells
