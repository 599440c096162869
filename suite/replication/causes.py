"""Why parts of claims are not borne out, and how sure of that we are."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from ...reports import Explanation, Verdict
from .effects import CONFIRMED, CONTRADICTED


@dataclass(frozen=True)
class Cause:
    """It is shown for those of `parts` that are not confirmed, or miss the paper's own test. No parts means all."""

    claim: str
    certainty: Literal["known", "likely", "unknown"]
    text: str
    parts: Collection[str] = ()

    def covers(self, claim: str, part: str) -> bool:
        return claim == self.claim and (not self.parts or part in self.parts)


_NOT_STUDIED = Cause("", "unknown", "This has not been looked into.")
_PROVISIONAL = Cause("", "unknown", "The protocol is reduced, so the paper’s may give another result.")


def explain_failures(verdicts: Iterable[Verdict], causes: Sequence[Cause]) -> list[Explanation]:
    """One explanation for each claim and cause. A contradicted part always has one; an inconclusive part needs none."""
    explanations = []
    for verdict in verdicts:
        outcomes = {effect["part"]: effect["outcome"] for effect in verdict.effects}
        explained = defaultdict(list)
        for part, holds, numbers in verdict.parts:
            outcome = outcomes.get(part, CONFIRMED if holds else CONTRADICTED)
            if holds is None or (holds and outcome == CONFIRMED):
                continue
            known = (cause for cause in causes if cause.covers(verdict.id, part) and not verdict.provisional)
            unknown = _PROVISIONAL if verdict.provisional else _NOT_STUDIED
            if cause := next(known, unknown if outcome == CONTRADICTED else None):
                explained[cause.certainty, cause.text].append((part, numbers))
        explanations += [
            Explanation(verdict.id, verdict.claim, parts, *why) for why, parts in explained.items()
        ]
    return explanations
