"""The competitions' own scores, for a comparison on their suites."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ..analysis import Comparison, cec2017_score, u_score
from ..analysis.dimensions import short_names, split_dimension
from ..analysis.scores import WEIGHTS
from ..analysis.words import counted, listing
from .grids import plain_grid
from .model import Block, Paragraph, Table
from .protocols import RULES, departures, problems_of
from .setup import Setup

_TARGET = 1e-8
_UNOFFICIAL = "So this cannot be compared with an official score."


def score_tables(comparison: Comparison, setup: Setup) -> Iterator[Block]:
    for year in (year for year in RULES if year != "2026"):
        problems = problems_of(year, comparison, setup)
        if problems and comparison.lower_is_better and comparison.cells.feasible_rates is None:
            remark = departures(year, comparison, setup)
            for score in (_score_of_2017, _u_score) if year == "2017" else (_u_score,):
                try:
                    table = score(comparison, problems, year)
                except ValueError as error:
                    yield Paragraph(f"No score is given for CEC {year}. {error}", "note")
                else:
                    is_official = (score is _u_score) != (year in ("2014", "2017"))
                    warning = f" {remark} {_UNOFFICIAL}" * bool(remark and is_official)
                    yield replace(table, caption=table.caption + warning)
            yield from _score_of_2026(comparison, setup, problems) if year == "2017" else ()


def _score_of_2026(comparison: Comparison, setup: Setup, problems: list[str]) -> Iterator[Block]:
    """That competition runs the functions of CEC 2017."""
    names = comparison.cells.algorithms
    cells = [[setup.anytime.get(name, {}).get(problem, {}) for name in names] for problem in problems]
    lacking = [name for i, name in enumerate(names) if not all("points" in row[i] for row in cells)]
    if lacking and setup.anytime:
        yield Paragraph(
            f"No score is given for CEC 2026. It needs each run's error after every 10 D of at most 10,000 D "
            f"evaluations, which the runs of {listing(lacking)} do not have: shipped runs, and those that an earlier "
            "version stored, keep thinned curves. Make them with reference=False, in a new folder.",
            "note",
        )
    if lacking:
        return
    totals = [
        sum(row[i]["points"][cell["place"]] for row in cells for cell in row) for i in range(len(names))
    ]
    scores = pd.Series(totals, names).sort_values(ascending=False, kind="stable")
    remark = departures("2026", comparison, setup, problems)
    caption = (
        f"The score of CEC 2026 over {counted(len(problems), 'problem')}. Every two runs on a problem meet. One point "
        "goes to the smaller final error, and one to the run that first reached the larger; a tie gives each a half."
    ) + f" {remark} {_UNOFFICIAL}" * bool(remark)
    grid = plain_grid(
        ["Algorithm", "Score"], [[str(name), f"{score:,.1f}"] for name, score in scores.items()]
    )
    data = scores.rename("score").rename_axis("algorithm").reset_index()
    yield Table("cec2026-score", "Score of CEC 2026", caption, grid, data)


def _score_of_2017(comparison: Comparison, problems: list[str], year: str) -> Table:
    means = comparison.cells.on(problems).with_zero_below(_TARGET).ranked_means
    dimensions = [split_dimension(problem)[1] or 0 for problem in problems]
    if not all(dimensions):
        raise ValueError("CEC 2017's score needs the dimension of each problem.")
    scores = cec2017_score(dict(list(means.groupby(pd.Series(dimensions, means.index)))))
    rows = [[name, *(f"{score:.2f}" for score in row)] for name, row in scores.iterrows()]
    caption = (
        f"The score of CEC 2017, out of 100, over {counted(len(problems), 'problem')} at D = "
        f"{listing(list(map(str, sorted(set(dimensions)))))}. Half is for the sum of the mean errors and half for that "
        "of their ranks, each relative to the best here; higher is better."
    ) + " The dimensions 10, 30, 50 and 100 weigh 1, 2, 3 and 4." * (len(set(dimensions)) > 1)
    weighted = means.mul(pd.Series(dimensions, means.index).map(WEIGHTS), axis=0)
    shares = (weighted / weighted.sum()).fillna(0)
    largest = shares.max(axis=1).idxmax()
    if len(problems) > 2 and (ruled := list(shares.columns[shares.loc[largest] > 0.5])):
        name = short_names(problems)[str(largest)]
        caption += f" {name} alone is over half the sum of errors of {listing(ruled, 20)}."
    grid = plain_grid(["Algorithm", "Error points", "Rank points", "Score"], rows)
    return Table(
        "cec2017-score", "Score of CEC 2017", caption, grid, scores.rename_axis("algorithm").reset_index()
    )


def _u_score(comparison: Comparison, problems: list[str], year: str) -> Table:
    cells, effort = comparison.cells.on(problems), comparison.effort
    if cells.run_counts[0] < 2 and effort is None:  # they may be means
        raise ValueError("The U-score needs each run's result.")
    is_timed = effort is not None and "evaluations" in effort and effort["evaluations"].notna().all()
    if effort is not None and is_timed:
        runs = effort[effort["problem"].astype(str).isin(problems)].astype({"value": float})
    else:
        rows = [
            (p, a, v)
            for i, p in enumerate(problems)
            for a, values in cells.samples(i).items()
            for v in values
        ]
        runs = pd.DataFrame(rows, columns=["problem", "algorithm", "value"])
    scores = u_score(runs, target=_TARGET)
    solved = (
        "the one with fewer evaluations wins"
        if is_timed
        else "neither wins, since their evaluations are not known"
    )
    caption = (
        f"The U-score of Price, Kumar and Suganthan (2023), over {counted(len(problems), 'problem')} of CEC {year}: "
        "the pairings that an algorithm's runs win "
        "against the others' runs, with a half for a tie. The smaller error wins; of two runs that reach 1e-8, "
        f"{solved}."
    )
    grid = plain_grid(
        ["Algorithm", "U-score"], [[str(name), f"{score:,.1f}"] for name, score in scores.items()]
    )
    data = scores.rename("u_score").rename_axis("algorithm").reset_index()
    return Table(f"u-score-cec{year}", "U-score", caption, grid, data)
