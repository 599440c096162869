"""A study's page, its summary.json and its runs.csv."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pandas as pd

from ... import reports
from ...algorithms.catalogue import entries_of
from ...common.literature import About
from ...problems.catalogue import suites_of
from ...reports import Block, Bullets, Chart, Glossary, Page, Paragraph, Section, Verdicts, plain_grid
from ...reports.model import OWN_TEST
from ..engine.runs import COLUMNS, points_as_text
from .assessment import Assessment
from .audit import Recomputation
from .causes import explain_failures
from .evidence import Evidence
from .legends import BASIS, CEILINGS, OWN_RULE, PLOTS, count_of, how_to_read
from .study import Study

SUMMARY_FORMAT = 1

_REDUCED = (
    "Reduced protocol: these are fewer or shorter runs than the full one’s, so the verdicts are provisional."
)
_AGREEMENT = f"Under each table is its agreement with the printed one. {CEILINGS}"
_ROUNDING = (
    "Near an optimum, a computed value is only rounding noise. So results that differ by no more than these levels "
    "count as equal, in claims and in measures of agreement."
)
_READINGS = (
    "The main reading follows the paper’s text before its authors’ programs, and those before our own choice, unless "
    "the program is shown to contradict the text. Every alternative is run in full."
)
_OTHER_CHOICES = "The paper leaves these open too. Only the answer given is run:"
_UNEXPLAINED = (
    "We have not found the causes of these differences. The trials that rule some out are not shipped."
)
_STRESS = "Does a claim survive a fairer test? These checks do not change the verdicts above."
_AUDIT = (
    "No runs are involved here: the paper’s derived tables are worked out again from its own printed numbers."
)


def write_study_report(assessment: Assessment, out: Path) -> dict[str, Any]:
    """Replace `out`/STUDY, and return the summary."""
    evidence, home = assessment.evidence, out / assessment.study.name
    if (
        (home / "runs.csv").exists()
        and (home / "index.html").exists()
        and not (home / "summary.json").exists()
    ):
        raise ValueError(
            f"{home} holds the report of an experiment of yours. Move it, or choose another folder."
        )
    page, summary = _page(assessment), _summary(assessment)
    frames = [runs.frame for runs in evidence.available.values()] or [pd.DataFrame(columns=COLUMNS)]
    with reports.replacing(home) as folder:
        reports.write_page(page, folder)
        reports.write_csv(points_as_text(pd.concat(frames)), folder / "runs.csv")
        if assessment.resamples:
            assessment.resamples.write(folder)
        text = json.dumps(summary, indent=1, allow_nan=False)
        (folder / "summary.json").write_text(text + "\n", encoding="utf-8")
    return summary


def _page(assessment: Assessment) -> Page:
    study, claims = assessment.study, assessment.claims
    notices = [
        *([_REDUCED] if assessment.reduced else []),
        *dict.fromkeys(assessment.evidence.missing.values()),
    ]
    test, checks = OWN_TEST if study.is_paper else OWN_RULE, assessment.stress_checks
    labels = {name: spec.label for name, spec in study.tables.items()}
    opening: list[Block] = [
        *(Paragraph(notice, "notice") for notice in notices),
        Paragraph(count_of(claims), "lead"),
        Chart([("", "", claims)], test),
        *how_to_read(study.is_paper, bool(study.questions), [study.history]),
        *(Paragraph(highlight, "quote") for highlight in assessment.highlights),
        Glossary(study.terms),
    ]
    in_full = Verdicts(claims, explain_failures(claims, study.causes), labels, test)
    stressed: list[Block] = [Paragraph(_STRESS), Verdicts(checks, labels=labels, test=OWN_RULE)]
    exhibits = [Section(title, blocks) for title, blocks in assessment.exhibits.items()]
    if assessment.agreement:
        exhibits[0] = replace(exhibits[0], blocks=[Paragraph(_AGREEMENT, "note"), *exhibits[0].blocks])
    misses = [f"{miss.what} Cause: unknown. Ruled out: {miss.ruled_out}" for miss in study.unexplained]
    sections = [
        Section("Claims", [Paragraph(PLOTS, "note"), in_full]),
        Section("Stress checks", stressed if checks else []),
        *exhibits,
        Section("What differs", [Bullets(assessment.differences)] if assessment.differences else []),
        Section("Still unexplained", [Paragraph(_UNEXPLAINED), Bullets(misses)] if misses else []),
        Section("How the paper was read" if study.is_paper else "Choices", list(_readings(study))),
        Section("Rounding levels", _rounding_levels(study)),
        Section("Audit of the printed tables", list(_audit(assessment.audit)) if assessment.audit else []),
        Section("Algorithms and problems", _sources(study)),
        Section("Provenance", _provenance(assessment.evidence, study)),
    ]
    printed = "the paper’s value" if study.is_paper else "the official value"
    subtitle = (
        f"A reproduction of {study.citation}"
        if study.is_paper
        else study.citation[:1].upper() + study.citation[1:]
    )
    return Page(study.title, subtitle, opening, sections, "../index.html", printed, study.name)


def _readings(study: Study) -> Iterator[Block]:
    yield from [Paragraph(_READINGS), Paragraph(BASIS, "note")] if study.questions else []
    for question in study.questions:
        yield Paragraph(question.text, "question")
        yield Bullets(
            [
                f"{'Main reading' if reading is question.main else f'“{reading.title}”'} ({reading.basis}). "
                f"{reading.answer} {reading.evidence}"
                for reading in [question.main, *question.alternatives]
            ]
        )
    if study.fixed_choices:
        yield from [Paragraph(_OTHER_CHOICES, "question")] if study.questions else []
        yield Bullets(study.fixed_choices)


def _rounding_levels(study: Study) -> list[Block]:
    rows = [(name, f"{level:g}") for name, level in study.rounding_levels.items()]
    return [Paragraph(_ROUNDING), plain_grid(["Function", "Level"], rows)] if rows else []


def _audit(audit: Sequence[Recomputation]) -> Iterator[Block]:
    rows = [(check.table, check.what, f"{check.matched} of {check.total}") for check in audit]
    yield Paragraph(_AUDIT)
    yield plain_grid(["Table", "Recomputed", "Matched"], rows, stubs=2)
    if certain := [finding for check in audit for finding in check.certain]:
        yield from (Paragraph("Certain: the printed numbers contradict each other."), Bullets(certain))
    if suspected := [finding for check in audit for finding in check.suspected]:
        yield from (Paragraph("Suspected: likely, but not proved."), Bullets(suspected))


def _sources(study: Study) -> list[Block]:
    """Grouped by the work to cite."""
    plans, lines = study.protocol.values(), defaultdict(list)
    algorithms = [algorithm for plan in plans for algorithm in plan.algorithms.values()]
    about = {
        entry.name: About(entry.description, entry.work) for each in algorithms for entry in entries_of(each)
    }
    for name, what in (about | suites_of(problem for plan in plans for problem in plan.problems)).items():
        lines[what.work].append(f"{name}: {what.description}.")
    return [block for work, listed in lines.items() for block in (Paragraph(str(work)), Bullets(listed))]


def _provenance(evidence: Evidence, study: Study) -> list[Block]:
    rows = [
        (
            name,
            runs.origin,
            f"{len(runs.frame):,}",
            runs.experiment.seed,
            f"{runs.frame['seconds'].sum():,.0f}",
        )
        for name, runs in evidence.available.items()
    ]
    machines = dict.fromkeys(machine for runs in evidence.available.values() for machine in runs.provenance)
    return [
        Paragraph("Our tables come from our runs alone. Every run is in", link=("runs.csv", "runs.csv")),
        plain_grid(["Experiment", "Runs are", "Runs", "Master seed", "CPU seconds"], rows, stubs=2),
        Bullets([f"{m.date}, {m.commit}: {m.cpu}; {m.system}; {m.versions}." for m in machines]),
        *([Paragraph(study.printed_source, "note")] if study.printed_source else []),
    ]


def _summary(assessment: Assessment) -> dict[str, Any]:
    def strict(value: object) -> object:
        return None if isinstance(value, float) and math.isnan(value) else value

    study, evidence, (count, seconds) = assessment.study, assessment.evidence, assessment.cost()
    return {
        "format": SUMMARY_FORMAT,
        "study": study.name,
        "title": study.title,
        "citation": study.citation,
        "is_paper": study.is_paper,
        "protocol": "reduced" if assessment.reduced or not evidence.available else "paper",
        "claims": [asdict(claim) for claim in assessment.claims],
        "stress_checks": [asdict(check) for check in assessment.stress_checks],
        "agreement": {
            table: {name: strict(value) for name, value in measures.items()}
            for table, measures in assessment.agreement.items()
        },
        "ceilings": assessment.ceilings,
        "questions": [
            {
                "question": question.text,
                "readings": [
                    {key: getattr(reading, key) for key in ("id", "title", "answer", "basis", "evidence")}
                    for reading in [question.main, *question.alternatives]
                ],
            }
            for question in study.questions
        ],
        "causes": [asdict(cause) | {"parts": list(cause.parts)} for cause in study.causes],
        "history": study.history,
        "printed_source": study.printed_source,
        "terms": dict(study.terms),
        "rounding_levels": dict(study.rounding_levels),
        "highlights": assessment.highlights,
        "unexplained": [miss._asdict() for miss in study.unexplained],
        "labels": {name: spec.label for name, spec in study.tables.items()},
        "differences": assessment.differences,
        "audit": [asdict(check) for check in assessment.audit],
        "share_curves": assessment.share_curves(),
        "experiments": {
            name: {
                "origin": runs.origin,
                "seed": runs.experiment.seed,
                "rounds": runs.rounds,
                "runs": len(runs.frame),
            }
            for name, runs in evidence.available.items()
        },
        "not_run": dict(evidence.missing),
        "cost": {"runs": count, "cpu_seconds": round(seconds, 1)},
    }
