"""The tables on which the claims are decided."""

from itertools import product

import pandas as pd

from .... import analysis
from ....analysis.words import format_p
from ....reports import Grid, TableCell, cross_grid, plain_grid
from ...replication.evidence import Evidence, those_run
from ...replication.study import TableSpec
from .experiments import ALONE, BALDWIN, DIMENSIONS, GLOBAL, HYBRIDS, LAMARCK, SHARES
from .ranks import by_function, by_run, by_share, errors_at, worst_regrets


def _mean_ranks(evidence: Evidence) -> pd.DataFrame:
    dimensions = those_run(DIMENSIONS, lambda d: evidence.once(errors_at, d))
    means = {
        (search, d): by_function(evidence, search, [d]).mean() for search, d in product(GLOBAL, dimensions)
    }
    return pd.concat(means, names=["global_search", "dimension", "variant"]).rename("mean_rank").reset_index()


def _show_mean_ranks(ours: pd.DataFrame, _: object) -> Grid:
    best = ours.groupby(["global_search", "dimension"])["mean_rank"].transform("min")
    entries = [
        (
            HYBRIDS.get(row.variant, ("none", "")),
            f"{row.global_search}, {row.dimension}",
            TableCell(f"{row.mean_rank:.0f}", row.mean_rank == least),
        )
        for row, least in zip(ours.itertuples(), best, strict=True)
    ]
    return cross_grid(["Local search", "Share"], entries)


def _lessons(evidence: Evidence) -> pd.DataFrame:
    rows = []
    for rival, search in product([ALONE, BALDWIN], GLOBAL):
        ranks = evidence.once(by_share, search).round(9)  # or rounding noise would count as a lead
        test = analysis.wilcoxon(ranks[LAMARCK], ranks[rival])
        rows.append(
            (search, rival, (ranks[rival] - ranks[LAMARCK]).mean(), test.r_plus, test.r_minus, test.pvalue)
        )
    return pd.DataFrame(rows, columns=["global_search", "rival", "lead", "r_plus", "r_minus", "p"])


def _show_lessons(ours: pd.DataFrame, _: object) -> Grid:
    rows = [
        (
            row.rival,
            row.global_search,
            f"{row.lead:.1f}",
            f"{row.r_plus:g}",
            f"{row.r_minus:g}",
            format_p(row.p),
        )
        for row in ours.itertuples()
    ]
    return plain_grid(["Rival", "Global search", "Lead", "R+", "R−", "p"], rows, stubs=2)


def _worst_cases(evidence: Evidence) -> pd.DataFrame:
    means = {search: by_run(evidence, search).to_numpy().mean(axis=0) for search in GLOBAL}
    rows = [(search, *worst_regrets(each.reshape(-1, len(SHARES)))) for search, each in means.items()]
    return pd.DataFrame(rows, columns=["global_search", *SHARES])


def _show_worst_cases(ours: pd.DataFrame, _: object) -> Grid:
    rows = [
        [search, *(TableCell(f"{regret:.1f}", regret == row.min()) for regret in row)]
        for search, row in ours.set_index("global_search").iterrows()
    ]
    return plain_grid(["Global search", *SHARES], rows)


MEAN_RANKS = TableSpec.numbered(
    1,
    "The mean rank of each variant of a global search, from 0 to 100, at D = 10 and 30.",
    _mean_ranks,
    _show_mean_ranks,
    note="Bold is the best in its column. Ranks are taken within a global search, so columns cannot be compared.",
)
LESSONS = TableSpec.numbered(
    2,
    "The Lamarckian hybrids against the search alone, and against the Baldwinian ones (0%).",
    _lessons,
    _show_lessons,
    note="The lead is in mean rank. R+ sums Wilcoxon’s ranks of the functions on which the Lamarckian hybrids "
    "lead, and R− of the others.",
)
WORST_CASES = TableSpec.numbered(
    3,
    "The worst regret of each Lamarckian share, over all problems and local searches.",
    _worst_cases,
    _show_worst_cases,
    note="Bold is the least in its row.",
)
