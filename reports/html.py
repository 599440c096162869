"""A page as HTML that opens from disk, with its tables and figures beside it."""

import re
from functools import cache, partial
from pathlib import Path

import jinja2

from .figures import save_figure
from .files import write_csv
from .latex import to_latex, with_minus_signs
from .model import Figure, Page, Table
from .sharing import share_out

_DRAWN_ALONE = 40  # figures that take about as long as starting a helper


def write_page(page: Page, folder: Path) -> None:
    """Write index.html, tables/NAME.csv and .tex, and figures/NAME.svg and .pdf."""
    drawings = []
    for block in [*page.opening, *(block for section in page.sections for block in section.blocks)]:
        if isinstance(block, Table):
            (folder / "tables").mkdir(exist_ok=True)
            write_csv(block.data, folder / "tables" / f"{block.name}.csv")
            (folder / "tables" / f"{block.name}.tex").write_text(to_latex(block), encoding="utf-8")
        elif isinstance(block, Figure):
            (folder / "figures").mkdir(exist_ok=True)
            paths = [folder / "figures" / f"{block.name}.{kind}" for kind in ("svg", "pdf")]
            drawings.append(partial(save_figure, block, paths, for_page=True))
            for single in block.singles:
                (path := folder / "figures" / f"{single.name}.pdf").parent.mkdir(exist_ok=True)
                drawings.append(partial(save_figure, single, [path]))
    if len(drawings) > _DRAWN_ALONE:
        share_out(drawings, needs=__package__, delay=0.1)
    else:
        for draw in drawings:
            draw()
    (folder / "index.html").write_text(_template().render(page=page), encoding="utf-8")


@cache
def _template() -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["minus"] = with_minus_signs
    environment.filters["slug"] = lambda text: re.sub(r"\W+", "-", text.lower()).strip("-")
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template("page.html")
