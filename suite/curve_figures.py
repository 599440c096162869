"""Convergence and ECDF plots of any runs."""

from collections.abc import Mapping, Sequence
from functools import partial

from ..common.curves import pooled
from ..common.kernels.compiled import Matrix
from ..reports import Figure
from ..reports.plots import draw_curves, panels_size
from .engine.runs import Runs

Series = Mapping[str, tuple[Runs, str]]  # a line's name to its runs, and the algorithm's label there


def panels_figure(
    name: str, label: str, caption: str, series: Series, problems: Mapping[str, str], kind: str = "median"
) -> Figure:
    """One panel for each problem; `problems` maps its name to its title. `kind` is a curve of `summarise`."""
    panels = {
        title: curves for problem, title in problems.items() if (curves := _curves(series, problem, kind))
    }
    columns, is_error = 5 if len(panels) > 16 else 4 if len(panels) > 6 else 3, kind == "median"
    labels = "Evaluations", "Median of the best value so far" if is_error else f"Mean {kind}"
    draw = partial(draw_curves, panels=panels, labels=labels, columns=columns, log_x=is_error, log_y=is_error)
    return Figure(name, label, caption, draw, panels_size(len(panels), columns, 1.9 if columns < 5 else 1.5))


def ecdf_figure(
    name: str, label: str, groups: Mapping[str, tuple[Series, Sequence[str]]], remark: str = ""
) -> Figure:
    """One panel for each group: its series, and the names of its problems."""
    panels = {
        title: pooled([_curves(series, problem, "ecdf") for problem in problems])
        for title, (series, problems) in groups.items()
    }
    caption = (
        "The share of all triples of problem, run and target that is reached; the 51 targets "
        f"run from 100 down to 1e-8. {remark}"
    )
    draw = partial(
        draw_curves, panels=panels, labels=("Evaluations", "Share of targets reached"), log_y=False
    )
    return Figure(name, label, caption.strip(), draw, panels_size(len(panels), 3, 2.8))


def _curves(series: Series, problem: str, kind: str) -> dict[str, Matrix]:
    return {
        line: curves[kind]
        for line, (runs, label) in series.items()
        if kind in (curves := runs.curves(problem, label))
    }
