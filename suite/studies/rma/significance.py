"""Tables 3 to 6 and 8 to 10: the tests on the mean errors."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import pandas as pd

from .... import analysis
from ....analysis.words import format_p
from ....reports import Grid, TableCell, plain_grid
from ...replication.agreement import PRINTED, Agreement, beside, share
from ...replication.claims import ALPHA
from ...replication.evidence import Evidence, those_run
from ...replication.study import TableSpec, table_name
from .errors import (
    CEC_LEVEL,
    DEFAULT,
    FIVE,
    SOCO,
    STATIC,
    Column,
    mean_errors,
    rounding_levels,
    static_errors,
)
from .experiments import DIMENSIONS, IPOP, MA, MDE, RMA, SOME
from .readings import DEFAULT_LAMBDA, GA_SHARE, HALF_MU, MA_60, MIRRORING, PAPER_STEP

ALL = "all"  # the three dimensions, pooled

_KEYS = {"dimension": "D", "nd": "ND", "opponent": "Opponent"}
_SHOWN = {
    "z": "z",
    "r_plus": "R+",
    "r_minus": "R−",
    "p_value": "p",
    "alpha_over_i": "α/i",
    "significant": "Significant",
}


def _iman_davenport(evidence: Evidence) -> pd.DataFrame:
    tests = those_run(
        DIMENSIONS, lambda d: analysis.iman_davenport(static_errors(evidence, d), tie_within=CEC_LEVEL)
    )
    rows = [(d, test.pvalue, _is_significant(test.pvalue)) for d, test in tests.items()]
    return pd.DataFrame(rows, columns=["dimension", "p_value", "significant"])


def holm_rows(errors: pd.DataFrame) -> pd.DataFrame:
    """Table 4 from the mean errors at D = 30. z is positive where ND = 50 ranks ahead."""
    test = analysis.against_control(
        analysis.friedman(errors, tie_within=CEC_LEVEL).mean_ranks, len(errors), "50"
    )
    rows = []
    for i, pair in zip((2, 1), sorted(test.unadjusted, key=test.unadjusted.__getitem__), strict=True):
        control, nd = pair
        z = test.statistics[pair] * (1 if test.mean_ranks[control] <= test.mean_ranks[nd] else -1)
        rows.append(
            (30, 50, i, nd, z, test.unadjusted[pair], ALPHA / i, _is_significant(test.adjusted[pair]))
        )
    columns = ["dimension", "control_nd", "i", "nd", "z", "p_value", "alpha_over_i", "significant"]
    return pd.DataFrame(rows, columns=columns)


def _is_significant(p: float) -> str:
    return "Yes" if p < ALPHA else "No"


def paper_wilcoxon(x: pd.Series, y: pd.Series) -> analysis.WilcoxonResult:
    return analysis.wilcoxon(x, y, zeros="drop_one_if_odd", method="rma_paper")


class Contest(NamedTuple):
    """The pairs of a table of Wilcoxon's tests. `key` is the column that names the `others`, if there are several."""

    subject: str
    ours: Column
    others: Mapping[str, Column]
    key: str = ""
    dimensions: Sequence[int | str] = (*DIMENSIONS, ALL)

    def keys(self, dimension: int | str, other: str) -> dict[str, object]:
        return {"dimension": dimension, self.key: other} if self.key else {"dimension": dimension}


CONTESTS = {
    "table05": Contest("RMA with shrinking regions", DEFAULT, STATIC, "nd", DIMENSIONS),
    "table06": Contest("RMA", DEFAULT, {"": FIVE[MA]}),
    "table08": Contest("tuned RMA", FIVE[RMA], {"": DEFAULT}),
    "table09": Contest("tuned RMA", FIVE[RMA], {name: FIVE[name] for name in (SOME, MDE, IPOP)}, "opponent"),
    "table10": Contest(
        "tuned RMA", FIVE[RMA], {name: FIVE[name] for name in (MA, SOME, MDE, IPOP)}, "opponent", [SOCO]
    ),
    "sr1-table09": Contest("tuned RMA", FIVE[RMA], {name: ("sr1", name) for name in (SOME, MDE)}, "opponent"),
}


def paired_errors(evidence: Evidence, ours: Column, theirs: Column, dimension: int | str) -> pd.DataFrame:
    """The mean errors of `ours` and `theirs` by problem, made equal where they are within rounding."""
    if not isinstance(dimension, int):
        return pd.concat(evidence.once(paired_errors, ours, theirs, d) for d in DIMENSIONS)
    x, y = (mean_errors(evidence, column, dimension) for column in (ours, theirs))
    is_equal = (x - y).abs() <= rounding_levels(x.index.to_series(), dimension)
    return pd.DataFrame({"ours": x, "theirs": y.mask(is_equal, x)}).rename_axis("problem")


