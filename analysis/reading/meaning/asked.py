"""What the user has said with `--as` and `--where`, applied to whichever coordinates have those names."""

import re
from collections.abc import Iterator, Sequence

import pandas as pd

from ...dimensions import split_dimension
from ...words import listing
from .. import vocabulary as words
from ..options import ReadOptions
from ..shape.coordinates import ROWS, Coordinate, Mask
from ..shape.table import Table

_ALIASES = {"header": ["header", "header1"], "column": ["column", "header"]}
_IN_RUNS = {"algorithm": "algorithm", "problem": "_function", "function": "_function", "run": "_run"}


class Asked:
    """It remembers which names it has found, so that a misspelt one is an error."""

    def __init__(self, options: ReadOptions) -> None:
        self._options, self._found, self._of_path = options, {"cell"}, set[str]()
        self._picks = [(key.rstrip("!"), wanted, key.endswith("!")) for key, wanted in options.where.items()]

    def picks_from(self, table: Table, index: int) -> bool:
        return any(table.find(name) == index and not excludes for name, _, excludes in self._picks)

    def apply_to_table(self, table: Table) -> dict[int, str]:
        """Keep the rows that were picked. Returns the roles that were given, by column."""
        given = (
            {0: "result"}
            if "none" in map(str.lower, self._options.problem_column) and table.is_numeric(0)
            else {}
        )
        for name, wanted, excludes in self._picks:
            if name not in self._of_path and (index := table.find(name)) is not None:
                self._found.add(name)
                each = Coordinate.of(table.names[index] or name, ROWS, table.column(index), index)
                table.sheet.keep_rows(_picked(each, wanted, excludes))
                if (
                    table.is_numeric(index)
                    and not words.role_of(each.name)
                    and len(table.distinct(index)) == 1
                ):
                    given[index] = "ignore"
        for name, role in self._options.given.items():
            if (index := table.find(name)) is not None:
                self._found.add(name)
                given[index] = role
        return given

    def give_roles(self, coordinates: Sequence[Coordinate]) -> None:
        for name, role in self._options.given.items():
            if each := self._named(name, coordinates):
                each.role, each.is_given = role, True

    def masks(
        self, coordinates: Sequence[Coordinate], of_path: bool = False
    ) -> Iterator[tuple[Coordinate, Mask]]:
        for name, wanted, excludes in self._picks:
            if each := self._named(name, coordinates):
                self._of_path |= {name} if of_path else set()
                yield each, _picked(each, wanted, excludes)

    def check_roles(self, known: Sequence[str]) -> None:
        for name in set(self._options.given) - self._found:
            raise ValueError(f"There is no column {name!r}, only {listing(known, 20)}.")

    def apply_to_runs(self, runs: pd.DataFrame, known: Sequence[str]) -> pd.DataFrame:
        """A name that no coordinate has may be that of a role."""
        for name, wanted, excludes in (pick for pick in self._picks if pick[0] not in self._found):
            column = "problem" if name == "dimension" else _IN_RUNS.get(name)
            column = "problem" if column == "_function" and column not in runs else column
            if column not in runs:
                raise ValueError(f"There is no column {name!r}, only {listing(known, 20)}.")
            each = Coordinate.of(name, ROWS, runs[column])
            each.labels = [
                str(split_dimension(label)[1]) if name == "dimension" else label for label in each.labels
            ]
            runs = runs[_picked(each, wanted, excludes)].reset_index(drop=True)
        return runs

    def _named(self, name: str, coordinates: Sequence[Coordinate]) -> Coordinate | None:
        """Of those that are no column of the table."""
        for alias in _ALIASES.get(name.casefold(), [name.casefold()]):
            for each in (each for each in coordinates if each.name == alias and each.column is None):
                self._found.add(name)
                return each
        return None


def _picked(each: Coordinate, wanted: str | Sequence[str], excludes: bool) -> Mask:
    """Commas part several labels, unless one has them."""
    known, texts = (
        set(map(_canonical, each.labels)),
        [wanted] if isinstance(wanted, str) else list(map(str, wanted)),
    )
    texts = [part for text in texts for part in ([text] if _canonical(text) in known else text.split(","))]
    for text in (text for text in texts if _canonical(text) not in known):
        raise ValueError(f"no row has {text!r} in {each.title}, only {listing(each.labels)}")
    chosen = set(map(_canonical, texts))
    if not (mask := each.where(lambda label: (_canonical(label) in chosen) != excludes)).any():
        raise ValueError(f"nothing is left of {each.title} without {listing(texts)}")
    return mask


def _canonical(label: str) -> str | float:
    """As text in any letter case, or as a number. D30 is 30."""
    try:
        return float(re.sub(r"(?i)^d(?:im)?=?(?=\d+$)|(?<=\d)d$", "", label).replace(",", "."))
    except ValueError:
        return label.strip().casefold()
