"""Box, convergence and ECDF plots of every problem: in sheets that fit a page, and one to a file."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from matplotlib.figure import Figure as Canvas

from ..analysis import Comparison
from ..analysis.dimensions import by_dimension, in_reading_order, short_names
from ..analysis.precision import rounded
from ..common.curves import pooled
from ..common.file_names import is_refused_by_windows
from . import plots
from .figures import PAGE
from .model import Figure
from .panels import Panel
from .setup import Setup

MAX_PROBLEMS = 200
_MAX_BOXES = 3000
_REACHED = "Share of targets reached"


@dataclass(frozen=True)
class _Panels:
    """One kind of plot, with a panel for each problem."""

    name: str
    label: str
    caption: str
    titles: Mapping[str, str]  # by problem
    draw: Callable[[Sequence[str], int, Canvas], None]  # these problems, in so many columns
    panel: tuple[float, float]  # inches
    margin: Callable[[float], tuple[float, float]]  # for names and a legend, beside panels of that width
    columns: int
    most: int = MAX_PROBLEMS

    def sheets(self) -> Iterator[Figure]:
        problems = list(self.titles)[: self.most]
        rows = max(1, int((PAGE[1] - self.margin(PAGE[0])[1]) / self.panel[1]))
        count, files = math.ceil(len(problems) / (rows * self.columns)), _file_names(self.titles)
        size = math.ceil(len(problems) / count / self.columns) * self.columns  # sheets of even length
        for number, start in enumerate(range(0, len(problems), size), start=1):
            shown, caption = problems[start : start + size], self.caption
            if count > 1:
                caption += f" Sheet {number} of {count}."
            if len(problems) < len(self.titles):
                caption += f" The first {len(problems)} of {len(self.titles):,} problems are shown."
            singles = [self._figure(f"{self.name}/{files[p]}", self.titles[p], "", [p]) for p in shown]
            name = self.name + (f"-{number}" if number > 1 else "")
            yield replace(self._figure(name, self.label, caption, shown), singles=singles)

    def _figure(self, name: str, label: str, caption: str, problems: Sequence[str]) -> Figure:
        columns = min(self.columns, len(problems))
        width = self.columns * self.panel[0] if columns > 1 else 1.7 * self.panel[0]
        height = math.ceil(len(problems) / columns) * self.panel[1] * (1.5 if columns < self.columns else 1)
        side, top = self.margin(width)
        return Figure(
            name, label, caption, partial(self.draw, problems, columns), (width + side, height + top)
        )


def box_figures(comparison: Comparison) -> Iterator[Figure]:
    order, cells = [comparison.control, *comparison.rivals], comparison.cells.feasible
    drawn = {problem for problem, row in zip(cells.problems, cells.values, strict=True) if any(map(len, row))}
    if not (titles := short_names(in_reading_order([p for p in comparison.per_problem if p in drawn]))):
        return

    def panel_of(problem: str) -> Panel:
        samples, sign = cells.samples(cells.problems.index(problem)), comparison.sign_of(problem)
        if comparison.cells.feasible_rates is not None:  # or an axis would span one optimum's last digits
            samples = {name: rounded(runs, 7) for name, runs in samples.items()}
        letters = comparison.grouping_on(problem).letters
        return plots.box_panel({name: sign * samples[name] for name in order}, letters)

    def draw(problems: Sequence[str], columns: int, canvas: Canvas) -> None:
        plots.draw_box_sheet(canvas, {titles[problem]: panel_of(problem) for problem in problems}, columns)

    names = max(map(plots.text_inches, order))
    yield from _Panels(
        "boxes",
        "Box plots",
        f"The {'feasible ' * comparison.cells.is_ranked}runs’ final results on each problem, each on a "
        "scale of its own. Whiskers reach the last run within 1.5 times the box’s length. "
        "Algorithms that share a letter do not differ significantly there.",
        titles,
        draw,
        panel=(min(1.9, max(1.3, (PAGE[0] - names) / 2)), 0.5 + 0.125 * len(order)),
        margin=lambda _: (names, 0.3),
        columns=2,
        most=min(MAX_PROBLEMS, _MAX_BOXES // len(order)),
    ).sheets()


def curve_figures(setup: Setup, problems: Sequence[str], algorithms: Sequence[str]) -> Iterator[Figure]:
    """Of those problems and algorithms that have curves."""

    def curves_of(kind: str) -> dict[str, plots.Curves]:
        known = setup.curves.get(kind, {})
        lines = {
            p: {a: np.array(known[p][a]) for a in algorithms if a in known[p]} for p in problems if p in known
        }
        return {
            p: curves
            for p, curves in lines.items()
            if any(np.isfinite(c[:, 1]).any() for c in curves.values())
        }

    def margin(width: float) -> tuple[float, float]:
        legend = plots.legend_size(algorithms, width + 0.4)
        return max(0.4, legend[0] - width), 0.3 + legend[1]

    def sheets(
        name: str, label: str, caption: str, curves: Mapping[str, plots.Curves], axis: str, log_x: bool = True
    ) -> Iterator[Figure]:
        titles = short_names(list(curves))

        def draw(shown: Sequence[str], columns: int, canvas: Canvas) -> None:
            panels = {titles[problem]: curves[problem] for problem in shown}
            plots.draw_curves(
                canvas, panels, ("Evaluations", axis), columns=columns, log_y=axis != _REACHED, log_x=log_x
            )

        return _Panels(name, label, caption.strip(), titles, draw, (1.56, 1.18), margin, columns=3).sheets()

    if medians := curves_of("median"):
        what = "error" if set(medians) <= set(setup.curves.get("ecdf", ())) else "best value"
        medians = {
            p: {a: _past_the_start(curve) for a, curve in lines.items()} for p, lines in medians.items()
        }
        caption = (
            f"The median over the runs of the {what} so far, on each problem, from a hundredth of the budget on. "
            "On a log scale, 0 is drawn as the least other value. "
            f"{setup.remarks.get('convergence', '')}"
        )
        yield from sheets("convergence", "Convergence", caption, medians, f"Median {what}", log_x=False)
    if shares := curves_of("ecdf"):
        targets = f"that is reached; the 51 targets run from 100 down to 1e-8. {setup.remarks.get('ecdf', '')}".strip()
        groups = {f"D = {d}": group for d, group in by_dimension(list(shares)).items()} or {
            "All functions": list(shares)
        }
        means = {title: pooled([shares[problem] for problem in group]) for title, group in groups.items()}
        means = {title: curves for title, curves in means.items() if curves}
        draw = partial(
            plots.draw_curves, panels=means, labels=("Evaluations", _REACHED), columns=2, log_y=False
        )
        side, top = margin(4.7)
        caption = f"The share of all triples of problem, run and target {targets}"
        size = 4.7 + side, top + 2.1 * math.ceil(len(means) / 2)
        if any(len(curves) < len(algorithms) for curves in means.values()):
            caption += " An algorithm that has no curve on one of the problems is left out."
        if means:
            yield Figure("ecdf", "Empirical cumulative distribution (ECDF)", caption, draw, size)
        caption = f"On each problem, the share of all pairs of run and target {targets}"
        yield from sheets("ecdf-problems", "ECDF by problem", caption, shares, _REACHED)
    for number, kind in enumerate((kind for kind in setup.curves if kind.startswith("series ")), start=1):
        if series := curves_of(kind):
            name = kind.removeprefix("series ")
            caption = f"The mean of “{name}” over the runs that recorded it, on each problem."
            yield from sheets(
                f"series{number}", name[:1].upper() + name[1:], caption, series, name, log_x=False
            )


def _past_the_start(curve: plots.Array) -> plots.Array:
    """The first values are so large that they would flatten all the rest."""
    return np.asarray(curve[curve[:, 0] >= curve[-1, 0] / 100])


def _file_names(titles: Mapping[str, str]) -> dict[str, str]:
    """Names that any file system and LaTeX take, and that differ in more than their letter case."""
    names = [re.sub(r"[^A-Za-z0-9]+", "-", title).strip("-")[:60] for title in titles.values()]
    if (
        not all(names)
        or any(map(is_refused_by_windows, names))
        or len({name.casefold() for name in names}) < len(names)
    ):
        names = [f"{number}-{name}".strip("-") for number, name in enumerate(names, start=1)]
    return dict(zip(titles, names, strict=True))
