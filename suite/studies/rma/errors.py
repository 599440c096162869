"""The mean errors behind every test, and the tables of the appendices."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import pandas as pd

from ....analysis.oneway import mean, standard_deviation
from ....analysis.words import listing
from ....problems.continuous.suites import cec2005, soco2011
from ....reports import Grid, TableCell, cross_grid, scientific
from ...replication.agreement import Agreement, agreement_of_means, beside, far_in_digits, far_off, share
from ...replication.changed_means import TablesOfMeans
from ...replication.evidence import Evidence, those_run
from ...replication.study import TableSpec
from .experiments import DIMENSIONS, DIVISIONS, DYNAMIC, IPOP, MA, MDE, RMA, RUNS, SOME
from .readings import (
    DEFAULT_LAMBDA,
    GA_SHARE,
    MA_60,
    NARROW_F9,
    QUESTIONS,
    SINGLE_RUN,
    UNBOUNDED_IPOP,
    WIDE_F12,
)

SOCO = 100  # its dimension stands for the suite
CEC_LEVEL = 1e-8  # the suite's own: a run ends there
# Ten times what rounding leaves at the optimum, and at least the 1e-14 under which the suite's organisers count 0.
# F9 and F11 take square roots, so one last bit in each coordinate leaves 1e-5.
SOCO_LEVELS = {
    f"F{number}": 1e-4 if number in (9, 11) else 1e-14 if number in (8, 12, 13, 16, 17) else 1e-12
    for number in soco2011.FUNCTIONS
}
ROUNDING_LEVELS = {"CEC’2005": CEC_LEVEL} | {
    f"SOCO’2011’s {listing([name for name in SOCO_LEVELS if SOCO_LEVELS[name] == level], 19)}": level
    for level in SOCO_LEVELS.values()
}

Column = tuple[str, str]  # the kind of experiment, and the algorithm's label there
DEFAULT: Column = "default", DYNAMIC
STATIC: dict[str, Column] = {str(nd): ("static", f"ND={nd}") for nd in DIVISIONS}
FIVE: dict[str, Column] = {
    RMA: ("tuned", RMA),
    MA: ("default", MA),
    **{name: ("tuned", name) for name in (IPOP, MDE, SOME)},
}


def experiment_name(kind: str, dimension: int) -> str:
    return "soco" if dimension == SOCO else f"{kind}-d{dimension}"


def function_of(problem: str) -> str:
    return problem.partition("/")[2].partition("-")[0]


def rounding_levels(functions: pd.Series, dimension: int) -> pd.Series:
    return functions.map(lambda name: SOCO_LEVELS[name] if dimension == SOCO else CEC_LEVEL).astype(float)


def cell_errors(evidence: Evidence, column: Column, dimension: int, *problems: str) -> pd.DataFrame:
    """By function: `mean_error`, `sd` and `runs`. On CEC'2005 a run's error is floored at 1e-8, as in the paper."""
    kind, label = column
    runs = evidence.runs(experiment_name(kind, dimension), [label], problems).frame
    errors = runs["value"].clip(lower=0.0 if dimension == SOCO else CEC_LEVEL)
    samples = {
        function_of(problem): values.to_numpy()
        for problem, values in errors.groupby(runs["problem"], sort=False)
    }
    rows = [(mean(values), standard_deviation(values), len(values)) for values in samples.values()]
    table = pd.DataFrame(rows, index=pd.Index(samples, name="function"), columns=["mean_error", "sd", "runs"])
    if kind == "sr1":  # only the unbounded functions were run again
        bounded = [f"cec2005/F{n}-D{dimension}" for n in cec2005.FUNCTIONS if n not in cec2005.UNBOUNDED]
        others = evidence.once(cell_errors, ("tuned", label), dimension, *bounded)
        return pd.concat([table, others]).loc[[f"F{n}" for n in cec2005.FUNCTIONS]]
    return table


def mean_errors(evidence: Evidence, column: Column, dimension: int) -> pd.Series:
    return evidence.once(cell_errors, column, dimension)["mean_error"]


def static_errors(evidence: Evidence, dimension: int) -> pd.DataFrame:
    return pd.DataFrame({nd: mean_errors(evidence, column, dimension) for nd, column in STATIC.items()})


def _table(evidence: Evidence, dimension: int, title: str, columns: Mapping[str, Column]) -> pd.DataFrame:
    cells = those_run(
        columns, lambda name: evidence.once(cell_errors, columns[name], dimension).reset_index()
    )
    frames = [frame.assign(dimension=dimension, **{title: name}) for name, frame in cells.items()]
    table = pd.concat(frames).sort_index(kind="stable", ignore_index=True)
    confined = table[title].isin([MDE, SOME]) & table["function"].isin(["F7", "F25"]) & (dimension != SOCO)
    return table.assign(note=confined.map({True: "confined to the starting box", False: ""}))


def swap_back(table17: pd.DataFrame) -> pd.DataFrame:
    return table17.replace({"algorithm": {RMA: SOME, SOME: RMA}})


def with_printed(ours: pd.DataFrame, printed: pd.DataFrame | None) -> pd.DataFrame:
    """Adds `column`, the algorithm or ND; `level`, that of rounding; and `far`: off by more than a factor of ten."""
    title = "nd" if "nd" in ours else "algorithm"
    both = beside(ours, printed, ["function", title])
    level = rounding_levels(both["function"], int(both["dimension"].iloc[0]))
    far = far_off(both, "mean_error", level)
    return both.assign(column=("ND = " if title == "nd" else "") + both[title], level=level, far=far)


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    least, entries = ours.groupby("function")["mean_error"].min(), []
    for row in with_printed(ours, printed).itertuples():
        text = scientific(row.mean_error)
        theirs = row.mean_error_printed and scientific(float(row.mean_error_printed))
        is_least = text == scientific(least[row.function]) or row.mean_error <= row.level
        cell = TableCell(f"{text} *" if row.note else text, is_least, theirs, row.far)
        entries.append(([row.function], row.column, cell))
    return cross_grid(["Function"], entries)


def _agree(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    both = with_printed(ours, printed)
    measures = agreement_of_means(both, "mean_error", "sd", RUNS, floor=both["level"])
    if both["dimension"].iloc[0] != SOCO:  # no mean is under 1e-8
        return measures
    return {**measures, "near_in_digits": share(~far_in_digits(both, "mean_error", both["level"]))}


def _spec(
    label: str, caption: str, dimension: int, title: str, columns: Mapping[str, Column], note: str = ""
) -> TableSpec:
    compute = partial(_table, dimension=dimension, title=title, columns=columns)
    note = f"Bold is the least in its row, or at the function’s rounding level. {note}".strip()
    shading = "A shaded mean is off by more than a factor of ten."
    return TableSpec.numbered(
        int(label[-2:]), caption, compute, _show, _agree, note, numeral=label, shading=shading
    )


APPENDIX_A = [
    _spec(
        f"A.{number}", f"Mean errors with fixed numbers of divisions, CEC’2005 at D = {d}.", d, "nd", STATIC
    )
    for number, d in enumerate(DIMENSIONS, start=11)
]
APPENDIX_B = [
    _spec(
        f"B.{number}",
        f"Mean errors of tuned RMA-LSCh-CMA and four others, CEC’2005 at D = {d}.",
        d,
        "algorithm",
        FIVE,
        "* Confined to the starting box, as in the paper; the optimum lies outside.",
    )
    for number, d in enumerate(DIMENSIONS, start=14)
]
_SWAPPED = (
    f"In the text that we have, the printed columns of {RMA} and {SOME} are swapped, as the audit shows. Here they "
    "are swapped back."
)
APPENDIX_C = replace(
    _spec("C.17", "Mean errors on SOCO’2011 at D = 100.", SOCO, "algorithm", FIVE, _SWAPPED),
    erratum=swap_back,
)
SINGLE_RUN_ON_SOCO = APPENDIX_C.read_as(SINGLE_RUN, "IPOP runs once", folded=True)


def _levels_of_rows(rows: pd.DataFrame) -> pd.Series:
    return rows["function"].map(SOCO_LEVELS).where(rows["dimension"] == SOCO, CEC_LEVEL)


_MEANS = TablesOfMeans(
    [*APPENDIX_B, APPENDIX_C],
    ["dimension", "function", "algorithm"],
    "mean_error",
    "sd",
    RUNS,
    _levels_of_rows,
)
CHANGES = _MEANS.changed_by(QUESTIONS, UNBOUNDED_IPOP, DEFAULT_LAMBDA, GA_SHARE, MA_60, WIDE_F12, NARROW_F9)
