"""Where an optimiser's runs end on a random function."""

from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure as Canvas

from ....reports import Figure, save_figure
from ....reports.figures import literal
from .findings import Probe


def save_picture(found: Probe, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    save_figure(Figure("probe", "", "", partial(_draw, found), (7.2, 3.6)), [path])


def _draw(found: Probe, canvas: Canvas) -> None:
    strips, pairs = canvas.subplots(1, 2, width_ratios=[4, 3])
    variables = np.arange(1, found.ends.shape[1] + 1)
    jitter = np.linspace(-0.25, 0.25, len(found.ends))[:, np.newaxis]
    strips.plot((variables + jitter).ravel(), found.ends.ravel(), ".", alpha=0.6)
    strips.set(
        xticks=variables, xlabel="Variable", ylabel="Its value at a run’s best point", ylim=(-1.05, 1.05)
    )
    pairs.plot(found.ends[:, ::2].ravel(), found.ends[:, 1::2].ravel(), ".", alpha=0.6)
    pairs.set(
        xlabel="An odd variable", ylabel="The next one", xlim=(-1.05, 1.05), ylim=(-1.05, 1.05), aspect=1
    )
    canvas.suptitle(
        literal(f"{found.algorithm} on a random function. With no preference, the dots are spread evenly."),
        fontsize=9.5,
    )
