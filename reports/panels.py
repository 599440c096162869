"""A sheet of small plots, laid out here. With an `Axes` for each, 25 panels would take seconds to save."""

import math
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter, MaxNLocator
from numpy.typing import NDArray

from .figures import INK, literal

Array = NDArray[np.float64]

# In inches.
_TICK, _GAP, _TEXT_LINE, _AXIS_LABEL = 0.045, 0.035, 0.16, 0.24
_SAMPLE = 0.25  # the length of a line in a legend
_TICK_FONT, _TITLE_FONT, _LABEL_FONT = 7.5, 9.5, 9


def text_inches(text: str) -> float:
    """A generous width, at the size of tick labels."""
    return sum(0.11 if ord(c) > 0x2E7F or c in "MWmw" else 0.078 if c.isupper() else 0.064 for c in text)


def power_of_ten(exponent: float, _: object = None) -> str:
    return "10" + f"{exponent + 0:g}".translate(str.maketrans("-0123456789.", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹·"))


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: Mapping[float, str]

    @classmethod
    def around(cls, values: Array, kind: str = "plain", most_steps: int = 4) -> "Scale":
        """The `kind` is "plain", "count" for labels such as 20k, or "log" for values that are logarithms."""
        finite = values[np.isfinite(values)]
        ends = (finite.min(), finite.max()) if len(finite) else (0, 1)
        low, high = _apart(*ends)
        low, high = low - (high - low) / 20, high + (high - low) / 20
        steps = MaxNLocator(
            most_steps, integer=kind == "log", min_n_ticks=1 if kind == "log" else 2, steps=[1, 2, 2.5, 5, 10]
        )
        places = [float(place) + 0.0 for place in steps.tick_values(low, high) if low <= place <= high]
        label: Callable[[float], str] = power_of_ten if kind == "log" else EngFormatter(sep="")
        return cls(
            low,
            high,
            dict(zip(places, _plain(places) if kind == "plain" else map(label, places), strict=True)),
        )

    def placed(self, values: Any, start: float, length: float) -> Any:
        return start + length * (values - self.low) / (self.high - self.low)


class Panel(NamedTuple):
    lines: Mapping[str, tuple[Array, Array]]  # by name, x and y, all within the scales
    x: Scale
    y: Scale
    notes: Mapping[float, str] = {}  # at the right, by their y


def draw_sheet(
    canvas: Canvas,
    panels: Mapping[str, Panel],
    styles: Mapping[str, Mapping[str, Any]],
    labels: tuple[str, str],
    columns: int,
    *,
    legend: bool = True,
) -> None:
    """A panel for each title, a style for each name of a line, and one legend for all."""
    canvas.set_layout_engine("none")
    (width, height), columns = canvas.get_size_inches(), min(columns, len(panels))
    top = height - (legend_size(list(styles), width)[1] if legend else 0)
    upright = textwrap.wrap(labels[1], max(8, int((top - _AXIS_LABEL) / 0.07)))
    left = _AXIS_LABEL + _TEXT_LINE * (len(upright) - 1) if upright else 0
    bottom = _AXIS_LABEL if labels[0] else 0

    in_columns = [list(panels.values())[column::columns] for column in range(columns)]
    before = [_widest(panel.y.ticks for panel in column) + _TICK + 2 * _GAP for column in in_columns]
    after = _widest(panel.notes for panel in panels.values()) + 4 * _GAP
    across = max(0.1, (width - left - sum(before)) / columns - after)
    down = (top - bottom) / math.ceil(len(panels) / columns)
    titles = [textwrap.fill(title, max(8, int((across + after + min(before)) / 0.085))) for title in panels]
    above = _TEXT_LINE * (1 + max(title.count("\n") for title in titles)) + 2 * _GAP
    below, strokes = _TICK + _GAP + _TEXT_LINE, []
    size = across, max(0.1, down - above - below)
    for i, (title, panel) in enumerate(zip(titles, panels.values(), strict=True)):
        row, column = divmod(i, columns)
        corner = left + sum(before[: column + 1]) + column * (across + after), top - (row + 1) * down + below
        strokes += _draw_panel(canvas, title, panel, styles, corner, size)
    _draw_line(canvas, joined(strokes), {"color": INK, "linewidth": 0.7})

    _write(canvas, (width + left) / 2, _GAP, labels[0], _LABEL_FONT, ha="center", va="bottom")
    middle = (top + bottom) / 2
    _write(canvas, left / 2, middle, "\n".join(upright), _LABEL_FONT, ha="center", va="center", rotation=90)
    if legend:
        _draw_legend(canvas, styles)


def joined(strokes: Iterable[Sequence[tuple[float, float]]]) -> tuple[Array, Array]:
    """As one line with gaps, which is drawn much sooner than many."""
    points = [point for stroke in strokes for point in (*stroke, (np.nan, np.nan))]
    x, y = np.reshape(points, (-1, 2)).T
    return x, y


def legend_size(names: Sequence[str], width: float) -> tuple[float, float]:
    """The least width and the height of a sheet's legend, in a figure that wide."""
    return _entry_inches(names), 0.1 + 0.2 * math.ceil(len(names) / _legend_columns(names, width))


def _draw_panel(
    canvas: Canvas,
    title: str,
    panel: Panel,
    styles: Mapping[str, Mapping[str, Any]],
    corner: tuple[float, float],
    size: tuple[float, float],
) -> list[list[tuple[float, float]]]:
    """Returns the strokes of its axes and ticks, which are drawn together with the other panels'."""
    (left, bottom), (width, height) = corner, size
    for name, (x, y) in panel.lines.items():
        points = panel.x.placed(x, left, width), panel.y.placed(y, bottom, height)
        _draw_line(canvas, points, styles[name])
    _write(
        canvas, left + width / 2, bottom + height + 2 * _GAP, title, _TITLE_FONT, ha="center", va="baseline"
    )
    strokes = [[(left, bottom + height), (left, bottom), (left + width, bottom)]]
    for value, label in panel.x.ticks.items():
        strokes.append([(at := panel.x.placed(value, left, width), bottom), (at, bottom - _TICK)])
        _write(canvas, at, bottom - _TICK - _GAP, label, _TICK_FONT, ha="center", va="top")
    for value, label in panel.y.ticks.items():
        strokes.append([(left, at := panel.y.placed(value, bottom, height)), (left - _TICK, at)])
        _write(canvas, left - _TICK - _GAP, at, label, _TICK_FONT, ha="right", va="center_baseline")
    for value, note in panel.notes.items():
        at = panel.y.placed(value, bottom, height)
        _write(canvas, left + width + _GAP, at, note, _TICK_FONT, ha="left", va="center_baseline")
    return strokes


def _draw_legend(canvas: Canvas, styles: Mapping[str, Mapping[str, Any]]) -> None:
    width, height = canvas.get_size_inches()
    columns, entry = _legend_columns(list(styles), width), _entry_inches(list(styles))
    for i, (name, style) in enumerate(styles.items()):
        row, column = divmod(i, columns)
        x, y = (width - columns * entry) / 2 + column * entry + 3 * _GAP, height - 0.2 * row - 0.12
        _draw_line(canvas, ([x, x + _SAMPLE / 2, x + _SAMPLE], [y] * 3), {**style, "markevery": [1]})
        _write(canvas, x + _SAMPLE + 2 * _GAP, y, name, _LABEL_FONT, ha="left", va="center_baseline")


def _draw_line(canvas: Canvas, points: tuple[Any, Any], style: Mapping[str, Any]) -> None:
    canvas.add_artist(Line2D(*points, transform=canvas.dpi_scale_trans, **style))


def _widest(texts: Iterable[Mapping[float, str]]) -> float:
    return max((text_inches(text) for some in texts for text in some.values()), default=0)


def _write(canvas: Canvas, x: float, y: float, text: str, size: float, **placing: Any) -> None:
    canvas.text(x, y, literal(text), fontsize=size, transform=canvas.dpi_scale_trans, **placing)


def _apart(low: float, high: float) -> tuple[float, float]:
    """Ends that are equal, or all but so, move 5% each way."""
    size = max(abs(low), abs(high))
    if size < 1e-290:
        return -0.05, 0.05
    return (low, high) if high - low > 1e-12 * size else (low - 0.05 * abs(low), high + 0.05 * abs(high))


def _plain(places: Sequence[float]) -> list[str]:
    """With the fewest digits that give each place to a hundredth of the gap between two."""
    slack = (np.ptp(places) / max(1, len(places) - 1) if places else 0) / 100
    digits = next((n for n in range(6, 17) if all(abs(float(f"{p:.{n}g}") - p) <= slack for p in places)), 17)
    return [f"{place if abs(place) > slack else 0:.{digits}g}".replace("-", "−") for place in places]


def _entry_inches(names: Sequence[str]) -> float:
    return 0.55 + 1.1 * max(map(text_inches, names))


def _legend_columns(names: Sequence[str], width: float) -> int:
    return max(1, min(5, len(names), int(width / _entry_inches(names))))
