"""One picture of claims by readings: what is solid, and what hangs on a choice."""

import textwrap
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D

from .figures import MUTED, PALETTE, literal
from .model import Figure, UnderReading, Verdict

_GREEN, _AMBER, _RED = PALETTE[2], PALETTE[4], PALETTE[1]
_MARKS: dict[str, dict[str, Any]] = {
    "reproduced": {"color": _GREEN, "marker": "o"},
    "partly": {"color": _AMBER, "marker": "o", "fillstyle": "left"},
    "not reproduced": {"color": _RED, "marker": "o", "fillstyle": "none"},
    "not run": {"color": MUTED, "marker": "x"},
}
_STANDINGS = {"holds": _GREEN, "depends": _AMBER, "fails": _RED}

# Places, in inches from the top left.
_WIDTH, _ROW, _HEAD, _LEGEND = 10.4, 0.205, 0.74, 0.2
_CLAIM, _STANDING, _MAIN, _STABILITY, _FIRST_ALTERNATIVE = 0.32, 4.08, 4.78, 5.35, 6.1


def verdict_map(papers: Mapping[str, Sequence[Verdict]], caption: str) -> Figure:
    """A row for each claim of each paper, and a column for each of that paper's readings."""
    height = _LEGEND + sum(_HEAD + _ROW * len(claims) for claims in papers.values())
    draw = partial(_draw, papers=papers, height=height)
    return Figure("claims-by-readings", "Claims by readings", caption, draw, (_WIDTH, height))


def _draw(canvas: Canvas, papers: Mapping[str, Sequence[Verdict]], height: float) -> None:
    canvas.set_layout_engine("none")
    axes, top = canvas.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(height, 0)), _LEGEND
    axes.set_axis_off()
    marks: dict[tuple[str, bool], list[tuple[float, float]]] = {}
    for title, claims in papers.items():
        top += _HEAD
        count = max(len(_alternatives(claim)) for claim in claims)
        step = min(0.8, (_WIDTH - _FIRST_ALTERNATIVE) / max(1, count - 0.5))
        _draw_head(axes, top, title, max(map(_alternatives, claims), key=len), step)
        for claim in claims:
            _draw_words(axes, y := top + _ROW / 2 + 0.02, claim)
            marks.setdefault((claim.verdict, True), []).append((_MAIN, y))
            for i, reading in enumerate(_alternatives(claim)):
                marks.setdefault((reading["verdict"], reading["touched"]), []).append(
                    (_FIRST_ALTERNATIVE + i * step, y)
                )
            top += _ROW
    for (verdict, touched), places in marks.items():
        axes.plot(*zip(*places, strict=True), **_mark(verdict, touched))
    shown = [verdict for verdict in _MARKS if verdict != "not run" or (verdict, True) in marks]
    handles = [Line2D([], [], label=verdict, **_mark(verdict, True)) for verdict in shown]
    handles.append(
        Line2D([], [], label="the same findings as under the main reading", **_mark("reproduced", False))
    )
    axes.legend(handles=handles, loc="upper left", ncols=len(handles), handlelength=1, borderpad=0)


def _draw_head(axes: Axes, y: float, title: str, alternatives: Sequence[UnderReading], step: float) -> None:
    axes.text(0.02, y - 0.07, literal(title), fontweight="bold", fontsize=9.5)
    axes.axhline(y, color=MUTED, linewidth=0.7)
    heads = {_MAIN: "Main\nreading", _STABILITY: "Its\nstability", _STANDING: "Across\nreadings"}
    for i, reading in enumerate(alternatives):
        heads[_FIRST_ALTERNATIVE + i * step] = f"{textwrap.fill(reading['title'], 10)}\n({reading['basis']})"
    for x, head in heads.items():
        axes.text(x, y - 0.05, literal(head), ha="center", va="bottom", fontsize=7.5, linespacing=1.05)


def _draw_words(axes: Axes, y: float, claim: Verdict) -> None:
    write = partial(axes.text, va="center_baseline", fontsize=8.5)
    write(0.02, y, literal(claim.id), color=MUTED, fontweight="bold")
    write(_CLAIM, y, literal(claim.claim))
    write(_STABILITY + 0.17, y, "–" if claim.stability is None else f"{claim.stability:.0%}", ha="right")
    standing = claim.across_readings or "–"
    write(_STANDING, y, standing, ha="center", fontweight="bold", color=_STANDINGS.get(standing, MUTED))


def _alternatives(claim: Verdict) -> list[UnderReading]:
    return [reading for reading in claim.readings if not reading["main"]]


def _mark(verdict: str, touched: bool) -> dict[str, Any]:
    if not touched:
        return {"color": MUTED, "marker": ".", "markersize": 3, "linestyle": "none"}
    return {**_MARKS[verdict], "markersize": 8.5, "markeredgewidth": 1.4, "linestyle": "none"}
