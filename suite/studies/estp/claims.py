"""Claims E1 to E9, and the stress checks."""

from collections.abc import Sequence
from functools import partial

from ....algorithms.steiner import SHARES
from ....analysis.words import listing
from ...replication.agreement import rank_correlation
from ...replication.claims import (
    ALPHA,
    Claim,
    Finding,
    Tables,
    effects_for,
    effects_under,
    for_each,
    rows_where,
)
from . import effects
from .equal_tries import EQUAL_TRIES_SETS
from .experiments import COLLECTIONS, SIZES
from .readings import COUNTING_TRIES
from .tables import BEST_COUNTS, PVALUES, RANKS, Pair, pvalues_by_pair, winners

CORRECTING = [f"cp{share}" for share in SHARES]
GREEDY = ["nn3", "nn5", "nn1"]
TERMINALS = "{} terminals"


def mean_ranks(tables: Tables, size: int) -> dict[str, float]:
    return {row.algorithm: float(row.mean_rank) for row in tables(RANKS[size]).itertuples()}


def _ranks_first(tables: Tables, size: int) -> Finding:
    ranks = mean_ranks(tables, size)
    own = ranks.pop("ip1.0")
    rival = min(ranks, key=ranks.__getitem__)
    return Finding(
        own <= ranks[rival], f"ip1.0 ranks {own:.3f}; the best other, {rival}, {ranks[rival]:.3f}."
    )


def _beats(tables: Tables, size: int, these: Sequence[str], those: Sequence[str]) -> Finding:
    table = tables(PVALUES[size])
    winner, p = winners(table), pvalues_by_pair(table)
    pairs = {(a, b): Pair([a, b]) for a in these for b in those}
    if failed := [
        f"{a} against {b} (p = {min(1, p[pair]):.2g})" for (a, b), pair in pairs.items() if winner[pair] != a
    ]:
        return Finding(False, f"Not significantly better: {listing(failed)}.")
    return Finding(True, f"The greatest adjusted p is {max(p[pair] for pair in pairs.values()):.2g}.")


def _trend(tables: Tables, size: int, family: str, sign: int) -> Finding:
    ranks = [mean_ranks(tables, size)[f"{family}{share}"] for share in SHARES]
    rho = rank_correlation(SHARES, ranks)
    correlation = f"Spearman {rho:.2f}" if len(set(ranks)) > 1 else "No trend"
    return Finding(
        sign * rho >= 0.8 - 1e-12, f"{correlation}; ranks {', '.join(f'{rank:.2f}' for rank in ranks)}."
    )


def _most_best_trees(tables: Tables, size: int) -> Finding:
    counts = {row.algorithm: int(row.n_best) for row in tables(BEST_COUNTS[size]).itertuples()}
    own = counts.pop("nn5")
    rival = max(counts, key=counts.__getitem__)
    return Finding(own >= counts[rival], f"nn5 finds {own}; the best other, {rival}, {counts[rival]}.")


def _all_problems(tables: Tables, collection: str, column: str) -> Finding:
    row = rows_where(tables("orlib"), set=collection).iloc[0]
    numbers = f"{row[column]} of {row['problems']} problems; the worst is {row['best_max'] - 1:.3%} above the optimum."
    return Finding(row[column] == row["problems"], numbers)


def _beats_restarts(tables: Tables, name: str) -> Finding:
    row = rows_where(tables("se1"), set=name).iloc[0]
    wins, losses = row["ip1.0_better"], row["nn5_better"]
    numbers = f"ip1.0 is better on {wins} problems and worse on {losses} (p = {row['p']:.2g})."
    return Finding(row["p"] < ALPHA and wins > losses, numbers)


