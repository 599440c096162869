"""Kinds of plot that any comparison may use."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure as Canvas
from numpy.typing import NDArray

from ..analysis import Grouping, PostHocResult
from .figures import INK, MUTED, PALETTE, line_style, literal
from .panels import Panel, Scale, draw_sheet, joined, legend_size, power_of_ten, text_inches

__all__ = [
    "Curves",
    "box_panel",
    "critical_difference_size",
    "curve_panel",
    "draw_box_sheet",
    "draw_boxes",
    "draw_critical_difference",
    "draw_curves",
    "draw_network",
    "legend_size",
    "make_panels",
    "panels_size",
    "power_of_ten",
    "text_inches",
]

Array = NDArray[np.float64]
Curves = Mapping[str, Array]  # a name to rows of (x, y)

_ROW_INCHES, _PANEL_INCHES = 0.21, 1.9
_BOX_STYLES: dict[str, dict[str, Any]] = {
    "outlines": {"color": INK, "linewidth": 0.7},
    "medians": {"color": PALETTE[1], "linewidth": 1.3, "solid_capstyle": "butt"},
    "outliers": {
        "color": MUTED,
        "linestyle": "",
        "marker": "o",
        "markersize": 2,
        "fillstyle": "none",
        "mew": 0.5,
    },
}


def critical_difference_size(result: PostHocResult) -> tuple[float, float]:
    k, left = len(result.mean_ranks), _named_at_the_left(result)
    rows = max(left, k - left) + 0.5 * len(result.grouping.bars)
    return max(6.0, 3 + 1.2 * max(map(text_inches, result.mean_ranks))), 0.9 + _ROW_INCHES * rows


def _named_at_the_left(result: PostHocResult) -> int:
    """The better half; or all, if a page has no room for such names on both sides."""
    k = len(result.mean_ranks)
    return math.ceil(k / 2) if max(map(text_inches, result.mean_ranks)) <= 1.25 else k


def draw_critical_difference(canvas: Canvas, result: PostHocResult, grouping: Grouping | None = None) -> None:
    """Demšar's diagram. A bar joins algorithms of which no two differ; the letters tell every pair."""
    ranks, grouping, axes = result.mean_ranks, grouping or result.grouping, canvas.subplots()
    k, left = len(ranks), _named_at_the_left(result)
    top, margin = 1 + 0.5 * len(grouping.bars), 0.03 * (k - 1)
    for i, name in enumerate(ranks):
        is_left = i < left
        depth, edge = top + (i if is_left else k - 1 - i), 1 - margin if is_left else k + margin
        axes.plot(
            [ranks[name], ranks[name], edge], [0, depth, depth], color=MUTED, linewidth=0.8, clip_on=False
        )
        letters = f" ({grouping.letters[name]})" if grouping.unbarred else ""
        parts = [literal(name) + letters, f"{ranks[name]:.2f}"]
        label, offset = "\u2002".join(parts if is_left else parts[::-1]), (-4 if is_left else 4, 0)
        axes.annotate(
            label,
            (edge, depth),
            offset,
            textcoords="offset points",
            ha="right" if is_left else "left",
            va="center",
            annotation_clip=False,
        )
    for i, bar in enumerate(grouping.bars):
        ends = ranks[bar[0]], ranks[bar[-1]]
        axes.plot(
            ends,
            [0.55 + 0.5 * i] * 2,
            color=PALETTE[0],
            linewidth=3,
            marker="o",
            markersize=2.2,
            clip_on=False,
        )
    axes.set(
        xlim=(1 - margin, k + margin), ylim=(top + left - 0.5, 0), yticks=[], xlabel="Mean rank (1 is best)"
    )
    axes.xaxis.set(ticks_position="top", label_position="top")
    axes.set_xticks(range(1, k + 1, math.ceil(k / 12)))
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set(visible=True, bounds=(1, k))


def panels_size(count: int, columns: int, height: float = _PANEL_INCHES) -> tuple[float, float]:
    return 8.6, 0.8 + height * math.ceil(count / columns)


def make_panels(canvas: Canvas, titles: Sequence[str], columns: int) -> list[Axes]:
    columns = min(columns, len(titles))
    rows = math.ceil(len(titles) / columns)
    panels = [canvas.add_subplot(rows, columns, i + 1) for i in range(len(titles))]
    room = int(canvas.get_figwidth() / columns / 0.085)  # characters
    for axes, title in zip(panels, titles, strict=True):
        axes.set_title(literal(textwrap.fill(title, room) if len(title) > room else title))
        axes.tick_params(labelsize=7.5)
    return panels


def draw_curves(
    canvas: Canvas,
    panels: Mapping[str, Curves],
    labels: tuple[str, str],
    *,
    columns: int = 3,
    log_y: bool = True,
    log_x: bool = True,
) -> None:
    """A panel for each title, with one line for each name and one legend for all."""
    names = dict.fromkeys(name for curves in panels.values() for name in curves)
    styles = {name: line_style(index) for index, name in enumerate(names)}
    draw_sheet(
        canvas,
        {title: curve_panel(curves, log_x, log_y) for title, curves in panels.items()},
        styles,
        labels,
        columns,
    )


