"""Tables 1 to 4: our runs of each winner beside its official ones."""

from functools import partial
from typing import NamedTuple

import pandas as pd

from ....problems.continuous.suites.cec import SUITES
from ....reports import Grid, TableCell, plain_grid, scientific
from ...replication.agreement import PRINTED, Agreement, agreement_of_means, beside, share
from ...replication.evidence import Evidence, those_run
from ...replication.study import TableSpec, table_name
from .experiments import JSO, L_SHADE, L_SRTDE, LBC
from .summaries import STATISTICS, TARGET, summarise


class Entry(NamedTuple):
    """An entry to a competition, and the dimensions at which its official runs are summarised."""

    number: int  # of its table
    algorithm: str
    competition: int
    suite: int
    dimensions: tuple[int, ...]
    authors: str

    @property
    def table(self) -> str:
        return table_name(self.number)

    @property
    def functions(self) -> list[str]:
        return [f"F{number}" for number in SUITES[self.suite].numbers]


ENTRIES = {
    entry.algorithm: entry
    for entry in (
        Entry(1, L_SHADE, 2014, 2014, (10, 30), "R. Tanabe and A. Fukunaga"),
        Entry(2, JSO, 2017, 2017, (10, 30), "J. Brest, M. Sepesy Maučec and B. Bošković"),
        Entry(3, L_SRTDE, 2024, 2017, (30,), "V. Stanovov and E. Semenkin"),
        Entry(4, LBC, 2022, 2022, (10,), "V. Stanovov, S. Akhmedova and E. Semenkin"),
    )
}
DOUBTFUL = ("F15", "F29", "F30")  # L-SRTDE's own program does not give its official results on these

_KEYS = ["dimension", "function"]


def errors_in(evidence: Evidence, stem: str, dimension: int, *algorithms: str) -> pd.DataFrame:
    """The runs of an experiment, or of those algorithms in it, with the columns `dimension`, `function` and `error`."""
    frame = evidence.runs(f"{stem}-d{dimension}", algorithms).frame
    functions = {name: name.partition("/")[2].partition("-")[0] for name in frame["problem"].unique()}
    errors = frame["value"].where(frame["value"] > TARGET, 0.0)
    return frame.assign(dimension=dimension, function=frame["problem"].map(functions), error=errors)


def with_official(ours: pd.DataFrame, official: pd.DataFrame | None) -> pd.DataFrame:
    """Adds `matches`: whether our median lies between the official 10th and 90th percentiles."""
    both = beside(ours, official, _KEYS)
    low, high = (both[name + PRINTED].astype(float) for name in ("p10", "p90"))
    return both.assign(matches=both["median"].astype(float).between(low, high))


def _table(evidence: Evidence, entry: Entry) -> pd.DataFrame:
    runs = those_run(
        entry.dimensions, lambda d: evidence.once(errors_in, f"cec{entry.suite}", d, entry.algorithm)
    )
    return summarise(pd.concat(runs.values()))


def _show(ours: pd.DataFrame, official: pd.DataFrame | None) -> Grid:
    def cell(row: pd.Series, name: str) -> TableCell:
        theirs = row[name + PRINTED] and scientific(float(row[name + PRINTED]))
        return TableCell(scientific(row[name]), False, theirs, name == "median" and not row["matches"])

    rows = [
        [str(row["dimension"]), row["function"], *(cell(row, name) for name in STATISTICS)]
        for _, row in with_official(ours, official).iterrows()
    ]
    return plain_grid(
        ["D", "Function", "Mean", "Deviation", "Median", "10th percentile", "90th"], rows, stubs=2
    )


def _agree(ours: pd.DataFrame, official: pd.DataFrame) -> Agreement:
    both = with_official(ours, official)
    measures = agreement_of_means(both, "mean", "sd", int(official["runs"].iloc[0]), floor=TARGET)
    return {"median_in_the_official_range": share(both["matches"]), **measures}


def _spec(entry: Entry) -> TableSpec:
    caption = f"Final errors of {entry.algorithm} on CEC {entry.suite}, beside its entry to CEC {entry.competition}."
    note = "Errors are rounded to six digits, and one up to 1e-8 is 0."
    shading = f"The official runs are by {entry.authors}. A shaded median lies outside their 10th and 90th percentiles."
    return TableSpec.numbered(
        entry.number, caption, partial(_table, entry=entry), _show, _agree, note, folded=True, shading=shading
    )


TABLES = [_spec(entry) for entry in ENTRIES.values()]
