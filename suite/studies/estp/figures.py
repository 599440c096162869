"""Figures 8 and 9, and the pictures that the paper's tables call for."""

import json
from dataclasses import astuple, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Canvas

from .... import analysis
from ....algorithms.steiner import SHARES, SteinerTree
from ....reports import Figure, critical_difference_figure
from ....reports.figures import AS_PRINTED, MUTED, PALETTE, line_style
from ....reports.plots import make_panels, power_of_ten
from ...engine.experiment import Experiment
from ...replication.evidence import Evidence, those_run
from ...replication.study import FigureSpec
from ...trees import draw_tree_beside_mst
from .claims import mean_ranks
from .experiments import SIZES
from .optima import OPTIMAL
from .tables import TIE, shaffer

_FAMILIES = {"ip": "improvement", "cp": "correction"}
_STATISTICS = {"mean": "mean", "max": "greatest", "min": "least"}


def _critical_difference(spec: FigureSpec, evidence: Evidence, size: int) -> Figure:
    return critical_difference_figure(
        evidence.once(shaffer, f"random{size}"), spec.name, spec.label, spec.caption
    )


TREE_FILE = "example-tree.json"
_SHIPPED_TREE = Path(__file__).parent / "reference" / TREE_FILE


def _example_tree(spec: FigureSpec, evidence: Evidence) -> Figure:
    runs = evidence.runs("random50")
    is_shipped = runs.origin == "reference"
    parts = (
        json.loads(_SHIPPED_TREE.read_text(encoding="utf-8")) if is_shipped else first_tree(runs.experiment)
    )
    tree = SteinerTree(*[np.array(part) if isinstance(part, list) else part for part in parts])  # type: ignore[arg-type]
    figure = spec.drawn_by(partial(draw_tree_beside_mst, tree=tree), (8.0, 4.2))
    return replace(figure, source=f"Source: one {runs.origin} run, master seed {runs.experiment.seed}.")


def first_tree(experiment: Experiment) -> list[Any]:
    """The fields of the tree of ip1.0's first run on the first problem."""
    cell: Any = next(cell for cell in experiment.cells if cell.label == "ip1.0")
    return [
        np.array(part).tolist()
        for part in astuple(cell.algorithm.solve(cell.problem.terminals, cell.seed_of(1)))
    ]


def _rank_against_share(spec: FigureSpec, evidence: Evidence) -> Figure:
    ours = those_run(SIZES, partial(mean_ranks, evidence.table))
    theirs = {size: mean_ranks(evidence.study.printed_table, size) for size in ours}

    def draw(canvas: Canvas) -> None:
        panels = make_panels(canvas, [f"{size} terminals" for size in ours], 3)
        for axes, size in zip(panels, ours, strict=True):
            for color, (family, search) in zip(PALETTE, _FAMILIES.items(), strict=False):
                names = [f"{family}{share}" for share in SHARES]
                mine, printed = ([ranks[size][name] for name in names] for ranks in (ours, theirs))
                axes.plot(SHARES, mine, "o-", color=color, label=f"{family} ({search})")
                axes.plot(SHARES, printed, color=color, label=f"{family}, printed", **AS_PRINTED)
            axes.set(xlabel="prob_change", ylim=(14, 0.5), yticks=[1, 4, 7, 10, 13])
        panels[0].set_ylabel("Mean rank (1 is best)")
        canvas.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)

    return spec.drawn_by(draw)


def _quotients(spec: FigureSpec, evidence: Evidence, of: str) -> Figure:
    table = evidence.table("orlib")
    sizes = table["set"].str.removeprefix("estein").astype(int)

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        for index, (statistic, label) in enumerate(_STATISTICS.items()):
            quotients = table[f"{of}_{statistic}"]
            axes.plot(sizes, quotients, marker="os^"[index], label=label, **line_style(index))
        axes.axhline(1.01, color=MUTED, linewidth=0.8)
        axes.set(xlabel="Terminals", ylabel="Our ratio / optimal ratio", xticks=sizes)
        axes.legend(loc="upper left", ncols=3)

    return spec.drawn_by(draw, (7.0, 3.0))


def _gap_against_time(spec: FigureSpec, evidence: Evidence) -> Figure:
    table = evidence.table("solver")

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        for index, (name, rows) in enumerate(table.groupby("algorithm", sort=False)):
            seconds, gap = rows["seconds"].to_numpy(), 100 * rows["gap"].clip(lower=OPTIMAL).to_numpy()
            axes.loglog(seconds, gap, marker="os^"[index], label=name, **line_style(index))
            for i, size in ((0, rows["set"].iloc[0]), (-1, rows["set"].iloc[-1])):
                text, mark = size.removeprefix("estein"), (seconds[i], gap[i])
                axes.annotate(text, mark, (0, 7), textcoords="offset points", ha="center", color=MUTED)
        axes.set(xlabel="CPU time of one run (s)", ylabel="Mean gap to the optimum (%)")
        for axis in (axes.xaxis, axes.yaxis):  # matplotlib's exponents are too small to read
            axis.set_major_formatter(lambda value, _: power_of_ten(round(np.log10(value))))
        axes.margins(0.05, 0.12)
        canvas.legend(loc="outside upper center", ncols=3)

    return spec.drawn_by(draw, (7.0, 3.8))


def share_curves(evidence: Evidence) -> dict[str, dict[float, float]]:
    frames = [evidence.runs(f"random{size}").frame for size in SIZES]
    means, curves = pd.concat(frame.pivot_table("value", "problem", "algorithm") for frame in frames), {}
    for family, search in _FAMILIES.items():
        names = [f"{family}{share}" for share in SHARES]
        ranks = analysis.friedman(means[names], tie_within=TIE).mean_ranks.values()
        curves[f"tree length, with {search}"] = {
            share: (rank - 1) / (len(SHARES) - 1) for share, rank in zip(SHARES, ranks, strict=True)
        }
    return curves


def critical_difference(size: int) -> FigureSpec:
    return FigureSpec(
        f"ranks{size}",
        "Diagram",
        f"Mean ranks at {size} terminals.",
        partial(_critical_difference, size=size),
    )


EXAMPLE_TREE = FigureSpec(
    "example-tree",
    "Figure 7",
    "The first problem of 50 terminals, and the tree from the first run of ip1.0.",
    _example_tree,
)
RANK_AGAINST_SHARE = FigureSpec(
    "rank-against-prob-change",
    "Baldwin against Lamarck",
    "Mean rank among all sixteen algorithms, as the learned points are written back more often.",
    _rank_against_share,
)
GAP_AGAINST_TIME = FigureSpec(
    "gap-against-time",
    "Gap against time",
    "The paper’s best, its greedy heuristic, and our solver, ruin-recreate, at its default effort. A mark "
    "is an OR-Library set, from 10 to 100 terminals. Gaps under 0.0001% are drawn at that level.",
    _gap_against_time,
)
QUOTIENTS = [
    FigureSpec.numbered(
        number,
        f"The {of} of the runs of ip1.0 against the optimum: least, mean and greatest over each OR-Library "
        "set. The grey line is 1% above the optimum.",
        partial(_quotients, of=of),
    )
    for number, of in ((8, "mean"), (9, "best"))
]
