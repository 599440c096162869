"""What the front page and each study's page both say about verdicts, readings and agreement."""

from collections.abc import Iterable, Sequence

from ...reports import OUTCOMES, Block, Paragraph, Verdict
from .claims import tally
from .readings import BASES

OWN_RULE = "Its own rule"  # in place of "the paper's own test", where no paper made the claim
BASIS = (
    "The basis of a reading: " + "; ".join(f"“{name}”, {meaning}" for name, meaning in BASES.items()) + "."
)
CEILINGS = (
    "A ceiling is what the same measure gives between two resamples of our own runs: a perfect reproduction would "
    "score about that. A table that does not come from a sample of runs has none."
)
PLOTS = (
    "In each plot, the dot and its bar are our effect and its 95% interval, and a diamond is a printed effect. The "
    "band holds the effects that bear the claim out, the upright line marks no effect, and an arrowhead is a value "
    "beyond the axis. An interval over runs speaks of these problems alone, and one over problems of others like them."
)

_PARTS = (
    "A claim has parts, one for each size, problem or rival. Each part has an effect, with a 95% interval. The part is "
    "confirmed if the whole interval bears the claim out, contradicted if none of it does, and otherwise inconclusive. "
    "“No difference” and “no worse” are confirmed only inside a margin, whose origin stands with the claim."
)
_WORDS = "A claim is " + "; ".join(f"{word} if {meaning}" for word, meaning in OUTCOMES.items()) + "."
_RULE = "The last column counts the parts that pass the claim’s own pass-or-fail rule."
_COPIED = "For a paper’s claim, that rule copies the paper’s own test."
_READINGS = (
    "Where a paper leaves a question open, each defensible answer is a reading. The verdicts are those of the main "
    "reading, and a few others are run, one change at a time. A claim hangs on a reading if that changes its verdict "
    "by more than sampling noise would. A reading that was only fitted to printed numbers does not count."
)


def count_of(claims: Sequence[Verdict]) -> str:
    return f"Of {len(claims)} claim{'s' * (len(claims) != 1)}: {tally(claim.word for claim in claims)}."


def how_to_read(has_papers: bool, has_readings: bool, histories: Iterable[str]) -> list[Block]:
    """For under a chart of claims. `histories` are what the studies declare of themselves."""
    on_rules = " ".join([_RULE, *[_COPIED] * has_papers, *filter(None, histories)])
    return [Paragraph(note, "note") for note in [f"{_PARTS} {_WORDS}", on_rules, *[_READINGS] * has_readings]]
