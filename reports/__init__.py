"""Tables, figures and pages, as HTML, LaTeX and CSV."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .comparison import comparison_page, critical_difference_figure, write_comparison
    from .figures import save_figure
    from .files import replacing, write_csv
    from .grids import cross_grid, frame_grid, plain_grid, scientific
    from .html import write_page
    from .latex import to_latex
    from .model import (
        OUTCOMES,
        Absent,
        Block,
        Bullets,
        Cell,
        Chart,
        Explanation,
        Explanations,
        Figure,
        Glossary,
        Grid,
        Page,
        Paragraph,
        PartEffect,
        Section,
        Table,
        TableCell,
        UnderReading,
        Verdict,
        Verdicts,
    )
    from .setup import Setup
    from .verdicts import verdict_map

__all__ = [
    "OUTCOMES",
    "Absent",
    "Block",
    "Bullets",
    "Cell",
    "Chart",
    "Explanation",
    "Explanations",
    "Figure",
    "Glossary",
    "Grid",
    "Page",
    "Paragraph",
    "PartEffect",
    "Section",
    "Setup",
    "Table",
    "TableCell",
    "UnderReading",
    "Verdict",
    "Verdicts",
    "comparison_page",
    "critical_difference_figure",
    "cross_grid",
    "frame_grid",
    "plain_grid",
    "replacing",
    "save_figure",
    "scientific",
    "to_latex",
    "verdict_map",
    "write_comparison",
    "write_csv",
    "write_page",
]

_HOMES = "model", "grids", "files", "latex", "setup", "verdicts", "figures", "html", "comparison"


def __getattr__(name: str) -> object:
    """Names are imported on first use, so that `sharing` can start its helpers before the slow imports."""
    if name in __all__:
        homes = (import_module(f"{__name__}.{home}") for home in _HOMES)
        return globals().setdefault(name, next(getattr(home, name) for home in homes if hasattr(home, name)))
    if name.isidentifier() and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