def _wilcoxon(evidence: Evidence, contest: Contest) -> pd.DataFrame:
    def row(case: tuple[int | str, str]) -> dict[str, object]:
        dimension, name = case
        errors = evidence.once(paired_errors, contest.ours, contest.others[name], dimension)
        test = paper_wilcoxon(errors["ours"], errors["theirs"])
        return {**contest.keys(*case), "r_plus": test.r_plus, "r_minus": test.r_minus, "p_value": test.pvalue}

    return pd.DataFrame(those_run(list(product(contest.dimensions, contest.others)), row).values())


def outcome(r_plus: float | str, r_minus: float | str, p_value: float | str) -> int:
    """1 if R+ wins significantly, -1 if R- does, and else 0."""
    if float(p_value) >= ALPHA:
        return 0
    return 1 if float(r_plus) > float(r_minus) else -1


def _with_printed(ours: pd.DataFrame, printed: pd.DataFrame | None) -> pd.DataFrame:
    """Adds `same`: the two tests end alike."""
    both = beside(ours, printed, [key for key in _KEYS if key in ours])
    if "significant" in both:
        return both.assign(same=both["significant"] == both["significant_printed"])
    mine, theirs = (
        list(map(outcome, both["r_plus" + suffix], both["r_minus" + suffix], both["p_value" + suffix]))
        for suffix in ("", PRINTED)
    )
    return both.assign(same=pd.Series(mine) == theirs)


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    keys, shown = ([column for column in titles if column in ours] for titles in (_KEYS, _SHOWN))
    rows = []
    for row in _with_printed(ours, printed).to_dict("records"):
        texts = {column: row[column] if column == "significant" else f"{row[column]:.5g}" for column in shown}
        cells = {column: TableCell(text, printed=row[column + PRINTED]) for column, text in texts.items()}
        cells["p_value"] = TableCell(
            format_p(row["p_value"]), row["p_value"] < ALPHA, row["p_value_printed"], not row["same"]
        )
        rows.append([*(row[key] for key in keys), *cells.values()])
    return plain_grid([(_KEYS | _SHOWN)[column] for column in keys + shown], rows, len(keys))


def _agree(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    return {"equal_verdicts": share(_with_printed(ours, printed)["same"])}


def _signed_ranks(number: int, caption: str, check: str = "") -> TableSpec:
    compute = partial(_wilcoxon, contest=CONTESTS[check + table_name(number)])
    return _spec(number, f"Wilcoxon’s signed ranks: {caption}", compute)


def _spec(number: int, caption: str, compute: Callable[[Evidence], pd.DataFrame]) -> TableSpec:
    shading = "Where p is shaded, our test and the paper’s end differently."
    return TableSpec.numbered(number, caption, compute, _show, _agree, shading=shading)


IMAN_DAVENPORT = _spec(3, "Iman-Davenport test among ND = 10, 50 and 100.", _iman_davenport)
HOLM = _spec(
    4, "Holm’s test against ND = 50, at D = 30.", lambda evidence: holm_rows(static_errors(evidence, 30))
)
DYNAMIC_REGIONS = _signed_ranks(5, "dynamic regions (R+) against fixed ones.")
AGAINST_MA = _signed_ranks(6, "RMA-LSCh-CMA with its defaults (R+) against MA-LSCh-CMA.")
TUNED_AGAINST_DEFAULT = _signed_ranks(8, "the tuned values (R+) against the defaults.")
ON_CEC = _signed_ranks(9, "tuned RMA-LSCh-CMA (R+) against three others, CEC’2005.")
ON_SOCO = _signed_ranks(10, "tuned RMA-LSCh-CMA (R+) against four others, SOCO’2011.")
STRESSED = [
    _signed_ranks(
        9, "tuned RMA-LSCh-CMA (R+) against two rivals that may leave the starting box of F7 and F25.", "sr1-"
    ).under("SR1", "unconfined"),
    AGAINST_MA.read_as(
        PAPER_STEP,
        "the paper’s step",
        caption="Wilcoxon’s signed ranks: RMA-LSCh-CMA (R+) against MA-LSCh-CMA with the first step that the paper "
        "describes.",
    ),
]
REREAD = [
    ON_CEC.read_as(MIRRORING, "IPOP mirrors", folded=True),
    ON_CEC.read_as(HALF_MU, "μ = λ/2", folded=True),
    *(
        spec.read_as(DEFAULT_LAMBDA, "default λ and μ", folded=True)
        for spec in (TUNED_AGAINST_DEFAULT, ON_CEC, ON_SOCO)
    ),
    ON_SOCO.read_as(GA_SHARE, "r is the GA’s", folded=True),
    *(spec.read_as(MA_60, "MA has 60", folded=True) for spec in (AGAINST_MA, ON_SOCO)),
]