def curve_panel(curves: Curves, log_x: bool, log_y: bool) -> Panel:
    """With `log_y`, values that span decades are drawn by their logarithms, and 0 as the least of the others."""
    values = np.concatenate([curve[:, 1] for curve in curves.values()])
    positive = values[(values > 0) & np.isfinite(values)]
    log_y = (
        log_y
        and len(positive) > 0
        and values[np.isfinite(values)].min() > -1e-6
        and positive.max() > 30 * positive.min()
    )
    lines = {
        name: (np.log10(x) if log_x else x, np.log10(np.maximum(y, positive.min())) if log_y else y)
        for name, curve in curves.items()
        for x, y in [curve.T]
    }
    x, y = map(np.concatenate, zip(*lines.values(), strict=True))
    return Panel(
        lines, Scale.around(x, "log" if log_x else "count"), Scale.around(y, "log" if log_y else "plain")
    )


def draw_boxes(
    axes: Axes, samples: Mapping[str, Array], letters: Mapping[str, str], named: bool = True
) -> None:
    """A `box_panel` on axes of your own."""
    lines, x, y, notes = box_panel(samples, letters)
    for part, points in lines.items():
        axes.plot(*points, **_BOX_STYLES[part])
    names = y.ticks if named else {}
    axes.set_xticks(list(x.ticks), x.ticks.values())
    axes.set_yticks(list(names), [literal(name) for name in names.values()])
    axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high))
    for row, note in notes.items():
        axes.text(1.02, row, note, transform=axes.get_yaxis_transform(), va="center", fontsize=7.5)


def draw_box_sheet(canvas: Canvas, panels: Mapping[str, Panel], columns: int) -> None:
    """A `box_panel` for each title. Only those of the first column name their boxes."""
    shown = {
        title: panel._replace(y=replace(panel.y, ticks={})) if place % columns else panel
        for place, (title, panel) in enumerate(panels.items())
    }
    draw_sheet(canvas, shown, _BOX_STYLES, ("Final result", ""), columns, legend=False)


def box_panel(samples: Mapping[str, Array], letters: Mapping[str, str]) -> Panel:
    """One horizontal box for each name, from the top down, with its letters at the right."""
    scaled, scale = _on_a_fitting_scale([sample[np.isfinite(sample)] for sample in samples.values()])
    outlines, medians, outliers = [], [], []
    for y, sample in enumerate(scaled, start=1):
        if len(sample):
            [box] = boxplot_stats(sample)
            left, right, top, bottom = box["q1"], box["q3"], y - 0.3, y + 0.3
            outlines.append([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])
            outlines += [[(box["whislo"], y), (left, y)], [(right, y), (box["whishi"], y)]]
            medians.append([(box["med"], top), (box["med"], bottom)])
            outliers.append([(value, y) for value in box["fliers"]])
    lines = {"outlines": joined(outlines), "medians": joined(medians), "outliers": joined(outliers)}
    names = {float(y): name for y, name in enumerate(samples, start=1)}
    notes = {y: letters.get(name, "") for y, name in names.items()}
    return Panel(lines, scale, Scale(len(samples) + 0.6, 0.4, names), notes)


def _on_a_fitting_scale(samples: list[Array]) -> tuple[list[Array], Scale]:
    """Logarithms, if the boxes and the last run span decades. A result of 0 then has its own place at the left."""
    values = np.concatenate(samples)
    quartiles = np.ravel([np.quantile(s, [0.25, 0.5, 0.75], method="lower") for s in samples if len(s)])
    if (
        not len(values)
        or values.min() < 0
        or values.max() < 100 * quartiles[quartiles > 0].min(initial=np.inf)
    ):
        scale = Scale.around(values, most_steps=3)
        if len(values) and not np.ptp(values):
            scale = replace(scale, ticks={values[0]: f"{values[0]:g}".replace("-", "−")})
        return samples, scale
    least = values[values > 0].min()
    low, high = math.floor(math.log10(least)), math.log10(values.max())
    step = math.ceil((high - low) / 3)
    ticks = {float(decade): power_of_ten(decade) for decade in range(low, math.floor(high) + 1, step)}
    zero = low - 0.8 * step
    ticks |= {zero: "0"} if values.min() == 0 else {}
    logarithms = [np.where(sample > 0, np.log10(np.maximum(sample, least)), zero) for sample in samples]
    return logarithms, replace(Scale.around(np.array([min(ticks), high])), ticks=ticks)


def draw_network(axes: Axes, points: Array, edges: NDArray[np.int64], terminals: int, title: str) -> None:
    """A tree in the plane. Points after the first `terminals` are drawn as junctions."""
    scale = min(1.0, 12 / math.sqrt(terminals))
    axes.add_collection(
        LineCollection(list(points[edges]), colors=PALETTE[0], linewidths=1.2 * max(scale, 0.15))
    )
    axes.plot(*points[:terminals].T, "o", color=INK, markersize=3.6 * scale, markeredgewidth=0)
    axes.plot(*points[terminals:].T, "o", color=PALETTE[1], markersize=3.2 * scale, markeredgewidth=0)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    axes.set_title(literal(title))
