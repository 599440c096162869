"""Figures 2 to 4, and the course of the runs."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from matplotlib.figure import Figure as Canvas

from .... import analysis
from ....reports import Figure
from ...curve_figures import Series, ecdf_figure, panels_figure
from ...study import Evidence, FigureSpec, those_run
from .errors import FIVE, SOCO, STATIC, Column, experiment_name, function_of
from .experiments import DIMENSIONS
from .tables import DIVERSE, static_errors


def _series(evidence: Evidence, columns: Mapping[str, Column], dimension: int) -> tuple[Series, list[str]]:
    series = those_run(
        columns, lambda name: (evidence.runs(experiment_name(columns[name][0], dimension)), columns[name][1])
    )
    runs, _ = next(iter(series.values()))
    return series, [problem.name for problem in runs.experiment.problems]


def _mean_ranks(spec: FigureSpec, evidence: Evidence) -> Figure:
    ranks = those_run(DIMENSIONS, lambda d: analysis.friedman(static_errors(evidence, d)).mean_ranks)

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
    make = partial(_panels, columns={name: DIVERSE[name] for name in names}, kind="diversity")
    return FigureSpec(
        f"figure{number:02}", f"Figure {number}", f"The population’s diversity at D = 10, {caption}", make
    )


MEAN_RANKS = FigureSpec(
    "figure02",
    "Figure 2",
    "Mean ranks of three fixed numbers of divisions over the 25 functions.",
    _mean_ranks,
)
STATIC_DIVERSITY = _diversity(3, "with fixed numbers of divisions.", list(DIVERSE)[:3])
DYNAMIC_DIVERSITY = _diversity(4, "with dynamic regions and without any.", ["RMA", "MA"])
CONVERGENCE = FigureSpec(
    "convergence",
    "Convergence",
    "The median run of the five algorithms at D = 10.",
    partial(_panels, columns=FIVE, kind="median"),
)
ECDF = FigureSpec("ecdf", "ECDF", "The share of targets reached.", _ecdf)
