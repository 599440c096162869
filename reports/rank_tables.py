"""The tables and the diagram of the tests across problems."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ..analysis import (
    CONTROL_METHODS,
    Comparison,
    PostHocResult,
    against_control,
    aligned_ranks,
    friedman,
    prose,
    quade,
)
from ..analysis.groups import Grouping
from ..analysis.standings import Standings
from ..analysis.words import format_p, listing, percent
from . import plots
from .breakdowns import class_table, dimension_figure
from .grids import plain_grid
from .model import Block, Figure, Grid, Table, TableCell


def critical_difference_figure(
    result: PostHocResult, name: str, label: str, subject: str, grouping: Grouping | None = None
) -> Figure:
    """`grouping` stands in for the test's own, where another test has overruled it."""
    grouping = grouping or result.grouping
    caption = (
        f"{subject} A bar joins algorithms of which no two differ at {result.alpha:g}, by "
        f"{prose.PROCEDURES[result.method]}."
    )
    if unbarred := grouping.unbarred:
        pairs = listing([f"{a} with {b}" for a, b in unbarred])
        caption += f" No bar can join these, though the test cannot tell them apart either: {pairs}."
    draw = partial(plots.draw_critical_difference, result=result, grouping=grouping)
    return Figure(name, label, caption, draw, plots.critical_difference_size(result))


def across_problems(comparison: Comparison) -> list[Block]:
    assert comparison.across is not None
    pairs, order = comparison.across.pairs, comparison.grouping.order
    procedure, letters = prose.PROCEDURES[pairs.method], comparison.grouping.letters

    ranks = pd.DataFrame(
        {"algorithm": order, "mean_rank": map(pairs.mean_ranks.get, order), "group": letters.values()}
    ).assign(first=[comparison.first_places[name] for name in order])
    rank_rows = [
        (
            name,
            TableCell(f"{pairs.mean_ranks[name]:.3f}", name in comparison.best),
            letters[name],
            percent(comparison.first_places[name]),
        )
        for name in order
    ]
    pvalues = pd.DataFrame(
        [
            (a, b, pairs.unadjusted[a, b], p, comparison.grouping.differ(a, b))
            for (a, b), p in pairs.adjusted.items()
        ],
        columns=["a", "b", "p_unadjusted", "p", "significant"],
    )
    matrix = _square_grid(
        order, lambda a, b: TableCell(format_p(pairs.pvalue(a, b)), comparison.grouping.differ(a, b))
    )
    tallies = pd.DataFrame(
        [(a, b, *comparison.win_tie_loss[a, b]) for a, b in pairs.adjusted],
        columns=["a", "b", "wins", "ties", "losses"],
    )
    tally_grid = _square_grid(
        order, lambda a, b: TableCell("/".join(map(str, comparison.win_tie_loss[a, b])))
    )
    return [
        Table(
            "ranks",
            "Ranks",
            f"Friedman mean ranks; 1 is best. Algorithms that share a letter do not differ, by {procedure}. "
            "First is the share of bootstrap resamples of the problems in which the algorithm has the best mean rank.",
            plain_grid(["Algorithm", "Mean rank", "Group", "First"], rank_rows),
            ranks,
        ),
        critical_difference_figure(
            pairs, "critical-difference", "Critical-difference diagram", "Mean ranks.", comparison.grouping
        ),
        *class_table(comparison),
        *_dimensions_table(comparison),
        *dimension_figure(comparison),
        _signed_rank_table(comparison),
        *_bayesian_table(comparison),
        _omnibus_table(comparison),
        Table(
            "pvalues",
            "All pairs",
            f"P-values, adjusted by {procedure}. Bold is significant at {pairs.alpha:g}.",
            matrix,
            pvalues,
        ),
        Table(
            "win-tie-loss",
            "Wins, ties and losses",
            "Problems on which the row's result is better than, equal to and worse than the column's. These "
            "are not tested.",
            tally_grid,
            tallies,
        ),
        _control_table(comparison),
    ]


def _square_grid(names: Sequence[str], cell: Callable[[str, str], TableCell]) -> Grid:
    return plain_grid(["", *names], ([a, *(cell(a, b) if a != b else "–" for b in names)] for a in names))


def _omnibus_table(comparison: Comparison) -> Table:
    assert comparison.across is not None
    means, lower = comparison.cells.ranked_means, comparison.lower_is_better
    tests = [
        comparison.across.iman_davenport,
        comparison.across.friedman,
        friedman(means, lower_is_better=lower, tie_correction=True),
    ]
    if np.isfinite(means.to_numpy()).all():
        tests += [aligned_ranks(means, lower_is_better=lower), quade(means, lower_is_better=lower)]
    data = pd.DataFrame(
        [(t.test, t.distribution, t.statistic, t.pvalue) for t in tests],
        columns=["test", "distribution", "statistic", "p"],
    )
    rows = [
        (
            t.test,
            prose.typeset(t.distribution),
            f"{t.statistic:.4g}".replace("inf", "∞"),
            TableCell(format_p(t.pvalue), t.pvalue < comparison.alpha),
        )
        for t in tests
    ]
    caption = "Tests of whether the algorithms differ at all; Iman-Davenport decides."
    if comparison.across.exact or comparison.across.has_two:
        caption = f"Approximate tests, which do not suit this table. This decides: {prose.omnibus_outcome(comparison)}."
    return Table(
        "omnibus",
        "Omnibus tests",
        caption,
        plain_grid(["Test", "Distribution", "Statistic", "p"], rows, 2),
        data,
    )


