"""The report on a user's experiment: that of `compare`, with curves, failures and where each run came from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ... import analysis
from ...analysis.words import percent
from ...reports import (
    Block,
    Bullets,
    Page,
    Paragraph,
    Section,
    Table,
    comparison_page,
    plain_grid,
    replacing,
    write_csv,
    write_page,
)
from ...reports.comparison import shown_note, with_notices, write_report
from ...reports.constrained_tables import constrained_tables
from ...reports.problem_figures import curve_figures
from ..engine.runs import Runs, points_as_text
from .benchmark_notes import source_of
from .benchmark_setup import setup_of, threshold_of

_FAILURES_SHOWN = 200


@dataclass(frozen=True)
class BenchmarkReport:
    comparison: analysis.Comparison | None  # None if the runs allow none; a notice then says why
    notices: list[str]


def write_benchmark_report(
    runs: Runs,
    notes: Sequence[str],
    folder: Path,
    options: Mapping[str, Any],
    notices: Sequence[str] = (),
    complexity: Mapping[str, list[list[float]]] | None = None,
) -> BenchmarkReport:
    """`options` are those of `analysis.compare`. A cell with a failed run ranks last on its problem."""
    title, notices, comparison = runs.experiment.name, list(notices), None
    failures, setup = Section("Failed runs", list(_failures(runs))), setup_of(runs, complexity)
    options = threshold_of(runs) | dict(options)
    try:
        comparison = analysis.compare(runs.frame, missing="worst", **options)
    except ValueError as error:
        notices.append(f"No comparison was made. {error}")
        curves = curve_figures(
            setup, [p.name for p in runs.experiment.problems], list(runs.experiment.algorithms)
        )
        constraints = Section(
            "Constraints", list(constrained_tables(runs.frame, list(runs.experiment.algorithms), setup))
        )
        sections = [
            Section("Results", [_summary(runs)]),
            constraints,
            failures,
            Section("Convergence", list(curves)),
        ]
        page = Page(title, "", [], [*sections, Section("Sources", [Bullets(notes)])])
    else:
        page = comparison_page(comparison, title, notes, [failures], source_of(runs), setup)
    link = Paragraph("Every run is in", "note", ("runs.csv", "runs.csv"))
    page = with_notices(replace(page, opening=[*page.opening, link]), notices)
    with replacing(folder) as draft:
        if comparison:
            write_report(page, comparison, setup, draft)
        else:
            write_page(page, draft)
        write_csv(points_as_text(runs.frame), draft / "runs.csv")
    return BenchmarkReport(comparison, notices)


def _summary(runs: Runs) -> Table:
    """For runs that allow no comparison, such as those of one algorithm."""
    keys, is_constrained = [runs.frame["problem"], runs.frame["algorithm"]], "feasible" in runs.frame
    values = runs.frame["value"].groupby(keys, sort=False)
    feasible = (
        runs.frame["value"].where(runs.frame["feasible"]).groupby(keys, sort=False)
        if is_constrained
        else values
    )
    data = feasible.agg(["mean", "std", "min", "median", "max"])
    if "maximized" in runs.frame:
        flipped = runs.frame.groupby(["problem", "algorithm"], sort=False)["maximized"].first()
        ends = data[["min", "max"]].copy()
        data.loc[flipped, ["min", "max"]] = ends.loc[flipped, ["max", "min"]].to_numpy()
    complete = values.count() == runs.rounds
    data = data.where(complete, axis=0).reset_index()
    rows = [
        [
            problem,
            algorithm,
            *(
                f"{number:.{7 if is_constrained else 4}g}".replace("nan", "–" if whole else "failed")
                for number in numbers
            ),
        ]
        for (problem, algorithm, *numbers), whole in zip(data.itertuples(index=False), complete, strict=True)
    ]
    if "maximized" in runs.frame:
        data = data.rename(columns={"min": "best", "max": "worst"})
    header = ["Problem", "Algorithm", "Mean", "Standard deviation", "Best", "Median", "Worst"]
    if is_constrained:
        data["feasible_rate"] = (feasible.count() / runs.rounds).to_numpy()
        header.append("Feasible")
        rows = [[*row, percent(rate)] for row, rate in zip(rows, data["feasible_rate"], strict=True)]
    caption = f"The final values of the {'feasible ' * is_constrained}runs."
    return Table("results", "Results", caption, plain_grid(header, rows, 2), data, source_of(runs))


def _failures(runs: Runs) -> Iterator[Block]:
    if runs.failures.empty:
        return
    keys = ["problem", "algorithm", "failure"]
    counts = runs.failures.groupby(keys, sort=False).size().reset_index(name="runs")
    rows = [[*labels, str(count)] for *labels, count in counts[:_FAILURES_SHOWN].itertuples(index=False)]
    rule = "An algorithm with a failed run gets no mean on that problem, and ranks last there."
    if "violation" in runs.frame and (runs.frame["violation"] > 0).any():
        rule = "Each takes the last place among the runs on its problem."
    caption = f"Runs that gave no result. {rule} The same command retries only these runs."
    notes = shown_note(len(rows), len(counts), "rows")
    grid = plain_grid(["Problem", "Algorithm", "Reason", "Runs"], rows, 3)
    yield Table("failures", "Failures", caption, grid, counts, notes=notes)
