"""What a page is made of. All text is plain: each format escapes it in its own way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NotRequired, TypedDict

import pandas as pd

if TYPE_CHECKING:
    import matplotlib.figure


@dataclass(frozen=True)
class TableCell:
    """`printed` is the paper's value. The page shows it under ours, but our files never mix the two."""

    text: str
    strong: bool = False
    printed: str | None = None
    differs: bool = False


@dataclass(frozen=True)
class Grid:
    """The first `stubs` columns label the rows. The last `foot` rows sum up the others."""

    header: Sequence[str]
    rows: Sequence[Sequence[TableCell]]
    stubs: int = 1
    foot: int = 0

    @property
    def has_printed(self) -> bool:
        return any(cell.printed is not None for row in self.rows for cell in row)

    @property
    def has_differences(self) -> bool:
        return any(cell.differs for row in self.rows for cell in row)


@dataclass(frozen=True, eq=False)
class Table:
    """`grid` is what a reader sees; `data`, at full precision, is the CSV file.

    `shading` says what the grid's shaded cells mean. `printed` is the table that stands beside ours, if any.
    """

    name: str
    label: str
    caption: str
    grid: Grid
    data: pd.DataFrame
    source: str = ""
    notes: Sequence[str] = ()
    agreement: Mapping[str, str] = field(default_factory=dict)
    folded: bool = False
    shading: str = ""
    printed: pd.DataFrame | None = None


@dataclass(frozen=True)
class Figure:
    name: str
    label: str
    caption: str
    draw: Callable[["matplotlib.figure.Figure"], None]
    size: tuple[float, float] = (8.0, 3.4)  # inches
    source: str = ""
    singles: Sequence["Figure"] = ()  # its panels, each saved as a PDF file of its own


OUTCOMES = {
    "confirmed": "every part is confirmed",
    "supported": "some parts are confirmed, and none is contradicted",
    "inconclusive": "no part is confirmed or contradicted",
    "mixed": "some parts are confirmed, and some contradicted",
    "contradicted": "some parts are contradicted, and none is confirmed",
}
"""The words for a claim. A part can only be confirmed, inconclusive or contradicted."""

OWN_TEST = "The paper’s own test"  # what a page calls a claim's rule


class PartEffect(TypedDict):
    """One part of a claim. A number is None where there is none, and an end of a range where it is unbounded."""

    part: str
    outcome: str
    measure: str
    effect: float | None
    low: float | None  # of the 95% interval
    high: float | None
    printed: float | None
    margin: float | None
    table: str  # an anchor on the study's page
    margin_origin: str | None
    claimed: Sequence[float | None]  # the least and the greatest effect that bear the claim out
    neutral: float | None  # the effect that means none
    logarithmic: bool
    resampled: str | None  # such as "50 runs"
    note: str | None  # why there is no interval


class UnderReading(TypedDict):
    """A claim's verdict under one answer to a question that its paper leaves open."""

    id: str
    title: str
    question: str
    basis: str
    main: bool
    verdict: str
    touched: bool  # whether this answer changes any number behind the claim
    outcome: NotRequired[str | None]
    moved: NotRequired[Sequence[PartEffect]]  # the parts that it gives another word, by more than noise
    changes_outcome: NotRequired[bool]  # whether those change the claim's word


@dataclass(frozen=True)
class Verdict:
    """One claim. Its word is `outcome`, which follows from its `effects`, and is None if it declares none.

    `verdict` and `parts` are those of the paper's own test: each part is (name, whether it passes or None if unknown,
    the numbers behind that). So are `stability`, the share of resamples with the same verdict, and `across_readings`:
    holds, depends or fails. Either is None where it is not known.
    """

    id: str
    claim: str
    rule: str
    verdict: str
    parts: Sequence[tuple[str, bool | None, str]]
    provisional: bool = False
    incomplete: bool = False  # some part was not run
    stability: float | None = None
    across_readings: str | None = None
    depends_on: Sequence[str] = ()  # the questions whose answers decide whether it is reproduced
    readings: Sequence[UnderReading] = ()
    outcome: str | None = None
    effects: Sequence[PartEffect] = ()
    hangs_on: Sequence[str] = ()  # the questions whose answers change the outcome

    @property
    def word(self) -> str:
        return self.outcome or "not weighed"

    @property
    def own_test(self) -> str:
        """Such as "7 of 8 parts"."""
        passed, total = sum(holds is True for _, holds, _ in self.parts), len(self.parts)
        return f"{passed} of {total} part{'s' * (total != 1)}"

    @property
    def counts(self) -> dict[str, int]:
        """How many parts have each word."""
        words = [part["outcome"] for part in self.effects]
        return {word: words.count(word) for word in OUTCOMES if word in words}

    @property
    def reservation(self) -> str:
        """What to say beside the word, if anything."""
        unrun = sum(holds is None for _, holds, _ in self.parts)
        lacking = "not run" if unrun == len(self.parts) else f"{unrun} of {len(self.parts)} parts not run"
        return "; ".join([lacking] * bool(unrun) + ["provisional"] * self.provisional)

    @property
    def caveat(self) -> str:
        failed, unrun = (sum(holds is outcome for _, holds, _ in self.parts) for outcome in (False, None))
        both = [f"{failed} of {len(self.parts)} parts failed and {unrun} not run"] if failed and unrun else []
        return "; ".join(both + ["provisional"] * self.provisional)


@dataclass(frozen=True)
class Verdicts:
    """Claims in full: each with its parts, their plot, and any `explanations` of it."""

    verdicts: Sequence[Verdict]
    explanations: Sequence["Explanation"] = ()
    labels: Mapping[str, str] = field(default_factory=dict)  # of the tables that the parts name
    test: str = OWN_TEST


@dataclass(frozen=True)
class Chart:
    """Claims at a glance, a row each. A group is (title, the address of the page that has them in full, claims)."""

    groups: Sequence[tuple[str, str, Sequence[Verdict]]]
    test: str = OWN_TEST


@dataclass(frozen=True)
class Explanation:
    """Why parts of a claim are not borne out. A part is (name, numbers); `certainty` is known, likely or unknown."""

    id: str
    claim: str
    parts: Sequence[tuple[str, str]]
    certainty: str
    cause: str


@dataclass(frozen=True)
class Explanations:
    explanations: Sequence[Explanation]
    pages: Mapping[str, str] = field(default_factory=dict)  # by claim, the address of the page that has it


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""  # "lead", "note", "notice" or "quote"
    link: tuple[str, str] | None = None  # (text, address) after the text


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Glossary:
    terms: Mapping[str, str]
    folded: bool = False


@dataclass(frozen=True)
class Absent:
    """A table or figure that could not be made."""

    name: str
    label: str
    caption: str
    reason: str


Block = Table | Figure | Chart | Verdicts | Explanations | Paragraph | Bullets | Glossary | Grid | Absent


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    opening: Sequence[Block]
    sections: Sequence[Section]
    home: str | None = None  # the address of the front page
    printed: str = "the paper’s value"  # what the grey numbers in its tables are
    prefix: str = ""  # for the names under which its files are downloaded


Cell = TableCell  # its released name
