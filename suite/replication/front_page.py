"""The front page: every study whose report stands in the output folder."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure as Canvas

from ... import reports
from ...reports import (
    Block,
    Bullets,
    Chart,
    Explanations,
    Figure,
    Glossary,
    Paragraph,
    Section,
    TableCell,
    Verdict,
    cross_grid,
    plain_grid,
)
from ...reports.figures import line_style
from ...reports.plots import make_panels
from .agreement import measure_text, measure_title
from .causes import explain_failures
from .legends import CEILINGS, FIXED_RULE, count_of, how_to_read
from .study import TRANSCRIPTION, load_study, study_names

Summary = dict[str, Any]

_SUBTITLE = "Papers on memetic algorithms, run again from their descriptions."
_APART = "No paper makes the next claims, so they are counted apart."
_STRESS = "Stress checks, which ask whether a claim survives a fairer test:"
_AGREEMENT = (
    "Of a table’s cells: the rank correlation of ours with the printed ones; the tests that end the same way; "
    "and the printed means that are within a factor of ten of ours, or in the 95% interval that our runs predict. "
    "Below 1e-10, “near in digits” allows a tenth of the digits gained. Each ceiling is in brackets."
)


def write_front_page(out: Path) -> None:
    paths = [out / name / "summary.json" for name in study_names()]
    summaries = [json.loads(path.read_text(encoding="utf-8")) for path in paths if path.exists()]
    summaries.sort(key=lambda summary: not summary.get("is_paper", True))
    papers = [summary for summary in summaries if summary.get("is_paper", True)]
    others = summaries[len(papers) :]
    opening: list[Block] = [Paragraph(_count(papers), "lead"), _chart(papers)] if papers else []
    opening += how_to_read(has_readings=bool(papers))
    if others:
        opening += Paragraph(f"{_APART} {_count(others)}"), replace(_chart(others), test=FIXED_RULE)
    sections = [
        *(Section(summary["title"], _introduction(summary)) for summary in summaries),
        Section("What was not borne out, and why", _explanations(summaries)),
        Section("Across papers", _share_figure(summaries)),
        Section("Agreement with the printed tables", list(_agreement(summaries))),
        Section("What the papers’ own numbers contradict", list(_audit(summaries))),
        Section("The runs", [_protocols(summaries)]),
    ]
    with reports.replacing(out) as folder:
        reports.write_page(reports.Page("Which claims hold?", _SUBTITLE, opening, sections), folder)


def _page_of(summary: Summary) -> str:
    return f"{summary['study']}/index.html"


def _verdicts(summary: Summary, kind: str = "claims") -> list[Verdict]:
    return [Verdict(**claim) for claim in summary[kind]]


def _count(summaries: list[Summary]) -> str:
    return count_of([claim for summary in summaries for claim in _verdicts(summary)])


def _chart(summaries: list[Summary]) -> Chart:
    return Chart([(summary["title"], _page_of(summary), _verdicts(summary)) for summary in summaries])


def _protocols(summaries: list[Summary]) -> Block:
    rows = [
        (
            summary["study"],
            summary["protocol"] + (", incomplete" if summary["not_run"] else ""),
            f"{summary['cost']['runs']:,}",
            f"{summary['cost']['cpu_seconds'] / 60:.1f}",
        )
        for summary in summaries
    ]
    return plain_grid(["Study", "Protocol", "Runs", "CPU minutes"], rows, stubs=2)


def _introduction(summary: Summary) -> list[Block]:
    citation = summary["citation"][:1].upper() + summary["citation"][1:]
    checks = Chart([("", _page_of(summary), _verdicts(summary, "stress_checks"))], FIXED_RULE)
    stressed: list[Block] = [Paragraph(_STRESS), checks] if summary["stress_checks"] else []
    return [
        Paragraph(citation, link=("The full report", _page_of(summary))),
        *(Paragraph(highlight, "quote") for highlight in summary.get("highlights", [])),
        Glossary(summary.get("terms", {}), folded=True),
        *stressed,
    ]


def _explanations(summaries: list[Summary]) -> list[Block]:
    explanations, pages = [], dict[str, str]()
    for summary in summaries:
        explanations += explain_failures(_verdicts(summary), load_study(summary["study"]).causes)
        pages |= {claim["id"]: _page_of(summary) for claim in summary["claims"]}
    return [Explanations(explanations, pages)] if explanations else []


def _agreement(summaries: list[Summary]) -> Iterator[Block]:
    yield Paragraph(f"{_AGREEMENT} {CEILINGS}")
    for summary in summaries:
        entries = [
            (
                [summary["labels"][table]],
                measure_title(name),
                TableCell(measure_text(value, ceilings.get(name), "")),
            )
            for table, measures in summary["agreement"].items()
            for ceilings in [summary.get("ceilings", {}).get(table, {})]
            for name, value in measures.items()
        ]
        if entries:
            yield cross_grid([summary["study"]], entries)


def _audit(summaries: list[Summary]) -> Iterator[Block]:
    checks = [(summary["study"], check) for summary in summaries for check in summary["audit"]]
    for kind, introduction in (
        ("certain", "The audit makes no runs. These printed numbers contradict each other:"),
        ("suspected", "These are likely, but not proved:"),
    ):
        if findings := [f"{study}: {finding}" for study, check in checks for finding in check[kind]]:
            yield from (Paragraph(introduction), Bullets(findings))
    yield Paragraph(TRANSCRIPTION, "note")


def _share_figure(summaries: list[Summary]) -> list[Block]:
    panels = {summary["title"]: summary["share_curves"] for summary in summaries if summary["share_curves"]}
    if len(panels) < 2:
        return []
    caption = (
        "The mean rank of each Lamarckian share among the shares tried, over all of a study’s instances. "
        "At 0% what local search finds is never written back, and at 100% always."
    )
    draw = partial(_draw_shares, panels=panels)
    return [Figure("lamarckian-share", "Baldwin or Lamarck", caption, draw, (6.4, 3.0))]


def _draw_shares(canvas: Canvas, panels: Mapping[str, Mapping[str, list[tuple[float, float]]]]) -> None:
    for axes, curves in zip(make_panels(canvas, list(panels), 2), panels.values(), strict=True):
        for index, (name, points) in enumerate(curves.items()):
            percents, ranks = zip(*((100 * share, rank) for share, rank in points), strict=True)
            axes.plot(percents, ranks, marker="o", label=name, **line_style(index))
        axes.set(
            xlabel="Lamarckian share (%)", ylim=(1, 0), yticks=[0, 0.5, 1], yticklabels=["best", "", "worst"]
        )
        axes.legend()
