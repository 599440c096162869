"""Two columns of Tables XI to XVII, each for all instances at once."""

from functools import partial

import pandas as pd

from ....reports import Grid, TableCell, cross_grid
from ...replication.agreement import PRINTED, beside
from ...replication.changed_means import TablesOfMeans
from ...replication.evidence import Evidence, those_run
from ...replication.study import TableSpec
from . import readings
from .appendix import KEYS, SUMMARIES, printed_runs
from .experiments import RUNS
from .instances import label


def _table(evidence: Evidence, column: str) -> pd.DataFrame:
    tables = those_run([summary.name for summary in SUMMARIES], evidence.table)
    return pd.concat(tables.values(), ignore_index=True)[[*KEYS, column]]


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None, column: str) -> Grid:
    entries = [
        (
            [label(row["instance"])],
            row["strategy"],
            TableCell(
                f"{row[column]:,.0f}",
                printed=row[column + PRINTED] and f"{float(row[column + PRINTED]):,.0f}",
            ),
        )
        for row in beside(ours, printed, KEYS).to_dict("records")
    ]
    return cross_grid(["Instance"], entries)


def _spec(name: str, title: str, caption: str, column: str) -> TableSpec:
    return TableSpec(
        name,
        title,
        f"{caption}, from Tables XI to XVII. The columns are Lamarckian percentages, and −1 is no local search.",
        partial(_table, column=column),
        partial(_show, column=column),
        folded=True,
        printed_from=lambda tables: printed_runs(tables)[[*KEYS, column]],
    )


COSTS = _spec("costs", "All costs", "Mean evaluations", "evals_mean")
OPTIMAL_RUNS = _spec("optimal-runs", "All optimal runs", "Runs that reach the optimum", "times_optimal")
COUNTING_ALL = COSTS.read_as(readings.COUNTING_ALL, "counting every call")
_MEAN_COSTS = TablesOfMeans(SUMMARIES, KEYS, "evals_mean", "evals_sd", RUNS, what="mean evaluations")
CHANGES = _MEAN_COSTS.changed_by(readings.QUESTIONS, readings.DIFFERENCES, readings.NARROW_MUTATION)
