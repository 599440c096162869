"""The successes of εDE beside the published ones, and those of both algorithms on each suite."""

from functools import partial

import pandas as pd

from ....analysis.words import percent
from ....problems.continuous import Cec2006, Engineering
from ....reports import Grid, TableCell, plain_grid
from ....reports.constrained_tables import success_row, whole
from ...replication.agreement import PRINTED, Agreement, beside, rank_correlation, share
from ...replication.evidence import Evidence
from ...replication.study import TableSpec
from .experiments import EPSILON_DE

NEAR = 0.25  # of a published mean


def runs_of(evidence: Evidence, suite: str, *algorithms: str) -> pd.DataFrame:
    runs = evidence.runs(suite, algorithms).frame
    spent = runs.get("success_at", float("nan"))
    return runs.assign(problem=runs["problem"].str.removeprefix(f"{suite}/"), success_at=spent)


def _of_epsilon_de(evidence: Evidence) -> pd.DataFrame:
    spent = runs_of(evidence, Cec2006.suite, EPSILON_DE).groupby("problem", sort=False)["success_at"]
    return spent.agg(successes="count", mean="mean", runs="size").reset_index()


def _with_published(ours: pd.DataFrame, printed: pd.DataFrame | None) -> pd.DataFrame:
    both = beside(ours, printed, ["problem"])
    published = pd.to_numeric(both["mean" + PRINTED], errors="coerce")
    return both.assign(published=published, is_near=(both["mean"] / published - 1).abs() <= NEAR)


def _show_beside(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    rows = [
        [
            row["problem"],
            TableCell(str(row["successes"]), printed=row["successes" + PRINTED]),
            TableCell(
                whole(row["mean"]),
                False,
                whole(row["published"]),
                row["published"] > 0 and not row["is_near"],
            ),
        ]
        for _, row in _with_published(ours, printed).iterrows()
    ]
    return plain_grid(["Problem", "Successful runs", "Their mean evaluations"], rows)


def _agree(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    both = _with_published(ours, printed).dropna(subset=["mean", "published"])
    return {
        "rank_correlation": rank_correlation(both["mean"], both["published"]),
        "within_25%": share(both["is_near"]),
    }


def _of_both(evidence: Evidence, suite: str) -> pd.DataFrame:
    cells = runs_of(evidence, suite).groupby(["problem", "algorithm"], sort=False)
    return pd.DataFrame([{"problem": p, "algorithm": a} | success_row(runs) for (p, a), runs in cells])


def _show_both(ours: pd.DataFrame, _: object) -> Grid:
    rows = [
        (
            row.problem,
            row.algorithm,
            percent(row.feasible_rate),
            percent(row.success_rate),
            whole(row.success_performance),
        )
        for row in ours.itertuples()
    ]
    return plain_grid(
        ["Problem", "Algorithm", "Feasible", "Successful", "Success performance"], rows, stubs=2
    )


def _optima(_: Evidence) -> pd.DataFrame:
    known = [suite.named(name) for suite in (Cec2006, Engineering) for name in suite.models]
    rows = [(each.variant, each.about, each.best_known.status, each.best_known.value) for each in known]
    return pd.DataFrame(rows, columns=["problem", "about", "status", "optimum"])


def _show_optima(ours: pd.DataFrame, _: object) -> Grid:
    rows = [(*texts, f"{optimum:.10g}") for *texts, optimum in ours.itertuples(index=False)]
    return plain_grid(["Problem", "What it is", "Status of f*", "f*"], rows, stubs=3)


PUBLISHED = TableSpec.numbered(
    1,
    "The successes of εDE on CEC 2006, and the evaluations that they took.",
    _of_epsilon_de,
    _show_beside,
    _agree,
    shading="A shaded mean is more than 25% from the published one.",
)
BASELINES = [
    TableSpec.numbered(
        number,
        f"Both algorithms on {title}.",
        partial(_of_both, suite=suite.suite),
        _show_both,
        note=f"A run succeeds at a feasible point with {suite.goal}. The CSV file has the spread of the evaluations.",
    )
    for number, suite, title in (
        (2, Cec2006, "CEC 2006"),
        (3, Engineering, "the engineering design problems"),
    )
]
OPTIMA = TableSpec.numbered(4, "The problems and their optima.", _optima, _show_optima, folded=True)
