"""The figures' font, in a form that is quick to embed in a PDF."""

import atexit
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import matplotlib as mpl
from fontTools.subset import Options, Subsetter
from fontTools.ttLib import TTFont
from matplotlib.font_manager import FontEntry, fontManager

FAMILY = "DejaVu Sans Plain"

_CHARACTERS = [*range(0x20, 0x180), *map(ord, "\N{EN SPACE}–—‘’“”†‡•…−≈≠≤≥→√∞⁰⁴⁵⁶⁷⁸⁹⁻αβγδελμσχρ")]


@cache
def register_plain_font() -> None:
    """The Latin part of DejaVu Sans. Reading all of it for each PDF takes longer than drawing the figure.

    Other characters fall back on the whole font.
    """
    with suppress(OSError):  # then the whole font serves
        folder = Path(tempfile.mkdtemp(prefix="memetica-fonts-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        options = Options(
            drop_tables=["GPOS", "GSUB", "GDEF", "MATH", "FFTM"],
            legacy_kern=True,
            glyph_names=True,
            hinting=False,
            notdef_outline=True,
        )
        for file, weight in (("DejaVuSans.ttf", 400), ("DejaVuSans-Bold.ttf", 700)):
            with TTFont(Path(mpl.get_data_path(), "fonts/ttf", file), recalcTimestamp=False) as font:
                subsetter = Subsetter(options)
                subsetter.populate(unicodes=_CHARACTERS)
                subsetter.subset(font)
                # A PDF knows a font by this name, and may hold the whole one too.
                font["name"].setName(f"{Path(file).stem}Plain", 6, 3, 1, 0x409)
                font.save(folder / file)
            fontManager.ttflist.append(
                FontEntry(fname=str(folder / file), name=FAMILY, weight=weight, size="scalable")
            )
