"""Tables 1 to 10, in the columns of the printed ones, and the numbers behind Figures 8 and 9."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from .... import analysis
from ....algorithms.steiner import VARIANTS, Greedy
from ....problems.steiner import or_library
from ....reports import Cell, Grid, cross_grid, frame_grid, plain_grid
from ...agreement import beside, equal_settings, rank_correlation, share
from ...study import Agreement, Evidence, TableSpec, those_run
from .experiments import COLLECTIONS, RESTARTED, SIZES

ALPHA = 0.05
TIE = 1e-9  # between mean ratios; without it, rounding noise decides the ranks at 10 terminals
BEST_KNOWN = 1e-7
OPTIMAL = 1e-6
EQUAL_TRIES_SETS = [*(f"random{size}" for size in SIZES), "orlib"]

RANKS, PVALUES, BEST_COUNTS = (
    {size: f"table{2 + 3 * i + offset:02}" for i, size in enumerate(SIZES)} for offset in range(3)
)


def shaffer(evidence: Evidence, experiment: str, capped: bool = True) -> analysis.PostHocResult:
    means = evidence.runs(experiment).frame.pivot_table("value", "problem", "algorithm", "mean", sort=False)
    return analysis.all_pairs(analysis.friedman(means, tie_within=TIE).mean_ranks, len(means), capped=capped)


def _settings(_: Evidence) -> pd.DataFrame:
    rows = []
    for name, variant in VARIANTS.items():
        if isinstance(variant, Greedy):
            rows.append([name, "no", "improvement", "", variant.nn, variant.max_tries, "3*(|T|-2)", "1e-8"])
            continue
        tries = (
            [variant.nn, variant.max_tries, variant.max_iters]
            if variant.local_search == "improvement"
            else [""] * 3
        )
        row = [variant.prob_change, *tries, f"{variant.epsilon:.0e}".replace("e-0", "e-")]
        rows.append(
            [name, "yes", variant.local_search, *([""] * 5 if variant.local_search == "none" else row)]
        )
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
    return pd.DataFrame(rows, columns=columns).astype(str)


def _ranks(evidence: Evidence, experiment: str, size: int) -> pd.DataFrame:
    return _in_order(size, "mean_rank", pd.Series(evidence.once(shaffer, experiment).mean_ranks))


def _pvalues(evidence: Evidence, experiment: str, size: int) -> pd.DataFrame:
    rows = [(size, a, b, p) for (a, b), p in shaffer(evidence, experiment, capped=False).adjusted.items()]
    return pd.DataFrame(rows, columns=["terminals", "algorithm_a", "algorithm_b", "p_shaffer"])


def _best_counts(evidence: Evidence, experiment: str, size: int) -> pd.DataFrame:
    best = evidence.runs(experiment).frame.pivot_table("value", "problem", "algorithm", "min", sort=False)
    counts = best.le(best.min(axis=1) + BEST_KNOWN, axis=0).sum()
    return _in_order(size, "n_best", counts.sort_values(ascending=False, kind="stable"))


def _in_order(size: int, column: str, values: pd.Series) -> pd.DataFrame:
    positions = range(1, len(values) + 1)
    return pd.DataFrame(
        {"terminals": size, "position": positions, "algorithm": values.index, column: values.to_numpy()}
    )


def quotients(runs: pd.DataFrame) -> pd.Series:
    """Each run's Steiner ratio over the optimal one."""
    optimum = {problem.name: problem.optimal_ratio for name in COLLECTIONS for problem in or_library(name)}
    return runs["value"] / runs["problem"].map(optimum)


def _or_library(evidence: Evidence) -> pd.DataFrame:
    runs = evidence.runs("orlib").frame
    by_problem = (
        quotients(runs)
        .groupby(runs["problem"], sort=False)
        .agg(["mean", "min"])
        .rename(columns={"min": "best"})
    )
    rows = []
    for name, group in by_problem.groupby(
        by_problem.index.str.partition("-").get_level_values(0), sort=False
    ):
        spans = {
            f"{of}_{statistic}": group[of].agg(statistic)
            for of in ("mean", "best")
            for statistic in ("min", "mean", "max")
        }
        counts = {"within_1%": (group["best"] <= 1.01).sum(), "optimal": (group["best"] <= 1 + OPTIMAL).sum()}
        rows.append({"set": name, "problems": len(group), **spans, **counts})
    return pd.DataFrame(rows)


def _gap_against_time(evidence: Evidence) -> pd.DataFrame:
    runs = pd.concat([evidence.runs(name).frame for name in ("orlib", "solver")], ignore_index=True)
    gap = quotients(runs) - 1
    runs = runs.assign(set=runs["problem"].str.partition("-")[0], gap=gap, optimal=gap <= OPTIMAL)
    return runs.groupby(["set", "algorithm"], sort=False)[["gap", "optimal", "seconds"]].mean().reset_index()


def _show_gap_against_time(ours: pd.DataFrame, _: pd.DataFrame | None) -> Grid:
    entries = [
        ([row.set], f"{row.algorithm}: {measure}", Cell(text))
        for row in ours.itertuples()
        for measure, text in (("gap, %", f"{100 * max(0, row.gap):.4f}"), ("ms", f"{1000 * row.seconds:.1f}"))
    ]
    return cross_grid(["Set"], entries)


