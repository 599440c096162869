"""What a page is made of. All text is plain: each format escapes it in its own way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    import matplotlib.figure


@dataclass(frozen=True)
class Cell:
    """`printed` is the paper's value, shown under ours on the page and never exported."""

    text: str
    strong: bool = False
    printed: str | None = None
    differs: bool = False


@dataclass(frozen=True)
class Grid:
    """The first `stubs` columns label the rows."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    stubs: int = 1

    @property
    def has_printed(self) -> bool:
        return any(cell.printed is not None for row in self.rows for cell in row)

    @property
    def has_differences(self) -> bool:
        return any(cell.differs for row in self.rows for cell in row)


@dataclass(frozen=True, eq=False)
class Table:
    """`grid` is what a reader sees; `data`, at full precision, is the CSV file."""

    name: str
    label: str
    caption: str
    grid: Grid
    data: pd.DataFrame
    source: str = ""
    notes: Sequence[str] = ()
    agreement: Mapping[str, str] = field(default_factory=dict)
    folded: bool = False


@dataclass(frozen=True)
class Figure:
    name: str
    label: str
    caption: str
    draw: Callable[["matplotlib.figure.Figure"], None]
    size: tuple[float, float] = (8.0, 3.4)  # inches
    source: str = ""


@dataclass(frozen=True)
class Verdict:
    """One claim. Each part is (name, whether it holds or None if unknown, the numbers behind that)."""

    id: str
    claim: str
    rule: str
    verdict: str
    parts: Sequence[tuple[str, bool | None, str]]
    provisional: bool = False


@dataclass(frozen=True)
class Verdicts:
    verdicts: Sequence[Verdict]


@dataclass(frozen=True)
class Explanation:
    """Why some parts of a claim fail. Each part is (name, numbers); `certainty` is known, likely or unknown."""

    id: str
    claim: str
    parts: Sequence[tuple[str, str]]
    certainty: str
    cause: str


@dataclass(frozen=True)
class Explanations:
    explanations: Sequence[Explanation]


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""  # "lead", "note", "notice" or "quote"
    link: tuple[str, str] | None = None  # (text, address) after the text


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Absent:
    """A table or figure that could not be made."""

    name: str
    label: str
    caption: str
    reason: str


Block = Table | Figure | Verdicts | Explanations | Paragraph | Bullets | Grid | Absent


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
