"""Claims L1 to L6, and the stress checks."""

from functools import partial

import pandas as pd

from ....analysis.words import listing
from ...replication.claims import (
    ALPHA,
    Claim,
    Finding,
    NotRunError,
    Tables,
    effects_for,
    effects_under,
    for_each,
    rows_where,
)
from ...replication.evidence import those_run
from . import effects
from .experiments import STRATEGIES
from .instances import COMBINATORIAL, PROBLEMS, label
from .letters import TABLE_OF
from .paired import LARGER_GRIEWANK
from .procedure import is_better
from .ranks import WORST_RANK, worst_ranks
from .readings import COUNTING_ALL

_INSTANCE_OF = {label(instance): instance for instance in PROBLEMS}


def _beats(tables: Tables, name: str, criterion: str, a: int, b: int) -> Finding:
    instance = _INSTANCE_OF[name]
    rows = rows_where(tables(TABLE_OF[instance]), instance=instance, criterion=criterion, method="SNK")
    groups = rows.set_index("strategy")["group"]
    return Finding(
        is_better(groups[str(a)], groups[str(b)]),
        f"{a}% is in group {groups[str(a)]}, and {b}% in {groups[str(b)]}; A is the worst.",
    )


def _hybrids_win(tables: Tables) -> Finding:
    outcomes = those_run(_INSTANCE_OF, lambda name: _beats(tables, name, "evals", 100, -1).holds)
    wins, unknown = sum(outcomes.values()), len(PROBLEMS) - len(outcomes)
    if 2 * wins <= len(PROBLEMS) < 2 * (wins + unknown):
        raise NotRunError(f"It wins on {wins} instances, and {unknown} were not run.")
    losses = listing([name for name, won in outcomes.items() if not won], 19)
    return Finding(
        2 * wins > len(PROBLEMS),
        f"It needs fewer on {wins} of {len(outcomes)}{losses and '; not on ' + losses}.",
    )


def _every_instance(tables: Tables, name: str) -> pd.DataFrame:
    table = tables(name)
    present = set(table["instance"].unique())
    if lacking := [instance for instance in PROBLEMS if instance not in present]:
        raise NotRunError(f"There are no runs for {listing(lacking)}.")
    return table[table["instance"] != WORST_RANK]


def _outside_best_group(tables: Tables, name: str, strategy: int) -> list[str]:
    rows = rows_where(_every_instance(tables, name), strategy=strategy)
    return [label(row.instance) for row in rows.itertuples() if int(row.rank) > 1]


def _not_always_best(tables: Tables, strategy: int) -> Finding:
    outside = _outside_best_group(tables, "table09", strategy)
    return Finding(bool(outside), f"It is outside the best group on {listing(outside) or 'no instance'}.")


def _enough(tables: Tables, strategy: int) -> Finding:
    outside = [name for name in _outside_best_group(tables, "table08", strategy) if name != "Corana-20"]
    return Finding(not outside, f"It is outside the best group on {listing(outside) or 'no other instance'}.")


def _titled(strategy: str) -> str:
    return "no local search" if strategy == "-1" else f"{strategy}%"


def _minimax(tables: Tables, rival: int | None, without: str = "") -> Finding:
    worst = worst_ranks(_every_instance(tables, "table09"), without)
    choice = min(worst["20"], worst["40"])
    if rival is not None:
        return Finding(
            worst[str(rival)] > choice,
            f"Its worst rank is {worst[str(rival)]}, against {choice} for the better of 20% and 40%.",
        )
    best = listing([_titled(name) for name, rank in worst.items() if rank == min(worst.values())], 12)
    return Finding(
        choice == min(worst.values()),
        f"20% has {worst['20']} and 40% has {worst['40']}; the least, {min(worst.values())}, is that of "
        f"{best}.",
    )


def _minimax_without(tables: Tables, name: str) -> Finding:
    parts = [_minimax(tables, rival, _INSTANCE_OF[name]) for rival in (None, 0, 100)]
    return Finding(all(part.holds for part in parts), parts[0].numbers)


