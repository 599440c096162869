"""The figures' font, in a form that is quick to embed in a PDF."""

import atexit
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import matplotlib as mpl
from fontTools.ttLib import TTFont
from matplotlib.font_manager import FontEntry, fontManager

FAMILY = "DejaVu Sans Plain"


@cache
def register_plain_font() -> None:
    """DejaVu Sans less its tables for complex scripts. Reading those for each PDF takes longer than drawing it."""
    with suppress(OSError):  # then the whole font serves
        folder = Path(tempfile.mkdtemp(prefix="memetica-fonts-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        for file, weight in (("DejaVuSans.ttf", 400), ("DejaVuSans-Bold.ttf", 700)):
            with TTFont(Path(mpl.get_data_path(), "fonts/ttf", file), recalcTimestamp=False) as font:
                for table in {"GPOS", "GSUB", "GDEF", "MATH"} & set(font.keys()):
                    del font[table]
                font.save(folder / file)
            fontManager.ttflist.append(
                FontEntry(fname=str(folder / file), name=FAMILY, weight=weight, size="scalable")
            )
