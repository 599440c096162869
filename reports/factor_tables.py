"""Which settings matter: the factorial analysis of a grid of variants, and the ablation table."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Canvas

from ..analysis import Comparison, FactorialResult, factorial
from ..analysis.factors import PREFIX
from ..analysis.words import format_p, listing
from .figures import MUTED, PAGE, PALETTE, literal
from .grids import plain_grid
from .model import Block, Figure, Paragraph, Table, TableCell
from .plots import make_panels, text_inches
from .setup import Setup

_SCALE = "Ranks are of runs within each problem, from 0 for the best to 1 for the worst."
_MOST_HEAT_MAPS = 6


def factor_blocks(comparison: Comparison, setup: Setup) -> Iterator[Block]:
    for number, grid in enumerate(setup.grids, start=1):
        suffix = f"-{number}" if number > 1 else ""
        try:
            result = _analysed(comparison, grid)
        except ValueError as error:
            yield Paragraph(f"No factorial analysis was made. {error}", "note")
            continue
        of = f" The variants are those from “{next(iter(grid))}” on." if len(setup.grids) > 1 else ""
        yield _terms_table(result, comparison.alpha, f"factorial{suffix}", of)
        yield _effects_figure(result, f"main-effects{suffix}")
        if len(result.levels) > 1:
            yield _heat_maps(result, f"interactions{suffix}")
    if setup.grids or comparison.chosen_control:
        yield _ablation_table(comparison)


def findings(table: Table, alpha: float) -> str:
    """Those of a table of terms, for the text of a paper."""
    terms = table.data.sort_values("effect", ascending=False)
    found = [f"{_in_words(row.term)} ({row.effect:.1%})" for row in terms[terms["holm"] < alpha].itertuples()]
    if not found:
        return "After Holm's adjustment, no setting has a significant effect."
    return f"After Holm's adjustment, the significant terms are {listing(found, 50)}."


def _analysed(comparison: Comparison, grid: Mapping[str, Mapping[str, Any]]) -> FactorialResult:
    cells = comparison.cells
    shown = [name for name in grid if name in cells.algorithms]
    factors = [name for name in next(iter(grid.values())) if len({grid[label][name] for label in shown}) > 1]
    rows = [
        [problem, value, *(grid[label][name] for name in factors)]
        for index, problem in enumerate(cells.problems)
        for samples in [cells.samples(index)]
        for label in shown
        for value in samples[label].tolist()
    ]
    runs = pd.DataFrame(rows, columns=["problem", "value", *(PREFIX + name for name in factors)])
    return factorial(runs, factors, lower_is_better=comparison.lower_is_better)


def _in_words(term: str) -> str:
    return term.replace(":", " × ")


def _terms_table(result: FactorialResult, alpha: float, name: str, of: str) -> Table:
    rows = [
        [
            _in_words(row.term),
            f"{row.effect:.1%}",
            f"{row.statistic:,.2f}".replace("inf", "∞"),
            f"{round(row.df, 1):g}, {round(row.df_error, 1):g}",
            format_p(row.p),
            TableCell(format_p(row.holm), row.holm < alpha),
        ]
        for row in result.terms.itertuples()
    ]
    method = (
        "A repeated-measures analysis of variance of the ranks within each problem, with Huynh and Feldt’s correction."
        if result.over == "problems"
        else "An analysis of variance of the ranks within each problem."
    )
    caption = (
        f"{method} The effect is the share of the variation in ranks that a term explains; × marks an interaction. "
        f"Bold marks a term that is significant at {alpha:g} after Holm’s adjustment. {result.scope}{of}"
    )
    grid = plain_grid(["Term", "Effect", "F", "df", "p", "Holm’s p"], rows)
    return Table(name, "Main effects and interactions", caption, grid, result.terms)


def _effects_figure(result: FactorialResult, name: str) -> Figure:
    means = {factor: result.means(factor) for factor in result.levels}
    size = 3 + _label_inches(result), 0.5 + sum(0.33 + 0.14 * len(table) for table in means.values())
    caption = f"The mean rank at each level, with its 95% interval over {result.over}. {_SCALE}"
    return Figure(name, "Main effects", caption, partial(_draw_effects, means), size)


def _draw_effects(means: Mapping[str, pd.DataFrame], canvas: Canvas) -> None:
    reach = 1.1 * max(0.01, *(abs(table.iloc[:, -2:].to_numpy() - 0.5).max() for table in means.values()))
    heights = list(map(len, means.values()))
    panels = canvas.subplots(len(means), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    for axes, (factor, table) in zip(panels, means.items(), strict=True):
        levels, rank, _, high = (column for _, column in table.items())
        axes.axvline(0.5, color=MUTED, linewidth=0.7)
        axes.errorbar(rank, range(len(table)), xerr=high - rank, fmt="o", color=PALETTE[0])
        axes.set_yticks(range(len(table)), list(map(_shown, levels)))
        axes.tick_params(labelsize=7.5)
        axes.set(title=literal(factor), ylim=(len(table) - 0.5, -0.5))
    panels[-1].set(xlim=(0.5 - reach, 0.5 + reach), xlabel="Mean rank (lower is better)")


def _heat_maps(result: FactorialResult, name: str) -> Figure:
    """As many as fit a page without shrinking. The factor with more levels runs down, where there is more room."""
    effects, counts = result.terms.set_index("term")["effect"], {f: len(v) for f, v in result.levels.items()}
    largest_first = sorted(combinations(counts, 2), key=lambda pair: -effects[":".join(pair)])
    pairs = [(a, b) if counts[a] >= counts[b] else (b, a) for a, b in largest_first]
    labels, (down, across) = _label_inches(result), sorted(counts.values(), reverse=True)[:2]
    width, height = 0.6 + labels + max(1.3, 0.34 * across), 0.65 + labels / 2 + 0.2 * down
    columns = min(2 if 2 * width <= PAGE[0] else 1, len(pairs))
    shown = pairs[: min(_MOST_HEAT_MAPS, columns * max(1, int(PAGE[1] / height)))]
    size = columns * width, math.ceil(len(shown) / columns) * height
    caption = f"The mean rank for each pair of levels; darker is better. {_SCALE}"
    if len(shown) < len(pairs):
        caption += f" Of {len(pairs)} interactions, the figure shows the {len(shown)} largest."
    return Figure(name, "Interactions", caption, partial(_draw_heat_maps, result, shown, columns), size)


def _draw_heat_maps(
    result: FactorialResult, pairs: list[tuple[str, str]], columns: int, canvas: Canvas
) -> None:
    tables = [result.means(a, b).iloc[:, 2].to_numpy().reshape(len(result.levels[a]), -1) for a, b in pairs]
    reach = max(0.01, *(abs(table - 0.5).max() for table in tables))
    for axes, (a, b), table in zip(
        make_panels(canvas, [""] * len(pairs), columns), pairs, tables, strict=True
    ):
        axes.pcolormesh(table, cmap="Blues_r", vmin=0.5 - reach, vmax=0.5 + reach)
        for (row, column), rank in np.ndenumerate(table):
            ink = "white" if rank < 0.5 - reach / 5 else "black"
            axes.text(
                column + 0.5, row + 0.5, f"{rank:.2f}", ha="center", va="center", color=ink, fontsize=7.5
            )
        down, across = (list(map(_shown, result.levels[factor])) for factor in (a, b))
        slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if max(map(len, across)) > 5 else {}
        axes.set_xticks(np.arange(len(across)) + 0.5, across, **slant)
        axes.set_yticks(np.arange(len(down)) + 0.5, down)
        axes.set(xlabel=literal(b), ylabel=literal(a), ylim=(len(down), 0))


def _shown(level: object) -> str:
    return literal(str(level).removesuffix(".0") if isinstance(level, float) else str(level))


def _label_inches(result: FactorialResult) -> float:
    return max(text_inches(str(level)) for levels in result.levels.values() for level in levels)


def _ablation_table(comparison: Comparison) -> Table:
    control, ranks, tallies = comparison.control, comparison.merit, comparison.tally()
    data = pd.DataFrame({"algorithm": list(ranks), "merit": list(ranks.values())})
    data = data.assign(change=data["merit"] - ranks[control])
    for place, outcome in enumerate(["losses", "ties", "wins"]):  # the tallies are the control's
        data.insert(
            3, outcome, pd.array([tallies[a][place] if a in tallies else None for a in ranks], "Int64")
        )
    rows = [
        [
            row.algorithm,
            f"{row.merit:.2f}",
            "" if row.algorithm == control else f"{row.change:+.2f}".replace("-", "−"),
            "" if pd.isna(row.wins) else f"{row.wins}/{row.ties}/{row.losses}",
        ]
        for row in data.itertuples()
    ]
    measure = "Mean" if comparison.by_anova and not comparison.across else "Mean rank"
    caption = (
        f"Each algorithm against the control, {control}: its {measure.lower()}, the change from the control’s, and "
        "the problems that it wins, ties and loses by the rank-sum test."
    )
    grid = plain_grid(["Algorithm", measure, "Change", "Wins/ties/losses"], rows)
    return Table(
        "ablation",
        "Ablation",
        caption,
        grid,
        data.rename(columns={"merit": measure.lower().replace(" ", "_")}),
    )
