"""The algorithms against each other: mean errors, signed-rank tests, the competitions' scores, and curves."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from .... import analysis
from ....analysis.oneway import mean
from ....analysis.words import format_p
from ....reports import Figure, Grid, TableCell, cross_grid, frame_grid, plain_grid, scientific
from ...curve_figures import Series, ecdf_figure
from ...replication.evidence import Evidence, those_run
from ...replication.study import FigureSpec, TableSpec
from .experiments import (
    DEFAULT_RMA,
    IPOP,
    JSO,
    L_SHADE,
    L_SRTDE,
    MA,
    MIRRORING_IPOP,
    PLANS,
    TUNED_RMA,
    WINNERS,
)
from .official import errors_in
from .summaries import six_digits

SUCCESSIONS = ((JSO, L_SHADE), (L_SRTDE, JSO))
STRESSED = (
    (DEFAULT_RMA, MA),
    *((TUNED_RMA, rival) for rival in (DEFAULT_RMA, IPOP, MIRRORING_IPOP, *WINNERS)),
)

_STEMS = {2017: ("cec2017", "textbook", "stress"), 2022: ("cec2022",)}


def means_of(evidence: Evidence, stem: str, dimension: int) -> pd.DataFrame:
    """A row for each function, and a column for each algorithm."""
    return pd.concat([evidence.once(_means, stem, dimension, name) for name in PLANS[stem][2]], axis=1)


def pooled_means(evidence: Evidence, pair: tuple[str, str]) -> pd.DataFrame:
    """Of two algorithms on CEC 2017, at the dimensions of the stress checks."""
    stems = {name: "cec2017" if name in WINNERS else "stress" for name in pair}
    return pd.concat(
        pd.concat([evidence.once(_means, stem, d, name) for name, stem in stems.items()], axis=1)
        for d in PLANS["stress"][1]
    )


def _means(evidence: Evidence, stem: str, dimension: int, algorithm: str) -> pd.Series:
    runs = evidence.once(errors_in, stem, dimension, algorithm)
    functions = pd.Index(runs["function"].unique(), name="problem")
    samples = six_digits(runs["error"]).reshape(len(functions), -1)
    return pd.Series(list(map(mean, samples)), functions, name=algorithm)


def _stems_at(year: int, dimension: int) -> list[str]:
    return [stem for stem in _STEMS[year] if dimension in PLANS[stem][1]]


def _mean_errors(evidence: Evidence, year: int, dimension: int) -> pd.DataFrame:
    parts = those_run(_stems_at(year, dimension), lambda stem: evidence.once(means_of, stem, dimension))
    return pd.concat(parts.values(), axis=1).rename_axis("function").reset_index()


def _show_means(ours: pd.DataFrame, _: object) -> Grid:
    entries = [
        ([function], name, TableCell(scientific(error), scientific(error) == scientific(row.min())))
        for function, row in ours.set_index("function").iterrows()
        for name, error in row.items()
    ]
    return cross_grid(["Function"], entries)


def _signed_ranks(means: pd.DataFrame, pair: tuple[str, str]) -> dict[str, object]:
    test = analysis.wilcoxon(means[pair[0]], means[pair[1]])
    return {
        "algorithm": pair[0],
        "rival": pair[1],
        "r_plus": test.r_plus,
        "r_minus": test.r_minus,
        "p": test.pvalue,
    }


def _successions(evidence: Evidence) -> pd.DataFrame:
    means = those_run(PLANS["cec2017"][1], partial(evidence.once, means_of, "cec2017"))
    return pd.DataFrame(
        [{"dimension": d} | _signed_ranks(means[d], pair) for pair in SUCCESSIONS for d in means]
    )


def _stressed(evidence: Evidence) -> pd.DataFrame:
    def row(pair: tuple[str, str]) -> dict[str, object]:
        return {"dimension": "10 and 30"} | _signed_ranks(pooled_means(evidence, pair), pair)

    return pd.DataFrame(those_run(STRESSED, row).values())


def _show_tests(ours: pd.DataFrame, _: object) -> Grid:
    rows = [
        (str(row.dimension), row.algorithm, row.rival, f"{row.r_plus:g}", f"{row.r_minus:g}", format_p(row.p))
        for row in ours.itertuples()
    ]
    return plain_grid(["D", "Algorithm", "Rival", "R+", "R−", "p"], rows, stubs=3)


def _score_of_2017(evidence: Evidence) -> pd.DataFrame:
    means = those_run(PLANS["cec2017"][1], partial(evidence.once, means_of, "cec2017"))
    return analysis.cec2017_score(means).rename_axis("algorithm").reset_index()


def _u_scores(evidence: Evidence) -> pd.DataFrame:
    runs = those_run(PLANS["cec2022"][1], partial(evidence.once, errors_in, "cec2022"))
    scores = pd.DataFrame({f"D = {d}": analysis.u_score(frame) for d, frame in runs.items()})
    scores = scores.assign(total=scores.sum(axis=1)).sort_values("total", ascending=False)
    return scores.rename_axis("algorithm").reset_index()


def _group(evidence: Evidence, case: tuple[int, int]) -> tuple[Series, Sequence[str]]:
    year, d = case
    found = those_run(
        [stem for stem in _stems_at(year, d) if stem != "stress"], lambda s: evidence.runs(f"{s}-d{d}")
    )
    series = {label: (runs, label) for runs in found.values() for label in runs.experiment.algorithms}
    return series, [problem.name for problem in next(iter(found.values())).experiment.problems]


def _ecdf(spec: FigureSpec, evidence: Evidence) -> Figure:
    cases = [(year, d) for year in (2022, 2017) for d in PLANS[f"cec{year}"][1]]
    groups = those_run(cases, partial(_group, evidence))
    return ecdf_figure(
        spec.name, spec.label, {f"CEC {year}, D = {d}": group for (year, d), group in groups.items()}
    )


_RANK_SUMS = (
    "R+ sums the ranks of the problems on which the algorithm has the lower mean error, and R− its rival's."
)

SUCCESSION = TableSpec.numbered(
    5, "Each winner against the last on CEC 2017, by Wilcoxon’s signed-rank test.", _successions, _show_tests,
    note=_RANK_SUMS,
)  # fmt: skip
SCORES = [
    TableSpec.numbered(
        6,
        "The score of CEC 2017, out of 100, over D = 10, 30 and 50.",
        _score_of_2017,
        lambda ours, _: frame_grid(ours),
        note="Half is for the weighted sum of the mean errors, and half for that of their ranks.",
    ),
    TableSpec.numbered(
        7,
        "The U-score on CEC 2022: how many pairings an algorithm’s runs win against the others’ runs.",
        _u_scores,
        lambda ours, _: frame_grid(ours, digits=7),
        note="A run that reaches the target beats one that does not, or that reaches it later.",
    ),
]
STRESS = TableSpec.numbered(
    8, "RMA-LSCh-CMA on CEC 2017, by Wilcoxon’s signed-rank test over 58 problems.", _stressed, _show_tests,
    note=_RANK_SUMS,
)  # fmt: skip
ECDF = FigureSpec("ecdf", "ECDF", "The share of targets reached.", _ecdf)
MEAN_ERRORS = [
    TableSpec.numbered(
        number,
        f"Mean errors on CEC {year} at D = {d}.",
        partial(_mean_errors, year=year, dimension=d),
        _show_means,
        note="Bold is the least in its row.",
        folded=True,
    )
    for number, (year, d) in enumerate(
        [(year, d) for year in _STEMS for d in PLANS[f"cec{year}"][1]], start=9
    )
]
