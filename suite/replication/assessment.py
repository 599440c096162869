"""All that a study's report says, worked out from its evidence."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from ...analysis.words import listing
from ...reports import Absent, Block, Table, Verdict
from .agreement import Agreement, measure_text, measure_title
from .claims import Claim, NotRunError
from .evidence import Evidence
from .resampling import Resamples
from .standing import across_readings
from .study import Difference, FigureSpec, Study, TableSpec


class Assessment:
    """Without `resamples`, no measure of agreement has a ceiling, and the summary no stability."""

    def __init__(self, study: Study, evidence: Evidence, quick: bool, resamples: Resamples | None) -> None:
        self.study, self.evidence, self.resamples = study, evidence, resamples
        self.reduced = {
            name
            for name, runs in evidence.available.items()
            if quick or runs.rounds < study.protocol[name].runs
        }
        self.agreement: dict[str, Agreement] = {}
        self.ceilings: dict[str, dict[str, float | None]] = {}
        self.exhibits = {
            title: [self._exhibit(spec) for spec in specs] for title, specs in study.sections.items()
        }
        self.claims = [self._weigh(claim) for claim in study.claims]
        self.stress_checks = [self._decide(check) for check in study.stress_checks]
        self.audit = study.audit()
        self.highlights = list(self._sentences(study.highlights))
        self.differences = list(self._sentences(study.differences))

    def share_curves(self) -> dict[str, list[tuple[float, float]]]:
        try:
            curves = self.study.share_curves(self.evidence) if self.study.share_curves else {}
        except NotRunError:
            return {}
        return {name: list(curve.items()) for name, curve in curves.items()}

    def cost(self) -> tuple[int, float]:
        """Runs and CPU seconds. Runs that experiments share are counted once."""
        counts, seconds = {}, {}
        for runs in self.evidence.available.values():
            totals = runs.frame["seconds"].to_numpy().reshape(-1, runs.rounds).sum(axis=1)
            for cell, total in zip(runs.experiment.cells, totals, strict=True):
                counts[cell.key], seconds[cell.key] = runs.rounds, total
        return sum(counts.values()), sum(seconds.values())

    def _exhibit(self, spec: TableSpec | FigureSpec) -> Block:
        self.evidence.used = set()
        try:
            if isinstance(spec, FigureSpec):
                figure = spec.make(spec, self.evidence)
                return replace(figure, source=figure.source or self._source())
            return self._table(spec)
        except NotRunError as reason:
            return Absent(spec.name, spec.label, spec.caption, str(reason))

    def _table(self, spec: TableSpec) -> Table:
        ours, printed = self.evidence.table(spec.name), self.study.to_compare(spec.name)
        if printed is not None and spec.agree:
            self.agreement[spec.name] = spec.agree(ours, printed)
        measures = self.agreement.get(spec.name, {})
        ceilings = {
            name: self.resamples.ceiling(spec.name, name) if self.resamples else None for name in measures
        }
        if measures:
            self.ceilings[spec.name] = ceilings
        return Table(
            spec.name,
            spec.label,
            spec.caption,
            spec.show(ours, printed),
            ours if printed is None else ours.reindex(columns=printed.columns),
            self._source(),
            [spec.note] if spec.note else [],
            {measure_title(name): measure_text(value, ceilings[name]) for name, value in measures.items()},
            spec.folded,
            spec.shading,
            printed,
        )

    def _decide(self, claim: Claim) -> Verdict:
        self.evidence.used = set()
        verdict = claim.judge(self.evidence)
        is_provisional = verdict.verdict != "not run" and bool(self.evidence.used & self.reduced)
        return replace(verdict, provisional=is_provisional)

    def _weigh(self, claim: Claim) -> Verdict:
        verdict = across_readings(self._decide(claim), claim, self.study.questions, self.evidence)
        stability = self.resamples.stability(claim.id, verdict.verdict) if self.resamples else None
        return replace(verdict, stability=stability)

    def _sentences(self, sources: Iterable[Difference]) -> Iterator[str]:
        for source in sources:
            with suppress(NotRunError):
                yield from source(self.evidence)

    def _source(self) -> str:
        """Which runs the last table or figure drew on."""
        counts: Counter[str] = Counter()
        for name in {cell.key: name for name, cell in self.evidence.cells_used()}.values():
            runs = self.evidence.available[name]
            each = f"{runs.rounds} of each algorithm on each problem"
            kind = f"{runs.origin} runs, {each}, master seed {runs.experiment.seed}"
            counts[f"{kind}, reduced protocol" if name in self.reduced else kind] += runs.rounds
        sources = "; ".join(f"{count:,} {kind}" for kind, count in counts.items())
        lacking = listing([name for name in self.evidence.missing if name in self.evidence.used])
        return " ".join(
            f"{title}: {text}." for title, text in (("Source", sources), ("Not run", lacking)) if text
        )
