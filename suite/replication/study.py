"""A paper as data and small functions. Each folder in `studies` defines one `STUDY`."""

import importlib
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self

import pandas as pd

from ...analysis.words import listing
from ...common.old_names import formerly
from ...problems import DataUnavailableError
from ...reports import Figure, Grid, frame_grid
from ..engine.experiment import Experiment
from ..engine.folders import RESERVED_NAMES
from ..engine.reference import SUFFIX, ReferenceRuns
from ..engine.user_code import load_file
from .agreement import Agreement
from .audit import Recomputation
from .causes import Cause
from .claims import Claim, NotRunError, Tables
from .design import Design
from .evidence import Evidence
from .outline import STUDY_FILE, known_names
from .outline import study_names as study_names
from .readings import Planner, Question, Rereading

TRANSCRIPTION = (
    "The printed numbers are the authors’. A language model transcribed them from the papers’ extracted text, and "
    "these model-transcribed tables were checked by recomputation, not against the typeset pages."
)
HISTORY = (
    "Each claim’s rule was fixed before any full run. The effects, their intervals, the margins and the readings came "
    "afterwards, when the first results were known."
)

Difference = Callable[[Evidence], Iterable[str]]  # sentences on where our tables part from the printed ones


@dataclass(frozen=True)
class TableSpec:
    """`compute` never sees the printed table; `show` and `agree` get ours and then the printed one, if any."""

    name: str
    label: str
    caption: str
    compute: Callable[[Evidence], pd.DataFrame]
    show: Callable[[pd.DataFrame, pd.DataFrame | None], Grid] = lambda ours, printed: frame_grid(ours)
    agree: Callable[[pd.DataFrame, pd.DataFrame], Agreement] | None = None
    note: str = ""
    folded: bool = False
    twin: str = ""  # the printed table to stand beside, if not the one of the same name
    erratum: Callable[[pd.DataFrame], pd.DataFrame] | None = (
        None  # mends the printed table before it is compared
    )
    shading: str = ""  # what a shaded cell means; only the page has them
    printed_from: Callable[[Tables], pd.DataFrame] | None = (
        None  # for a table that gathers several printed ones
    )

    @classmethod
    def numbered(cls, number: int, *details: Any, numeral: str = "", **more: Any) -> Self:
        """The paper's table of that number, which it may print as another `numeral`."""
        return cls(table_name(number), f"Table {numeral or number}", *details, **more)

    def under(self, check: str, how: str, **changes: Any) -> Self:
        """This table as a stress check makes it, beside the same printed one."""
        renamed = replace(
            self, name=f"{check.lower()}-{self.name}", label=f"{self.label}, {how}", twin=self.name
        )
        return replace(renamed, **changes)

    def read_as(self, reading: str, how: str, **changes: Any) -> Self:
        """This table under an alternative reading."""
        return self.under(
            reading, how, compute=lambda evidence: evidence.under(reading, self.compute), **changes
        )


@dataclass(frozen=True)
class FigureSpec:
    """The name, label and caption stand in for the figure where its runs are missing."""

    name: str
    label: str
    caption: str
    make: Callable[["FigureSpec", Evidence], Figure]

    @classmethod
    def numbered(cls, number: int, caption: str, make: Callable[["FigureSpec", Evidence], Figure]) -> Self:
        return cls(f"figure{number:02}", f"Figure {number}", caption, make)

    def drawn_by(self, draw: Callable[..., None], size: tuple[float, float] = Figure.size) -> Figure:
        return Figure(self.name, self.label, self.caption, draw, size)


class Miss(NamedTuple):
    """A difference from the paper whose cause we looked for and did not find."""

    what: str
    ruled_out: str