def _equal_tries(evidence: Evidence) -> pd.DataFrame:
    def compare(experiment: str) -> dict[str, object]:
        runs = pd.concat([evidence.runs(name).frame for name in (experiment, f"se1-{experiment}")])
        ratio, tries = (runs.pivot_table(of, "problem", "algorithm").round(9) for of in ("value", "tries"))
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


def _show_or_library(ours: pd.DataFrame, _: pd.DataFrame | None) -> Grid:
    header = [
        f"{of} of runs: {statistic}" for of in ("Mean", "Best") for statistic in ("least", "mean", "most")
    ]
    rows = [
        (name, count, *(f"{q:.5f}" for q in spans), near, optimal)
        for name, count, *spans, near, optimal in ours.to_numpy()
    ]
    return plain_grid(["Set", "Problems", *header, "Within 1%", "Optimal"], rows)


def _show_row(ours: pd.DataFrame, printed: pd.DataFrame | None, column: str, title: str, style: str) -> Grid:
    rows = beside(ours, printed, ["algorithm"]).to_dict("records")
    cells = [
        Cell(f"{row[column]:{style}}", row[column] == rows[0][column], row[f"{column}_printed"])
        for row in rows
    ]
    return plain_grid(["Algorithm", *ours["algorithm"]], [[title, *cells]])


def _correlation(ours: pd.DataFrame, printed: pd.DataFrame, column: str) -> Agreement:
    both = beside(ours, printed, ["algorithm"])
    return {"rank_correlation": rank_correlation(both[column], both[f"{column}_printed"])}


def winners(pvalues: pd.DataFrame) -> dict[frozenset[str], str | None]:
    """For each pair, the significantly better algorithm, if there is one."""
    rows = pvalues.itertuples()
    return {
        frozenset([r.algorithm_a, r.algorithm_b]): r.algorithm_a if float(r.p_shaffer) < ALPHA else None
        for r in rows
    }


def _show_pvalues(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    paper = ours[:0] if printed is None else printed
    their_p = {
        frozenset([r.algorithm_a, r.algorithm_b]): _p_text(float(r.p_shaffer)) for r in paper.itertuples()
    }
    our_winners, their_winners, entries = winners(ours), winners(paper), []
    for row in ours.itertuples():
        pair = frozenset([row.algorithm_a, row.algorithm_b])
        differs = their_winners.get(pair, our_winners[pair]) != our_winners[pair]
        cell = Cell(_p_text(row.p_shaffer), row.p_shaffer < ALPHA, their_p.get(pair), differs)
        entries.append(([row.algorithm_a], row.algorithm_b, cell))
    return cross_grid([""], entries)


def _p_text(p: float) -> str:
    return "<.001" if p < 0.001 else f"{min(p, 1):.3f}"


def _equal_verdicts(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    theirs = winners(printed)
    return {"equal_verdicts": share(theirs[pair] == winner for pair, winner in winners(ours).items())}


def tables_for(size: int, as_printed: bool = False) -> list[TableSpec]:
    """The three tables of one size; `as_printed` gives those of stress check SE2."""
    prefix = "se2-" * as_printed

    def spec(
        names: dict[int, str], caption: str, compute: Callable[..., pd.DataFrame], **details: Any
    ) -> TableSpec:
        label = f"Table {int(names[size][-2:])}{', counting tries' * as_printed}"
        compute = partial(compute, experiment=f"{prefix}random{size}", size=size)
        return TableSpec(prefix + names[size], label, caption, compute, twin=names[size], **details)

    return [
        spec(
            RANKS,
            f"Friedman ranks of the mean Steiner ratios, {size} terminals.",
            _ranks,
            show=partial(_show_row, column="mean_rank", title="Rank", style=".3f"),
            agree=partial(_correlation, column="mean_rank"),
        ),
        spec(
            PVALUES,
            f"P-values adjusted by Shaffer’s procedure, {size} terminals. Bold: the row is "
            "significantly better.",
            _pvalues,
            show=_show_pvalues,
            agree=_equal_verdicts,
            note="Values are capped at 1 here; the CSV file has them uncapped, as the paper prints them.",
            folded=True,
        ),
        spec(
            BEST_COUNTS,
            f"Problems on which a run found the best tree of any algorithm, {size} terminals.",
            _best_counts,
            show=partial(_show_row, column="n_best", title="Problems", style="d"),
            agree=partial(_correlation, column="n_best"),
        ),
    ]


SETTINGS = TableSpec(
    "table01",
    "Table 1",
    "Algorithms and parameters.",
    _settings,
    lambda ours, _: frame_grid(ours, 3),
    equal_settings,
)
OR_LIBRARY = TableSpec(
    "orlib",
    "Figures 8 and 9, as a table",
    "Steiner ratio of ip1.0 over the optimal one. The counts are of problems, by their best run.",
    _or_library,
    _show_or_library,
)
GAP_AGAINST_TIME = TableSpec(
    "solver",
    "Gap and time",
    "Mean gap to the optimum, and mean CPU time, of one run on each OR-Library set.",
    _gap_against_time,
    _show_gap_against_time,
)
EQUAL_TRIES = TableSpec(
    "se1",
    "Equal tries (SE1)",
    "ip1.0 against nn5 restarted within as many tries: mean ratios by problem, and Wilcoxon’s test on them.",
    _equal_tries,
    _show_equal_tries,
)
