"""Tables 1 to 7, in the columns of the printed ones."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .... import analysis
from ....analysis.oneway import mean, standard_deviation
from ....common.kernels.compiled import Vector
from ....reports import Grid, TableCell, cross_grid, scientific
from ...replication.agreement import (
    PRINTED,
    Agreement,
    agreement_of_means,
    beside,
    equal_settings,
    far_in_digits,
    share,
)
from ...replication.changed_means import TablesOfMeans
from ...replication.claims import ALPHA, NotRunError
from ...replication.evidence import Evidence
from ...replication.study import TableSpec, table_name
from .experiments import (
    COUNTS,
    FIXED_P_LS,
    PROBLEMS,
    PROPOSAL,
    ROUNDING_LEVELS,
    RUNS,
    SETTINGS,
    SKEWED_STARTS,
)
from .readings import FROZEN_GENE, LARGER_G3, QUESTIONS, SMALL_GRIEWANK

Marks = Callable[[list[tuple[Vector, Vector]]], list[str]]  # +, - or nothing, for each pair of samples
Rows = Mapping[str, str]  # a row's printed label to its setting; the last is the one that marks refer to

_ITERATIONS = {str(n): f"n_it={n}" if f"n_it={n}" in SETTINGS["iterations"] else PROPOSAL for n in COUNTS}
_ABLATIONS = {**{name: name for name in SETTINGS["ablations"]}, "with NAM and XHC": PROPOSAL}
_CLIMBING = {"RCMA-XLS": "RCMA-XLS", "RCMA-XHC": "p_ls=0.0625"}
_SHARES = {**{str(p): f"p_ls={p}" for p in FIXED_P_LS}, "adaptive": PROPOSAL}
_RIVALS = {**{name: name for name in SETTINGS["rivals"]}, PROPOSAL: PROPOSAL}
ROWS: dict[str, tuple[str, Rows]] = {  # by table: the column that labels its rows, and those
    "table01": ("n_it", _ITERATIONS),
    "table02": ("variant", _ABLATIONS),
    "table03": ("algorithm", _CLIMBING),
    "table04": ("p_ls", _SHARES),
    "table05": ("algorithm", _RIVALS),
}
_MEASURES = ("a_mean", "mark", "b_value", "b_kind", "sd", "runs", "note")
_START_NOTES = {"+": "significantly worse than symmetric", "-": "significantly better than symmetric", "": ""}


def experiment_of(setting: str) -> str:
    return next(name for name, settings in SETTINGS.items() if setting in settings)


def samples_of(evidence: Evidence, setting: str, problems: tuple[str, ...] = ()) -> dict[str, Vector]:
    runs = evidence.runs(experiment_of(setting), [setting], problems)
    values = runs.frame["value"].to_numpy().reshape(-1, runs.rounds)
    return dict(zip(runs.frame["problem"].unique(), values, strict=True))


def floored_means(rows: pd.DataFrame) -> pd.Series:
    return rows["a_mean"].astype(float).clip(lower=_levels(rows))


def _levels(rows: pd.DataFrame) -> pd.Series:
    return rows["problem"].map(ROUNDING_LEVELS).astype(float)


def _floored(problem: str, values: Vector, reference: Vector) -> tuple[Vector, Vector]:
    return np.maximum(values, ROUNDING_LEVELS[problem]), np.maximum(reference, ROUNDING_LEVELS[problem])


def _measures(problem: str, values: Vector) -> dict[str, object]:
    """A is the mean. B is the best, or the percentage of runs that reached the optimum if any did."""
    solved = 100 * np.mean(values <= ROUNDING_LEVELS[problem])
    return {
        "a_mean": mean(values),
        "b_value": solved or values.min(),
        "b_kind": "success_pct" if solved else "best",
        "sd": standard_deviation(values),
        "runs": len(values),
    }


def _t_test(x: Vector, y: Vector) -> analysis.TestResult:
    if min(len(x), len(y)) < 2:
        raise NotRunError("A t-test needs two runs of each cell.")
    return analysis.t_test(x, y)


def _t_marks(pairs: list[tuple[Vector, Vector]]) -> list[str]:
    tests = [_t_test(values, reference) for values, reference in pairs]
    return ["" if test.pvalue >= ALPHA else "+" if test.statistic > 0 else "-" for test in tests]


def _rank_marks(pairs: list[tuple[Vector, Vector]]) -> list[str]:
    adjusted = analysis.adjust([analysis.mann_whitney(*pair).pvalue for pair in pairs], "holm")
    return [
        "" if p >= ALPHA else "+" if analysis.vargha_delaney(*pair) < 0.5 else "-"
        for pair, p in zip(pairs, adjusted, strict=True)
    ]


def _compute(evidence: Evidence, column: str, rows: Rows, marks: Marks | None) -> pd.DataFrame:
    samples = {
        (label, p): evidence.once(samples_of, setting)[p] for label, setting in rows.items() for p in PROBLEMS
    }
    table = pd.DataFrame(
        [{column: label, "problem": p, **_measures(p, values)} for (label, p), values in samples.items()]
    )
    if marks:
        reference = list(rows)[-1]
        pairs = [
            _floored(p, values, samples[reference, p])
            for (label, p), values in samples.items()
            if label != reference
        ]
        table["mark"] = marks(pairs) + [""] * len(PROBLEMS)
    return table.assign(note=np.where(table[column] == "FC", "reconstruction", ""))


def _starts(evidence: Evidence) -> pd.DataFrame:
    rows = []
    for p_ls in FIXED_P_LS:
        symmetric, skewed = (
            evidence.once(samples_of, f"p_ls={p_ls}{suffix}", tuple(SKEWED_STARTS))
            for suffix in ("", ", skewed")
        )
        for start, samples in (("symmetric", symmetric), ("skewed", skewed)):
            for problem in SKEWED_STARTS:
                [mark] = (
                    _t_marks([_floored(problem, skewed[problem], symmetric[problem])])
                    if start == "skewed"
                    else [""]
                )
                labels = {"initialisation": start, "p_ls": str(p_ls), "problem": problem}
                rows.append(
                    {
                        **labels,
                        **_measures(problem, samples[problem]),
                        "mark": mark,
                        "note": _START_NOTES[mark],
                    }
                )
    return pd.DataFrame(rows)


def local_shares(evidence: Evidence) -> pd.DataFrame:
    frame = evidence.runs("proposal").frame
    return frame.assign(lg_percent=100 * frame["local_evaluations"] / frame["evaluations"])


def _local_share(evidence: Evidence) -> pd.DataFrame:
    return local_shares(evidence).groupby("problem", sort=False)["lg_percent"].mean().reset_index()


def with_printed(ours: pd.DataFrame, printed: pd.DataFrame | None) -> pd.DataFrame:
    """Adds `far`: the mean is not near the printed one in digits."""
    both = beside(ours, printed, [column for column in ours.columns if column not in _MEASURES])
    return both.assign(far=far_in_digits(both, "a_mean", _levels(both)))


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    labels, entries = [column for column in ours.columns if column not in (*_MEASURES, "problem")], []
    least = floored_means(ours).groupby(ours["problem"]).min()
    for row in with_printed(ours, printed).to_dict("records"):
        names = ["FC (reconstruction)" if row[column] == "FC" else row[column] for column in labels]
        (a, b), (their_a, their_b) = (
            _texts(row),
            _texts(row, PRINTED) if row["a_mean_printed"] else (None, None),
        )
        is_least = row["a_mean"] <= least[row["problem"]]
        entries.append(([*names, "A"], row["problem"], TableCell(a, is_least, their_a, row["far"])))
        entries.append(([*names, "B"], row["problem"], TableCell(b, printed=their_b)))
    return cross_grid([*labels, ""], entries)


def _texts(row: Mapping[str, Any], suffix: str = "") -> tuple[str, str]:
    """A with its mark, and B."""
    a, b, mark = float(row["a_mean" + suffix]), float(row["b_value" + suffix]), row.get("mark" + suffix, "")
    b_text = f"{b:.0f}%" if row["b_kind" + suffix] == "success_pct" else scientific(b, 2)
    return f"{scientific(a, 2)} {mark.replace('-', '−')}".strip(), b_text


def _agree(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    both = with_printed(ours, printed)
    # A printed mean that equals the printed best is a slip of the pen.
    sound = both[(both["b_kind_printed"] != "best") | (both["a_mean_printed"] != both["b_value_printed"])]
    measures = {
        **agreement_of_means(sound, "a_mean", "sd", RUNS, floor=_levels(sound), by="problem"),
        "near_in_digits": share(~sound["far"]),
    }
    if "mark" not in printed:
        return measures
    marked = both[
        : -len(PROBLEMS)
    ]  # the printed minus marks were lost, so only the plus marks can be compared
    return {**measures, "equal_verdicts": share((marked["mark"] == "+") == (marked["mark_printed"] == "+"))}


def _spec(number: int, caption: str, marks: Marks | None = _t_marks) -> TableSpec:
    column, rows = ROWS[table_name(number)]
    compute, note = (
        partial(_compute, column=column, rows=rows, marks=marks),
        _LEGEND + (_MARKS if marks else ""),
    )
    return TableSpec.numbered(number, caption, compute, _show, _agree, note, shading=_SHADING)


def _by_ranks(spec: TableSpec) -> TableSpec:
    caption = "The marks by Mann-Whitney tests, with Holm’s correction over the whole table."
    compute = partial(spec.compute, marks=_rank_marks)  # type: ignore[call-arg]
    return spec.under("SX1", "by ranks", caption=caption, compute=compute, twin="", note="", folded=True)


def _start_ranges(_: Evidence) -> pd.DataFrame:
    rows = [(name, *span) for name, span in SKEWED_STARTS.items()]
    return pd.DataFrame(rows, columns=["problem", "init_low", "init_high"])


_LEGEND = (
    "A is the mean final value, and bold the least. B is the best, or the share of runs that reached the "
    "optimum, to the function’s rounding level."
)
_SHADING = (
    "A shaded mean is not near in digits: it is off by more than a factor of ten, and by more than a tenth of its "
    "exponent. The rank correlation is the mean over the problems."
)
_MARKS = (
    " Marks are two-sided pooled t-tests against the last row: + where that is better, − where it is worse."
)
_START_MARKS = (
    " + marks a skewed start that is significantly worse. The paper labels its last rows 0.5, but means 1. "
    "Two printed means equal their best run, and are left out of the agreement."
)

ITERATIONS = _spec(1, "RCMA-XHC with different numbers of hill-climbing rounds.", None)
ABLATIONS = _spec(2, "With and without negative assortative mating and crossover hill-climbing.")
CLIMBING = _spec(
    3,
    "Crossover hill-climbing against crossover local search, both with p_LS = 0.0625.",
)
SHARES = _spec(4, "Fixed probabilities of local search against the adaptive rule.")
RIVALS = _spec(5, "RCMA-XHC against other real-coded memetic algorithms.")
START_RANGES = TableSpec.numbered(
    6, "The skewed ranges in which the runs of Table 7 start.", _start_ranges, agree=equal_settings
)
STARTS = TableSpec.numbered(
    7,
    "Symmetric against skewed starts.",
    _starts,
    _show,
    _agree,
    _LEGEND + _START_MARKS,
    erratum=lambda printed: printed.replace({"p_ls": {"0.5": "1"}}),
    shading=_SHADING,
)
FROZEN_STARTS = STARTS.read_as(FROZEN_GENE, "one gene frozen", folded=True)
LOCAL_SHARE = TableSpec(
    "local-share",
    "Figure 4, as a table",
    "The percentage of evaluations spent in hill-climbing.",
    _local_share,
    folded=True,
)
BY_RANKS = [_by_ranks(ABLATIONS), _by_ranks(RIVALS)]
_RIVALS_MEANS = TablesOfMeans([RIVALS], ["algorithm", "problem"], "a_mean", "sd", RUNS, _levels)
CHANGES = _RIVALS_MEANS.changed_by(QUESTIONS, SMALL_GRIEWANK, LARGER_G3)
