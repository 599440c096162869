"""The effects behind claims R1 to R9. The paper's tests generalise over functions, so those are resampled."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import pandas as pd

from ....analysis.ranks import rank_rows
from ...replication.effects import Effect, Margin
from ...replication.evidence import Evidence
from ...replication.measures import Difference, Ratio, SignedRanks, highest, lowest
from ...replication.tables import NotRunError, Tables, rows_where
from .errors import APPENDIX_A, CEC_LEVEL, STATIC, static_errors
from .experiments import DIMENSIONS
from .figures import MEAN_DIVERSITY
from .significance import CONTESTS, HOLM, paired_errors

_EQUIVALENT = "The paper calls a correlation of 0.26 equivalent (Table 10, against MA-LSCh-CMA)."
LEVEL, NOT_WORSE = Margin.within(0.3, _EQUIVALENT), Margin.no_worse(0.3, _EQUIVALENT)
ALIKE = Margin.at_most(0.4, "The paper sees no difference in a gap of 0.36 (Table A.13, at D = 50).")


def signed_ranks(table: str, margin: Margin | None, dimension: int | str, other: str = "") -> Effect:
    """One row of a table of Wilcoxon's tests."""
    contest = CONTESTS[table]

    def printed(tables: Tables) -> float:
        row = rows_where(tables(table), **contest.keys(dimension, other)).iloc[0]
        r_plus, r_minus = float(row["r_plus"]), float(row["r_minus"])
        return (r_plus - r_minus) / (r_plus + r_minus)

    return Effect(
        f"Rank-biserial correlation over the problems: 1 if {contest.subject} has the lower mean error on all, "
        "−1 if on none",
        partial(paired_errors, ours=contest.ours, theirs=contest.others[other], dimension=dimension),
        SignedRanks("theirs", "ours", "drop_one_if_odd"),
        table,
        printed,
        margin,
    )


def greatest_gap(dimension: int) -> Effect:
    table = APPENDIX_A[DIMENSIONS.index(dimension)].name
    return Effect(
        "Greatest gap in mean rank among ND = 10, 50 and 100",
        lambda evidence: _ranks(static_errors(evidence, dimension)),
        Difference(highest(STATIC), lowest(STATIC)),
        table,
        lambda tables: _ranks(tables(table).pivot(index="function", columns="nd", values="mean_error")),
        None if dimension == 30 else ALIKE,
    )


FIFTY_BEATS_TEN = Effect(
    "Lead of ND = 50 over ND = 10 at D = 30, in mean rank",
    lambda evidence: _ranks(static_errors(evidence, 30)),
    Difference("10", "50"),
    HOLM.name,
    # Holm's z is that lead over its standard error, for 3 algorithms on 25 functions.
    lambda tables: float(rows_where(tables(HOLM.name), nd=10)["z"].iloc[0]) * math.sqrt(3 * 4 / (6 * 25)),
)


def diversity_falls(order: Sequence[str], words: str) -> Effect:
    def steps(evidence: Evidence) -> pd.DataFrame:
        table = evidence.table(MEAN_DIVERSITY.name).set_index("function")
        if not set(order) <= set(table.columns):
            raise NotRunError("Some of the runs at D = 10 are missing.")
        return pd.concat(
            {a: pd.DataFrame({"more": table[a], "less": table[b]}) for a, b in pairwise(order)}, axis=1
        )

    measure = Ratio("more", "less", geometric=True)
    return Effect(f"{words}, as a geometric mean over the functions", steps, measure, MEAN_DIVERSITY.name)


def _ranks(errors: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(rank_rows(errors.astype(float).to_numpy(), CEC_LEVEL), errors.index, errors.columns)
