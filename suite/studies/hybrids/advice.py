"""Which hybrids are worth trying: each against its own global search, all against L-SHADE, and what matters most."""

from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Canvas

from .... import analysis
from ....analysis.words import format_p
from ....reports import Figure, Grid, TableCell, cross_grid, plain_grid
from ....reports.figures import line_style
from ....reports.plots import make_panels
from ...replication.claims import ALPHA
from ...replication.evidence import Evidence
from ...replication.study import FigureSpec, TableSpec
from .experiments import ALONE, DIMENSIONS, GLOBAL, HYBRIDS, LOCAL, SHARES, VARIANTS, label
from .ranks import by_function, by_share, errors_at, scaled_ranks

CHAMPION = "L-SHADE"
_FACTORS = ["global search", "local search", "share"]
_SHOWN = 20


def _against(ranks: pd.DataFrame, control: str) -> pd.DataFrame:
    """Each other column's lead over the control's, with Wilcoxon's test over the rows and Holm's adjustment."""
    others = ranks.drop(columns=control)
    pvalues = [analysis.wilcoxon(others[name].round(9), ranks[control].round(9)).pvalue for name in others]
    return pd.DataFrame(
        {
            "lead": ranks[control].mean() - others.mean(),
            "p": pvalues,
            "holm": analysis.adjust(pvalues, "holm"),
        }
    )


def _gains(evidence: Evidence) -> pd.DataFrame:
    tests = {search: _against(by_function(evidence, search), ALONE) for search in GLOBAL}
    return pd.concat(tests, names=["global_search", "variant"]).reset_index()


def _show_gains(ours: pd.DataFrame, _: object) -> Grid:
    entries = [
        (HYBRIDS[row.variant], row.global_search, TableCell(f"{row.lead:+.1f}", row.holm < ALPHA))
        for row in ours.itertuples()
    ]
    return cross_grid(["Local search", "Share"], entries)


def _league(evidence: Evidence) -> pd.DataFrame:
    errors = [evidence.once(errors_at, d).values for d in DIMENSIONS]
    means = np.mean([scaled_ranks(each).mean(axis=-1) for each in errors], axis=0)
    ranks = pd.DataFrame(
        means.reshape(len(means), -1), columns=[label(*each) for each in product(GLOBAL, VARIANTS)]
    )
    table = pd.concat([ranks.mean().rename("mean_rank"), _against(ranks, CHAMPION)], axis=1)
    return table.sort_values("mean_rank", kind="stable").rename_axis("algorithm").reset_index()


def _show_league(ours: pd.DataFrame, _: object) -> Grid:
    rows = [
        [str(place), row.algorithm, f"{row.mean_rank:.1f}"]
        + (
            ["", ""]
            if row.algorithm == CHAMPION
            else [f"{row.lead:+.1f}", TableCell(format_p(row.holm), row.holm < ALPHA)]
        )
        for place, row in enumerate(ours.itertuples(), start=1)
        if place <= _SHOWN or row.algorithm in GLOBAL
    ]
    return plain_grid(["Place", "Algorithm", "Mean rank", f"Lead over {CHAMPION}", "Holm’s p"], rows, stubs=2)


def _terms(evidence: Evidence) -> pd.DataFrame:
    def at(dimension: int) -> pd.DataFrame:
        functions, errors = evidence.once(errors_at, dimension)
        levels = [functions, GLOBAL, LOCAL, SHARES, range(errors.shape[-1])]
        runs = pd.MultiIndex.from_product(
            list(map(list, levels)), names=["problem", *_FACTORS, "run"]
        ).to_frame(index=False)
        return analysis.factorial(runs.assign(value=errors[:, :, 1:].ravel()), _FACTORS, order=3).terms

    return pd.concat({d: at(d) for d in DIMENSIONS}, names=["dimension"]).reset_index("dimension")


def _show_terms(ours: pd.DataFrame, _: object) -> Grid:
    entries = [
        (
            [row.term.replace(":", " × ")],
            f"D = {row.dimension}",
            TableCell(f"{row.effect:.1%}", row.holm < ALPHA),
        )
        for row in ours.itertuples()
    ]
    return cross_grid(["Term"], entries)


def _figure(spec: FigureSpec, evidence: Evidence) -> Figure:
    return spec.drawn_by(partial(_draw_leads, evidence.table(GAINS.name)), (7.2, 4.6))


def _draw_leads(gains: pd.DataFrame, canvas: Canvas) -> None:
    percents, panels = [100 * share for share in SHARES.values()], make_panels(canvas, list(GLOBAL), 3)
    for axes, leads in zip(
        panels, gains["lead"].to_numpy().reshape(len(GLOBAL), len(LOCAL), -1), strict=True
    ):
        axes.axhline(0, color="grey", linewidth=0.8)
        lines = [
            axes.plot(percents, lead, marker="o", **line_style(index))[0] for index, lead in enumerate(leads)
        ]
        axes.set(xticks=percents, ylim=(gains["lead"].min() - 3, gains["lead"].max() + 3))
    canvas.supxlabel("Lamarckian share (%)", fontsize="medium")
    canvas.supylabel("Lead over the search alone, in mean rank", fontsize="medium")
    canvas.legend(lines, list(LOCAL), loc="center", bbox_to_anchor=(0.85, 0.3))


def share_curves(evidence: Evidence) -> dict[str, dict[float, float]]:
    """For the front page: the rank of each share among the four, from 0 to 1."""
    ranks = {search: evidence.once(by_share, search)[list(SHARES)].rank(axis=1).mean() for search in GLOBAL}
    return {
        search: {share: (means[name] - 1) / (len(SHARES) - 1) for name, share in SHARES.items()}
        for search, means in ranks.items()
    }


GAINS = TableSpec.numbered(
    4,
    "The lead of each hybrid over its global search alone, in mean rank out of 100, over both dimensions.",
    _gains,
    _show_gains,
    note="Bold is significant by Wilcoxon’s test over the functions, with Holm’s adjustment within the column.",
)
LEADS = FigureSpec.numbered(1, "The leads of Table 4. Above the line, the local search helps.", _figure)
LEAGUE = TableSpec.numbered(
    5,
    f"All algorithms, ranked together on each problem: the best {_SHOWN}, and the other searches alone.",
    _league,
    _show_league,
    note=f"Wilcoxon’s test is over the functions, against {CHAMPION} alone. The CSV file has all 65.",
)
TERMS = TableSpec.numbered(
    6,
    "The share of the variation in the hybrids’ ranks that each choice explains.",
    _terms,
    _show_terms,
    note="The runs of all 60 hybrids are ranked together on each function. Bold is significant over the functions, "
    "with Holm’s adjustment.",
)
