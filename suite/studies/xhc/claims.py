"""Claims X1 to X7, and the stress check."""

from functools import partial

import pandas as pd

from ....analysis.words import listing
from ...replication.claims import Claim, Finding, Tables, effects_for, for_each, rows_where
from . import effects
from .effects import UNIMODAL
from .experiments import PROBLEMS, SETTINGS
from .tables import floored_means

_SIMILAR_ON = [problem for problem in PROBLEMS if problem not in ("schwefel12", "sle")]
_UNBIASED_ON = ["sphere", "schwefel12", "griewank"]
_OUTCOMES = {"+": "significantly better", "-": "significantly worse", "": "not significantly different"}


def _least(rows: pd.DataFrame) -> pd.Series:
    return rows.loc[floored_means(rows).idxmin()]


def _best_rounds(tables: Tables, problem: str) -> Finding:
    best = int(_least(rows_where(tables("table01"), problem=problem))["n_it"])
    return Finding((best > 3) == (problem in UNIMODAL), f"The best mean is at n_it = {best}.")


def _wins_more(tables: Tables, variant: str) -> Finding:
    marks = list(rows_where(tables("table02"), variant=variant)["mark"])
    return Finding(
        marks.count("+") > marks.count("-"),
        f"Better on {marks.count('+')} problems, worse on {marks.count('-')}.",
    )


def _beats_xls(tables: Tables, problem: str) -> Finding:
    xls, xhc = (
        rows_where(tables("table03"), algorithm=name, problem=problem).iloc[0]
        for name in ("RCMA-XLS", "RCMA-XHC")
    )
    outcome = _OUTCOMES[xls["mark"]]
    return Finding(
        xls["mark"] == "+",
        f"XHC’s {float(xhc['a_mean']):.2g} is {outcome}; XLS has {float(xls['a_mean']):.2g}.",
    )


def _climbs_more(tables: Tables, problem: str) -> Finding:
    percent = tables("local-share").set_index("problem")["lg_percent"]
    numbers = (
        f"{percent[problem]:.0f}%, against {percent['cheb']:.0f}% on cheb and {percent['fms']:.0f}% on fms."
    )
    return Finding(percent[problem] > max(percent["cheb"], percent["fms"]), numbers)


def _robust(tables: Tables, problem: str) -> Finding:
    rows = rows_where(tables("table04"), problem=problem)
    best = _least(rows[rows["p_ls"] != "adaptive"])
    holds = best["mark"] != "-"
    return Finding(
        holds, f"The best fixed value, {best['p_ls']}, is {'not ' if holds else ''}significantly better."
    )


def _rarely_beaten(tables: Tables, rival: str) -> Finding:
    rows = rows_where(tables("table05"), algorithm=rival)
    better = list(rows.loc[rows["mark"] == "-", "problem"])
    return Finding(len(better) <= 3, f"It is better on {listing(better) or 'no problem'}.")


def _unbiased(tables: Tables, problem: str) -> Finding:
    rows = rows_where(tables("table07"), initialisation="skewed", problem=problem)
    differing = list(rows.loc[rows["mark"] != "", "p_ls"])
    return Finding(
        not differing,
        f"The start matters at p_LS = {listing(differing)}." if differing else "No difference was detected.",
    )


CLAIMS = [
    Claim(
        "X1",
        "Short hill-climbs suit the hard problems, and longer ones the easy",
        "The n_it with the best mean is above 3 on sphere, Rosenbrock and Schwefel 1.2, and at "
        "most 3 on the other five.",
        for_each(PROBLEMS, _best_rounds),
        effects_for(PROBLEMS, effects.best_rounds),
    ),
    Claim(
        "X2",
        "Distant mates and hill-climbing work well together",
        "Against each variant of Table 2, the proposal is significantly better on more problems than it is "
        "worse.",
        for_each(SETTINGS["ablations"], _wins_more),
        effects_for(SETTINGS["ablations"], partial(effects.problems_won, "table02")),
    ),
    Claim(
        "X3",
        "Climbing beats local search from fixed parents",
        "XHC is significantly better than XLS on sphere, Rosenbrock and Schwefel 1.2.",
        for_each(UNIMODAL, _beats_xls),
        effects_for(UNIMODAL, effects.beats_xls),
    ),
    Claim(
        "X4",
        "Easy problems get a larger share of local search",
        "The L/G ratio on each of those three exceeds that on cheb and on fms.",
        for_each(UNIMODAL, _climbs_more),
        effects_for(UNIMODAL, effects.climbs_more),
    ),
    Claim(
        "X5",
        "On six problems, the adaptive rate of local search may do about as well as the best fixed one",
        "On each problem but Schwefel 1.2 and sle, it is not significantly worse than the best fixed value.",
        for_each(_SIMILAR_ON, _robust),
        effects_for(_SIMILAR_ON, effects.as_good_as_fixed),
    ),
    Claim(
        "X6",
        "In general, the algorithm beats other memetic algorithms",
        "No algorithm of Table 5 is significantly better on more than three problems.",
        for_each(SETTINGS["rivals"], _rarely_beaten),
        effects_for(SETTINGS["rivals"], partial(effects.problems_won, "table05")),
    ),
    Claim(
        "X7",
        "Its crossover has no bias to the centre of the box",
        "The skewed start makes no significant difference, except on Rastrigin.",
        for_each(_UNBIASED_ON, _unbiased),
        effects_for(_UNBIASED_ON, effects.cost_of_a_skewed_start),
    ),
]

STRESS_CHECKS = [
    Claim(
        "SX1",
        "X2 and X6 hold under rank tests with Holm’s correction",
        "Final values span many orders of magnitude, which suits no t-test, and Table 5 makes 168 "
        "uncorrected tests.",
        {
            claim.id: claim.under({name: f"sx1-{name}" for name in ("table02", "table05")})
            for claim in (CLAIMS[1], CLAIMS[5])
        },
        {
            **effects_for(SETTINGS["ablations"], partial(effects.problems_won_in_pairs, "table02"), "X2, {}"),
            **effects_for(SETTINGS["rivals"], partial(effects.problems_won_in_pairs, "table05"), "X6, {}"),
        },
    ),
]
