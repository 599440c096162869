"""One look for every figure, on paper and on light or dark screens."""

import io
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas
from matplotlib.rcsetup import cycler

from .fonts import FAMILY, register_plain_font
from .model import Figure

PAGE = 5.1, 6.7  # inches: in a plain article, type of 7.5 pt then shrinks to no less than 7
INK, MUTED = "#20242a", "#8a8f98"
# Okabe and Ito's palette for colour-blind readers, less its yellow and its second blue, and two of Tol's colours.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", INK, "#999933", "#aa4499")
AS_PRINTED: dict[str, Any] = {
    "marker": "s",
    "fillstyle": "none",
    "linestyle": ":",
    "linewidth": 1,
}  # a paper's line
# Pale ink needs the page's dark paper with it, for when the file is opened alone.
_DARK = "color:#dfe2e6;background:#16181c"
_DARK_SCREEN = f"<style>svg{{color:{INK}}}@media(prefers-color-scheme:dark){{svg{{{_DARK}}}}}</style>"

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "font.family": [FAMILY, "sans-serif"],
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "text.hinting": "no_hinting",  # hinted text is measured narrower than an SVG or a PDF shows it
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.prop_cycle": cycler(color=PALETTE),
    "grid.color": MUTED,
    "grid.alpha": 0.3,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.5,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "memetica",
    "pdf.fonttype": 42,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    **dict.fromkeys(["text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"], INK),
}


def save_figure(figure: Figure, paths: Sequence[Path], *, for_page: bool = False) -> None:
    """Draw once, and save in the format of each path. For a page, an SVG follows the reader's colour scheme."""
    register_plain_font()
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing")  # a browser has the fonts that we lack
        warnings.filterwarnings("ignore", message="constrained_layout not applied")
        canvas = Canvas(figsize=figure.size, layout="constrained")
        figure.draw(canvas)
        _fix_layout(canvas)
        for path in paths:
            if for_page and path.suffix == ".svg":
                canvas.savefig(text := io.StringIO(), format="svg", transparent=True, metadata={"Date": None})
                svg = (
                    text.getvalue()
                    .replace(f"'{FAMILY}', ", "")
                    .replace(INK, "currentColor")
                    .replace("<defs>", "<defs>" + _DARK_SCREEN, 1)
                )
                path.write_text(svg, encoding="utf-8")
            else:
                canvas.savefig(
                    path, dpi=200, metadata={"CreationDate": None} if path.suffix == ".pdf" else None
                )


def _fix_layout(canvas: Canvas) -> None:
    """Once. Left to matplotlib, each format would be laid out, and drawn twice."""
    FigureCanvasAgg(canvas)
    if engine := canvas.get_layout_engine():
        engine.execute(canvas)
    canvas.set_layout_engine(None)


def literal(name: str) -> str:
    """A name that matplotlib will not take for mathematics, less the control characters that SVG forbids."""
    return re.sub("[\x00-\x09\x0b-\x1f]", " ", name).replace("$", r"\$")


def line_style(index: int) -> dict[str, Any]:
    """Colour and dash for the series `index`; the dash also tells them apart in grey."""
    dashes = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
    return {"color": PALETTE[index % len(PALETTE)], "linestyle": dashes[index % len(dashes)]}
