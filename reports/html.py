"""A page as HTML that opens from disk, with its tables and figures beside it."""

import re
import shutil
import textwrap
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

import jinja2

from . import effect_plots
from .figures import save_figure
from .files import write_csv
from .latex import to_latex, with_minus_signs
from .model import Absent, Block, Figure, Grid, Page, Section, Table
from .sharing import share_out

_DRAWN_ALONE = 40  # figures that take about as long as starting a helper
_PIXELS_PER_INCH = 108  # the least text of a figure, 7.5 pt, is then 11 px
_STICKY_CHARACTERS = 16  # a wider first column would cover a phone's screen
_COLUMNS_ON_ONE_LINE = 5  # with more, a deviation stands under its mean


def write_page(page: Page, folder: Path) -> None:
    """Write index.html, tables/NAME.csv and .tex, and figures/NAME.svg and .pdf.

    If the page has a prefix, it links to copies in downloads/, whose names differ from those of other pages.
    """
    drawings = []
    for block in _blocks(page):
        if isinstance(block, Table):
            (folder / "tables").mkdir(exist_ok=True)
            write_csv(block.data, folder / "tables" / f"{block.name}.csv")
            (folder / "tables" / f"{block.name}.tex").write_text(to_latex(block), encoding="utf-8")
            if block.printed is not None:
                write_csv(block.printed, folder / "tables" / f"{block.name}-printed.csv")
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
    if page.prefix:  # a browser ignores the attribute `download` on a page that is opened from disk
        (folder / "downloads").mkdir(exist_ok=True)
        for file in (file for block in _blocks(page) for file in _files(block).values()):
            shutil.copyfile(folder / file, folder / _download(page, file))
    text = _template().render(page=page, sections=list(_with_anchors(page)))
    (folder / "index.html").write_text(text, encoding="utf-8")


def _blocks(page: Page) -> list[Block]:
    return [*page.opening, *(block for section in page.sections for block in section.blocks)]


def _files(block: Block) -> dict[str, str]:
    """By the text of its link."""
    if isinstance(block, Table):
        printed = {} if block.printed is None else {"Printed values": f"tables/{block.name}-printed.csv"}
        return {"LaTeX": f"tables/{block.name}.tex", "CSV": f"tables/{block.name}.csv", **printed}
    if isinstance(block, Figure):
        return {"SVG": f"figures/{block.name}.svg", "PDF": f"figures/{block.name}.pdf"}
    return {}


def _download(page: Page, path: str) -> str:
    return f"downloads/{_slug(page.prefix)}-{Path(path).name}" if page.prefix else path


def _downloads(page: Page, block: Block) -> list[tuple[str, str]]:
    return [(title, _download(page, path)) for title, path in _files(block).items()]


def _with_anchors(page: Page) -> Iterator[tuple[Section, str]]:
    """The sections that have something to show. No anchor is that of a table, a figure or another section."""
    taken = {block.name for block in _blocks(page) if isinstance(block, Table | Figure | Absent)}
    for section in page.sections:
        if section.blocks:
            anchor = _slug(section.title)
            while anchor in taken:
                anchor += "-section"
            taken.add(anchor)
            yield section, anchor


def _slug(text: str) -> str:
    return re.sub(r"\W+", "-", text.lower()).strip("-")


def _gist(caption: str) -> str:
    """The start of a caption, for the list of contents."""
    return textwrap.shorten(re.split(r"[.:;](?: |$)", caption)[0], 70, placeholder="…")


def _layout(grid: Grid) -> str:
    """The classes of a table."""
    widest = max((len(row[0].text) for row in grid.rows if row), default=0)
    wanted = {
        "sticky": grid.stubs > 0 and widest <= _STICKY_CHARACTERS,
        "stacked": len(grid.header) - grid.stubs > _COLUMNS_ON_ONE_LINE,
    }
    return " ".join(name for name, is_wanted in wanted.items() if is_wanted)


@cache
def _template() -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {
        "minus": with_minus_signs,
        "slug": _slug,
        "kind": lambda block: type(block).__name__,
        "gist": _gist,
        "layout": _layout,
        "downloads": _downloads,
        "pixels": lambda inches: round(inches * _PIXELS_PER_INCH),
        "effect_plots": effect_plots.effect_plots,
        "figure": effect_plots.figure,
        "interval": effect_plots.interval,
        "claimed": effect_plots.claimed,
    }
    return environment.get_template("page.html")
