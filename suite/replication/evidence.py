"""What a study's tables, figures and claims are computed from."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol, TypeVar

import numpy as np
import pandas as pd

from ..engine.experiment import Cell
from ..engine.runs import Runs
from .agreement import beside
from .tables import NotRunError, Tables

Case = TypeVar("Case")
Value = TypeVar("Value")


class Paper(Protocol):
    """What evidence needs of its study."""

    @property
    def tables(self) -> Mapping[str, "Computable"]: ...

    @property
    def rereadings(self) -> Mapping[tuple[str, str], str]: ...

    def printed(self, table: str) -> pd.DataFrame | None: ...

    def printed_table(self, table: str) -> pd.DataFrame: ...

    def to_compare(self, table: str) -> pd.DataFrame | None: ...


class Computable(Protocol):
    @property
    def label(self) -> str: ...

    @property
    def compute(self) -> Callable[["Evidence"], pd.DataFrame]: ...


class Cells(NamedTuple):
    """Some of an experiment's cells, under a reading. No names means all."""

    reading: str
    experiment: str
    algorithms: tuple[str, ...]
    problems: tuple[str, ...]

    def has(self, cell: Cell) -> bool:
        wanted = (cell.label, self.algorithms), (cell.problem.name, self.problems)
        return all(not names or name in names for name, names in wanted)


Used = set[str | Cells]  # experiments by name, and which of their cells


@dataclass
class Evidence:
    """A study's runs at hand, and the tables that follow from them. It notes which runs each one drew on."""

    study: Paper
    available: Mapping[str, Runs]
    missing: Mapping[str, str]  # an experiment to the reason
    used: Used = field(default_factory=set)
    _memo: dict[object, tuple[object, Used]] = field(default_factory=dict)
    reading: str = ""  # an alternative, whose runs stand in for the cells that it touches
    resample: Callable[[Runs], Runs] | None = None
    _main_memo: dict[object, tuple[object, Used]] = field(default_factory=dict)

    def runs(self, experiment: str, algorithms: Iterable[str] = (), problems: Iterable[str] = ()) -> Runs:
        """With `algorithms` or `problems`, the frame has only their runs, and a table's source counts only those."""
        runs = self.once(Evidence._runs, experiment)
        self.used.add(cells := Cells(self.reading, experiment, tuple(algorithms), tuple(problems)))
        if not cells.algorithms and not cells.problems:
            return runs
        wanted = np.repeat([cells.has(cell) for cell in runs.experiment.cells], runs.rounds)
        return replace(runs, frame=runs.frame[wanted])

    def cells_used(self) -> Iterator[tuple[str, Cell]]:
        """Each cell that has been drawn on, with the name of the experiment that ran it."""
        for cells in sorted(each for each in self.used if isinstance(each, Cells)):
            names = cells.experiment, self.study.rereadings.get((cells.reading, cells.experiment))
            yield from {
                (cell.problem.name, cell.label): (name, cell)
                for name in filter(None, names)
                for cell in self.available[name].experiment.cells
                if cells.has(cell)
            }.values()

    def count_only_cells_of(self, reading: str) -> None:
        """For a table that keeps only the cells that this reading touches, under it and under the main one."""
        self.used = {name for name in self.used if isinstance(name, str)}
        for (its, experiment), name in self.study.rereadings.items():
            if its == reading and name in self.used and name in self.available:
                plan = self.available[name].experiment
                cells = tuple(plan.algorithms), tuple(problem.name for problem in plan.problems)
                self.used |= {Cells(each, experiment, *cells) for each in ("", reading)}

    def table(self, name: str) -> pd.DataFrame:
        """READING/NAME is the table NAME under that alternative reading, and printed/NAME is the printed one."""
        reading, _, name = name.rpartition("/")
        if reading == "printed":  # for a claim that is about agreeing with it
            return self.study.printed_table(name)
        compute = self.study.tables[name].compute
        return self.under(reading, compute) if reading else self.once(compute)

    def under(self, reading: str, compute: Callable[..., Value], *arguments: object) -> Value:
        """`compute(evidence, *arguments)`, on the evidence of an alternative reading."""
        other = self.once(Evidence._reread, reading)
        other.used = set()
        try:
            return other.once(compute, *arguments)
        finally:
            self.used |= other.used

    def beside_printed(self, name: str, *keys: str) -> pd.DataFrame:
        """Our table, with the printed columns as NAME_printed."""
        return beside(self.table(name), self.study.to_compare(name), keys)

    def ours_and_printed(self, read: Callable[[Tables], Value]) -> tuple[Value, Value]:
        return read(self.table), read(self.study.printed_table)

    def once(self, compute: Callable[..., Value], *arguments: object) -> Value:
        """`compute(self, *arguments)`, worked out the first time that it is asked for."""
        if (key := (compute, arguments)) not in self._memo and self._is_as_under_main(key):
            self._memo[key] = self._main_memo[key]
        if key not in self._memo:
            outer, self.used = self.used, set()
            try:
                self._memo[key] = compute(self, *arguments), self.used
            finally:
                self.used = outer | self.used
        value, used = self._memo[key]
        self.used |= used
        return value  # type: ignore[return-value]

    def _is_as_under_main(self, key: object) -> bool:
        """Whether the main reading has worked it out from experiments that this one does not touch."""
        known = self._main_memo.get(key)
        return known is not None and not any(
            (self.reading, name) in self.study.rereadings for name in known[1] if isinstance(name, str)
        )

    def _reread(self, reading: str) -> "Evidence":
        return replace(self, used=set(), _memo={}, reading=reading, _main_memo=self._main_memo or self._memo)

    def _runs(self, experiment: str) -> Runs:
        runs = self._as_made(experiment)
        if rereading := self.study.rereadings.get((self.reading, experiment)):
            changed = self._as_made(rereading)
            require_same_problems(runs, changed)
            runs = runs.with_cells_of(changed)
        return self.resample(runs) if self.resample else runs

    def _as_made(self, experiment: str) -> Runs:
        self.used.add(experiment)
        if experiment not in self.available:
            raise NotRunError(self.missing[experiment])
        return self.available[experiment]


def require_same_problems(first: Runs, second: Runs) -> None:
    """Random problems keep their names under another master seed, but are other problems."""
    a, b = first.experiment, second.experiment
    if a.seed != b.seed and not all(problem in a.problems for problem in b.problems):
        raise NotRunError(
            f"{a.name} was run with master seed {a.seed} and {b.name} with {b.seed}, so on other problems."
        )


def those_run(cases: Iterable[Case], compute: Callable[[Case], Value]) -> dict[Case, Value]:
    """`compute` for each case whose runs are at hand. If there is none, NotRunError."""
    values, reasons = {}, []
    for case in cases:
        try:
            values[case] = compute(case)
        except NotRunError as reason:
            reasons.append(reason)
    if not values:
        raise reasons[0]
    return values