@formerly(fixed_choices="readings")
@dataclass(frozen=True, eq=False)
class Study:
    """`experiments` is given the paper's design. It then returns that under the main readings, and the alternatives."""

    folder: Path
    title: str
    citation: str
    experiments: Callable[[Design], Sequence[Experiment]]
    sections: Mapping[str, Sequence[TableSpec | FigureSpec]]
    claims: Sequence[Claim]
    stress_checks: Sequence[Claim] = ()
    audit: Callable[[], list[Recomputation]] = list
    fixed_choices: Sequence[str] = ()  # what else the paper leaves open, where only one answer is run
    differences: Sequence[Difference] = ()
    share_curves: Callable[[Evidence], Mapping[str, Mapping[float, float]]] | None = None
    """For a paper that varies the Lamarckian share: named curves from share to rank, 0 best and 1 worst."""
    causes: Sequence[Cause] = ()  # of the parts of claims that are not confirmed
    questions: Sequence[Question] = ()
    beyond_the_paper: Sequence[str] = ()  # patterns of the experiments that fill none of the paper's tables
    random_sets: Sequence[
        str
    ] = ()  # patterns of the experiments whose problems are a sample, as their runs are
    highlights: Sequence[Difference] = ()  # sentences for the top of the page
    unexplained: Sequence[Miss] = ()
    terms: Mapping[str, str] = field(
        default_factory=dict
    )  # the paper's names and symbols, each with its meaning
    exhibits_to_ship: Mapping[str, Callable[[], object]] = field(default_factory=dict)
    """By file name: JSON data that `reference` ships with the runs, so that a report need compile no kernel for it."""
    is_paper: bool = True  # if not, the front page counts its claims apart
    printed_source: str = ""  # a sentence on where the numbers in published/ come from
    rounding_levels: Mapping[str, float] = field(default_factory=dict)
    """By function, or group of them: results that differ by no more are equal, in claims and in agreement."""
    history: str = ""  # a sentence on what was settled before the runs, and what afterwards
    ships_curves: bool = True  # they are most of a file of reference runs

    def __post_init__(self) -> None:
        declared = self.experiments.declared if isinstance(self.experiments, Planner) else self.experiments
        object.__setattr__(self, "experiments", Planner(declared, self.questions))

    @property
    def name(self) -> str:
        return self.folder.name

    @cached_property
    def protocol(self) -> dict[str, Experiment]:
        """Every experiment in full, by name."""
        return {plan.name: plan for plan in self.experiments(Design())}

    @property
    def outline(self) -> dict[str, Any]:
        return {"title": self.title, "citation": self.citation, "experiments": list(self.protocol)}

    @cached_property
    def rereadings(self) -> dict[tuple[str, str], str]:
        """For an alternative reading and an experiment that it touches, the experiment that runs those cells."""
        return {
            (plan.reading, plan.of): name
            for name, plan in self.protocol.items()
            if isinstance(plan, Rereading)
        }

    @cached_property
    def tables(self) -> dict[str, TableSpec]:
        specs = (spec for section in self.sections.values() for spec in section)
        return {spec.name: spec for spec in specs if isinstance(spec, TableSpec)}

    def printed_table(self, table: str) -> pd.DataFrame:
        """The paper's own tables, for feeding to the rules of its claims."""
        if (printed := self.printed(table.removeprefix("printed/"))) is None:
            raise NotRunError(f"The paper prints no {table}.")
        return printed

    def printed(self, table: str) -> pd.DataFrame | None:
        exists = (self.folder / "published" / f"{table}.csv").exists()
        return read_printed(self.folder, table) if exists else None

    def to_compare(self, table: str) -> pd.DataFrame | None:
        """The printed table that stands beside one of ours, with its erratum applied."""
        spec = self.tables[table]
        printed = (
            spec.printed_from(self.printed_table)
            if spec.printed_from
            else self.printed(spec.twin or spec.name)
        )
        return spec.erratum(printed) if spec.erratum and printed is not None else printed

    def reference(self, experiment: str) -> ReferenceRuns | None:
        path = self.folder / "reference" / (experiment + SUFFIX)
        return ReferenceRuns(path) if path.exists() else None


def table_name(number: int) -> str:
    return f"table{number:02}"


def read_printed(folder: Path, *tables: str | int) -> pd.DataFrame:
    """Printed tables, by name or number, one under another. They are text: the digits tell the precision."""
    names = (table_name(table) if isinstance(table, int) else table for table in tables)
    paths = (folder / "published" / f"{name}.csv" for name in names)
    return pd.concat(list(map(_as_text, paths)), ignore_index=True)


@cache
def _as_text(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def load_study(name: str | os.PathLike[str]) -> Study:
    """A study's experiments, readings, tables and claims.

    Args:
        name: One of `study_names()`, or a folder of yours whose study.py defines `STUDY`.

    Examples:
        >>> load_study("estp").claims[0].id
        'E1'
    """
    if name not in study_names():
        return _own_study(Path(known_names([os.fspath(name)])[0]).resolve())
    study: Study = importlib.import_module(f"..studies.{name}", __package__).STUDY
    return study


def _own_study(folder: Path) -> Study:
    study = getattr(load_file(folder / STUDY_FILE), "STUDY", None)
    if not isinstance(study, Study):
        raise ValueError(f"{folder / STUDY_FILE} must set STUDY to a memetica.suite.Study.")
    if study.name.casefold() in (*study_names(), *RESERVED_NAMES):
        raise ValueError(
            f"A study's report is named after its folder, and Memetica uses {study.name!r}. Rename {folder}."
        )
    return study


def prepare_all(plans: Sequence[Experiment]) -> dict[str, str]:
    """Returns why, for each experiment that has no data. Those that lack the same file share one message."""
    lacking = defaultdict(list)
    for plan in plans:
        try:
            plan.prepare()
        except DataUnavailableError as error:
            lacking[str(error)].append(plan.name)
    return {
        name: f"Skipped {listing(names, len(names))}: {error}"
        for error, names in lacking.items()
        for name in names
    }
