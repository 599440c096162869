"""A paper's claims. Each part has an effect, which gives its word, and a rule that copies the paper's own test."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ...analysis.words import listing
from ...reports import OUTCOMES, Verdict
from .effects import Effect, Effects, outcome_of
from .evidence import Evidence
from .tables import NotRunError as NotRunError
from .tables import Tables as Tables
from .tables import rows_where as rows_where

ALPHA = 0.05  # in every rule, "better" means significantly so at this level

Case = TypeVar("Case")


class Finding(NamedTuple):
    holds: bool
    numbers: str


Parts = Mapping[str, Callable[[Tables], Finding]]


@dataclass(frozen=True)
class Claim:
    """`rule` says in words how `parts` are decided. `effects` has the keys of `parts`, except in a stress check."""

    id: str
    statement: str
    rule: str
    parts: Parts
    effects: Effects = field(default_factory=dict, compare=False)

    def __hash__(self) -> int:
        return hash(self.id)

    def judge(self, evidence: Evidence) -> Verdict:
        """The claim's outcome from its effects, beside the result of the paper's own test."""
        effects = [effect.weigh(part, evidence) for part, effect in self.effects.items()]
        outcome = outcome_of(part["outcome"] for part in effects) if effects else None
        return replace(self.decide(evidence.table), outcome=outcome, effects=effects)

    def decide(self, tables: Tables) -> Verdict:
        """By the paper's own test alone."""
        parts: list[tuple[str, bool | None, str]] = []
        for name, part in self.parts.items():
            try:
                finding = part(tables)
                parts.append((name, bool(finding.holds), finding.numbers))
            except NotRunError as reason:
                parts.append((name, None, str(reason)))
        held = [holds for _, holds, _ in parts]
        return Verdict(self.id, self.statement, self.rule, _verdict(held), parts, incomplete=None in held)

    def under(self, other_tables: Mapping[str, str]) -> Callable[[Tables], Finding]:
        """For a stress check: this claim as one part, decided on other tables than its own."""
        return self._on(lambda name: other_tables.get(name, name))

    def under_reading(self, reading: str) -> Callable[[Tables], Finding]:
        """For a stress check: this claim as one part, decided under an alternative reading."""
        return self._on(lambda name: f"{reading}/{name}")

    def _on(self, other: Callable[[str], str]) -> Callable[[Tables], Finding]:
        def part(tables: Tables) -> Finding:
            stressed = self.decide(lambda name: tables(other(name)))
            for _, holds, reason in stressed.parts:
                if holds is None:
                    raise NotRunError(reason)
            failed = "".join(f" {name}: {numbers}" for name, holds, numbers in stressed.parts if not holds)
            numbers = f"It passes in {stressed.own_test}, against {self.decide(tables).own_test} before."
            return Finding(stressed.verdict == "reproduced", numbers + failed)

        return part


def for_each(
    cases: Iterable[Any], rule: Callable[[Tables, Any], Finding], name: str = "{}"
) -> dict[str, Callable[[Tables], Finding]]:
    """One part for each size, dimension, problem or opponent."""
    return {name.format(case): partial(_apply, rule, case) for case in cases}


def effects_for(cases: Iterable[Case], effect: Callable[[Case], Effect], name: str = "{}") -> Effects:
    """Like `for_each`, for the effects."""
    return {name.format(case): effect(case) for case in cases}


def effects_under(reading: str, claims: Iterable[Claim]) -> Effects:
    """For a stress check: the effects of these claims under an alternative reading."""
    return {
        f"{claim.id}, {part}": effect.under_reading(reading)
        for claim in claims
        for part, effect in claim.effects.items()
    }


def tally(verdicts: Iterable[str]) -> str:
    """For example "5 confirmed, 3 supported and 1 mixed"."""
    counts = Counter(verdicts)
    order = dict.fromkeys([*OUTCOMES, "reproduced", "partly", "not reproduced", "not run", *counts])
    return listing([f"{counts[verdict]} {verdict}" for verdict in order if counts[verdict]])


def _verdict(held: list[bool | None]) -> str:
    """A part that fails settles that the claim is not wholly reproduced, whatever has yet to be run."""
    if False not in held:
        return "not run" if None in held else "reproduced"
    return "partly" if any(held) else "not reproduced"


def _apply(rule: Callable[[Tables, Any], Finding], case: object, tables: Tables) -> Finding:
    return rule(tables, case)
