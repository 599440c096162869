"""A paper's claims, each decided by a fixed rule from the study's tables."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...analysis.words import listing
from ...reports import Verdict

ALPHA = 0.05  # in every claim, "better" means significantly so at this level

Tables = Callable[[str], pd.DataFrame]
"""Gives a table by name, in the columns of the printed one. Rules work on ours and on the paper's alike."""


class NotRunError(Exception):
    """The runs behind a table are not at hand. The message says why."""


class Finding(NamedTuple):
    holds: bool
    numbers: str


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    rule: str
    parts: Mapping[str, Callable[[Tables], Finding]]

    def decide(self, tables: Tables) -> Verdict:
        parts: list[tuple[str, bool | None, str]] = []
        for name, part in self.parts.items():
            try:
                finding = part(tables)
                parts.append((name, bool(finding.holds), finding.numbers))
            except NotRunError as reason:
                parts.append((name, None, str(reason)))
        held = [holds for _, holds, _ in parts]
        return Verdict(self.id, self.statement, self.rule, _verdict(held), parts, incomplete=None in held)

    def under(self, other_tables: Mapping[str, str]) -> Callable[[Tables], Finding]:
        """For a stress check: this claim as one part, decided on other tables than its own."""
        return self._on(lambda name: other_tables.get(name, name))

    def under_reading(self, reading: str) -> Callable[[Tables], Finding]:
        """For a stress check: this claim as one part, decided under an alternative reading."""
        return self._on(lambda name: f"{reading}/{name}")

    def _on(self, other: Callable[[str], str]) -> Callable[[Tables], Finding]:
        def part(tables: Tables) -> Finding:
            stressed = self.decide(lambda name: tables(other(name)))
            for _, holds, reason in stressed.parts:
                if holds is None:
                    raise NotRunError(reason)
            failed = "".join(f" {name}: {numbers}" for name, holds, numbers in stressed.parts if not holds)
            before = f"Under the main reading it is {self.decide(tables).verdict}"
            return Finding(stressed.verdict == "reproduced", f"{before}; here, {stressed.verdict}.{failed}")

        return part


def for_each(
    cases: Iterable[Any], rule: Callable[[Tables, Any], Finding], name: str = "{}"
) -> dict[str, Callable[[Tables], Finding]]:
    """One part for each size, dimension, problem or opponent."""
    return {name.format(case): partial(_apply, rule, case) for case in cases}


def rows_where(table: pd.DataFrame, **wanted: object) -> pd.DataFrame:
    """The rows with those values, compared as text. None at all means that they were not run."""
    chosen = np.ones(len(table), np.bool_)
    for (
        column,
        value,
    ) in wanted.items():  # on lists: a rule asks hundreds of times, and pandas is slow on small tables
        chosen &= np.array([str(cell) == str(value) for cell in table[column].tolist()], np.bool_)
    if (rows := table.take(np.flatnonzero(chosen))).empty:
        conditions = ", ".join(f"{column} {value}" for column, value in wanted.items())
        raise NotRunError(f"There are no runs for {conditions}.")
    return rows


def tally(verdicts: Iterable[str]) -> str:
    """For example "5 reproduced, 3 partly and 1 not reproduced"."""
    counts = Counter(verdicts)
    order = ("reproduced", "partly", "not reproduced", "not run")
    return listing([f"{counts[verdict]} {verdict}" for verdict in order if counts[verdict]])


def _verdict(held: list[bool | None]) -> str:
    """A part that fails settles that the claim is not wholly reproduced, whatever has yet to be run."""
    if False not in held:
        return "not run" if None in held else "reproduced"
    return "partly" if any(held) else "not reproduced"


def _apply(rule: Callable[[Tables, Any], Finding], case: object, tables: Tables) -> Finding:
    return rule(tables, case)
