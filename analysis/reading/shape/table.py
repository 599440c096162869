"""A header and the rows under it, with the means to name any cell in a message."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...words import listing
from ..formats.numbers import is_missing, is_number
from ..formats.sheet import Sheet

SAMPLE = 200  # rows enough to tell a table's shape


def carried_on(cells: Iterable[str]) -> list[str]:
    """With each empty cell filled by the one before it."""
    filled = [""]
    for cell in cells:
        filled.append(cell or filled[-1])
    return filled[1:]


@dataclass
class Table:
    """`levels` are the rows of the header, with merged cells filled in. `sheet` holds the body alone."""

    levels: list[list[str]]
    sheet: Sheet

    @cached_property
    def names(self) -> list[str]:
        columns = zip(*self.levels, strict=True) if self.levels else [()] * self.sheet.cells.shape[1]
        return [" ".join(" ".join(dict.fromkeys(column)).split()) for column in columns]

    def column(self, index: int) -> NDArray[np.object_]:
        return self.sheet.cells[:, index]

    def distinct(self, index: int) -> list[str]:
        return list(pd.unique(self.column(index)))

    def rows_where(self, index: int, test: Callable[[str], bool]) -> NDArray[np.bool_]:
        codes, texts = pd.factorize(self.column(index))
        return np.asarray(np.array([test(text) for text in texts], dtype=np.bool_)[codes])

    def is_numeric(self, index: int) -> bool:
        """Mostly numbers. A stray word in such a column is then an error, and does not make it a label."""
        texts = [text for text in self.column(index)[:SAMPLE] if not is_missing(text)]
        return 2 * sum(map(is_number, texts)) >= len(texts)

    def first_filled(self, index: int) -> int:
        return int(np.argmax(self.column(index) != ""))

    def titles(self, columns: Iterable[int], most: int = 20) -> str:
        return listing([self.title(index) for index in columns], most)

    def title(self, index: int) -> str:
        return repr(self.names[index]) if self.names[index] else str(index + 1)

    def place(self, row: int, index: int) -> str:
        return f"{self.sheet.place(row)}, column {self.title(index)}"

    def find(self, name: str) -> int | None:
        """A column by its header, in any letter case, or by its number."""
        folded, wanted = [header.casefold() for header in self.names], " ".join(name.casefold().split())
        if wanted in folded:
            return folded.index(wanted)
        number = wanted.removeprefix("column")
        return int(number) - 1 if number.isdecimal() and 1 <= int(number) <= len(folded) else None
