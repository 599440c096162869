"""Figure 4, and the course of the runs."""

from matplotlib.figure import Figure as Canvas

from ....reports import Figure
from ...curve_figures import panels_figure
from ...replication.evidence import Evidence
from ...replication.study import FigureSpec
from .experiments import PROBLEMS, PROPOSAL
from .tables import experiment_of


def _local_share(spec: FigureSpec, evidence: Evidence) -> Figure:
    table = evidence.table("local-share")

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        axes.bar_label(axes.bar(table["problem"], table["lg_percent"], width=0.6), fmt="%.0f%%", padding=2)
        axes.set(ylabel="L/G ratio (%)", ylim=(0, 100))

    return spec.drawn_by(draw, (7.0, 2.6))


def _convergence(spec: FigureSpec, evidence: Evidence) -> Figure:
    series = {
        name: (evidence.runs(experiment_of(name), [name]), name)
        for name in (PROPOSAL, "without XHC", "CHC", "G3-2", "SW-100")
    }
    return panels_figure(
        spec.name, spec.label, spec.caption, series, {problem: problem for problem in PROBLEMS}
    )


LOCAL_SHARE = FigureSpec.numbered(
    4, "The share of RCMA-XHC’s evaluations that goes to hill-climbing.", _local_share
)
CONVERGENCE = FigureSpec(
    "convergence", "Convergence", "The median run of the proposal, and of four others.", _convergence
)
