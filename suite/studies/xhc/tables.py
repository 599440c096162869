"""Tables 1 to 7, in the columns of the printed ones."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd

from .... import analysis
from ....analysis.oneway import mean, standard_deviation
from ....problems.compiled import Vector
from ....reports import Cell, Grid, cross_grid, scientific
from ...agreement import (
    beside,
    equal_settings,
    rank_correlation,
    share,
    within_factor_of_ten,
    within_sampling_error,
)
from ...claims import NotRunError
from ...study import Agreement, Evidence, TableSpec
from .experiments import COUNTS, FIXED_P_LS, PROBLEMS, PROPOSAL, RUNS, SETTINGS, SKEWED_STARTS

ALPHA = 0.05
Rows = Mapping[str, str]  # a row's printed label to its setting; the last is the one that marks refer to

_ITERATIONS = {str(n): f"n_it={n}" if f"n_it={n}" in SETTINGS["iterations"] else PROPOSAL for n in COUNTS}
_ABLATIONS = {**{name: name for name in SETTINGS["ablations"]}, "with NAM and XHC": PROPOSAL}
_CLIMBING = {"RCMA-XLS": "RCMA-XLS", "RCMA-XHC": "p_ls=0.0625"}
_SHARES = {**{str(p): f"p_ls={p}" for p in FIXED_P_LS}, "adaptive": PROPOSAL}
_RIVALS = {**{name: name for name in SETTINGS["rivals"]}, PROPOSAL: PROPOSAL}
_MEASURES = ("a_mean", "mark", "b_value", "b_kind", "sd", "runs", "note")


def experiment_of(setting: str) -> str:
    return next(name for name, settings in SETTINGS.items() if setting in settings)


def _samples(evidence: Evidence, setting: str) -> dict[str, Vector]:
    frame = evidence.runs(experiment_of(setting)).frame
    return {
        problem: runs.to_numpy()
        for problem, runs in frame[frame["algorithm"] == setting].groupby("problem")["value"]
    }


def _measures(values: Vector) -> dict[str, object]:
    """A is the mean. B is the best, or the percentage of runs that ended on exactly 0 if any did."""
    solved = 100 * np.mean(values == 0)
    b = (
        {"b_value": solved, "b_kind": "success_pct"}
        if solved
        else {"b_value": values.min(), "b_kind": "best"}
    )
    return {"a_mean": mean(values), **b, "sd": standard_deviation(values), "runs": len(values)}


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


def _compute(
    evidence: Evidence, column: str, rows: Rows, marks: Callable[..., list[str]] | None
) -> pd.DataFrame:
    samples = {
        (label, p): evidence.once(_samples, setting)[p] for label, setting in rows.items() for p in PROBLEMS
    }
    table = pd.DataFrame(
        [{column: label, "problem": p, **_measures(values)} for (label, p), values in samples.items()]
    )
    if marks:
        reference = list(rows)[-1]
        pairs = [
            (values, samples[reference, p]) for (label, p), values in samples.items() if label != reference
        ]
        table["mark"] = marks(pairs) + [""] * len(PROBLEMS)
    return table.assign(note=np.where(table[column] == "FC", "reconstruction", ""))


def _starts(evidence: Evidence) -> pd.DataFrame:
    rows = []
    for p_ls in FIXED_P_LS:
        symmetric, skewed = (evidence.once(_samples, f"p_ls={p_ls}{suffix}") for suffix in ("", ", skewed"))
        marks = _t_marks([(skewed[problem], symmetric[problem]) for problem in SKEWED_STARTS])
        for start, samples, own_marks in (
            ("symmetric", symmetric, [""] * len(marks)),
            ("skewed", skewed, marks),
        ):
            for problem, mark in zip(SKEWED_STARTS, own_marks, strict=True):
                note = {
                    "+": "significantly worse than symmetric",
                    "-": "significantly better than symmetric",
                }.get(mark, "")
                labels = {"initialisation": start, "p_ls": str(p_ls), "problem": problem}
                rows.append({**labels, **_measures(samples[problem]), "mark": mark, "note": note})
    return pd.DataFrame(rows)


def _local_share(evidence: Evidence) -> pd.DataFrame:
    frame = evidence.runs("proposal").frame
    percent = (
        (100 * frame["local_evaluations"] / frame["evaluations"]).groupby(frame["problem"], sort=False).mean()
    )
    return percent.rename("lg_percent").reset_index()


def with_printed(ours: pd.DataFrame, printed: pd.DataFrame | None) -> pd.DataFrame:
    if printed is not None and "initialisation" in printed:  # the paper's label 0.5 is a misprint for 1
        printed = printed.replace({"p_ls": {"0.5": "1"}})
    return beside(ours, printed, [column for column in ours.columns if column not in _MEASURES])


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    def b_text(value: float | str | None, kind: str | None) -> str | None:
        return (
            None
            if value is None
            else f"{float(value):.0f}%"
            if kind == "success_pct"
            else scientific(float(value), 2)
        )

    labels, entries = [column for column in ours.columns if column not in (*_MEASURES, "problem")], []
    least = ours.groupby("problem")["a_mean"].min()
    for row in with_printed(ours, printed).to_dict("records"):
        names = [row[column] + " (reconstruction)" * (row[column] == "FC") for column in labels]
        theirs = (
            row["a_mean_printed"]
            and f"{scientific(float(row['a_mean_printed']), 2)} {row.get('mark_printed') or ''}".strip()
        )
        text = f"{scientific(row['a_mean'], 2)} {row.get('mark', '').replace('-', '−')}".strip()
        far = bool(theirs) and not within_factor_of_ten(row["a_mean"], row["a_mean_printed"])
        entries.append(
            ([*names, "A"], row["problem"], Cell(text, row["a_mean"] == least[row["problem"]], theirs, far))
        )
        b = Cell(
            str(b_text(row["b_value"], row["b_kind"])),
            printed=b_text(row["b_value_printed"], row["b_kind_printed"]),
        )
        entries.append(([*names, "B"], row["problem"], b))
    return cross_grid([*labels, ""], entries)


def _agree(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    both = with_printed(ours, printed)
    rows = list(both.itertuples())
    correlations = pd.Series(
        [rank_correlation(g["a_mean"], g["a_mean_printed"]) for _, g in both.groupby("problem")]
    )
    measures: dict[str, float | tuple[int, int]] = {
        "rank_correlation": float(correlations.mean()),
        "within_a_factor_of_ten": share(within_factor_of_ten(r.a_mean, r.a_mean_printed) for r in rows),
        "within_sampling_error": share(
            within_sampling_error(r.a_mean, r.sd, r.runs, r.a_mean_printed, RUNS) for r in rows
        ),
    }
    if "mark" in printed:  # the printed minus marks were lost, so only the plus marks can be compared
        measures["equal_verdicts"] = share(
            (r.mark == "+") == (r.mark_printed == "+") for r in rows[: -len(PROBLEMS)]
        )
    return measures


def _spec(number: int, caption: str, column: str, rows: Rows, marked: bool = True) -> TableSpec:
    marks = (
        " Marks are two-sided pooled t-tests against the last row: + where that is better, − "
        "where it is worse." * marked
    )
    compute = partial(_compute, column=column, rows=rows, marks=_t_marks if marked else None)
    return TableSpec(f"table{number:02}", f"Table {number}", caption, compute, _show, _agree, _LEGEND + marks)


def _stressed(number: int, column: str, rows: Rows) -> TableSpec:
    caption = "The marks by Mann-Whitney tests, with Holm’s correction over the whole table."
    compute = partial(_compute, column=column, rows=rows, marks=_rank_marks)
    return TableSpec(
        f"sx1-table{number:02}", f"Table {number}, by ranks", caption, compute, _show, folded=True
    )


_LEGEND = (
    "A is the mean final value, and bold the least. B is the best, or the share of runs that ended on "
    "exactly 0. A shaded mean is off by more than a factor of ten; the rank correlation is the mean over "
    "the problems."
)
ITERATIONS = _spec(
    1, "RCMA-XHC with different numbers of hill-climbing rounds.", "n_it", _ITERATIONS, marked=False
)
ABLATIONS = _spec(
    2, "With and without negative assortative mating and crossover hill-climbing.", "variant", _ABLATIONS
)
CLIMBING = _spec(
    3,
    "Crossover hill-climbing against crossover local search, both with p_LS = 0.0625.",
    "algorithm",
    _CLIMBING,
)
SHARES = _spec(4, "Fixed probabilities of local search against the adaptive rule.", "p_ls", _SHARES)
RIVALS = _spec(5, "RCMA-XHC against other real-coded memetic algorithms.", "algorithm", _RIVALS)
START_RANGES = TableSpec(
    "table06",
    "Table 6",
    "The skewed ranges in which the runs of Table 7 start.",
    lambda _: pd.DataFrame(
        [(name, *span) for name, span in SKEWED_STARTS.items()], columns=["problem", "init_low", "init_high"]
    ),
    agree=equal_settings,
)
STARTS = TableSpec(
    "table07",
    "Table 7",
    "Symmetric against skewed starts.",
    _starts,
    _show,
    _agree,
    _LEGEND
    + " + marks a skewed start that is significantly worse. The paper labels its last rows 0.5, but means 1.",
)
LOCAL_SHARE = TableSpec(
    "local-share",
    "Figure 4, as a table",
    "The percentage of evaluations spent in hill-climbing.",
    _local_share,
    folded=True,
)
BY_RANKS = [_stressed(2, "variant", _ABLATIONS), _stressed(5, "algorithm", _RIVALS)]
