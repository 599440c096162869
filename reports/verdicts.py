"""The chart of claims as a picture, for a README or a talk."""

import textwrap
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from .figures import MUTED, PALETTE, literal
from .model import OWN_TEST, Figure, Verdict

_GREEN, _AMBER, _RED, _GREY = PALETTE[2], "#b07400", PALETTE[1], "#656b75"
_MARKS: dict[str, dict[str, Any]] = {
    "confirmed": {"color": _GREEN, "marker": "o"},
    "supported": {"color": _GREEN, "marker": "o", "fillstyle": "left"},
    "inconclusive": {"color": _GREY, "marker": "o", "fillstyle": "none"},
    "mixed": {"color": _AMBER, "marker": "s", "fillstyle": "left"},
    "contradicted": {"color": _RED, "marker": "s"},
}

# Places, in inches from the top left.
_WIDTH, _ROW, _HEAD, _FOOT = 10.4, 0.205, 0.42, 0.4
_CLAIM, _WORD, _PARTS, _PARTS_WIDTH = 0.36, 6.2, 7.55, 1.7
_CLAIM_CHARACTERS = 100
_LEGEND = "A part is ● confirmed, ○ inconclusive or ■ contradicted. * Another reading of the paper changes the verdict."


def verdict_map(papers: Mapping[str, Sequence[Verdict]], caption: str) -> Figure:
    """A row for each claim of each paper, with its word, a mark for each part, and the paper's own test."""
    height = _FOOT + sum(_HEAD + _ROW * len(claims) for claims in papers.values())
    draw = partial(_draw, papers=papers, height=height)
    return Figure("claims-by-readings", "Which claims hold", caption, draw, (_WIDTH, height))


def _draw(canvas: Canvas, papers: Mapping[str, Sequence[Verdict]], height: float) -> None:
    canvas.set_layout_engine("none")
    axes, top = canvas.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(height, 0)), 0.0
    axes.set_axis_off()
    for x, title, side in (
        (_WORD, "Verdict", "left"),
        (_PARTS, "Its parts", "left"),
        (_WIDTH, OWN_TEST, "right"),
    ):
        axes.text(x - 0.05, _HEAD - 0.07, title, ha=side, fontsize=8.5)
    for title, claims in papers.items():
        top += _HEAD
        axes.text(0.02, top - 0.07, literal(title), fontweight="bold", fontsize=9.5)
        axes.axhline(top, color=MUTED, linewidth=0.7)
        for claim in claims:
            _draw_claim(axes, top + _ROW / 2 + 0.02, claim)
            top += _ROW
    axes.text(0.02, height - 0.08, _LEGEND, fontsize=8.5, color=_GREY)


def _draw_claim(axes: Axes, y: float, claim: Verdict) -> None:
    write, mark = partial(axes.text, va="center_baseline", fontsize=8.5), partial(axes.plot, markersize=6)
    style = _MARKS.get(claim.word, _MARKS["inconclusive"])
    write(0.02, y, literal(claim.id), color=_GREY, fontweight="bold")
    write(_CLAIM, y, literal(textwrap.shorten(claim.claim, _CLAIM_CHARACTERS, placeholder="…")))
    mark(_WORD, y, **style)
    write(_WORD + 0.1, y, claim.word + " *" * bool(claim.hangs_on), color=style["color"], fontweight="bold")
    step = min(0.125, _PARTS_WIDTH / max(1, len(claim.effects)))
    for index, part in enumerate(claim.effects):
        mark(_PARTS + index * step, y, markersize=min(6, 55 * step), **_MARKS[part["outcome"]])
    write(_WIDTH - 0.05, y, claim.own_test, ha="right", color=_GREY)
