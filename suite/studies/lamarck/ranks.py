"""Tables VIII and IX: each strategy's rank by the SNK groups."""

from functools import partial

import pandas as pd

from ....reports import Grid, TableCell, cross_grid
from ...replication.agreement import Agreement, beside, rank_correlation, share
from ...replication.claims import NotRunError
from ...replication.evidence import Evidence, those_run
from ...replication.study import TableSpec
from . import readings
from .experiments import LABELS
from .instances import PROBLEMS, analysis_of, label, note_on, table_spec
from .procedure import ranks_of

WORST_RANK = "Worst Rank"
_LEGEND = (
    "1 is the best SNK group. † marks a row that failed the Shapiro-Wilk test, or whose ANOVA found no effect at "
    "0.01. Verdicts are equal if both or neither rank 1."
)


def worst_ranks(table: pd.DataFrame, without: str = "") -> dict[str, int]:
    rows = table[~table["instance"].isin([WORST_RANK, without])]
    return dict(rows["rank"].astype(int).groupby(rows["strategy"], sort=False).max().items())


def _ranks(evidence: Evidence, criterion: str) -> pd.DataFrame:
    results = those_run(PROBLEMS, lambda instance: evidence.once(analysis_of, instance, criterion))
    rows = []
    for instance, result in results.items():
        ranks = ranks_of(result.letters["SNK"])
        rows += [(instance, name, ranks[name], int(result.dagger), note_on(instance)) for name in LABELS]
    table = pd.DataFrame(rows, columns=["instance", "strategy", "rank", "dagger", "note"])
    if criterion == "fitness":
        return table
    worst = [(WORST_RANK, name, rank, 0, "") for name, rank in worst_ranks(table).items()]
    return pd.concat([table, pd.DataFrame(worst, columns=table.columns)], ignore_index=True)


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    entries = []
    for row in beside(ours, printed, ["instance", "strategy"]).itertuples():
        name = f"{label(row.instance)} †" if row.dagger else label(row.instance)
        entries.append(([name], row.strategy, TableCell(str(row.rank), row.rank == 1, row.rank_printed)))
    return cross_grid(["Instance"], entries)


def _agree(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    both = beside(ours[ours["instance"] != WORST_RANK], printed, ["instance", "strategy"])
    return {
        "rank_correlation": rank_correlation(both["rank"], both["rank_printed"]),
        "equal_verdicts": share((both["rank"] == 1) == (both["rank_printed"] == "1")),
    }


def _left_out(evidence: Evidence) -> pd.DataFrame:
    table = evidence.table("table09")
    instances = [instance for instance in table["instance"].unique() if instance != WORST_RANK]
    if len(instances) < 2:
        raise NotRunError("Leaving an instance out needs two of them.")
    return pd.DataFrame(
        [{"left_out": label(instance), **worst_ranks(table, instance)} for instance in instances]
    )


BY_FITNESS, BY_EVALUATIONS = (
    table_spec(
        number,
        f"Ranks of the strategies by {title}.",
        partial(_ranks, criterion=criterion),
        _show,
        _agree,
        _LEGEND,
    )
    for number, criterion, title in ((8, "fitness", "final fitness"), (9, "evals", "evaluations"))
)
COUNTING_ALL = BY_EVALUATIONS.read_as(
    readings.COUNTING_ALL,
    "counting every call",
    caption="Ranks by evaluations, finite differences included.",
)
LEFT_OUT = TableSpec(
    "sl2-worst-ranks",
    "The last row of Table IX, less one instance",
    "The worst rank of each strategy.",
    _left_out,
    folded=True,
)
