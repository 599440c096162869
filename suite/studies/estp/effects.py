"""The effects behind claims E1 to E9. The random problems are resampled, since the author's were others."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from ....algorithms.steiner import SHARES, VARIANTS
from ....analysis.ranks import rank_rows
from ...replication.effects import Effect, Margin, by_run
from ...replication.evidence import Evidence
from ...replication.measures import Difference, SignedRanks, WorstOfBest, highest, lowest
from ...replication.tables import Tables
from .equal_tries import EQUAL_TRIES, mean_ratios
from .experiments import PROBLEMS_OF_A_SIZE, RESTARTED
from .optima import OPTIMAL, OR_LIBRARY, gaps_in
from .tables import BEST_COUNTS, RANKS, TIE, found_the_best, means_by_problem

WITHIN_ONE_PERCENT = Margin.at_most(1, "The paper’s own limit.")
EXACT = Margin.at_most(
    100 * OPTIMAL, "A tree that near counts as optimal. The limit was fixed with the rule."
)


def lead(size: int, these: Sequence[str], those: Sequence[str], words: str) -> Effect:
    """Of the worst of `these` over the best of `those`."""
    return Effect(
        f"{words}, in mean rank among the 16 algorithms",
        partial(_ranks, size=size),
        Difference(lowest(those), highest(these)),
        RANKS[size],
        partial(_printed_ranks, size=size),
    )


def ranks_first(size: int) -> Effect:
    return lead(size, ["ip1.0"], _all_but("ip1.0"), "Lead of ip1.0 over the best of the others")


def trend(size: int, family: str, better: str, worse: str) -> Effect:
    """`better` and `worse` are "always" and "never", in the claimed order."""
    return Effect(
        f"Lead of {better} over {worse} writing back, in mean rank, on a line fitted to the six {family} variants",
        lambda evidence: _ends_of_line(_ranks(evidence, size), family),
        Difference(worse, better),
        RANKS[size],
        lambda tables: _ends_of_line(_printed_ranks(tables, size), family),
    )


def most_best_trees(size: int) -> Effect:
    return Effect(
        "Lead of nn5 over the best of the others, in percent of the problems on which it finds the best tree",
        lambda evidence: 100 * found_the_best(evidence, f"random{size}"),
        Difference("nn5", highest(_all_but("nn5"))),
        BEST_COUNTS[size],
        lambda tables: 100 * _as_row(tables(BEST_COUNTS[size]), "n_best") / PROBLEMS_OF_A_SIZE,
    )


def worst_gap(collection: str, margin: Margin) -> Effect:
    """OR-Library's problems are the paper's own, so here the runs are resampled."""
    return Effect(
        "Gap of the best run to the optimum, in percent, on the set’s worst problem",
        lambda evidence: 100 * by_run(gaps_in(evidence, collection), "gap"),
        WorstOfBest(),
        OR_LIBRARY.name,
        (lambda _: 0.0) if margin is EXACT else None,  # for the rest it gives a figure, but no numbers
        margin,
    )


def beats_restarts(experiment: str) -> Effect:
    return Effect(
        "Rank-biserial correlation over the problems: 1 if ip1.0 has the shorter trees on all, −1 if restarted nn5 has",
        partial(mean_ratios, experiment=experiment),
        SignedRanks(RESTARTED, "ip1.0"),
        EQUAL_TRIES.name,
    )


def _all_but(name: str) -> list[str]:
    return [other for other in VARIANTS if other != name]


def _ranks(evidence: Evidence, size: int) -> pd.DataFrame:
    means = evidence.once(means_by_problem, f"random{size}")
    return pd.DataFrame(rank_rows(means.to_numpy(), TIE), means.index, means.columns)


def _printed_ranks(tables: Tables, size: int) -> pd.DataFrame:
    return _as_row(tables(RANKS[size]), "mean_rank")


def _as_row(table: pd.DataFrame, column: str) -> pd.DataFrame:
    return pd.DataFrame([table[column].astype(float).to_numpy()], columns=table["algorithm"])


def _ends_of_line(ranks: pd.DataFrame, family: str) -> pd.DataFrame:
    slope, start = np.polyfit(SHARES, ranks[[f"{family}{share}" for share in SHARES]].T, 1)
    return pd.DataFrame({"never": start, "always": start + slope}, ranks.index)
