"""The tables that journals in this field print. The control has the first column in each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ..analysis import Comparison
from ..analysis.dimensions import in_reading_order, short_names
from ..analysis.oneway import standard_deviation
from ..analysis.precision import rounded
from ..analysis.ranks import Array
from ..analysis.standings import Standings
from ..analysis.words import listing, percent
from .digits import number_format, row_format, row_texts, spread_shown
from .grids import MAX_ROWS_SHOWN, plain_grid, precisely, scientific, shown_note
from .model import Grid, Paragraph, Table, TableCell
from .setup import Setup

_FOLDED_FROM = 40  # rows
_PROBLEMS_NAMED = 40


@dataclass(frozen=True)
class Part:
    """The problems of one dimension, or all of them."""

    comparison: Comparison
    standings: Standings
    dimension: int | None
    digits: int | None = None

    @cached_property
    def problems(self) -> list[str]:
        return in_reading_order(self.standings.problems)

    @cached_property
    def labels(self) -> dict[str, str]:
        """Of the problems that are shown."""
        return dict(list(short_names(self.problems).items())[:MAX_ROWS_SHOWN])

    @property
    def order(self) -> list[str]:
        return [self.comparison.control, *self.comparison.rivals]

    @cached_property
    def runs(self) -> dict[str, dict[str, Array]]:
        """The feasible ones."""
        cells = self.standings.cells.feasible
        return {problem: cells.samples(index) for index, problem in enumerate(cells.problems)}

    @property
    def title(self) -> str:
        return f"D = {self.dimension}" if self.dimension else "All"

    @property
    def where(self) -> str:
        return f", D = {self.dimension}" if self.dimension else ""

    def table(
        self, name: str, label: str, caption: str, grid: Grid, data: pd.DataFrame, folded: bool = False
    ) -> Table:
        name += f"-d{self.dimension}" if len(self.comparison.by_dimension) > 1 else ""
        notes = shown_note(len(self.labels), len(self.problems))
        return Table(name, label + self.where, caption, grid, data, notes=notes, folded=folded)


def parts_of(comparison: Comparison, digits: int | None = None) -> list[Part]:
    parts = [Part(comparison, standings, d, digits) for d, standings in comparison.by_dimension.items()]
    return parts or [Part(comparison, comparison, None, digits)]


def summary_cells(part: Part, with_marks: bool) -> list[list[TableCell]]:
    """A row for each problem: mean ± deviation, with the best in bold."""
    comparison, means = part.comparison, part.standings.cells.feasible_means[part.order]
    merits, rates = part.standings.cells.means[part.order], part.standings.cells.feasible_rates
    spreads = {
        (problem, name): standard_deviation(runs) if np.ptp(rounded(runs)) else 0.0
        for problem in part.labels
        for name, runs in part.runs[problem].items()
        if len(runs) > 1 and np.isfinite(runs).all()
    }
    rows = []
    for problem, label in part.labels.items():
        centres = means.loc[problem].to_numpy()
        signed = (comparison.sign_of(problem) * centres).tolist()
        spec, texts = row_format(signed, part.digits), row_texts(signed, part.digits)
        losses = rounded(merits.loc[problem].to_numpy() * (1 if comparison.lower_is_better else -1))
        tests, row = comparison.rank_sum.get(problem, {}) if with_marks else {}, [TableCell(label)]
        for name, value, text, loss in zip(part.order, signed, texts, losses, strict=True):
            runs, spread = part.runs[problem][name], spreads.get((problem, name))
            if rates is not None and not math.isinf(value):
                text = _beside_its_rate(value, spread, rates.at[problem, name])
            elif 0 < (failed := int((~np.isfinite(runs)).sum())) < len(runs):
                text = f"{text} in {failed} of {len(runs)} runs" if rates is None else "failed"
            else:
                text += "" if spread is None else f" ± {spread_shown(spec, spread)}"
            mark = " " + tests[name].mark.replace("-", "−") if name in tests else ""
            row.append(TableCell(text + mark, bool(loss == losses.min() and math.isfinite(loss))))
        rows.append(row)
    return rows


def _beside_its_rate(mean: float, spread: float | None, rate: float) -> str:
    if math.isnan(mean):
        return "infeasible (0%)"
    return f"{precisely(mean)}{'' if spread is None else f' ± {scientific(spread, 2)}'} ({percent(rate)})"


def on_feasible_runs(part: Part) -> str:
    """For the caption of a table of `summary_cells`."""
    cells = part.standings.cells
    rates = " Only the feasible runs enter a mean, and their share is in brackets."
    return rates * (cells.feasible_rates is not None) + " The best is that by mean rank." * cells.is_ranked


def paper_table(part: Part, source: str) -> Table:
    comparison, control, (fewest, most) = (
        part.comparison,
        part.comparison.control,
        part.standings.cells.run_counts,
    )
    if tally := comparison.tally(part.problems):
        count = str(most) if fewest == most else f"{fewest} to {most}"
        holm = " with Holm's adjustment" * (comparison.marks == "holm")
        what, heading = f"Mean ± standard deviation of {count} runs", "+/=/−"
        legend = (
            f"+, = and − mean that {control} is significantly better than that rival, not significantly different, and "
            f"significantly worse, by the two-sided rank-sum test at {comparison.alpha:g}{holm}."
        )
    else:
        tally = {rival: part.standings.win_tie_loss[control, rival] for rival in comparison.rivals}
        what, heading = "Each algorithm's result", "W/T/L"
        legend = (
            f"W/T/L counts the problems where that of {control} is better, equal and worse. It is not tested."
        )
    foot: list[list[object]] = [[heading, *("/".join(map(str, tally.get(name, "–"))) for name in part.order)]]
    if ranks := part.standings.mean_ranks:
        least = min(ranks.values())
        foot.append(
            ["Mean rank", *(TableCell(f"{ranks[name]:.2f}", ranks[name] == least) for name in part.order)]
        )
    grid = plain_grid(["Problem", *part.order], [*summary_cells(part, with_marks=True), *foot])
    caption = f"{what}{part.where}. The best of each row, before rounding, is in bold.{on_feasible_runs(part)} {legend}"
    caption += f" Higher is better on {listing(comparison.negated, 30)}." * bool(comparison.negated)
    table = part.table("paper", "Results", caption, replace(grid, foot=len(foot)), _per_cell(part))
    return replace(table, source=source)


def losses(part: Part) -> Paragraph:
    """The problems behind the last number of each tally."""
    comparison, names = part.comparison, short_names(part.problems)
    worse = "significantly worse" if comparison.tally(part.problems) else "worse"
    sentences = [
        f"{comparison.control} is {worse} than {rival} on {listing([names[p] for p in lost], _PROBLEMS_NAMED)}."
        for rival, lost in comparison.losses(part.problems).items()
        if lost
    ]
    return Paragraph(" ".join(sentences) or f"{comparison.control} is nowhere {worse} than a rival.")


def rank_sum_table(part: Part) -> Iterator[Table]:
    comparison = part.comparison
    tests = {problem: row for problem in part.problems if (row := comparison.rank_sum.get(problem))}
    if not tests:
        return

    def cell(problem: str, rival: str) -> TableCell:
        if not (test := tests[problem].get(rival)):
            return TableCell("–")
        return TableCell(
            f"{test.holm if comparison.marks == 'holm' else test.p:.1e} ({test.a12:.2f})", test.mark != "="
        )

    rows = [
        [label, *(cell(p, rival) for rival in comparison.rivals)]
        for p, label in part.labels.items()
        if p in tests
    ]
    data = pd.DataFrame(
        [(problem, rival, *test) for problem, row in tests.items() for rival, test in row.items()],
        columns=["problem", "rival", "p", "holm", "a12", "mark"],
    )
    caption = (
        f"The p-value of each rank-sum test{part.where}, in bold if significant. In brackets is A12, the chance "
        f"that a run of {comparison.control} beats one of that rival, with a half for a tie."
    )
    grid = plain_grid(["Problem", *comparison.rivals], rows)
    yield part.table("rank-sum", "Rank-sum tests", caption, grid, data, folded=True)


def range_table(part: Part) -> Iterator[Table]:
    if part.standings.cells.run_counts[1] == 1:
        return
    data = _per_cell(part)[["problem", "algorithm", "best", "median", "worst"]]
    values = data.iloc[:, 2:].to_numpy().reshape(len(part.problems), len(part.order), 3)
    is_plain = part.standings.cells.feasible_rates is None
    rows = [
        [
            label,
            statistic,
            *(row_texts(numbers, part.digits) if is_plain else map(_unless_infeasible, numbers)),
        ]
        for label, per_problem in zip(part.labels.values(), values, strict=False)
        for statistic, numbers in zip(("best", "median", "worst"), per_problem.T.tolist(), strict=True)
    ]
    grid = plain_grid(["Problem", "", *part.order], rows, stubs=2)
    yield part.table(
        "range",
        "Best, median and worst",
        f"The best, median and worst run{part.where}.",
        grid,
        data,
        folded=True,
    )


def _unless_infeasible(value: float) -> str:
    return "infeasible" if math.isnan(value) else "failed" if math.isinf(value) else precisely(value)


def success_table(part: Part, setup: Setup) -> Iterator[Table]:
    """Where a threshold has set the errors that reached it to 0."""
    comparison, effort = part.comparison, part.comparison.effort
    problems = [
        p
        for p in part.problems
        if (comparison.zero_below or p in setup.targets) and p not in comparison.negated
    ]
    if not problems or not comparison.lower_is_better or part.standings.cells.run_counts[1] == 1:
        return
    if comparison.cells.feasible_rates is not None:  # success is then another matter, with a table of its own
        return
    spent = {}
    if effort is not None and "evaluations" in effort:
        solved = effort[effort["value"].abs() <= (comparison.zero_below or 0)]
        spent = solved.groupby(["problem", "algorithm"])["evaluations"].mean().dropna().to_dict()
    data = pd.DataFrame(
        [
            (p, name, len(runs := part.runs[p][name]), int((runs == 0).sum()), spent.get((p, name), math.nan))
            for p in problems
            for name in part.order
        ],
        columns=["problem", "algorithm", "runs", "successes", "evaluations"],
    )
    rows = [
        [part.labels[problem], *map(_success, cells["successes"] / cells["runs"], cells["evaluations"])]
        for problem, cells in data.groupby("problem", sort=False)
        if cells["successes"].any() and problem in part.labels
    ]
    caption = f"The share of runs that reached the target{part.where}, on the problems where any did."
    caption += " In brackets are the mean evaluations that those runs had spent when they ended." * bool(
        spent
    )
    if rows:
        grid = plain_grid(["Problem", *part.order], rows)
        yield part.table("success", "Success rate", caption, grid, data, folded=len(rows) > _FOLDED_FROM)


def time_table(parts: Sequence[Part], setup: Setup) -> Iterator[Table]:
    effort, order = parts[0].comparison.effort, parts[0].order
    if effort is None or "seconds" not in effort or effort["seconds"].isna().all():
        return
    effort = effort.astype({"problem": "category"})  # or each part would compare every run's text
    seconds = {
        part.title: effort[effort["problem"].isin(part.problems)].groupby("algorithm")["seconds"].mean()
        for part in parts
    }
    data = pd.DataFrame(seconds).reindex(order)
    show = number_format(data.to_numpy().ravel().tolist())
    rows = [
        [name, *("–" if math.isnan(time) else show(time) for time in times)]
        for name, *times in data.itertuples()
    ]
    caption = f"Mean CPU time of a run, in seconds. {setup.remarks.get('time', '')}".strip()
    grid = plain_grid(["Algorithm", *seconds], rows)
    yield Table("time", "CPU time", caption, grid, data.rename_axis("algorithm").reset_index())


def complexity_table(part: Part, setup: Setup) -> Iterator[Table]:
    records = [(name, *row) for name in part.order for row in setup.complexity.get(name, ())]
    if records:
        data = pd.DataFrame(records, columns=["algorithm", "dimension", "t0", "t1", "t2"]).sort_values(
            "dimension", kind="stable"
        )
        data["ratio"] = (data["t2"] - data["t1"]) / data["t0"]
        rows = [
            (f"{d:g}", name, *(f"{t:.3f}" for t in times)) for name, d, *times in data.itertuples(index=False)
        ]
        caption = (
            "Complexity as CEC 2017 measures it, in CPU seconds on one machine. T0 is a fixed loop in Python, T1 is "
            "200,000 evaluations of F18 in one batch, and T2 the mean of five runs of that length on it."
        )
        grid = plain_grid(["D", "Algorithm", "T0", "T1", "T2", "(T2 − T1)/T0"], rows, 2)
        yield Table("complexity", "Complexity", caption, grid, data)


def parameter_table(part: Part, setup: Setup) -> Iterator[Table]:
    if rows := [(name, setup.parameters[name]) for name in part.order if name in setup.parameters]:
        grid, data = (
            plain_grid(["Algorithm", "Settings"], rows, 2),
            pd.DataFrame(rows, columns=["algorithm", "settings"]),
        )
        yield Table("parameters", "Parameters", "The algorithms and their parameters.", grid, data)
    if meanings := [(name, *row) for name in part.order for row in setup.meanings.get(name, ())]:
        header = ["Algorithm", "Parameter", "Value", "Meaning"]
        grid, data = (
            plain_grid(header, meanings, 4),
            pd.DataFrame(meanings, columns=list(map(str.lower, header))),
        )
        yield Table(
            "meanings",
            "What the parameters mean",
            "What the parameters mean, under their names in Memetica. D is the number of variables.",
            grid,
            data,
            folded=True,
        )


def _success(rate: float, evaluations: float) -> str:
    return percent(rate) if math.isnan(evaluations) else f"{percent(rate)} ({evaluations:,.0f})"


def _per_cell(part: Part) -> pd.DataFrame:
    """Of a run that is infeasible, the best, median or worst is NaN."""
    comparison, cells, rows = part.comparison, part.standings.cells, []
    means, direction = cells.feasible_means.to_dict(), 1 if comparison.lower_is_better else -1
    counts = {problem: cells.samples(index) for index, problem in enumerate(cells.problems)}
    for problem in part.problems:
        tests = comparison.rank_sum.get(problem, {})
        for name in part.order:
            losses, mean, count = (
                np.sort(direction * part.runs[problem][name]),
                means[name][problem],
                len(counts[problem][name]),
            )
            spread = (
                standard_deviation(part.runs[problem][name])
                if len(losses) > 1 and math.isfinite(mean)
                else math.nan
            )
            ordered = direction * np.insert(
                losses, np.isfinite(losses).sum(), np.full(count - len(losses), np.nan)
            )
            median = ordered[(count - 1) // 2 : count // 2 + 1].mean()
            tested = (tests[name].p, tests[name].a12, tests[name].mark) if name in tests else (None,) * 3
            mean, *places = comparison.sign_of(problem) * np.array([mean, ordered[0], median, ordered[-1]])
            rows.append((problem, name, count, mean, spread, *places, *tested))
    columns = ["problem", "algorithm", "runs", "mean", "std", "best", "median", "worst", "p", "a12", "mark"]
    data = pd.DataFrame(rows, columns=columns)
    if cells.feasible_rates is not None:
        data.insert(
            3, "feasible_rate", cells.feasible_rates.loc[part.problems, part.order].to_numpy().ravel()
        )
    return data
