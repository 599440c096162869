"""Claims K1 and K2: that εDE's published results can be reproduced."""

from functools import partial

import pandas as pd

from ....problems.continuous import Cec2006
from ...replication.claims import Claim, Finding, NotRunError, Tables, effects_for, for_each, rows_where
from ...replication.effects import Effect, Margin
from ...replication.evidence import Evidence
from ...replication.measures import Difference
from .experiments import EPSILON_DE
from .tables import NEAR, PUBLISHED, runs_of

SOLVABLE = [
    name for name in Cec2006.models if name not in ("g20", "g22")
]  # nobody in the competition solved those
_FAILURES = 0.01


def _published_mean(tables: Tables, problem: str) -> float:
    return float(rows_where(tables(f"printed/{PUBLISHED.name}"), problem=problem)["mean"].iloc[0])


def _nearly_always_succeeds(tables: Tables) -> Finding:
    successes, runs = tables(PUBLISHED.name).set_index("problem").loc[SOLVABLE, ["successes", "runs"]].sum()
    return Finding(runs - successes <= _FAILURES * runs, f"{successes} of {runs} runs succeed.")


def _is_as_quick(tables: Tables, problem: str) -> Finding:
    ours = rows_where(tables(PUBLISHED.name), problem=problem)["mean"].iloc[0]
    published = _published_mean(tables, problem)
    numbers = f"{ours:,.0f} evaluations, against {published:,.0f}." if ours > 0 else "No run succeeds."
    return Finding(abs(ours / published - 1) <= NEAR, numbers)


def _failures_by_run(evidence: Evidence) -> pd.DataFrame:
    runs = evidence.once(runs_of, Cec2006.suite, EPSILON_DE)
    has_failed = runs.loc[runs["problem"].isin(SOLVABLE), "success_at"].isna()
    return pd.DataFrame({"ours": 100 * has_failed.groupby(runs["run"]).mean(), "published": 0.0})


def _costs_by_run(evidence: Evidence, problem: str) -> pd.DataFrame:
    runs = evidence.once(runs_of, Cec2006.suite, EPSILON_DE)
    if (spent := runs[runs["problem"] == problem].set_index("run")["success_at"].dropna()).empty:
        raise NotRunError(f"No run on {problem} succeeds.")
    return pd.DataFrame({"ours": 100 * spent / _published_mean(evidence.table, problem), "published": 100.0})


def _excess(problem: str) -> Effect:
    return Effect(
        "Our mean evaluations until success, in percent above the published mean",
        partial(_costs_by_run, problem=problem),
        Difference("ours", "published"),
        PUBLISHED.name,
        margin=Margin.within(
            100 * NEAR, "It is ours. The paper has no rule for bounds, which can matter threefold."
        ),
    )


CLAIMS = [
    Claim(
        "K1",
        "εDE solves 22 of CEC 2006’s 24 problems nearly every time",
        "At least 99% of the runs on those succeed. All of the published ones do.",
        {"the 22 problems": _nearly_always_succeeds},
        {
            "the 22 problems": Effect(
                "Runs that fail, in percent",
                _failures_by_run,
                Difference("ours", "published"),
                PUBLISHED.name,
                margin=Margin.at_most(100 * _FAILURES, "It is ours: five runs of the 550."),
            )
        },
    ),
    Claim(
        "K2",
        "εDE needs about as many evaluations as were published",
        "On each of those problems, the mean of the successful runs is within 25% of the published one.",
        for_each(SOLVABLE, _is_as_quick),
        effects_for(SOLVABLE, _excess),
    ),
]
