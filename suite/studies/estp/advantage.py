"""How much of Lamarck's advantage is left when the Baldwinian variants keep the best tree that they scored."""

from collections.abc import Iterator

import pandas as pd

from .... import analysis
from ....analysis.words import format_p, listing
from ....reports import Grid, plain_grid
from ...replication.evidence import Evidence, those_run
from ...replication.study import TableSpec
from .experiments import SIZES
from .readings import SCORED_TREE


def _lead(evidence: Evidence, size: int) -> tuple[float, int, float]:
    """Of ip1.0 over ip0.0: the gap between their mean ratios, the problems that it wins, and Wilcoxon's p."""
    runs = evidence.runs(f"random{size}", ["ip0.0", "ip1.0"]).frame
    ratios = runs.pivot_table("value", "problem", "algorithm").round(9)
    lamarck, baldwin = ratios["ip1.0"], ratios["ip0.0"]
    return (
        (baldwin - lamarck).mean(),
        int((lamarck < baldwin).sum()),
        analysis.wilcoxon(lamarck, baldwin).pvalue,
    )


def _advantage(evidence: Evidence) -> pd.DataFrame:
    leads = those_run(
        SIZES, lambda size: (size, *_lead(evidence, size), *evidence.under(SCORED_TREE, _lead, size))
    )
    table = pd.DataFrame(
        leads.values(), columns=["terminals", "gap", "wins", "p", "gap_left", "wins_left", "p_left"]
    )
    return table.assign(share_left=table["gap_left"] / table["gap"].where(table["gap"] > 0))


def _show(ours: pd.DataFrame, _: pd.DataFrame | None) -> Grid:
    measures = ("gap, %", "problems won", "p")
    header = [f"{kept}: {measure}" for kept in ("Chromosome", "Best tree") for measure in measures]
    rows = [
        (
            row.terminals,
            *(f"{100 * row.gap:.4f}", row.wins, format_p(row.p)),
            *(f"{100 * row.gap_left:.4f}", row.wins_left, format_p(row.p_left)),
            _percent(row.share_left),
        )
        for row in ours.itertuples()
    ]
    return plain_grid(["Terminals", *header, "Share of the gap left"], rows)


def _percent(share: float) -> str:
    return "no gap" if pd.isna(share) else f"{round(100 * share)}%"


def in_words(evidence: Evidence) -> Iterator[str]:
    rows = evidence.table(ADVANTAGE.name).itertuples()
    yield (
        "The paper’s Baldwinian variants throw away the best tree that their local search found. If they keep it, "
        "what is left of the lead of pure Lamarckian over pure Baldwinian improvement, in mean tree length, is "
        f"{listing([f'{_percent(row.share_left)} at {row.terminals} terminals' for row in rows])}."
    )


ADVANTAGE = TableSpec(
    "advantage",
    "Lamarck’s advantage",
    "The lead of ip1.0 (Lamarck) over ip0.0 (Baldwin), when the fittest chromosome is remembered, as in the paper, "
    "and when the best scored tree is. The gap is in percent of the minimum spanning tree; p is Wilcoxon’s.",
    _advantage,
    _show,
)
