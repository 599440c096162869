"""What the front page and each study's page both say about verdicts, readings and agreement."""

from collections.abc import Sequence

from ...reports import OUTCOMES, Block, Paragraph, Verdict
from .claims import tally
from .readings import BASES

FIXED_RULE = "The rule fixed beforehand"  # in place of "the paper's own test", where no paper made the claim
BASIS = (
    "The basis of a reading: " + "; ".join(f"“{name}”, {meaning}" for name, meaning in BASES.items()) + "."
)
CEILINGS = (
    "A ceiling is what the same measure gives between two resamples of our own runs: a perfect reproduction would "
    "score about that. Tables of settings, and the tuning, have no sample and so no ceiling."
)
PLOTS = (
    "In each plot, the dot and its bar are our effect and its 95% interval, and the diamond is the printed effect. The "
    "band holds the effects that bear the claim out, the upright line marks no effect, and an arrowhead is a value "
    "beyond the axis. An interval over runs speaks of these problems alone, and one over problems of others like them."
)

_PARTS = (
    "A claim has parts, one for each size, problem or rival. Each part has an effect, with a 95% interval. The part is "
    "confirmed if the whole interval bears the claim out, contradicted if none of it does, and otherwise inconclusive. "
    "“No difference” and “no worse” are confirmed only inside a margin, whose origin stands with the claim."
)
_WORDS = "A claim is " + "; ".join(f"{word} if {meaning}" for word, meaning in OUTCOMES.items()) + "."
_HINDSIGHT = (
    "The last column counts the parts that pass a rule which was fixed before any full run. For a paper’s claim, that "
    "rule copies the paper’s own test. The effects, their intervals and the margins came afterwards, when the results "
    "were known."
)
_READINGS = (
    "Where a paper leaves a question open, each defensible answer is a reading. The verdicts are those of the main "
    "reading, and a few others are run, one change at a time. A claim hangs on a reading if that changes its verdict "
    "by more than sampling noise would. A reading that was only fitted to printed numbers does not count. The readings "
    "too were chosen after our first results were known."
)


def count_of(claims: Sequence[Verdict]) -> str:
    return f"Of {len(claims)} claim{'s' * (len(claims) != 1)}: {tally(claim.word for claim in claims)}."


def how_to_read(has_readings: bool) -> list[Block]:
    """For under a chart of claims."""
    notes = [f"{_PARTS} {_WORDS}", _HINDSIGHT, *[_READINGS] * has_readings]
    return [Paragraph(note, "note") for note in notes]
