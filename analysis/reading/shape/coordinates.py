"""The model: a block of numbers, and the coordinates that tell one from another."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ...ranks import Array
from ..formats.numbers import parse_numbers
from .table import Table

Codes = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]
ROWS, COLUMNS, PATH = "rows", "columns", "path"
POSITIONS = "row", "column"  # they count the rows, or the columns, that have the same labels
_TITLES = {"row": "the rows", "header": "the header", "name": "the file's name", "sheet": "the sheet's name"}


@dataclass(eq=False)
class Coordinate:
    """`codes` give the label of each row, of each column of numbers, or, for a part of the path, of each sheet."""

    name: str
    axis: str
    codes: Codes
    labels: list[str]
    column: int | None = None  # in the table, for a column of labels
    role: str | None = None
    is_given: bool = False  # by the user
    differs: bool = False  # from one sheet to another, though it is constant in each

    @classmethod
    def of(cls, name: str, axis: str, cells: ArrayLike, column: int | None = None) -> "Coordinate":
        codes, labels = pd.factorize(np.asarray(cells, dtype=object), size_hint=1024)
        return cls(name, axis, codes.astype(np.int32), list(labels), column)

    @property
    def varies(self) -> bool:
        return len(self.labels) > 1

    @property
    def title(self) -> str:
        if self.column is None:
            return _TITLES.get(
                self.name, f"the {self.name}" if self.name.isalpha() else f"the coordinate {self.name}"
            )
        return (
            f"column {self.column + 1}"
            if self.name == f"column{self.column + 1}"
            else f"column {self.name!r}"
        )

    def where(self, test: Callable[[str], bool]) -> Mask:
        return np.asarray(np.array([bool(test(label)) for label in self.labels])[self.codes])

    def keep(self, mask: Mask) -> None:
        self.codes, used = pd.factorize(self.codes[mask])
        self.labels = [self.labels[code] for code in used]


@dataclass
class Block:
    """The numbers of one sheet are in the `columns` of its table. It is number `sheet` along the parts of the path."""

    table: Table
    columns: list[int]
    coordinates: list[Coordinate]
    decimal: str | None
    sheet: int = 0
    name: str = ""  # from its path, for an algorithm or a problem that no coordinate names
    feasibility: dict[str, int] = field(default_factory=dict)  # the columns that tell it, and the violations
    guesses: tuple[str, ...] = ()  # the roles that only a convention has decided

    def along(self, axis: str) -> list[Coordinate]:
        return [each for each in self.coordinates if each.axis == axis]

    def having(self, *roles: str | None) -> list[Coordinate]:
        return [each for role in roles for each in self.coordinates if each.role == role]

    def keep(self, axis: str, mask: Mask) -> None:
        if mask.all():
            return
        if axis == COLUMNS:
            self.columns = list(compress(self.columns, mask))
        else:
            self.table.sheet.keep_rows(mask)
        for each in self.along(axis):
            each.keep(mask)

    def flat(self, each: Coordinate) -> Codes:
        """Its code for each number, row by row."""
        codes = (
            each.codes[:, None]
            if each.axis == ROWS
            else each.codes[self.sheet if each.axis == PATH else slice(None)]
        )
        return np.broadcast_to(codes, (len(self.table.sheet.cells), len(self.columns))).ravel()

    def groups(self, coordinates: Iterable[Coordinate]) -> Codes:
        """For each number, a code that those share which agree in these coordinates."""
        varying = (each for each in coordinates if each.varies and each.axis != PATH)
        return joint(map(self.flat, varying), len(self.table.sheet.cells) * len(self.columns))

    def values(self) -> tuple[Array, list[str]]:
        cells, place = self.table.sheet.cells[:, self.columns], self.table.place
        return parse_numbers(
            cells, lambda row, i: place(row, self.columns[i]), self.decimal, self.table.sheet.delimiter
        )


def counter(groups: Codes) -> Coordinate:
    """The coordinate `row`: the place of each among those of its group."""
    places = pd.Series(groups).groupby(groups).cumcount().to_numpy(np.int32)
    return Coordinate("row", ROWS, places, [str(i + 1) for i in range(places.max() + 1)])


def joint(codes: Iterable[Codes], size: int | np.integer) -> Codes:
    """One code for each combination, from 0 in the order of their appearance."""
    found = np.zeros(size, np.int64)
    for each in codes:
        found *= each.max(initial=0) + 1
        found += each
        found = pd.factorize(found, size_hint=1024)[0]
    return found


def determines(first: Codes, second: Codes) -> bool:
    return bool(joint([first, second], len(first)).max() == first.max())


def crosses(first: Codes, second: Codes) -> bool:
    """Whether both vary, and nearly every label of one meets every label of the other."""
    pairs, a, b = (codes.max() + 1 for codes in (joint([first, second], len(first)), first, second))
    return bool(pairs > max(a, b) and pairs >= 0.8 * a * b)
