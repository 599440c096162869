"""Tables 1 to 10, in the columns of the printed ones."""

from functools import partial
from typing import Any

import pandas as pd

from .... import analysis
from ....algorithms.steiner import VARIANTS, Greedy, Memetic
from ....algorithms.steiner.correction import FINAL_EPSILON
from ....reports import Grid, TableCell, cross_grid, frame_grid, plain_grid
from ...replication.agreement import Agreement, beside, equal_settings, rank_correlation, share
from ...replication.claims import ALPHA
from ...replication.evidence import Evidence
from ...replication.study import TableSpec, table_name
from . import readings
from .experiments import SIZES

TIE = 1e-9  # between mean ratios; without it, rounding noise decides the ranks at 10 terminals
BEST_KNOWN = 1e-7

_FIRST_TABLE = dict(zip(SIZES, (2, 5, 8), strict=True))
RANKS, PVALUES, BEST_COUNTS = (
    {size: table_name(first + offset) for size, first in _FIRST_TABLE.items()} for offset in range(3)
)

Pair = frozenset[str]


def means_by_problem(evidence: Evidence, experiment: str) -> pd.DataFrame:
    return evidence.runs(experiment).frame.pivot_table("value", "problem", "algorithm", "mean", sort=False)


def found_the_best(evidence: Evidence, experiment: str) -> pd.DataFrame:
    """By problem and algorithm, whether a run found the best tree of any algorithm."""
    best = evidence.runs(experiment).frame.pivot_table("value", "problem", "algorithm", "min", sort=False)
    return best.le(best.min(axis=1) + BEST_KNOWN, axis=0)


def shaffer(evidence: Evidence, experiment: str, capped: bool = True) -> analysis.PostHocResult:
    means = evidence.once(means_by_problem, experiment)
    return analysis.all_pairs(analysis.friedman(means, tie_within=TIE).mean_ranks, len(means), capped=capped)


def _settings(_: Evidence) -> pd.DataFrame:
    rows = [{"algorithm": name, **_settings_of(variant)} for name, variant in VARIANTS.items()]
    columns = [
        "algorithm",
        "evolutionary",
        "local_search",
        "prob_change",
        "nn",
        "max_tries",
        "max_iters",
        "epsilon",
    ]
    return pd.DataFrame([[str(row.get(column, "")) for column in columns] for row in rows], columns=columns)


def _settings_of(variant: Greedy | Memetic) -> dict[str, object]:
    """Those that act on it."""
    epsilon = f"{getattr(variant, 'epsilon', FINAL_EPSILON):.0e}".replace("e-0", "e-")
    tries = {"nn": variant.nn, "max_tries": variant.max_tries, "epsilon": epsilon}
    if isinstance(variant, Greedy):
        return {"evolutionary": "no", "local_search": "improvement", **tries, "max_iters": "3*(|T|-2)"}
    settings: dict[str, object] = {"evolutionary": "yes", "local_search": variant.local_search}
    if variant.local_search != "none":
        settings |= {"prob_change": variant.prob_change, "epsilon": epsilon}
    if variant.local_search == "improvement":
        settings |= {**tries, "max_iters": variant.max_iters}
    return settings


def _ranks(evidence: Evidence, experiment: str, size: int) -> pd.DataFrame:
    return _in_order(size, "mean_rank", pd.Series(evidence.once(shaffer, experiment).mean_ranks))


def _pvalues(evidence: Evidence, experiment: str, size: int) -> pd.DataFrame:
    rows = [(size, a, b, p) for (a, b), p in shaffer(evidence, experiment, capped=False).adjusted.items()]
    return pd.DataFrame(rows, columns=["terminals", "algorithm_a", "algorithm_b", "p_shaffer"])


def _best_counts(evidence: Evidence, experiment: str, size: int) -> pd.DataFrame:
    counts = found_the_best(evidence, experiment).sum()
    return _in_order(size, "n_best", counts.sort_values(ascending=False, kind="stable"))


