"""What a study's tables, figures and claims are computed from."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Protocol, TypeVar

import pandas as pd

from ..engine.runs import Runs
from .agreement import beside
from .claims import NotRunError, Tables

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


@dataclass
class Evidence:
    """A study's runs at hand, and the tables that follow from them. It notes which runs each one drew on."""

    study: Paper
    available: Mapping[str, Runs]
    missing: Mapping[str, str]  # an experiment to the reason
    used: set[str] = field(default_factory=set)
    _memo: dict[object, tuple[object, set[str]]] = field(default_factory=dict)
    reading: str = ""  # an alternative, whose runs stand in for the cells that it touches
    resample: Callable[[Runs], Runs] | None = None
    _main_memo: dict[object, tuple[object, set[str]]] = field(default_factory=dict)

    def runs(self, experiment: str) -> Runs:
        return self.once(Evidence._runs, experiment)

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
            (self.reading, name) in self.study.rereadings for name in known[1]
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
