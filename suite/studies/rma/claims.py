"""Claims R1 to R9, and the stress checks."""

from collections.abc import Callable, Container, Mapping
from functools import partial
from itertools import pairwise

from ...replication.claims import (
    ALPHA,
    Claim,
    Finding,
    NotRunError,
    Parts,
    Tables,
    effects_for,
    effects_under,
    for_each,
    rows_where,
)
from ...replication.effects import Effects
from . import effects
from .errors import SOCO
from .experiments import DIMENSIONS, DIVISIONS, IPOP, MA, MDE, SOME
from .readings import PAPER_STEP
from .significance import ALL, CONTESTS, outcome

BETTER, LEVEL, NOT_WORSE = (1,), (0,), (0, 1)
_MARGINS = {BETTER: None, LEVEL: effects.LEVEL, NOT_WORSE: effects.NOT_WORSE}
_STATIC = [f"ND = {nd}" for nd in DIVISIONS]

Row = tuple[
    tuple[int, ...], int | str, str
]  # of a table of tests: the outcomes claimed, the dimension and the rival


def _signed_ranks(table: str, wanted: Container[int], **row: object) -> Callable[[Tables], Finding]:
    def part(tables: Tables) -> Finding:
        test = rows_where(tables(table), **row).iloc[0]
        r_plus, r_minus, p = test[["r_plus", "r_minus", "p_value"]].astype(float)
        return Finding(
            outcome(r_plus, r_minus, p) in wanted, f"R+ = {r_plus:g}, R− = {r_minus:g}, p = {p:.2g}."
        )

    return part


def _by_signed_ranks(table: str, rows: Mapping[str, Row]) -> tuple[Parts, Effects]:
    return (
        {
            name: _signed_ranks(table, wanted, **CONTESTS[table].keys(dimension, rival))
            for name, (wanted, dimension, rival) in rows.items()
        },
        {
            name: effects.signed_ranks(table, _MARGINS[wanted], dimension, rival)
            for name, (wanted, dimension, rival) in rows.items()
        },
    )


def _rejects_only_at_30(tables: Tables, dimension: int) -> Finding:
    p = float(rows_where(tables("table03"), dimension=dimension)["p_value"].iloc[0])
    return Finding((p < ALPHA) == (dimension == 30), f"Iman-Davenport p = {p:.2g}.")


def _fifty_beats_ten(tables: Tables) -> Finding:
    row = rows_where(tables("table04"), nd=10).iloc[0]
    return Finding(
        row["significant"] == "Yes" and float(row["z"]) > 0,
        f"z = {float(row['z']):.2f}, p = {float(row['p_value']):.2g}.",
    )


def _diversity_falls(tables: Tables, order: list[str]) -> Finding:
    table = tables("diversity")
    if not set(order) <= set(table.columns):
        raise NotRunError("Some of the runs at D = 10 are missing.")
    count = sum(all(row[a] > row[b] for a, b in pairwise(order)) for _, row in table.iterrows())
    return Finding(2 * count > len(table), f"So on {count} of the {len(table)} functions.")


CLAIMS = [
    Claim(
        "R1",
        "The size of fixed regions matters at 30 dimensions, and not at 10 or 50",
        "Iman-Davenport rejects at D = 30 only, and by Holm’s test ND = 50 is better than ND = 10 there.",
        for_each(DIMENSIONS, _rejects_only_at_30, "D = {}") | {"ND = 50 against 10": _fifty_beats_ten},
        {
            **effects_for(DIMENSIONS, effects.greatest_gap, "D = {}"),
            "ND = 50 against 10": effects.FIFTY_BEATS_TEN,
        },
    ),
    Claim(
        "R2",
        "Larger regions keep more diversity",
        "Diversity, averaged over the run, falls from ND = 10 to 50 to 100 on most functions.",
        {"D = 10": partial(_diversity_falls, order=_STATIC)},
        {
            "D = 10": effects.diversity_falls(
                _STATIC,
                "Diversity at ND = 10 divided by that at 50, or 50’s by 100’s, whichever is less",
            )
        },
    ),
    Claim(
        "R3",
        "Shrinking regions are as good as any fixed size, and beat small ones at 10 dimensions",
        "They are significantly better than ND = 50 and ND = 100 at D = 10, and never worse than a fixed ND.",
        *_by_signed_ranks(
            "table05",
            {
                f"D = {d}, ND = {nd}": (BETTER if d == 10 and nd > 10 else NOT_WORSE, d, str(nd))
                for d in DIMENSIONS
                for nd in DIVISIONS
            },
        ),
    ),
    Claim(
        "R4",
        "Regions improve the parent algorithm, MA-LSCh-CMA",
        "With its defaults, RMA is significantly better than MA over the 75 problems.",
        *_by_signed_ranks("table06", {"75 problems": (BETTER, ALL, "")}),
    ),
    Claim(
        "R5",
        "Regions keep more diversity than the parent algorithm",
        "Diversity, averaged over the run, is higher on most functions.",
        {"D = 10": partial(_diversity_falls, order=["RMA", "MA"])},
        {"D = 10": effects.diversity_falls(["RMA", "MA"], "Diversity of RMA divided by that of MA")},
    ),
    Claim(
        "R6",
        "Tuning its parameters helps",
        "The printed tuned values are significantly better than the defaults over the 75 problems.",
        *_by_signed_ranks("table08", {"75 problems": (BETTER, ALL, "")}),
    ),
    Claim(
        "R7",
        "The tuned algorithm beats 3SOME and MDE_pBX",
        "Tuned RMA is significantly better than each over the 75 problems.",
        *_by_signed_ranks("table09", {name: (BETTER, ALL, name) for name in (SOME, MDE)}),
    ),
    Claim(
        "R8",
        "The tuned algorithm equals IPOP-CMA-ES",
        "No difference is detected over the 75 problems.",
        *_by_signed_ranks("table09", {IPOP: (LEVEL, ALL, IPOP)}),
    ),
    Claim(
        "R9",
        "At 100 dimensions, it beats IPOP-CMA-ES and MDE_pBX, and is level with its parent and 3SOME",
        "On SOCO it is significantly better than IPOP-CMA-ES and MDE_pBX, with no difference from "
        "MA-LSCh-CMA and 3SOME.",
        *_by_signed_ranks(
            "table10",
            {name: (BETTER if name in (IPOP, MDE) else LEVEL, SOCO, name) for name in (IPOP, MDE, MA, SOME)},
        ),
    ),
]

STRESS_CHECKS = [
    Claim(
        "SR1",
        "R7 holds when the rivals may leave the starting box",
        "The paper’s MDE_pBX and 3SOME could not reach the optima of F7 and F25.",
        {"R7": CLAIMS[6].under({"table09": "sr1-table09"})},
        effects_for((SOME, MDE), partial(effects.signed_ranks, "sr1-table09", None, ALL), "R7, {}"),
    ),
    Claim(
        "SR2",
        "R4 holds against MA with the paper’s own step rule",
        "Only the first step of the authors’ library gives the printed MA column, and it is not the one that "
        "the paper describes.",
        {"R4": CLAIMS[3].under_reading(PAPER_STEP)},
        effects_under(PAPER_STEP, [CLAIMS[3]]),
    ),
]
