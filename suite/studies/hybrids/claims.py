"""Claims H1 to H3: three lessons of the papers, each decided for each global search."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from ....common.kernels.compiled import Matrix
from ...replication.claims import ALPHA, Claim, Finding, Tables, effects_for, for_each, rows_where
from ...replication.effects import Effect
from ...replication.intervals import Sample, means
from ...replication.measures import Difference, lowest
from .experiments import ADVISED, ALONE, BALDWIN, DIMENSIONS, GLOBAL, HYBRIDS, LAMARCK, SHARES
from .ranks import by_function, by_run, by_share, worst_regrets
from .tables import LESSONS, MEAN_RANKS, WORST_CASES

_PURE = BALDWIN, LAMARCK
_WILCOXON = "By Wilcoxon’s test over the functions,"


@dataclass(frozen=True)
class WorstCaseLead(Difference):
    """The difference of two shares' worst regrets."""

    def pairs(self, sample: Sample) -> Matrix:
        ranks = sample.summarised(means).reshape(-1, len(SHARES), sample.summarised(means).shape[-1])
        return self.pairs_of(worst_regrets(ranks)[np.newaxis], list(SHARES))


def _lamarck_wins(tables: Tables, search: str, rival: str) -> Finding:
    row = rows_where(tables(LESSONS.name), global_search=search, rival=rival).iloc[0]
    holds = row["p"] < ALPHA and row["r_plus"] > row["r_minus"]
    return Finding(holds, f"R+ = {row['r_plus']:g}, R− = {row['r_minus']:g}, p = {row['p']:.2g}.")


def _advised_is_safest(tables: Tables, search: str) -> Finding:
    worst = tables(WORST_CASES.name).set_index("global_search").loc[search]
    numbers = ", ".join(f"{worst[share]:.1f} at {share}" for share in SHARES)
    return Finding(worst[list(ADVISED)].min() < worst[list(_PURE)].min(), f"The worst regret is {numbers}.")


def _gain_of_lamarck(search: str, rival: str, dimensions: Sequence[int] = DIMENSIONS) -> Effect:
    over = "the search alone" if rival == ALONE else "the Baldwinian ones"
    return Effect(
        f"Lead of the three Lamarckian hybrids over {over}, in mean rank out of 100",
        partial(by_share, search=search, dimensions=dimensions),
        Difference(rival, LAMARCK),
        LESSONS.name if dimensions == DIMENSIONS else MEAN_RANKS.name,
    )


def _gain_of_the_best(search: str) -> Effect:
    return Effect(
        "Lead of the best of the twelve hybrids over the search alone, in mean rank out of 100",
        partial(by_function, search=search),
        Difference(ALONE, lowest(HYBRIDS)),
        MEAN_RANKS.name,
    )


def _lead_of_the_advised(search: str) -> Effect:
    return Effect(
        "Lead of the better of 20% and 40% over the better of 0% and 100%, in worst regret out of 100",
        partial(by_run, search=search),
        WorstCaseLead(lowest(_PURE), lowest(ADVISED)),
        WORST_CASES.name,
    )


def _has_lower_rank(
    tables: Tables, search: str, variants: Sequence[str], rivals: Sequence[str], d: int
) -> Finding:
    ranks = rows_where(tables(MEAN_RANKS.name), global_search=search, dimension=d).set_index("variant")[
        "mean_rank"
    ]
    ours, theirs = ranks[list(variants)].mean(), ranks[list(rivals)].mean()
    return Finding(ours < theirs, f"The mean rank is {ours:.1f}, against {theirs:.1f}.")


def _best_has_lower_rank(tables: Tables, search: str) -> Finding:
    ranks = rows_where(tables(MEAN_RANKS.name), global_search=search).groupby("variant")["mean_rank"].mean()
    best = ranks[list(HYBRIDS)].idxmin()
    return Finding(ranks[best] < ranks[ALONE], f"{best} has {ranks[best]:.1f}, against {ranks[ALONE]:.1f}.")


def _at_each_dimension(check: str, claim: Claim, rival: str) -> Claim:
    def having(share: str) -> list[str]:
        return [name for name, (_, its) in HYBRIDS.items() if its == share] or [ALONE]

    cases = {f"{search}, D = {d}": (search, d) for search, d in product(GLOBAL, DIMENSIONS)}
    rule = partial(_has_lower_rank, variants=having(LAMARCK), rivals=having(rival))
    return Claim(
        check,
        f"{claim.id} holds at each dimension by itself",
        "The Lamarckian hybrids have the lower mean rank.",
        {name: partial(rule, search=search, d=d) for name, (search, d) in cases.items()},
        {name: _gain_of_lamarck(search, rival, [d]) for name, (search, d) in cases.items()},
    )


CLAIMS = [
    Claim(
        "H1",
        "Local search helps",
        f"{_WILCOXON} the three Lamarckian hybrids have a lower mean rank than the global search alone.",
        for_each(GLOBAL, partial(_lamarck_wins, rival=ALONE)),
        effects_for(GLOBAL, partial(_gain_of_lamarck, rival=ALONE)),
    ),
    Claim(
        "H2",
        "Always writing back (Lamarck) beats never writing back (Baldwin)",
        f"{_WILCOXON} the three hybrids with a share of 100% have a lower mean rank than those with 0%.",
        for_each(GLOBAL, partial(_lamarck_wins, rival=BALDWIN)),
        effects_for(GLOBAL, partial(_gain_of_lamarck, rival=BALDWIN)),
    ),
    Claim(
        "H3",
        "Writing back 20% to 40% is safest",
        "Over all problems and local searches, 20% or 40% has a smaller worst regret than both 0% and 100%.",
        for_each(GLOBAL, _advised_is_safest),
        effects_for(GLOBAL, _lead_of_the_advised),
    ),
]

STRESS_CHECKS = [
    Claim(
        "SH1",
        "Some hybrid beats the global search alone",
        "The best of the twelve has the lower mean rank. Its interval allows for that choice.",
        for_each(GLOBAL, _best_has_lower_rank),
        effects_for(GLOBAL, _gain_of_the_best),
    ),
    _at_each_dimension("SH2", CLAIMS[0], ALONE),
    _at_each_dimension("SH3", CLAIMS[1], BALDWIN),
]
