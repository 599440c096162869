"""A claim across every reading of its paper."""

from collections.abc import Sequence
from dataclasses import replace

from ...reports import PartEffect, UnderReading, Verdict
from .claims import Claim
from .effects import outcome_of
from .evidence import Evidence
from .intervals import differ
from .readings import Question, Reading


def across_readings(
    main: Verdict, claim: Claim, questions: Sequence[Question], evidence: Evidence
) -> Verdict:
    """`main`, with the claim's outcome under each reading, and the questions on which it hangs.

    A fit may explain a miss, but cannot rescue a claim or sink one, so no fitted alternative counts.
    """
    readings = [
        _under(reading, question, main, claim, evidence)
        for question in questions
        for reading in [question.main, *question.alternatives]
    ]
    counted = [reading for reading in readings if reading["basis"] != "fit"]
    hangs_on = dict.fromkeys(reading["question"] for reading in counted if reading["changes_outcome"])
    return replace(_by_the_papers_test(main, counted), readings=readings, hangs_on=list(hangs_on))


def _under(
    reading: Reading, question: Question, main: Verdict, claim: Claim, evidence: Evidence
) -> UnderReading:
    is_main = reading is question.main
    other = main if is_main else evidence.under(reading.id, claim.judge)
    moved = [] if is_main else _moved(main, other, claim, evidence, reading.id)
    only_those = {part["part"]: part["outcome"] for part in [*main.effects, *moved]}
    return UnderReading(
        id=reading.id,
        title=reading.title,
        question=question.text,
        basis=reading.basis,
        main=is_main,
        verdict=other.verdict,
        touched=(other.parts, other.effects) != (main.parts, main.effects),
        outcome=None if other.incomplete and not main.incomplete else other.outcome,
        moved=moved,
        changes_outcome=bool(moved) and main.outcome not in (other.outcome, outcome_of(only_those.values())),
    )


def _moved(main: Verdict, other: Verdict, claim: Claim, evidence: Evidence, reading: str) -> list[PartEffect]:
    """The parts that get another word under the reading, because their effect shifts by more than noise."""
    return [
        theirs
        for ours, theirs, effect in zip(main.effects, other.effects, claim.effects.values(), strict=True)
        if ours["outcome"] != theirs["outcome"]
        and not (ours["note"] or theirs["note"])
        and differ(effect.estimate(evidence), evidence.under(reading, effect.estimate), len(claim.effects))
    ]


def _by_the_papers_test(main: Verdict, readings: Sequence[UnderReading]) -> Verdict:
    """Whether that test passes in every part under all of these readings, under some, or under none."""
    passes = main.verdict == "reproduced"
    turning = [
        reading["question"]
        for reading in readings
        if "not run" not in (reading["verdict"], main.verdict)
        and (reading["verdict"] == "reproduced") != passes
    ]
    is_open = "not run" in [main.verdict, *(reading["verdict"] for reading in readings)]
    standing = "depends" if turning else None if is_open else "holds" if passes else "fails"
    return replace(main, across_readings=standing, depends_on=list(dict.fromkeys(turning)))
