"""Cost against the Lamarckian share."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ....reports import Figure
from ....reports.figures import AS_PRINTED, MUTED, PALETTE
from ....reports.panels import Panel, Scale, draw_sheet, power_of_ten
from ....reports.plots import panels_size
from ...replication.evidence import Evidence, those_run
from ...replication.study import FigureSpec
from .appendix import printed_runs
from .experiments import LABELS, STRATEGIES
from .instances import PROBLEMS, label, runs_of

_HYBRIDS = LABELS[1:]
_STYLES: dict[str, dict[str, Any]] = {
    "ours": {"color": PALETTE[0], "marker": "o", "markersize": 3},
    "printed": {"color": PALETTE[1], "markersize": 3, **AS_PRINTED},
    "ours, with no local search": {"color": MUTED, "linewidth": 1, "linestyle": "--"},
}


def _means(evidence: Evidence) -> dict[str, pd.DataFrame]:
    return those_run(
        PROBLEMS, lambda name: evidence.once(runs_of, name).groupby("algorithm")[["evals", "fitness"]].mean()
    )


def _cost(spec: FigureSpec, evidence: Evidence) -> Figure:
    ours = {instance: means["evals"] for instance, means in evidence.once(_means).items()}
    tables = printed_runs(evidence.study.printed_table)
    printed = tables.pivot(index="strategy", columns="instance", values="evals_mean").astype(float)

    shares = np.array(STRATEGIES[1:], dtype=float)
    x, y = (
        Scale(-5, 105, {0: "0", 50: "50", 100: "100"}),
        Scale(2.5, 6.3, {n: power_of_ten(n) for n in (3, 4, 5, 6)}),
    )
    panels = {}
    for instance, means in ours.items():
        costs = means[_HYBRIDS], printed[instance][_HYBRIDS], np.full(len(shares), means["-1"])
        lines = {
            name: (shares, np.log10(np.asarray(cost))) for name, cost in zip(_STYLES, costs, strict=True)
        }
        panels[label(instance)] = Panel(lines, x, y)
    labels = "Lamarckian share (%)", "Mean evaluations"
    draw = partial(draw_sheet, panels=panels, styles=_STYLES, labels=labels, columns=4)
    return spec.drawn_by(draw, panels_size(len(ours), 4, 1.45))


def share_curves(evidence: Evidence) -> dict[str, dict[float, float]]:
    means, curves = evidence.once(_means), {}
    for criterion, title in (("evals", "evaluations"), ("fitness", "final fitness")):
        ranks = np.mean([table.loc[_HYBRIDS, criterion].rank() for table in means.values()], axis=0)
        curves[title] = {
            int(name) / 100: (rank - 1) / (len(_HYBRIDS) - 1)
            for name, rank in zip(_HYBRIDS, ranks, strict=True)
        }
    return curves


COST = FigureSpec(
    "cost-against-share",
    "Cost against share",
    "Evaluations until the optimum, or the budget of a million, is reached.",
    _cost,
)
