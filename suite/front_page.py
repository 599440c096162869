"""The front page: every study whose report stands in the output folder."""

import json
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure as Canvas

from ..reports import (
    Block,
    Bullets,
    Figure,
    Page,
    Paragraph,
    Section,
    Verdict,
    Verdicts,
    plain_grid,
    replacing,
    write_page,
)
from ..reports.figures import line_style
from ..reports.plots import make_panels
from .study import study_names
from .study_report import measure_text, tally

Summary = dict[str, Any]


def write_front_page(out: Path) -> None:
    paths = [out / name / "summary.json" for name in study_names()]
    summaries = [json.loads(path.read_text(encoding="utf-8")) for path in paths if path.exists()]
    verdicts = [claim["verdict"] for summary in summaries for claim in summary["claims"]]
    opening: list[Block] = [
        Paragraph(f"Of {len(verdicts)} claims: {tally(verdicts)}.", "lead"),
        _overview(summaries),
    ]
    sections = [
        *(Section(summary["title"], _study(summary)) for summary in summaries),
        Section("Across papers", _share_figure(summaries)),
        Section("Agreement with the printed tables", [_agreement(summaries)]),
        Section("What the papers’ own numbers contradict", _audit(summaries)),
    ]
    subtitle = (
        "Papers on memetic algorithms, run again from their descriptions and judged by rules fixed "
        "beforehand."
    )
    with replacing(out) as folder:
        write_page(Page("Which claims hold?", subtitle, opening, sections), folder)


def _overview(summaries: list[Summary]) -> Block:
    rows = [
        (
            summary["study"],
            tally(claim["verdict"] for claim in summary["claims"]),
            summary["protocol"] + ", incomplete" * bool(summary["not_run"]),
            f"{summary['cost']['runs']:,}",
            f"{summary['cost']['cpu_seconds'] / 60:.1f}",
        )
        for summary in summaries
    ]
    return plain_grid(["Study", "Claims", "Protocol", "Runs", "CPU minutes"], rows, stubs=3)


def _study(summary: Summary) -> list[Block]:
    blocks: list[Block] = [
        Paragraph(summary["citation"], link=("The full report", f"{summary['study']}/index.html")),
        Verdicts([Verdict(**claim) for claim in summary["claims"]]),
        Paragraph("Stress checks, which go beyond the paper:"),
        Verdicts([Verdict(**check) for check in summary["stress_checks"]]),
    ]
    return blocks + [
        Paragraph("What differs, and whether the cause is known:"),
        Bullets(summary["differences"]),
    ] * bool(summary["differences"])


def _agreement(summaries: list[Summary]) -> Block:
    rows = [
        (
            summary["study"],
            summary["labels"][table],
            "; ".join(f"{name.replace('_', ' ')}: {measure_text(v)}" for name, v in measures.items()),
        )
        for summary in summaries
        for table, measures in summary["agreement"].items()
    ]
    return plain_grid(["Study", "Table", "Agreement"], rows, stubs=3)


def _audit(summaries: list[Summary]) -> list[Block]:
    findings = [
        f"{s['study']}: {finding}" for s in summaries for check in s["audit"] for finding in check["certain"]
    ]
    return [Bullets(findings)] if findings else []


def _share_figure(summaries: list[Summary]) -> list[Block]:
    panels = {summary["title"]: summary["share_curves"] for summary in summaries if summary["share_curves"]}

    def draw(canvas: Canvas) -> None:
        for axes, curves in zip(make_panels(canvas, list(panels), 2), panels.values(), strict=True):
            for index, (name, points) in enumerate(curves.items()):
                axes.plot(
                    [100 * share for share, _ in points],
                    [rank for _, rank in points],
                    marker="o",
                    label=name,
                    **line_style(index),
                )
            axes.set(
                xlabel="Lamarckian share (%)",
                ylim=(1, 0),
                yticks=[0, 0.5, 1],
                yticklabels=["best", "", "worst"],
            )
            axes.legend()

    caption = (
        "The mean rank of each Lamarckian share among the shares tried, over all of a study’s instances."
    )
    return [Figure("lamarckian-share", "Figure", caption, draw, (8.6, 3.4))] * (len(panels) > 1)
