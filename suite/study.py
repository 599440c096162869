"""A paper as data and small functions. Each folder in `studies` defines one `STUDY`."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TypeVar

import pandas as pd

from ..problems.suggestions import unknown
from ..reports import Figure, Grid, frame_grid
from . import studies
from .audit import Recomputation
from .claims import Claim, NotRunError
from .design import Design
from .experiment import Experiment
from .reference import SUFFIX, Reference
from .runs import Runs

Case = TypeVar("Case")
Value = TypeVar("Value")
Agreement = Mapping[str, float | tuple[int, int]]  # a measure to a correlation, or to (so many, of so many)


@dataclass(frozen=True)
class TableSpec:
    """`compute` never sees the printed table; `show` and `agree` get ours and then the printed one, if any."""

    name: str
    label: str
    caption: str
    compute: Callable[["Evidence"], pd.DataFrame]
    show: Callable[[pd.DataFrame, pd.DataFrame | None], Grid] = lambda ours, printed: frame_grid(ours)
    agree: Callable[[pd.DataFrame, pd.DataFrame], Agreement] | None = None
    note: str = ""
    folded: bool = False
    twin: str = ""  # the printed table to stand beside, if not the one of the same name


@dataclass(frozen=True)
class FigureSpec:
    """The name, label and caption stand in for the figure where its runs are missing."""

    name: str
    label: str
    caption: str
    make: Callable[["FigureSpec", "Evidence"], Figure]

    def drawn_by(self, draw: Callable[..., None], size: tuple[float, float] = Figure.size) -> Figure:
        return Figure(self.name, self.label, self.caption, draw, size)


@dataclass(frozen=True, eq=False)
class Study:
    folder: Path
    title: str
    citation: str
    experiments: Callable[[Design], Sequence[Experiment]]
    sections: Mapping[str, Sequence[TableSpec | FigureSpec]]
    claims: Sequence[Claim]
    stress_checks: Sequence[Claim]
    audit: Callable[[], list[Recomputation]]
    readings: Sequence[str]  # what the paper leaves open, and what was chosen
    differences: Sequence[
        Callable[["Evidence"], Iterable[str]]
    ]  # from the paper, with their causes where known
    share_curves: Callable[["Evidence"], Mapping[str, Mapping[float, float]]] | None = None
    """For a paper that varies the Lamarckian share: named curves from share to rank, 0 best and 1 worst."""

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def tables(self) -> dict[str, TableSpec]:
        return {
            spec.name: spec
            for specs in self.sections.values()
            for spec in specs
            if isinstance(spec, TableSpec)
        }

    def printed_table(self, table: str) -> pd.DataFrame:
        """The paper's own tables, for feeding to the rules of its claims."""
        if (printed := self.printed(table)) is None:
            raise NotRunError(f"The paper prints no {table}.")
        return printed

    def printed(self, table: str) -> pd.DataFrame | None:
        return (
            read_printed(self.folder, table)
            if (self.folder / "published" / f"{table}.csv").exists()
            else None
        )

    def reference(self, experiment: str) -> Reference | None:
        path = self.folder / "reference" / (experiment + SUFFIX)
        return Reference(path) if path.exists() else None


@dataclass
class Evidence:
    """A study's runs at hand, and the tables that follow from them. It notes which runs each one drew on."""

    study: Study
    available: Mapping[str, Runs]
    missing: Mapping[str, str]  # an experiment to the reason
    used: set[str] = field(default_factory=set)
    _memo: dict[object, tuple[object, set[str]]] = field(default_factory=dict)

    def runs(self, experiment: str) -> Runs:
        self.used.add(experiment)
        if experiment not in self.available:
            raise NotRunError(self.missing[experiment])
        return self.available[experiment]

    def table(self, name: str) -> pd.DataFrame:
        return self.once(self.study.tables[name].compute)

    def once(self, compute: Callable[..., Value], *arguments: object) -> Value:
        """`compute(self, *arguments)`, worked out the first time that it is asked for."""
        if (key := (compute, arguments)) not in self._memo:
            outer, self.used = self.used, set()
            try:
                self._memo[key] = compute(self, *arguments), self.used
            finally:
                self.used = outer | self.used
        value, used = self._memo[key]
        self.used |= used
        return value  # type: ignore[return-value]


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


def read_printed(folder: Path, table: str) -> pd.DataFrame:
    """A printed table, as text: the digits tell its precision."""
    return pd.read_csv(folder / "published" / f"{table}.csv", dtype=str, keep_default_na=False)


def study_names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(studies.__path__) if module.ispkg)


@cache
def load_study(name: str) -> Study:
    if name not in study_names():
        raise ValueError(unknown("study", name, study_names()))
    study: Study = importlib.import_module(f"{studies.__name__}.{name}").STUDY
    return study
