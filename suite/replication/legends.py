"""What the front page and each study's page both say about verdicts, readings and agreement."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ...analysis.words import listing
from ...reports import Block, Bullets, Paragraph, Verdict, verdict_map
from .claims import tally
from .readings import BASES
from .resampling import RESAMPLES

HINDSIGHT = (
    "The claims and their rules were fixed before any full run. The readings were not: they were chosen after the "
    "printed tables and our first results were known."
)
BASIS = (
    "The basis of a reading: " + "; ".join(f"“{name}”, {meaning}" for name, meaning in BASES.items()) + "."
)
CEILINGS = (
    "A ceiling is what the same measure gives between two resamples of our own runs: a perfect reproduction would "
    "score about that. Tables of settings, and the tuning, have no sample and so no ceiling."
)
_CAPTION = (
    "Where a paper leaves a question open, each defensible answer is a reading. The main reading fills the paper’s "
    "tables; each later column changes one answer. A claim is reproduced if all its parts hold (its sizes, problems "
    f"or opponents), and partly if some do. Stability is the share of {RESAMPLES} resamples of our runs that give the "
    "main verdict again. Across readings, a claim holds if it is wholly reproduced under all, fails if under none, "
    "and otherwise depends on the reading; fitted readings do not count. A dash is not known, for want of runs."
)
_STANDINGS = {
    "holds": "{} under every one",
    "depends": "{} under some",
    "fails": "{} under none",
    None: "{} undecided for want of runs",
}


def plain_count(claims: Sequence[Verdict]) -> str:
    """For claims that have only one reading."""
    return f"Of {len(claims)} claims: {tally(claim.verdict for claim in claims)}."


def overview(papers: Mapping[str, Sequence[Verdict]]) -> list[Block]:
    """The count of verdicts, the picture, and the questions on which claims depend."""
    papers = {title: claims for title, claims in papers.items() if claims}
    if not (claims := [claim for claims in papers.values() for claim in claims]):
        return []
    counts = Counter(claim.across_readings for claim in claims)
    standings = listing([text.format(counts[name]) for name, text in _STANDINGS.items() if counts[name]])
    lead = (
        f"Of {len(claims)} claims, under the main reading: {tally(claim.verdict for claim in claims)}. "
        f"Wholly reproduced across all defensible readings: {standings}."
    )
    questions: dict[str, list[str]] = {}
    for claim in claims:
        for question in claim.depends_on:
            questions.setdefault(question, []).append(claim.id)
    turning = [
        f"{listing(ids)} {'depends' if len(ids) == 1 else 'depend'} on this: {question}"
        for question, ids in questions.items()
    ]
    return [
        Paragraph(lead, "lead"),
        verdict_map(papers, _CAPTION),
        Paragraph(f"{BASIS} {HINDSIGHT}", "note"),
        *([Bullets(turning)] if turning else []),
    ]
