"""Figures 2 to 4 with the numbers behind them, and the course of the runs."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Canvas

from .... import analysis
from ....reports import Figure, frame_grid
from ...curve_figures import Series, ecdf_figure, panels_figure
from ...engine.curves import BY_RUN
from ...engine.runs import Runs
from ...replication.evidence import Evidence, those_run
from ...replication.study import FigureSpec, TableSpec
from .errors import (
    CEC_LEVEL,
    DEFAULT,
    FIVE,
    SOCO,
    STATIC,
    Column,
    experiment_name,
    function_of,
    static_errors,
)
from .experiments import DIMENSIONS, MA

_DIVERSE = {**{f"ND = {nd}": column for nd, column in STATIC.items()}, "RMA": DEFAULT, "MA": FIVE[MA]}


def _series(evidence: Evidence, columns: Mapping[str, Column], dimension: int) -> tuple[Series, list[str]]:
    def line(name: str) -> tuple[Runs, str]:
        kind, label = columns[name]
        return evidence.runs(experiment_name(kind, dimension), [label]), label

    series = those_run(columns, line)
    runs, _ = next(iter(series.values()))
    return series, [problem.name for problem in runs.experiment.problems]


def _mean_ranks(spec: FigureSpec, evidence: Evidence) -> Figure:
    ranks = those_run(
        DIMENSIONS, lambda d: analysis.friedman(static_errors(evidence, d), tie_within=CEC_LEVEL).mean_ranks
    )

    def draw(canvas: Canvas) -> None:
        axes, places = canvas.subplots(), np.arange(len(ranks))
        for i, nd in enumerate(STATIC):
            bars = axes.bar(
                places + 0.26 * (i - 1), [of_d[nd] for of_d in ranks.values()], 0.24, label=f"ND = {nd}"
            )
            axes.bar_label(bars, fmt="%.2f", padding=2)
        axes.set(
            xticks=places,
            xticklabels=[f"D = {d}" for d in ranks],
            ylabel="Mean rank (1 is best)",
            ylim=(0, 3),
        )
        canvas.legend(loc="outside upper center", ncols=3)

    return spec.drawn_by(draw, (7.0, 2.8))


def _panels(spec: FigureSpec, evidence: Evidence, columns: Mapping[str, Column], kind: str) -> Figure:
    series, problems = _series(evidence, columns, 10)
    return panels_figure(
        spec.name, spec.label, spec.caption, series, {name: function_of(name) for name in problems}, kind
    )


def _ecdf(spec: FigureSpec, evidence: Evidence) -> Figure:
    groups = those_run([*DIMENSIONS, SOCO], partial(_series, evidence, FIVE))
    return ecdf_figure(
        spec.name,
        spec.label,
        {f"{'SOCO’2011' if d == SOCO else 'CEC’2005'}, D = {d}": group for d, group in groups.items()},
    )


def _diversity(number: int, caption: str, names: list[str]) -> FigureSpec:
    make = partial(_panels, columns={name: _DIVERSE[name] for name in names}, kind="diversity")
    return FigureSpec.numbered(number, f"The population’s diversity at D = 10, {caption}", make)


def _mean_diversity(evidence: Evidence) -> pd.DataFrame:
    series, problems = _series(evidence, _DIVERSE, 10)
    means = {
        name: [runs.curves(problem, label)["diversity" + BY_RUN][:, 1].mean() for problem in problems]
        for name, (runs, label) in series.items()
    }
    return pd.DataFrame({"function": map(function_of, problems), **means})


MEAN_RANKS = FigureSpec.numbered(
    2, "Mean ranks of three fixed numbers of divisions over the 25 functions.", _mean_ranks
)
STATIC_DIVERSITY = _diversity(3, "with fixed numbers of divisions.", list(_DIVERSE)[:3])
DYNAMIC_DIVERSITY = _diversity(4, "with dynamic regions and without any.", ["RMA", "MA"])
MEAN_DIVERSITY = TableSpec(
    "diversity",
    "Figures 3 and 4, as a table",
    "Diversity at D = 10, averaged over the run.",
    _mean_diversity,
    lambda ours, _: frame_grid(ours, digits=3),
    folded=True,
)
CONVERGENCE = FigureSpec(
    "convergence",
    "Convergence",
    "The median run of the five algorithms at D = 10.",
    partial(_panels, columns=FIVE, kind="median"),
)
ECDF = FigureSpec("ecdf", "ECDF", "The share of targets reached.", _ecdf)
