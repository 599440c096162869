"""How soon the algorithms got where they did: area over the convergence curve, and expected running time."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ..analysis.words import listing
from ..common.curves import TARGETS
from .grids import plain_grid
from .model import Table, TableCell
from .paper_tables import Part
from .setup import Setup

DECADES = TARGETS[::5]


def anytime_tables(part: Part, setup: Setup) -> Iterator[Table]:
    known = {name: setup.anytime.get(name, {}) for name in part.order}
    if problems := [p for p in part.problems if all(p in each for each in known.values())]:
        records = [{"problem": p, "algorithm": name, **known[name][p]} for p in problems for name in known]
        cells = pd.DataFrame(records)
        yield _aocc_table(part, cells[["problem", "algorithm", "aocc", "is_exact"]])
        yield from _ert_table(part, cells)


def _aocc_table(part: Part, data: pd.DataFrame) -> Table:
    def row(label: str, areas: np.ndarray) -> list[object]:
        shown = areas.round(3).tolist()
        return [label, *(TableCell(f"{area:.3f}", 0 < area == max(shown)) for area in shown)]

    areas = data["aocc"].to_numpy().reshape(-1, len(part.order))
    by_problem = zip(data["problem"].unique(), areas, strict=True)
    rows = [row(part.labels[problem], each) for problem, each in by_problem if problem in part.labels]
    caption = (
        f"The mean area over the convergence curve (AOCC){part.where}: how far the error has come from 100 to 1e-8 on "
        "a log scale, on average over the budget. Higher is better, and the best is in bold. It is 0 if the error "
        "stays above 100."
    )
    if thinned := list(data.loc[~data["is_exact"], "algorithm"].unique()):
        caption += f" That of {listing(thinned, 20)} is an estimate, since only thinned curves were stored."
    grid = replace(plain_grid(["Problem", *part.order], [*rows, row("Mean", areas.mean(axis=0))]), foot=1)
    return part.table("aocc", "Area over the convergence curve", caption, grid, data, folded=True)


def _ert_table(part: Part, cells: pd.DataFrame) -> Iterator[Table]:
    times, rows = np.array(cells["ert"].tolist()).reshape(-1, len(part.order), len(DECADES)), []
    for problem, each in zip(cells["problem"].unique(), times, strict=True):
        reached = np.flatnonzero(np.isfinite(each).any(axis=0) & ~np.isnan(each).any(axis=0))
        if problem in part.labels and len(reached):
            column = each[:, reached[-1]]
            shown = (TableCell(_shown(time), time == column.min()) for time in column)
            rows.append([part.labels[problem], f"{DECADES[reached[-1]]:g}".replace("-0", "-"), *shown])
    target = (
        "the error 1e-8"
        if np.isnan(times).any()
        else "the hardest target, from 100 to 1e-8, that any run reached"
    )
    caption = (
        f"Expected running time (ERT){part.where}, to {target}: the evaluations that all runs spent until they reached "
        "it or ended, over the number that reached it. The least is in bold, and ∞ means that no run did."
    ) + " Problems on which none did are left out." * (len(rows) < len(times))
    is_late = ~cells["is_exact"] & ~np.isnan(times[..., 0].ravel())
    if late := list(cells.loc[is_late, "algorithm"].unique()):
        caption += (
            f" The runs of {listing(late, 20)} were stored with thinned traces, which are up to 12% late."
        )
    data = cells[["problem", "algorithm"]].loc[cells.index.repeat(len(DECADES))]
    data = data.assign(target=np.tile(DECADES, len(cells)), ert=times.ravel()).dropna()
    if rows:
        grid = plain_grid(["Problem", "Target", *part.order], rows)
        yield part.table("ert", "Expected running time", caption, grid, data, folded=True)


def _shown(time: float) -> str:
    return "∞" if math.isinf(time) else f"{time:,.0f}"
