"""How much is chance: a study's verdicts and tables on resamples of its own runs."""

import hashlib
import json
import math
import zlib
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from ...common.kernels.compiled import Indices, Matrix
from ..engine.curves import BY_RUN
from ..engine.experiment import Cell
from ..engine.progress import ProgressBar
from ..engine.runs import Runs
from .claims import NotRunError
from .evidence import Evidence
from .readings import matches
from .study import Study

RESAMPLES = 200
PAIRS = 25  # of resamples, for a ceiling
FILE_NAME = "resamples.json"

_FORMAT = 1
_LETTERS = {"reproduced": "R", "partly": "P", "not reproduced": "N", "not run": "-"}

Measures = dict[str, dict[str, float | None]]  # by table and measure: a correlation, or a share of the cells


@dataclass(frozen=True)
class Resamples:
    """`digest` names the runs and the rules that were resampled."""

    digest: str
    verdicts: Mapping[str, str]  # by claim, a letter for each resample
    measures: Sequence[Measures]  # for each pair of resamples
    format: int = _FORMAT

    def stability(self, claim: str, verdict: str) -> float | None:
        letters = self.verdicts.get(claim)
        return letters.count(_LETTERS[verdict]) / len(letters) if letters and verdict != "not run" else None

    def ceiling(self, table: str, measure: str) -> float | None:
        values = [value for pair in self.measures if (value := pair.get(table, {}).get(measure)) is not None]
        return float(np.mean(values)) if values else None

    def write(self, folder: Path) -> Path:
        (path := folder / FILE_NAME).write_text(json.dumps(asdict(self)) + "\n", encoding="utf-8")
        return path


def resamples_of(
    study: Study, evidence: Evidence, kept_in: Iterable[Path] = (), show_progress: bool = False
) -> Resamples:
    """From one of those folders if it has them for just these runs, since they take a minute to make."""
    digest = digest_of(study, evidence)
    for folder in kept_in:
        with suppress(OSError, ValueError, TypeError):
            kept = Resamples(**json.loads((folder / FILE_NAME).read_text(encoding="utf-8")))
            if (kept.digest, kept.format) == (digest, _FORMAT):
                return kept
    letters, measures = [], []
    with ProgressBar(study.name, RESAMPLES, show_progress, "resamples") as progress:
        for pair in range(RESAMPLES // 2):
            both = [resampled(study, evidence, 2 * pair + i) for i in (0, 1)]
            letters += [verdicts_on(study, each) for each in both]
            measures += [agreement_between(study, *both)] if pair < PAIRS else []
            progress.advance(2)
    verdicts = {claim: "".join(each[claim] for each in letters) for claim in letters[0]}
    return Resamples(digest, verdicts, measures)


def digest_of(study: Study, evidence: Evidence) -> str:
    digest = hashlib.sha256(repr([(claim.id, claim.rule) for claim in study.claims]).encode())
    for name, runs in sorted(evidence.available.items()):
        digest.update(name.encode() + runs.frame[["value", "evaluations"]].to_numpy("<f8").tobytes())
    return digest.hexdigest()


def resampled(study: Study, evidence: Evidence, number: int) -> Evidence:
    """The evidence of resample `number`."""
    draw = partial(_draw, number=number, random_sets=study.random_sets)
    return Evidence(study, evidence.available, evidence.missing, resample=draw)


def verdicts_on(study: Study, evidence: Evidence) -> dict[str, str]:
    """A letter for each claim whose runs could be resampled."""
    letters = {}
    for claim in study.claims:
        evidence.used = set()
        verdict = claim.decide(evidence.table).verdict
        if _drew_on_a_sample(evidence):
            letters[claim.id] = _LETTERS[verdict]
    return letters


def agreement_between(study: Study, ours: Evidence, theirs: Evidence) -> Measures:
    """Each table's measures of agreement, with the second resample in the place of the paper."""
    measures = {}
    for name, spec in study.tables.items():
        if spec.agree and (printed := study.to_compare(name)) is not None:
            ours.used = set()
            with suppress(NotRunError):
                table, stand_in = ours.table(name), theirs.table(name).reindex(columns=printed.columns)
                if _drew_on_a_sample(ours):
                    agreement = spec.agree(table, stand_in.map(str))
                    measures[name] = {measure: _as_share(value) for measure, value in agreement.items()}
    return measures


def _drew_on_a_sample(evidence: Evidence) -> bool:
    """A single run resamples to itself, which would pass for perfect stability."""
    rounds = [runs.rounds for name, runs in evidence.available.items() if name in evidence.used]
    return bool(rounds) and min(rounds) > 1


def _as_share(value: float | tuple[int, int]) -> float | None:
    share = value[0] / value[1] if isinstance(value, tuple) else value
    return None if math.isnan(share) else round(share, 4)


def _draw(runs: Runs, number: int, random_sets: Sequence[str]) -> Runs:
    """Runs with replacement, the same ones for every algorithm on a problem, since those share their seeds."""
    if runs.rounds == 1:
        return runs
    rows, names = runs.rows(), [problem.name for problem in runs.experiment.problems]
    if matches(runs.experiment.name, random_sets):
        # A drawn problem takes the name of the place that it fills.
        rows = rows[_picks(number, f"set of {names[0]}", len(names))]
    picks = {name: _picks(number, name, runs.rounds) for name in names}
    rows = np.take_along_axis(rows, np.array(list(picks.values()))[:, np.newaxis], axis=2)
    frame = runs.frame.take(rows.ravel()).reset_index(drop=True)

    def curves_of(cell: Cell) -> dict[str, Matrix]:
        curves = runs.curves_of(cell).items()
        return {name: curve[picks[cell.problem.name]] for name, curve in curves if name.endswith(BY_RUN)}

    return replace(runs, frame=frame.assign(**runs.frame[["problem", "run"]]), curves_of=curves_of)


def _picks(number: int, name: str, count: int) -> Indices:
    return np.random.default_rng([number, zlib.crc32(name.encode())]).integers(count, size=count)
