"""The front page: every study whose report stands in the output folder."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

from matplotlib.figure import Figure as Canvas

from ... import reports
from ...analysis.words import listing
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
from .causes import Cause, explain_failures
from .legends import CEILINGS, OWN_RULE, count_of, how_to_read
from .study import load_study, study_names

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
    summaries = sorted(_summaries_in(out), key=lambda summary: (not summary["is_paper"], summary["study"]))
    papers = [summary for summary in summaries if summary["is_paper"]]
    others, first = summaries[len(papers) :], papers or summaries
    opening: list[Block] = [Paragraph(_count(first), "lead"), _chart(first)] if first else []
    opening += how_to_read(
        bool(papers), any(s.get("questions") for s in summaries), _declared(summaries, "history")
    )
    if papers and others:
        opening += Paragraph(f"{_APART} {_count(others)}"), _chart(others)
    sections = [
        *(Section(summary["title"], _introduction(summary)) for summary in summaries),
        Section("What was not borne out, and why", _explanations(summaries)),
        Section("Across papers", _share_figure(summaries)),
        Section("Agreement with the printed tables", list(_agreement(summaries))),
        Section("What the papers’ own numbers contradict", list(_audit(summaries))),
        Section("The runs", [_protocols(summaries)]),
    ]
    with reports.replacing(out) as folder:
        reports.write_page(
            reports.Page("Which claims hold?", _SUBTITLE if papers else "", opening, sections), folder
        )


def _summaries_in(out: Path) -> Iterator[Summary]:
    """Other programs' files of that name are passed over. What an older summary lacks, its study still has."""
    for path in out.glob("*/summary.json"):
        try:
            summary = json.loads(path.read_bytes())
        except ValueError:
            continue
        if isinstance(summary, dict) and "claims" in summary and summary.get("study") == path.parent.name:
            if "causes" not in summary and summary["study"] in study_names():
                study = load_study(summary["study"])
                summary |= {"causes": list(map(asdict, study.causes)), "printed_source": study.printed_source}
            yield {"is_paper": True, "causes": [], "history": "", "printed_source": ""} | summary


def _declared(summaries: list[Summary], key: str) -> list[str]:
    """Each sentence once, and with the names of its studies unless all of them declare it."""
    names = defaultdict(list)
    for summary in summaries:
        names[summary[key]].append(summary["study"])
    return [
        text if len(names) == 1 else f"In {listing(its, 9)}: {text}" for text, its in names.items() if text
    ]


def _page_of(summary: Summary) -> str:
    return f"{quote(summary['study'])}/index.html"


def _verdicts(summary: Summary, kind: str = "claims") -> list[Verdict]:
    return [Verdict(**claim) for claim in summary[kind]]


def _count(summaries: list[Summary]) -> str:
    return count_of([claim for summary in summaries for claim in _verdicts(summary)])


def _chart(summaries: list[Summary]) -> Chart:
    groups = [(summary["title"], _page_of(summary), _verdicts(summary)) for summary in summaries]
    return Chart(groups) if summaries[0]["is_paper"] else Chart(groups, OWN_RULE)


def _protocols(summaries: list[Summary]) -> Block:
    rows = [
        (
            summary["study"],
            ("full" if summary["protocol"] == "paper" else summary["protocol"])
            + (", incomplete" if summary["not_run"] else ""),
            f"{summary['cost']['runs']:,}",
            f"{summary['cost']['cpu_seconds'] / 60:.1f}",
        )
        for summary in summaries
    ]
    return plain_grid(["Study", "Protocol", "Runs", "CPU minutes"], rows, stubs=2)


def _introduction(summary: Summary) -> list[Block]:
    citation = summary["citation"][:1].upper() + summary["citation"][1:]
    checks = Chart([("", _page_of(summary), _verdicts(summary, "stress_checks"))], OWN_RULE)
    stressed: list[Block] = [Paragraph(_STRESS), checks] if summary["stress_checks"] else []
    return [
        Paragraph(citation, link=("The full report", _page_of(summary))),
        *(Paragraph(highlight, "quote") for highlight in summary.get("highlights", [])),
        Glossary(summary.get("terms", {}), folded=True),
        *stressed,
    ]


def _explanations(summaries: list[Summary]) -> list[Block]:
    """A block for each study, since two studies may give their claims the same codes."""
    return [
        Explanations(explanations, {claim["id"]: _page_of(summary) for claim in summary["claims"]})
        for summary in summaries
        if (
            explanations := explain_failures(
                _verdicts(summary), [Cause(**cause) for cause in summary["causes"]]
            )
        )
    ]


def _agreement(summaries: list[Summary]) -> Iterator[Block]:
    if any(summary["agreement"] for summary in summaries):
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
    if checks:
        audited = [summary for summary in summaries if summary["printed_source"]]
        yield from (Paragraph(source, "note") for source in _declared(audited, "printed_source"))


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
