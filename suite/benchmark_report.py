"""The report on a user's experiment: that of `compare`, with curves, failures and where each run came from."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from .. import analysis
from ..algorithms import OwnAlgorithm
from ..analysis.runs import listing
from ..problems import ContinuousProblem
from ..reports import (
    Block,
    Bullets,
    Page,
    Paragraph,
    Section,
    Table,
    comparison_page,
    frame_grid,
    replacing,
    write_csv,
    write_page,
)
from ..reports.comparison import MAX_PANELS
from .curve_figures import ecdf_figure, panels_figure
from .runs import Runs


@dataclass(frozen=True)
class BenchmarkReport:
    comparison: analysis.Comparison | None  # None if the runs allow none; a notice then says why
    notices: list[str]
    notes: list[str]


def write_benchmark_report(runs: Runs, folder: Path, options: Mapping[str, Any]) -> BenchmarkReport:
    """`options` are those of `analysis.compare`. A cell with a failed run ranks last on its problem."""
    experiment, notices, comparison = runs.experiment, _notices(runs), None
    try:
        comparison = analysis.compare(runs.frame, missing="worst", **options)
    except ValueError as error:
        notices.append(f"No comparison was made. {error}")
    notes = _notes(runs)
    more = [Section("Failed runs", _failures(runs)), Section("Progress of the runs", _curves(runs))]
    page = (
        comparison_page(comparison, experiment.name, notes, more)
        if comparison
        else Page(experiment.name, "", [], [*more, Section("Methods", [Bullets(notes)])])
    )
    opening = [
        *page.opening,
        *(Paragraph(notice, "notice") for notice in notices),
        Paragraph("Every run is in", "note", ("runs.csv", "runs.csv")),
    ]
    with replacing(folder) as draft:
        write_page(Page(page.title, page.subtitle, opening, page.sections), draft)
        write_csv(runs.frame, draft / "runs.csv")
    return BenchmarkReport(comparison, notices, notes)


def _notices(runs: Runs) -> list[str]:
    notices, frame = [], runs.frame
    if runs.rounds < runs.experiment.runs:
        notices.append(
            f"Stopped early: this covers {runs.rounds} of {runs.experiment.runs} runs of each cell."
        )
    if len(failures := runs.failures):
        first = failures.iloc[0]
        notices.append(
            f"{len(failures)} of {len(frame)} runs failed. The first, run {first['run']} of "
            f"{first['algorithm']} on "
            f"{first['problem']}: {first['failure']}. The same command retries only those."
        )
    if "better_outside_bounds" in frame:
        names = listing(list(frame.loc[frame["better_outside_bounds"] > 0, "algorithm"].unique()))
        notices.append(
            f"{names} found better values outside the bounds. Those evaluations were "
            "counted, and their values not."
        )
    return notices


def _notes(runs: Runs) -> list[str]:
    experiment, notes = runs.experiment, []
    for label, algorithm in experiment.algorithms.items():
        sources = runs.frame.loc[runs.frame["algorithm"] == label, "source"].value_counts()
        origin = listing(
            [
                f"{count:,} {'made here' if source == 'local' else 'reference runs of a study'}"
                for source, count in sources.items()
            ]
        )
        if isinstance(algorithm, OwnAlgorithm):
            kind, settings = "your function", dict(algorithm.parameters)
        else:
            kind, settings = (
                type(algorithm).__name__,
                {field.name: getattr(algorithm, field.name) for field in fields(algorithm)},
            )
        notes.append(
            f"{label}: {', '.join([kind, *(f'{name} = {value}' for name, value in settings.items())])}. "
            f"Runs: {origin}."
        )
    budgets = sorted({cell.budget for cell in experiment.cells if cell.budget})
    if budgets:
        notes.append(
            f"Budget: {listing([f'{budget:,}' for budget in budgets])} evaluations. An error that reached "
            "its suite’s target counts as 0."
        )
    return [
        *notes,
        f"Master seed {experiment.seed}.",
        *(f"{p.date}, {p.commit}: {p.cpu}; {p.versions}." for p in runs.provenance),
    ]


def _failures(runs: Runs) -> list[Block]:
    if runs.failures.empty:
        return []
    counts = (
        runs.failures.groupby(["problem", "algorithm", "failure"], sort=False).size().reset_index(name="runs")
    )
    caption = (
        "Runs that gave no result. No mean is taken over a cell that has one: it ranks last on its problem."
    )
    return [Table("failures", "Failures", caption, frame_grid(counts[:200], stubs=3), counts)]


def _curves(runs: Runs) -> list[Block]:
    series, problems = (
        {label: (runs, label) for label in runs.experiment.algorithms},
        runs.experiment.problems,
    )
    succeeded = set(runs.frame.loc[runs.frame["value"].notna(), "problem"])
    shown = [problem.name for problem in problems if problem.name in succeeded][:MAX_PANELS]
    caption = (
        "The median run on each problem, of those that did not fail."
        + f" The first {MAX_PANELS} are shown." * (len(succeeded) > MAX_PANELS)
    )
    figures: list[Block] = (
        [panels_figure("convergence", "Convergence", caption, series, {name: name for name in shown})]
        if shown
        else []
    )
    functions = [
        problem.name
        for problem in problems
        if isinstance(problem, ContinuousProblem) and problem.name in succeeded
    ]
    if any(all(runs.curves(name, label) for name in functions) for label in series) and functions:
        figures.append(ecdf_figure("ecdf", "ECDF", {"All functions": (series, functions)}))
    return figures
