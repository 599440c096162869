"""The table of stress check SE1."""

import pandas as pd

from .... import analysis
from ....reports import Grid, plain_grid
from ...replication.evidence import Evidence, require_same_problems, those_run
from ...replication.study import TableSpec
from .experiments import RESTARTED, SIZES

EQUAL_TRIES_SETS = [*(f"random{size}" for size in SIZES), "orlib"]


def mean_ratios(evidence: Evidence, experiment: str, of: str = "value") -> pd.DataFrame:
    """By problem, for ip1.0 and its rival; or the means `of` another column."""
    both = evidence.runs(experiment, ["ip1.0"]), evidence.runs(f"se1-{experiment}")
    require_same_problems(*both)
    return pd.concat([each.frame for each in both]).pivot_table(of, "problem", "algorithm").round(9)


def _equal_tries(evidence: Evidence) -> pd.DataFrame:
    def compare(experiment: str) -> dict[str, object]:
        ratio, tries = (mean_ratios(evidence, experiment, of) for of in ("value", "tries"))
        evolved, restarted = ratio["ip1.0"], ratio[RESTARTED]
        return {
            "set": experiment,
            "ip1.0_tries": tries["ip1.0"].mean(),
            "nn5_tries": tries[RESTARTED].mean(),
            "ip1.0_ratio": evolved.mean(),
            "nn5_ratio": restarted.mean(),
            "ip1.0_better": int((evolved < restarted).sum()),
            "nn5_better": int((evolved > restarted).sum()),
            "p": analysis.wilcoxon(evolved, restarted).pvalue,
        }

    return pd.DataFrame(those_run(EQUAL_TRIES_SETS, compare).values())


def _show_equal_tries(ours: pd.DataFrame, _: pd.DataFrame | None) -> Grid:
    measures = ("tries", "mean ratio", "better on")
    header = ["Set", *(f"{name}: {measure}" for measure in measures for name in ("ip1.0", "nn5")), "p"]
    styles = ("", ",.0f", ",.0f", ".5f", ".5f", "d", "d", ".2g")
    return plain_grid(header, [list(map(format, row, styles)) for row in ours.to_numpy()])


EQUAL_TRIES = TableSpec(
    "se1",
    "Equal tries (SE1)",
    "ip1.0 against nn5 restarted within as many tries: mean ratios by problem, and Wilcoxon’s test on them.",
    _equal_tries,
    _show_equal_tries,
)
