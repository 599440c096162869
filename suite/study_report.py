"""A study's page, its summary.json and its runs.csv."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..analysis.runs import listing
from ..reports import (
    Absent,
    Block,
    Bullets,
    Page,
    Paragraph,
    Section,
    Table,
    Verdict,
    Verdicts,
    plain_grid,
    replacing,
    write_csv,
    write_page,
)
from .audit import Recomputation
from .claims import Claim, NotRunError
from .design import Design
from .runs import COLUMNS
from .study import Agreement, Evidence, FigureSpec, TableSpec

SUMMARY_FORMAT = 1


def write_study_report(evidence: Evidence, out: Path, quick: bool = False) -> dict[str, Any]:
    """Replace `out`/STUDY, and return the summary."""
    report = _Report(evidence, quick)
    page, summary = report.page(), report.summary()
    frames = [runs.frame for runs in evidence.available.values()] or [pd.DataFrame(columns=COLUMNS)]
    with replacing(out / evidence.study.name) as folder:
        write_page(page, folder)
        write_csv(pd.concat(frames), folder / "runs.csv")
        (folder / "summary.json").write_text(
            json.dumps(summary, indent=1, allow_nan=False) + "\n", encoding="utf-8"
        )
    return summary


def tally(verdicts: Iterable[str]) -> str:
    """For example "5 reproduced, 3 partly and 1 not reproduced"."""
    counts = Counter(verdicts)
    order = ("reproduced", "partly", "not reproduced", "not run")
    return listing([f"{counts[verdict]} {verdict}" for verdict in order if counts[verdict]])


def measure_text(value: float | Sequence[int] | None) -> str:
    if isinstance(value, Sequence):
        return f"{value[0]} of {value[1]}"
    return "undefined" if value is None or math.isnan(value) else f"{value:.2f}"


def audit_blocks(audit: Sequence[Recomputation]) -> list[Block]:
    rows = [(check.table, check.what, f"{check.matched} of {check.total}") for check in audit]
    blocks: list[Block] = [plain_grid(["Table", "Recomputed", "Matched"], rows, stubs=2)]
    for kind, meaning in (
        ("certain", "the printed numbers contradict each other"),
        ("suspected", "likely, but not proved"),
    ):
        if findings := [finding for check in audit for finding in getattr(check, kind)]:
            blocks += [Paragraph(f"{kind.capitalize()}: {meaning}."), Bullets(findings)]
    return blocks


class _Report:
    def __init__(self, evidence: Evidence, quick: bool) -> None:
        self.evidence, self.study = evidence, evidence.study
        protocol = {plan.name: plan for plan in self.study.experiments(Design())}
        self.reduced = {
            name for name, runs in evidence.available.items() if quick or runs.rounds < protocol[name].runs
        }
        self.agreement: dict[str, Agreement] = {}
        self.exhibits = {
            title: [self._exhibit(spec) for spec in specs] for title, specs in self.study.sections.items()
        }
        self.claims = [self._decide(claim) for claim in self.study.claims]
        self.stress_checks = [self._decide(check) for check in self.study.stress_checks]
        self.audit = self.study.audit()
        self.differences = self._differences()

    def page(self) -> Page:
        opening: list[Block] = [
            Paragraph(
                f"Of the paper’s {len(self.claims)} claims: {tally(c.verdict for c in self.claims)}.", "lead"
            )
        ]
        if self.reduced:
            notice = (
                "Reduced protocol: these are fewer or shorter runs than the paper’s, so the "
                "verdicts are provisional."
            )
            opening.append(Paragraph(notice, "notice"))
        opening += [Paragraph(reason, "notice") for reason in dict.fromkeys(self.evidence.missing.values())]
        opening += [
            Verdicts(self.claims),
            Paragraph(
                "Open a claim for its rule and its numbers. The rules were fixed before any full run.", "note"
            ),
        ]
        stress = (
            "Does a claim survive a fairer test? These checks go beyond the paper, and do not change the "
            "verdicts above."
        )
        audit = (
            "No runs are involved here: the paper’s derived tables are worked out again from its "
            "own printed numbers."
        )
        sections = [
            *(Section(title, blocks) for title, blocks in self.exhibits.items()),
            Section("Stress checks", [Paragraph(stress), Verdicts(self.stress_checks)]),
            Section("What differs", [Bullets(self.differences)] if self.differences else []),
            Section("How the paper was read", [Bullets(self.study.readings)]),
            Section("Audit of the printed tables", [Paragraph(audit), *audit_blocks(self.audit)]),
            Section("Provenance", self._provenance()),
        ]
        return Page(
            self.study.title,
            f"A reproduction of {self.study.citation}",
            opening,
            sections,
            home="../index.html",
        )

    def summary(self) -> dict[str, Any]:
        def strict(value: object) -> object:
            return None if isinstance(value, float) and math.isnan(value) else value

        try:
            shares = self.study.share_curves(self.evidence) if self.study.share_curves else {}
        except NotRunError:
            shares = {}
        return {
            "format": SUMMARY_FORMAT,
            "study": self.study.name,
            "title": self.study.title,
            "citation": self.study.citation,
            "protocol": "reduced" if self.reduced or not self.evidence.available else "paper",
            "claims": [asdict(claim) for claim in self.claims],
            "stress_checks": [asdict(check) for check in self.stress_checks],
            "agreement": {
                table: {name: strict(value) for name, value in measures.items()}
                for table, measures in self.agreement.items()
            },
            "labels": {name: spec.label for name, spec in self.study.tables.items()},
            "differences": self.differences,
            "audit": [asdict(check) for check in self.audit],
            "share_curves": {name: list(curve.items()) for name, curve in shares.items()},
            "experiments": {
                name: {
                    "origin": runs.origin,
                    "seed": runs.experiment.seed,
                    "rounds": runs.rounds,
                    "runs": len(runs.frame),
                }
                for name, runs in self.evidence.available.items()
            },
            "not_run": dict(self.evidence.missing),
            "cost": self._cost(),
        }

    def _exhibit(self, spec: TableSpec | FigureSpec) -> Block:
        self.evidence.used = set()
        try:
            if isinstance(spec, FigureSpec):
                return replace(spec.make(spec, self.evidence), source=self._source())
            ours = self.evidence.table(spec.name)
        except NotRunError as reason:
            return Absent(spec.name, spec.label, spec.caption, str(reason))
        printed, measures = self.study.printed(spec.twin or spec.name), {}
        if printed is not None and spec.agree:
            self.agreement[spec.name] = spec.agree(ours, printed)
            measures = {
                name.replace("_", " ").capitalize(): measure_text(v)
                for name, v in self.agreement[spec.name].items()
            }
        data = ours if printed is None else ours.reindex(columns=printed.columns)
        grid, notes = spec.show(ours, printed), [spec.note] if spec.note else []
        return Table(
            spec.name, spec.label, spec.caption, grid, data, self._source(), notes, measures, spec.folded
        )

    def _decide(self, claim: Claim) -> Verdict:
        self.evidence.used = set()
        verdict = claim.decide(self.evidence.table)
        return replace(
            verdict, provisional=verdict.verdict != "not run" and bool(self.evidence.used & self.reduced)
        )

    def _differences(self) -> list[str]:
        sentences: list[str] = []
        for difference in self.study.differences:
            with suppress(NotRunError):
                sentences.extend(difference(self.evidence))
        return sentences

    def _source(self) -> str:
        """Which runs the last table or figure drew on."""
        counts: Counter[tuple[str, int, int, bool]] = Counter()
        for name, runs in self.evidence.available.items():
            if name in self.evidence.used:
                counts[runs.origin, runs.rounds, runs.experiment.seed, name in self.reduced] += len(
                    runs.frame
                )
        sources = [
            f"{count:,} {origin} runs, {rounds} to a cell, master seed {seed}{', reduced protocol' * reduced}"
            for (origin, rounds, seed, reduced), count in counts.items()
        ]
        lacking = [name for name in self.evidence.missing if name in self.evidence.used]
        return (f"Source: {'; '.join(sources)}." if sources else "") + (
            f" Not run: {listing(lacking)}." if lacking else ""
        )

    def _cost(self) -> dict[str, float]:
        """Runs that experiments share are counted once."""
        cells = {}
        for runs in self.evidence.available.values():
            seconds = runs.frame["seconds"].to_numpy().reshape(-1, runs.rounds).sum(axis=1)
            cells.update(
                {
                    cell.key: (runs.rounds, total)
                    for cell, total in zip(runs.experiment.cells, seconds, strict=True)
                }
            )
        return {
            "runs": sum(count for count, _ in cells.values()),
            "cpu_seconds": round(sum(s for _, s in cells.values()), 1),
        }

    def _provenance(self) -> list[Block]:
        available = self.evidence.available
        rows = [
            (
                name,
                runs.origin,
                f"{len(runs.frame):,}",
                runs.experiment.seed,
                f"{runs.frame['seconds'].sum():,.0f}",
            )
            for name, runs in available.items()
        ]
        machines = dict.fromkeys(provenance for runs in available.values() for provenance in runs.provenance)
        return [
            Paragraph("Our tables come from our runs alone. Every run is in", link=("runs.csv", "runs.csv")),
            plain_grid(["Experiment", "Runs are", "Runs", "Master seed", "CPU seconds"], rows, stubs=2),
            Bullets([f"{p.date}, {p.commit}: {p.cpu}; {p.system}; {p.versions}." for p in machines]),
            Paragraph(
                "The printed numbers are the authors’. They were model-transcribed from the paper’s "
                "extracted text and checked by recomputation, not against the typeset pages.",
                "note",
            ),
        ]
