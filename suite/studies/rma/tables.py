"""Tables 1 to 10, in the columns of the printed ones."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from .... import analysis
from ....algorithms.continuous import RmaLschCma
from ....analysis.prose import format_p
from ....problems.continuous import cec2005, soco2011
from ....reports import Cell, Grid, frame_grid, plain_grid
from ...agreement import beside, share
from ...study import Agreement, Evidence, TableSpec, those_run
from ...tuning import Tuned
from .errors import FIVE, SOCO, STATIC, Column, function_of, mean_errors
from .experiments import DIMENSIONS, DYNAMIC, IPOP, MA, MDE, PARAMETERS, RMA, SOME

ALPHA = 0.05
ALL = "all"
DEFAULT: Column = "default", DYNAMIC
DIVERSE = {**{f"ND = {nd}": column for nd, column in STATIC.items()}, "RMA": DEFAULT, "MA": FIVE[MA]}

_POOLED = (*DIMENSIONS, ALL)
_KEYS = ("dimension", "nd", "opponent", "parameter")


def static_errors(evidence: Evidence, dimension: int) -> pd.DataFrame:
    return pd.DataFrame({nd: mean_errors(evidence, column, dimension) for nd, column in STATIC.items()})


def _iman_davenport(evidence: Evidence) -> pd.DataFrame:
    tests = those_run(DIMENSIONS, lambda d: analysis.iman_davenport(static_errors(evidence, d)))
    rows = [(d, test.pvalue, "Yes" if test.pvalue < ALPHA else "No") for d, test in tests.items()]
    return pd.DataFrame(rows, columns=["dimension", "p_value", "significant"])


def holm_rows(errors: pd.DataFrame) -> pd.DataFrame:
    """Table 4 from the mean errors at D = 30. z is positive where ND = 50 ranks ahead."""
    test = analysis.against_control(analysis.friedman(errors).mean_ranks, len(errors), "50")
    rows = []
    for i, pair in zip((2, 1), sorted(test.unadjusted, key=test.unadjusted.__getitem__), strict=True):
        z = test.statistics[pair] * (1 if test.mean_ranks["50"] <= test.mean_ranks[pair[1]] else -1)
        rows.append(
            (
                30,
                50,
                i,
                pair[1],
                z,
                test.unadjusted[pair],
                ALPHA / i,
                "Yes" if test.adjusted[pair] < ALPHA else "No",
            )
        )
    return pd.DataFrame(
        rows, columns=["dimension", "control_nd", "i", "nd", "z", "p_value", "alpha_over_i", "significant"]
    )


def _wilcoxon(
    evidence: Evidence,
    ours: Column,
    others: Mapping[str, Column],
    title: str,
    dimensions: Sequence[int | str],
) -> pd.DataFrame:
    def row(case: tuple[int | str, str]) -> dict[str, object]:
        dimension, name = case
        pooled = [dimension] if isinstance(dimension, int) else DIMENSIONS
        x, y = (
            pd.concat([mean_errors(evidence, column, d) for d in pooled]) for column in (ours, others[name])
        )
        test = analysis.wilcoxon(x, y, zeros="drop_one_if_odd", method="rma_paper")
        return {
            "dimension": dimension,
            **({title: name} if title else {}),
            "r_plus": test.r_plus,
            "r_minus": test.r_minus,
            "p_value": test.pvalue,
        }

    return pd.DataFrame(those_run([(d, name) for d in dimensions for name in others], row).values())


def outcome(r_plus: float | str, r_minus: float | str, p_value: float | str) -> int:
    """1 if R+ wins significantly, -1 if R- does, and else 0."""
    return 0 if float(p_value) >= ALPHA else 1 if float(r_plus) > float(r_minus) else -1


def _same_verdicts(both: pd.DataFrame) -> list[bool]:
    if "significant" in both:
        return list(both["significant"] == both["significant_printed"])
    return [
        outcome(r.r_plus, r.r_minus, r.p_value)
        == outcome(r.r_plus_printed, r.r_minus_printed, r.p_value_printed)
        for r in both.itertuples()
    ]


def _joined(ours: pd.DataFrame, printed: pd.DataFrame | None) -> pd.DataFrame:
    return beside(ours, printed, [key for key in _KEYS if key in ours])


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    both, keys = _joined(ours, printed), [key for key in _KEYS if key in ours]
    shown = [column for column in ours.columns if column not in keys and column not in ("control_nd", "i")]
    rows = []
    for row, same in zip(both.to_dict("records"), _same_verdicts(both), strict=True):
        cells = {
            c: Cell(row[c] if isinstance(row[c], str) else f"{row[c]:.5g}", printed=row[f"{c}_printed"])
            for c in shown
        }
        cells["p_value"] = Cell(
            format_p(row["p_value"]), row["p_value"] < ALPHA, row["p_value_printed"], not same
        )
        rows.append([*(row[key] for key in keys), *cells.values()])
    titles = {
        "dimension": "D",
        "nd": "ND",
        "r_plus": "R+",
        "r_minus": "R−",
        "p_value": "p",
        "alpha_over_i": "α/i",
        "z": "z",
    }
    return plain_grid([titles.get(column, column.capitalize()) for column in keys + shown], rows, len(keys))


def _agree(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    return {"equal_verdicts": share(_same_verdicts(_joined(ours, printed)))}


def _tuned(evidence: Evidence) -> pd.DataFrame:
    tuning = evidence.runs("tuning").experiment
    assert isinstance(tuning, Tuned)
    rows = [
        (symbol, span.low, span.high, getattr(RmaLschCma(), name), tuning.elites[0][name])
        for symbol, (name, span) in PARAMETERS.items()
    ]
    return pd.DataFrame(
        rows, columns=["parameter", "range_low", "range_high", "default", "tuned"], dtype=object
    )


def _show_tuned(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    rows = [
        (
            r.parameter,
            f"{r.range_low} to {r.range_high}",
            r.default,
            Cell(str(r.tuned), printed=r.tuned_printed),
        )
        for r in _joined(ours, printed).itertuples()
    ]
    return plain_grid(["Parameter", "Range", "Default", "Tuned"], rows)


def _same_side(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    rows = _joined(ours, printed).itertuples()
    return {
        "same_side_of_the_default": share(
            (r.tuned - r.default) * (float(r.tuned_printed) - r.default) > 0 for r in rows
        )
    }


def _diversity(evidence: Evidence) -> pd.DataFrame:
    def averages(name: str) -> dict[str, float]:
        kind, label = DIVERSE[name]
        runs = evidence.runs(f"{kind}-d10")
        return {
            function_of(f.name): runs.curves(f.name, label)["diversity"][:, 1].mean()
            for f in runs.experiment.problems
        }

    return pd.DataFrame(those_run(DIVERSE, averages)).rename_axis("function").reset_index()


def _functions(suite: Mapping[int, Any], span: Callable[[Any], str]) -> pd.DataFrame:
    return pd.DataFrame(
        [(f"F{n}", f.title, span(f), f.bias) for n, f in suite.items()],
        columns=["function", "name", "range", "optimum"],
    )


def _signed_ranks(
    number: int,
    caption: str,
    ours: Column,
    others: Mapping[str, Column],
    title: str = "",
    dimensions: Sequence[int | str] = _POOLED,
    check: str = "",
) -> TableSpec:
    compute = partial(_wilcoxon, ours=ours, others=others, title=title, dimensions=dimensions)
    name, label = f"table{number:02}", f"Table {number}"
    caption = f"Wilcoxon’s signed ranks: {caption}"
    return TableSpec(
        f"{check.lower()}-{name}" if check else name,
        f"{label}, {check}" if check else label,
        caption,
        compute,
        _show,
        _agree,
        twin=name,
    )


SUITES = [
    TableSpec(
        "table01",
        "Table 1",
        "The functions of CEC’2005.",
        lambda _: _functions(cec2005.FUNCTIONS, lambda f: f"[{f.low:.4g}, {f.high:.4g}]"),
        lambda ours, _: frame_grid(ours, 2),
        folded=True,
    ),
    TableSpec(
        "table02",
        "Table 2",
        "The functions of SOCO’2011.",
        lambda _: _functions(soco2011.FUNCTIONS, lambda f: f"±{f.limit}"),
        lambda ours, _: frame_grid(ours, 2),
        folded=True,
    ),
]
IMAN_DAVENPORT = TableSpec(
    "table03", "Table 3", "Iman-Davenport test among ND = 10, 50 and 100.", _iman_davenport, _show, _agree
)
HOLM = TableSpec(
    "table04",
    "Table 4",
    "Holm’s test against ND = 50, at D = 30.",
    lambda evidence: holm_rows(static_errors(evidence, 30)),
    _show,
    _agree,
)
DYNAMIC_REGIONS = _signed_ranks(
    5, "dynamic regions (R+) against fixed ones.", DEFAULT, STATIC, "nd", DIMENSIONS
)
AGAINST_MA = _signed_ranks(
    6, "RMA-LSCh-CMA with its defaults (R+) against MA-LSCh-CMA.", DEFAULT, {"": FIVE[MA]}
)
TUNED = TableSpec(
    "table07",
    "Table 7",
    "The parameters, and the values that iterated racing finds.",
    _tuned,
    _show_tuned,
    _same_side,
    "Every other table uses the printed tuned values, not ours.",
)
TUNED_AGAINST_DEFAULT = _signed_ranks(
    8, "the tuned values (R+) against the defaults.", FIVE[RMA], {"": DEFAULT}
)
ON_CEC = _signed_ranks(
    9,
    "tuned RMA-LSCh-CMA (R+) against three others, CEC’2005.",
    FIVE[RMA],
    {name: FIVE[name] for name in (SOME, MDE, IPOP)},
    "opponent",
)
ON_SOCO = _signed_ranks(
    10,
    "tuned RMA-LSCh-CMA (R+) against four others, SOCO’2011.",
    FIVE[RMA],
    {name: FIVE[name] for name in (MA, SOME, MDE, IPOP)},
    "opponent",
    [SOCO],
)
DIVERSITY = TableSpec(
    "diversity",
    "Figures 3 and 4, as a table",
    "Diversity at D = 10, averaged over the run.",
    _diversity,
    lambda ours, _: frame_grid(ours, digits=3),
    folded=True,
)
STRESSED = [
    _signed_ranks(
        9,
        "the same, with the two rivals free to leave the starting box of F7 and F25.",
        FIVE[RMA],
        {name: ("sr1", name) for name in (SOME, MDE)},
        "opponent",
        check="SR1",
    ),
    _signed_ranks(
        6,
        "RMA-LSCh-CMA (R+) against MA-LSCh-CMA with the first step that the paper describes.",
        DEFAULT,
        {"": ("sr2", MA)},
        check="SR2",
    ),
]
