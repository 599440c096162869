"""The means that an alternative reading changes, beside those of the main reading and the printed ones."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd

from ...reports import Grid, TableCell, plain_grid, scientific
from .agreement import PRINTED, Floor, beside, near_the_print
from .evidence import Evidence, those_run
from .readings import Question
from .study import TableSpec
from .tables import Tables

_MAIN = "main"


@dataclass(frozen=True)
class TablesOfMeans:
    """Tables with the same columns: `keys` name a row, and `mean` and `sd` are of its runs."""

    specs: Sequence[TableSpec]
    keys: Sequence[str]
    mean: str
    sd: str
    printed_runs: int
    levels: Callable[[pd.DataFrame], Floor] = lambda rows: 0.0  # of rounding
    what: str = "mean errors"

    def changed_by(self, questions: Sequence[Question], *readings: str) -> list[TableSpec]:
        """A table for each of these alternatives."""
        titles = {reading.id: reading.title for question in questions for reading in question.alternatives}
        return [
            TableSpec(
                f"{reading}-changes",
                f"Read as “{titles[reading]}”",
                f"The {self.what} that this reading changes.",
                partial(self._changed, reading=reading),
                self._show,
                note="A mean is near if the printed one lies in the 95% interval that its runs predict.",
                folded=True,
                shading="A shaded mean is not near.",
                printed_from=partial(self._printed, reading=reading),
            )
            for reading in readings
        ]

    def _changed(self, evidence: Evidence, reading: str) -> pd.DataFrame:
        pairs = those_run(
            self.specs, lambda s: (evidence.table(s.name), evidence.table(f"{reading}/{s.name}"))
        )
        main, other = (
            pd.concat(side).set_index(list(self.keys)) for side in zip(*pairs.values(), strict=True)
        )
        changed = other.index[(other[self.mean] != main[self.mean].reindex(other.index)).to_numpy()]
        evidence.count_only_cells_of(reading)
        both = pd.concat({_MAIN: main.loc[changed], reading: other.loc[changed]}, names=["reading"])
        return both[[self.mean, self.sd, "runs"]].reset_index()

    def _printed(self, tables: Tables, reading: str) -> pd.DataFrame:
        printed = pd.concat((spec.erratum or pd.DataFrame)(tables(spec.name)) for spec in self.specs)
        both = pd.concat(printed.assign(reading=name) for name in (_MAIN, reading))
        return both[["reading", *self.keys, self.mean]]

    def _show(self, ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
        both = beside(ours, printed, ["reading", *self.keys])
        both["near"] = near_the_print(both, self.mean, self.sd, self.printed_runs, self.levels(both))
        sides = [both[(both["reading"] == _MAIN) == is_main].to_dict("records") for is_main in (True, False)]
        rows = [
            [
                *(main[key] for key in self.keys),
                *map(self._cell, (main, other)),
            ]
            for main, other in zip(*sides, strict=True)
        ]
        counts = [f"{sum(row['near'] for row in side)} of {len(side)}" for side in sides]
        foot = ["Near", *[""] * (len(self.keys) - 1), *counts]
        header = [*map(str.capitalize, self.keys), "Main reading", "This reading"]
        return replace(plain_grid(header, [*rows, foot], len(self.keys)), foot=1)

    def _cell(self, row: Mapping[str, Any]) -> TableCell:
        printed = scientific(float(row[self.mean + PRINTED]))
        return TableCell(scientific(row[self.mean]), printed=printed, differs=not row["near"])