def _in_order(size: int, column: str, values: pd.Series) -> pd.DataFrame:
    positions = range(1, len(values) + 1)
    return pd.DataFrame(
        {"terminals": size, "position": positions, "algorithm": values.index, column: values.to_numpy()}
    )


def _show_row(ours: pd.DataFrame, printed: pd.DataFrame | None, column: str, title: str, style: str) -> Grid:
    rows = beside(ours, printed, ["algorithm"]).to_dict("records")
    cells = [
        TableCell(f"{row[column]:{style}}", row[column] == rows[0][column], row[f"{column}_printed"])
        for row in rows
    ]
    return plain_grid(["Algorithm", *ours["algorithm"]], [[title, *cells]])


def _correlation(ours: pd.DataFrame, printed: pd.DataFrame, column: str) -> Agreement:
    both = beside(ours, printed, ["algorithm"])
    return {"rank_correlation": rank_correlation(both[column], both[f"{column}_printed"])}


def pvalues_by_pair(table: pd.DataFrame) -> dict[Pair, float]:
    return {Pair([row.algorithm_a, row.algorithm_b]): float(row.p_shaffer) for row in table.itertuples()}


def winners(table: pd.DataFrame) -> dict[Pair, str | None]:
    """For each pair, the significantly better algorithm, if there is one."""
    rows = zip(pvalues_by_pair(table).items(), table["algorithm_a"], strict=True)
    return {pair: better if p < ALPHA else None for (pair, p), better in rows}


def _show_pvalues(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    paper = ours[:0] if printed is None else printed
    their_p = {pair: _p_text(p) for pair, p in pvalues_by_pair(paper).items()}
    our_winners, their_winners, entries = winners(ours), winners(paper), []
    for row in ours.itertuples():
        pair = Pair([row.algorithm_a, row.algorithm_b])
        differs = their_winners.get(pair, our_winners[pair]) != our_winners[pair]
        cell = TableCell(_p_text(row.p_shaffer), row.p_shaffer < ALPHA, their_p.get(pair), differs)
        entries.append(([row.algorithm_a], row.algorithm_b, cell))
    return cross_grid([""], entries)


def _p_text(p: float) -> str:
    return "<.001" if p < 0.001 else f"{min(p, 1):.3f}"


def _equal_verdicts(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    theirs = winners(printed)
    return {"equal_verdicts": share(theirs[pair] == winner for pair, winner in winners(ours).items())}


def tables_for(size: int) -> list[TableSpec]:
    """The three tables of one size."""
    runs: dict[str, Any] = {"experiment": f"random{size}", "size": size}
    return [
        TableSpec.numbered(
            _FIRST_TABLE[size],
            f"Friedman ranks of the mean Steiner ratios, {size} terminals.",
            partial(_ranks, **runs),
            partial(_show_row, column="mean_rank", title="Rank", style=".3f"),
            partial(_correlation, column="mean_rank"),
        ),
        TableSpec.numbered(
            _FIRST_TABLE[size] + 1,
            f"P-values adjusted by Shaffer’s procedure, {size} terminals. Bold: the row is significantly better.",
            partial(_pvalues, **runs),
            _show_pvalues,
            _equal_verdicts,
            note="Values are capped at 1 here; the CSV file has them uncapped, as the paper prints them.",
            folded=True,
            shading="In a shaded cell, our test and the paper’s end differently.",
        ),
        TableSpec.numbered(
            _FIRST_TABLE[size] + 2,
            f"Problems on which a run found the best tree of any algorithm, {size} terminals.",
            partial(_best_counts, **runs),
            partial(_show_row, column="n_best", title="Problems", style="d"),
            partial(_correlation, column="n_best"),
        ),
    ]


SETTINGS = TableSpec.numbered(
    1, "Algorithms and parameters.", _settings, lambda ours, _: frame_grid(ours, 3), equal_settings
)
COUNTING_TRIES = [
    spec.read_as(readings.COUNTING_TRIES, "counting tries") for size in SIZES for spec in tables_for(size)
]
COMPARING_FIRST = [
    spec.read_as(readings.COMPARING_FIRST, "judging at once")
    for size in SIZES
    for spec in tables_for(size)[::2]
]