def _cheaper_in_pairs(tables: Tables, instance: str) -> Finding:
    row = rows_where(tables("sl3"), instance=instance).iloc[0]
    wins, losses = row["cheaper_at_0"], row["cheaper_at_100"]
    numbers = f"0% is cheaper in {wins} pairs and dearer in {losses} (p = {row['p']:.2g})."
    return Finding(row["p"] < ALPHA and wins > losses, numbers)


_LARGER = [f"{function}-{n}" for function in ("Brown", "Corana", "Schwefel") for n in (10, 20)]
_BALDWIN_IS_WORSE = [*_LARGER, *map(label, COMBINATORIAL)]
_FROM_20 = [percent for percent in STRATEGIES if percent >= 20]

CLAIMS = [
    Claim(
        "L1",
        "Local search saves evaluations on most problems",
        "By SNK, 100% needs fewer evaluations than no local search on most of the 19 instances.",
        {"most instances": _hybrids_win},
        {"most instances": effects.HYBRIDS_WIN},
    ),
    Claim(
        "L2",
        "Never writing back (Baldwin) finds worse solutions on several problems",
        "By SNK, 20% has better fitness than 0% on the larger Brown, Corana and Schwefel, and on the "
        "combinatorial instances.",
        for_each(_BALDWIN_IS_WORSE, partial(_beats, criterion="fitness", a=20, b=0)),
        effects_for(_BALDWIN_IS_WORSE, lambda name: effects.baldwin_ends_worse(_INSTANCE_OF[name])),
    ),
    Claim(
        "L3",
        "On Griewank’s function, Baldwin is faster than Lamarck",
        "By SNK, 0% needs fewer evaluations than 100% on Griewank-10 and Griewank-20.",
        for_each(LARGER_GRIEWANK, partial(_beats, criterion="evals", a=0, b=100)),
        effects_for(LARGER_GRIEWANK, effects.lamarck_costs_more),
    ),
    Claim(
        "L4",
        "Neither Baldwin nor Lamarck is always the fastest",
        "Each of 0% and 100% is outside the best group by evaluations somewhere.",
        for_each([0, 100], _not_always_best, "{}%"),
        effects_for([0, 100], effects.slower_somewhere, "{}%"),
    ),
    Claim(
        "L5",
        "Writing back 20% to 40% has the best worst case",
        "No strategy has a better worst rank in Table IX than 20% or 40%, and 0% and 100% have a worse one.",
        {"none is better": partial(_minimax, rival=None)} | for_each([0, 100], _minimax, "{}% is worse"),
        {
            "none is better": effects.minimax_lead(None),
            **effects_for([0, 100], effects.minimax_lead, "{}% is worse"),
        },
    ),
    Claim(
        "L6",
        "Writing back 20% is enough for the best solutions",
        "Every strategy from 20% up is in the best group by fitness, Corana-20 aside.",
        for_each(_FROM_20, _enough, "{}%"),
        effects_for(_FROM_20, effects.is_enough, "{}%"),
    ),
]

STRESS_CHECKS = [
    Claim(
        "SL1",
        "L1 and L5 hold when finite differences are counted",
        "Under the main reading SQP has exact gradients, for nothing. On a black box it must estimate them, and the "
        "fair cost includes those calls.",
        {claim.id: claim.under_reading(COUNTING_ALL) for claim in (CLAIMS[0], CLAIMS[4])},
        effects_under(COUNTING_ALL, (CLAIMS[0], CLAIMS[4])),
    ),
    Claim(
        "SL2",
        "L5 holds with any one instance left out",
        "A minimax choice can rest on a single instance.",
        for_each(_INSTANCE_OF, _minimax_without, "without {}"),
        effects_for(_INSTANCE_OF, lambda name: effects.minimax_lead(None, _INSTANCE_OF[name]), "without {}"),
    ),
    Claim(
        "SL3",
        "L3 holds by a test of the paired runs",
        "SNK pools the variance of all twelve strategies, and on Griewank’s function nearly all of it comes from the "
        "one with no local search. Here Wilcoxon’s test compares 0% with 100% alone.",
        for_each(LARGER_GRIEWANK, _cheaper_in_pairs),
        effects_for(LARGER_GRIEWANK, effects.baldwin_wins_pairs),
    ),
]
