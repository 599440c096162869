"""Claims C1 to C5, and the stress checks on the claims of the study rma."""

from collections.abc import Callable, Container
from functools import partial

from ....analysis.words import listing
from ...replication.claims import ALPHA, Claim, Finding, Parts, Tables, effects_for, rows_where
from ...replication.effects import Effects
from . import effects
from .contests import STRESS, SUCCESSION, SUCCESSIONS
from .experiments import DEFAULT_RMA, IPOP, JSO, L_SHADE, L_SRTDE, LBC, MA, PLANS, TUNED_RMA, WINNERS
from .official import DOUBTFUL, ENTRIES, with_official

BETTER, LEVEL, NOT_WORSE = (1,), (0,), (0, 1)
_MATCHING = "our median lies between the official 10th and 90th percentiles on at least 90% of the functions"
_MARGINS = {BETTER: None, LEVEL: effects.LEVEL, NOT_WORSE: effects.NOT_WORSE}
_STEPS = {
    f"{later} against {earlier}, D = {d}": (later, earlier, d)
    for later, earlier in SUCCESSIONS
    for d in PLANS["cec2017"][1]
}


def _matches(tables: Tables, table: str, dimension: int, apart: Container[str]) -> Finding:
    both = with_official(rows_where(tables(table), dimension=dimension), tables(f"printed/{table}"))
    counted = both[[function not in apart for function in both["function"]]]
    missed = list(counted.loc[~counted["matches"], "function"])
    numbers = f"So on {len(counted) - len(missed)} of {len(counted)} functions"
    return Finding(
        10 * len(missed) <= len(counted), numbers + (f"; not on {listing(missed, 30)}." if missed else ".")
    )


def _matching(algorithm: str, apart: Container[str] = ()) -> tuple[Parts, Effects]:
    entry = ENTRIES[algorithm]
    return (
        {
            f"D = {d}": partial(_matches, table=entry.table, dimension=d, apart=apart)
            for d in entry.dimensions
        },
        effects_for(entry.dimensions, partial(effects.functions_missed, entry, apart=apart), "D = {}"),
    )


def _signed_ranks(table: str, wanted: Container[int], **row: object) -> Callable[[Tables], Finding]:
    def part(tables: Tables) -> Finding:
        r_plus, r_minus, p = (
            rows_where(tables(table), **row).iloc[0][["r_plus", "r_minus", "p"]].astype(float)
        )
        outcome = 0 if p >= ALPHA else 1 if r_plus > r_minus else -1
        return Finding(outcome in wanted, f"R+ = {r_plus:g}, R− = {r_minus:g}, p = {p:.2g}.")

    return part


def _against(algorithm: str, wanted: tuple[int, ...], *rivals: str) -> tuple[Parts, Effects]:
    return (
        {rival: _signed_ranks(STRESS.name, wanted, algorithm=algorithm, rival=rival) for rival in rivals},
        effects_for(rivals, partial(effects.on_2017, algorithm, _MARGINS[wanted])),
    )


CLAIMS = [
    Claim(
        "C1",
        "L-SHADE’s official results can be reproduced",
        f"With the competition’s settings, on CEC 2014 at D = 10 and 30, {_MATCHING}.",
        *_matching(L_SHADE),
    ),
    Claim(
        "C2",
        "jSO’s official results can be reproduced",
        f"On CEC 2017 at D = 10 and 30, {_MATCHING}.",
        *_matching(JSO),
    ),
    Claim(
        "C3",
        "L-SRTDE’s official results can be reproduced, but for three functions",
        f"On CEC 2017 at D = 30, {_MATCHING}. {listing(DOUBTFUL)} do not count, since its authors’ own program does "
        "not give their results there.",
        *_matching(L_SRTDE, DOUBTFUL),
    ),
    Claim(
        "C4",
        "NL-SHADE-LBC’s official results can be reproduced",
        f"On CEC 2022 at D = 10, {_MATCHING}.",
        *_matching(LBC),
    ),
    Claim(
        "C5",
        "Each winner beats the last",
        "On CEC 2017, by Wilcoxon’s test over the functions, jSO is significantly better than L-SHADE, and L-SRTDE "
        "than jSO, at each of D = 10, 30 and 50.",
        {
            name: _signed_ranks(SUCCESSION.name, BETTER, algorithm=later, dimension=d)
            for name, (later, _, d) in _STEPS.items()
        },
        {name: effects.succession(*step) for name, step in _STEPS.items()},
    ),
]

_ON_2017 = "On CEC 2017 at D = 10 and 30 together, by Wilcoxon’s test over the 58 problems,"
STRESS_CHECKS = [
    Claim(
        "SC1",
        "Regions improve MA-LSCh-CMA on a suite that RMA’s authors never saw (claim R4)",
        f"{_ON_2017} RMA with its defaults is significantly better.",
        *_against(DEFAULT_RMA, BETTER, MA),
    ),
    Claim(
        "SC2",
        "RMA’s tuning on CEC’2005 helps there too (claim R6)",
        f"{_ON_2017} the tuned values are significantly better than the defaults.",
        *_against(TUNED_RMA, BETTER, DEFAULT_RMA),
    ),
    Claim(
        "SC3",
        "Tuned RMA equals IPOP-CMA-ES there too (claim R8)",
        f"{_ON_2017} no difference is detected. IPOP-CMA-ES has its penalty of 2005, as under rma’s main reading.",
        *_against(TUNED_RMA, LEVEL, IPOP),
    ),
    Claim(
        "SC4",
        "Tuned RMA is no worse than the later winners (after claim R7)",
        f"{_ON_2017} it is not significantly worse than any of L-SHADE, jSO and L-SRTDE.",
        *_against(TUNED_RMA, NOT_WORSE, *WINNERS),
    ),
]
