"""The gaps to OR-Library's proven optima: the numbers behind Figures 8 and 9, and those of our solver."""

import pandas as pd

from ....problems.steiner import or_library
from ....reports import Grid, TableCell, cross_grid, plain_grid
from ...replication.evidence import Evidence
from ...replication.study import TableSpec
from .experiments import COLLECTIONS

OPTIMAL = 1e-6


def _collection_of(problem: str) -> str:
    return problem.partition("-")[0]


def _quotients(runs: pd.DataFrame) -> pd.Series:
    """Each run's Steiner ratio over the optimal one."""
    optimum = {problem.name: problem.optimal_ratio for name in COLLECTIONS for problem in or_library(name)}
    return runs["value"] / runs["problem"].map(optimum)


def gaps_in(evidence: Evidence, collection: str) -> pd.DataFrame:
    """The runs of ip1.0 on one set, with each one's `gap` to the optimum."""
    runs = evidence.runs("orlib", problems=[problem.name for problem in or_library(collection)]).frame
    return runs.assign(gap=(evidence.once(_orlib_quotients) - 1).clip(lower=0).round(9))


def _orlib_quotients(evidence: Evidence) -> pd.Series:
    return _quotients(evidence.runs("orlib").frame)


def _or_library(evidence: Evidence) -> pd.DataFrame:
    runs = evidence.runs("orlib").frame
    by_problem = (
        evidence.once(_orlib_quotients).groupby(runs["problem"], sort=False).agg(mean="mean", best="min")
    )
    rows = []
    for name, group in by_problem.groupby(_collection_of, sort=False):
        spans = {
            f"{of}_{statistic}": group[of].agg(statistic)
            for of in ("mean", "best")
            for statistic in ("min", "mean", "max")
        }
        counts = {"within_1%": (group["best"] <= 1.01).sum(), "optimal": (group["best"] <= 1 + OPTIMAL).sum()}
        rows.append({"set": name, "problems": len(group), **spans, **counts})
    return pd.DataFrame(rows)


def _gap_against_time(evidence: Evidence) -> pd.DataFrame:
    runs = pd.concat([evidence.runs(name).frame for name in ("orlib", "solver")], ignore_index=True)
    gap = _quotients(runs) - 1
    runs = runs.assign(set=runs["problem"].map(_collection_of), gap=gap, optimal=gap <= OPTIMAL)
    return runs.groupby(["set", "algorithm"], sort=False)[["gap", "optimal", "seconds"]].mean().reset_index()


def _show_gap_against_time(ours: pd.DataFrame, _: pd.DataFrame | None) -> Grid:
    entries = [
        ([row.set], f"{row.algorithm}: {measure}", TableCell(text))
        for row in ours.itertuples()
        for measure, text in (("gap, %", f"{100 * max(0, row.gap):.4f}"), ("ms", f"{1000 * row.seconds:.1f}"))
    ]
    return cross_grid(["Set"], entries)


def _show_or_library(ours: pd.DataFrame, _: pd.DataFrame | None) -> Grid:
    header = [
        f"{of} of runs: {statistic}" for of in ("Mean", "Best") for statistic in ("least", "mean", "most")
    ]
    rows = [
        (name, count, *(f"{q:.5f}" for q in spans), near, optimal)
        for name, count, *spans, near, optimal in ours.to_numpy()
    ]
    return plain_grid(["Set", "Problems", *header, "Within 1%", "Optimal"], rows)


OR_LIBRARY = TableSpec(
    "orlib",
    "Figures 8 and 9, as a table",
    "Steiner ratio of ip1.0 over the optimal one. The counts are of problems, by their best run.",
    _or_library,
    _show_or_library,
)
GAP_AGAINST_TIME = TableSpec(
    "solver",
    "Gap and time",
    "Mean gap to the optimum, and mean CPU time, of one run on each OR-Library set.",
    _gap_against_time,
    _show_gap_against_time,
)
