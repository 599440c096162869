"""Cost against the Lamarckian share."""

import numpy as np
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FuncFormatter

from ....reports import Figure
from ....reports.figures import MUTED, PALETTE
from ....reports.plots import make_panels, panels_size, power_of_ten
from ...study import Evidence, FigureSpec, those_run
from .experiments import STRATEGIES
from .tables import FAMILIES, PROBLEMS, label, runs_of

_HYBRIDS = [str(percent) for percent in STRATEGIES[1:]]


def _cost(spec: FigureSpec, evidence: Evidence) -> Figure:
    ours = those_run(
        PROBLEMS, lambda instance: runs_of(evidence, instance).groupby("algorithm")["evals"].mean()
    )
    printed = {
        instance: rows.set_index("strategy")["evals_mean"].astype(float)
        for number in range(11, 11 + len(FAMILIES))
        for instance, rows in evidence.study.printed_table(f"table{number}").groupby("instance")
    }

    def draw(canvas: Canvas) -> None:
        panels = make_panels(canvas, [label(instance) for instance in ours], 4)
        for axes, (instance, means) in zip(panels, ours.items(), strict=True):
            axes.plot(
                STRATEGIES[1:], np.log10(means[_HYBRIDS]), "o-", color=PALETTE[0], markersize=3, label="ours"
            )
            axes.plot(
                STRATEGIES[1:],
                np.log10(printed[instance][_HYBRIDS]),
                "s:",
                color=PALETTE[1],
                markersize=3,
                fillstyle="none",
                label="printed",
            )
            axes.axhline(
                np.log10(means["-1"]),
                color=MUTED,
                linewidth=1,
                linestyle="--",
                label="ours, with no local search",
            )
            axes.set(ylim=(2.5, 6.3), yticks=[3, 4, 5, 6], xticks=[0, 50, 100])
            axes.yaxis.set_major_formatter(FuncFormatter(power_of_ten))
        canvas.supxlabel("Lamarckian share (%)", fontsize=9)
        canvas.supylabel("Mean evaluations", fontsize=9)
        canvas.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)

    return spec.drawn_by(draw, panels_size(len(ours), 4, 1.45))


def share_curves(evidence: Evidence) -> dict[str, dict[float, float]]:
    curves = {}
    for criterion, title in (("evals", "evaluations"), ("fitness", "final fitness")):
        means = those_run(
            PROBLEMS,
            lambda instance: runs_of(evidence, instance).groupby("algorithm")[["evals", "fitness"]].mean(),
        )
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