CLAIMS = [
    Claim(
        "E1",
        "Improving trees and writing back (Lamarck) is best",
        "ip1.0 has the best mean rank, ties allowed, at each size.",
        for_each(SIZES, _ranks_first, TERMINALS),
        effects_for(SIZES, effects.ranks_first, TERMINALS),
    ),
    Claim(
        "E2",
        "Local search beats the genetic algorithm alone",
        "ip1.0 is significantly better than enorm at each size; at 50 terminals, so is every cp.",
        for_each(SIZES, partial(_beats, these=["ip1.0"], those=["enorm"]), TERMINALS)
        | for_each([50], partial(_beats, these=CORRECTING, those=["enorm"]), "every cp, {} terminals"),
        {
            **effects_for(
                SIZES,
                lambda size: effects.lead(size, ["ip1.0"], ["enorm"], "Lead of ip1.0 over enorm"),
                TERMINALS,
            ),
            "every cp, 50 terminals": effects.lead(
                50, CORRECTING, ["enorm"], "Lead of the worst cp over enorm"
            ),
        },
    ),
    Claim(
        "E3",
        "Evolution beats the greedy heuristics",
        "ip1.0 is significantly better than nn3, nn5 and nn1 at each size.",
        for_each(SIZES, partial(_beats, these=["ip1.0"], those=GREEDY), TERMINALS),
        effects_for(
            SIZES,
            partial(
                effects.lead,
                these=["ip1.0"],
                those=GREEDY,
                words="Lead of ip1.0 over the best greedy heuristic",
            ),
            TERMINALS,
        ),
    ),
    Claim(
        "E4",
        "With improvement, writing back more often is better",
        "Among the ip variants, Spearman’s correlation of prob_change and mean rank is at most "
        "−0.8 at each size.",
        for_each(SIZES, partial(_trend, family="ip", sign=-1), TERMINALS),
        effects_for(SIZES, partial(effects.trend, family="ip", better="always", worse="never"), TERMINALS),
    ),
    Claim(
        "E5",
        "With correction, writing back less often is better",
        "Among the cp variants, that correlation is at least 0.8 at 10 and 20 terminals.",
        for_each([10, 20], partial(_trend, family="cp", sign=1), TERMINALS),
        effects_for([10, 20], partial(effects.trend, family="cp", better="never", worse="always"), TERMINALS),
    ),
    Claim(
        "E6",
        "Correction falls behind improvement on larger problems",
        "At 50 terminals, ip1.0 and ip0.8 are significantly better than every cp.",
        for_each(["ip1.0", "ip0.8"], lambda tables, name: _beats(tables, 50, [name], CORRECTING)),
        effects_for(
            ["ip1.0", "ip0.8"], lambda name: effects.lead(50, [name], CORRECTING, "Its lead over the best cp")
        ),
    ),
    Claim(
        "E7",
        "On larger problems, a greedy heuristic has the best single runs",
        "At 50 terminals it finds the most best trees.",
        for_each([50], _most_best_trees, TERMINALS),
        effects_for([50], effects.most_best_trees, TERMINALS),
    ),
    Claim(
        "E8",
        "The best of ten runs is within 1% of the optimum",
        "The best of the runs of ip1.0 is within 1% of the optimum on every OR-Library problem.",
        for_each(COLLECTIONS, partial(_all_problems, column="within_1%")),
        effects_for(COLLECTIONS, partial(effects.worst_gap, margin=effects.WITHIN_ONE_PERCENT)),
    ),
    Claim(
        "E9",
        "The best of ten runs solves small problems exactly",
        "It is optimal, to 1e-6, on all of estein10 and estein20.",
        for_each(COLLECTIONS[:2], partial(_all_problems, column="optimal")),
        effects_for(COLLECTIONS[:2], partial(effects.worst_gap, margin=effects.EXACT)),
    ),
]

STRESS_CHECKS = [
    Claim(
        "SE1",
        "E3 holds when the greedy heuristic gets as many tries",
        "ip1.0 is significantly better, by Wilcoxon’s test, than nn5 restarted within as many "
        "tries, on each set.",
        for_each(EQUAL_TRIES_SETS, _beats_restarts),
        effects_for(EQUAL_TRIES_SETS, effects.beats_restarts),
    ),
    Claim(
        "SE2",
        "E1 to E7 hold when max_iters counts tries, as printed",
        "The paper supports two readings of max_iters, so each claim is decided under the other too.",
        {claim.id: claim.under_reading(COUNTING_TRIES) for claim in CLAIMS[:7]},
        effects_under(COUNTING_TRIES, CLAIMS[:7]),
    ),
]
