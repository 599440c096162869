"""Where an algorithm's strength lies: by class of function, and by dimension."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas

from ..analysis import Comparison
from ..analysis.ranks import rank_rows
from .figures import line_style, literal
from .grids import plain_grid
from .model import Figure, Table, TableCell
from .protocols import classes_of


def class_table(comparison: Comparison) -> Iterator[Table]:
    classes, order = classes_of(comparison.problems), [comparison.control, *comparison.rivals]
    if len(classes) < 2:
        return
    losses = comparison.cells.ranked_means[order] * (1 if comparison.lower_is_better else -1)
    ranks = pd.DataFrame(rank_rows(losses.to_numpy()), losses.index, order)
    records, rows = [], list[list[object]]()
    for name, problems in classes.items():
        means, tally = ranks.loc[problems].mean(), comparison.tally(problems)
        records += [(name, len(problems), each, means[each], *tally.get(each, [None] * 3)) for each in order]
        rows.append(
            [f"{name} ({len(problems)})", *(TableCell(f"{rank:.2f}", rank == means.min()) for rank in means)]
        )
        if tally:
            rows.append(["+/=/−", *("/".join(map(str, tally.get(each, "–"))) for each in order)])
    caption = "Mean ranks in each class of function, with its number of problems. The best is in bold."
    if comparison.tally():
        caption += f" Under them are the wins, ties and losses of {comparison.control} by the rank-sum test."
    data = pd.DataFrame(
        records, columns=["class", "problems", "algorithm", "mean_rank", "wins", "ties", "losses"]
    )
    yield Table("classes", "By class of function", caption, plain_grid(["Class", *order], rows), data)


def dimension_figure(comparison: Comparison) -> Iterator[Figure]:
    ranks = {d: dict(part.mean_ranks) for d, part in comparison.by_dimension.items() if part.across}
    if len(ranks) > 1:
        table = pd.DataFrame(ranks).reindex([comparison.control, *comparison.rivals])
        caption = "Each algorithm’s mean rank against the dimension. The best is at the top."
        size = 4.7, max(2.4, 0.6 + 0.19 * len(table))
        yield Figure(
            "rank-by-dimension", "Rank against dimension", caption, partial(_draw_ranks, table), size
        )


def _draw_ranks(ranks: pd.DataFrame, canvas: Canvas) -> None:
    axes = canvas.subplots()
    lines = [
        axes.plot(ranks.columns, row, marker="o", **line_style(i))[0]
        for i, row in enumerate(ranks.to_numpy())
    ]
    axes.set(xscale="log", xlabel="Dimension", ylabel="Mean rank", ylim=(len(ranks) + 0.2, 0.8))
    axes.set_xticks(ranks.columns, list(map(str, ranks.columns)))
    axes.minorticks_off()
    names = [literal(name if len(name) <= 26 else f"{name[:12]}…{name[-13:]}") for name in ranks.index]
    canvas.legend(lines, names, loc="outside right center")
