"""What a report says of a claim that fails."""

from memetica.reports import Verdict
from memetica.suite.replication.causes import Cause, explain_failures

PARTS = [("a", False, "1"), ("b", True, "2"), ("c", False, "3"), ("d", None, "no runs"), ("e", False, "5")]
CAUSES = [
    Cause("C1", "known", "Because.", parts=["a", "b", "c"]),
    Cause("C2", "likely", "Of another claim."),
]


def test_failed_parts_are_grouped_by_cause_and_one_without_a_cause_is_not_hidden():
    known, rest = explain_failures([Verdict("C1", "", "", "not run", PARTS)], CAUSES)

    assert (known.parts, known.certainty, known.cause) == ([("a", "1"), ("c", "3")], "known", "Because.")
    assert (rest.parts, rest.certainty) == ([("e", "5")], "unknown")


def test_no_cause_is_given_for_a_claim_that_holds():
    assert explain_failures([Verdict("C2", "", "", "reproduced", PARTS[1:2])], CAUSES) == []


def test_a_cause_found_at_the_paper_s_protocol_is_not_claimed_for_a_reduced_one():
    [explanation] = explain_failures([Verdict("C2", "", "", "partly", PARTS[:2], provisional=True)], CAUSES)

    assert explanation.certainty == "unknown"
    assert "reduced" in explanation.cause


def test_a_contradicted_part_needs_a_cause_though_it_passes_the_paper_s_test_and_an_inconclusive_one_does_not():
    parts = [("a", True, "1"), ("b", False, "2"), ("c", True, "3")]
    outcomes = {"a": "contradicted", "b": "inconclusive", "c": "confirmed"}
    effects = [{"part": part, "outcome": outcome} for part, outcome in outcomes.items()]

    [explanation] = explain_failures([Verdict("C3", "", "", "partly", parts, effects=effects)], CAUSES)

    assert (explanation.parts, explanation.certainty) == ([("a", "1")], "unknown")