def _control_table(comparison: Comparison) -> Table:
    assert comparison.across is not None
    holm, control = comparison.across.holm, comparison.across.control
    data = pd.DataFrame(
        {
            "algorithm": [b for _, b in holm.adjusted],
            "z": holm.statistics.values(),
            "unadjusted": holm.unadjusted.values(),
        }
    )
    for method in CONTROL_METHODS:
        tested = against_control(
            holm.mean_ranks, len(comparison.problems), control, method, alpha=comparison.alpha
        )
        data[method] = tested.adjusted.values()
    rows = [(name, f"{z:.3f}", *map(format_p, ps)) for name, z, *ps in data.itertuples(index=False)]
    header = [name if name == "z" else name.capitalize() for name in data.columns]
    note = (
        "These adjust for fewer comparisons than the all-pairs test, and are valid only for a control chosen "
        "before the results were seen. The bars and letters do not use them."
    )
    caption = f"P-values of the mean ranks against that of {control}, under eight adjustments."
    return Table("control", "Against the control", caption, plain_grid(header, rows), data, notes=[note])


def _with_dimensions(comparison: Comparison) -> dict[str, Standings]:
    parts = comparison.by_dimension if len(comparison.by_dimension) > 1 else {}
    return {**{f"D = {d}": part for d, part in parts.items() if part.across}, "All": comparison}


def _dimensions_table(comparison: Comparison) -> Iterator[Table]:
    parts, order = _with_dimensions(comparison), [comparison.control, *comparison.rivals]
    if len(parts) == 1:
        return
    tests = [part.across for part in parts.values() if part.across]
    rows: list[list[object]] = [
        [name, *(TableCell(f"{part.mean_ranks[name]:.2f}", name in part.best) for part in parts.values())]
        for name in order
    ]
    rows.append(["Friedman's statistic", *(f"{test.friedman.statistic:.2f}" for test in tests)])
    rows.append(["p", *(format_p((test.exact or test.friedman).pvalue) for test in tests)])
    data = pd.DataFrame({title: dict(part.mean_ranks) for title, part in parts.items()}).reindex(order)
    caption = (
        "Mean ranks and Friedman's test, for each dimension and for all problems. The best rank is in bold."
    )
    caption += " On a small table, p comes from permutations." * any(test.exact for test in tests)
    grid = replace(plain_grid(["Algorithm", *parts], rows), foot=2)
    yield Table(
        "dimensions", "Ranks by dimension", caption, grid, data.rename_axis("algorithm").reset_index()
    )


def _signed_rank_table(comparison: Comparison) -> Table:
    parts = _with_dimensions(comparison)
    data = pd.DataFrame(
        [
            (title, rival, test.r_plus, test.r_minus, test.pvalue, holm)
            for title, part in parts.items()
            for rival, (test, holm) in part.signed_rank.items()
        ],
        columns=["problems", "rival", "r_plus", "r_minus", "p", "holm"],
    )
    first = int(len(parts) == 1)
    rows = [
        [
            title,
            rival,
            f"{plus:.1f}",
            f"{minus:.1f}",
            *(TableCell(f"{p:.2e}", p < comparison.alpha) for p in ps),
        ][first:]
        for title, rival, plus, minus, *ps in data.itertuples(index=False)
    ]
    caption = (
        f"Wilcoxon's signed-rank test of {comparison.control} against each rival. R+ sums the ranks of the problems "
        f"where {comparison.control} is better, and R− of those where it is worse. Bold is below {comparison.alpha:g}."
    )
    grid = plain_grid(["Problems", "Rival", "R+", "R−", "p", "Holm's p"][first:], rows, 2 - first)
    return Table("signed-rank", "Signed-rank tests", caption, grid, data)


def _bayesian_table(comparison: Comparison) -> Iterator[Table]:
    if tests := comparison.bayesian:
        rows = [
            [rival, *(TableCell(f"{p:.3f}", p > 0.95) for p in chances)] for rival, chances in tests.items()
        ]
        data = pd.DataFrame(tests.values(), index=pd.Index(tests, name="rival")).reset_index()
        caption = (
            f"Bayesian signed-rank test: the probabilities that {comparison.control} is better than each rival, "
            f"equivalent within {comparison.rope:g}, and worse. Bold is above 0.95."
        )
        yield Table(
            "bayesian",
            "Bayesian test",
            caption,
            plain_grid(["Rival", "Better", "Equivalent", "Worse"], rows),
            data,
        )
