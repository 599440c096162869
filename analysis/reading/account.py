"""What a reading tells the user: what was read and from where, what was left out, and the coordinates."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ..words import counted, listing
from .meaning.reading import Reading
from .shape.coordinates import joint

_MOST_REMARKS = 12


def description(reading: Reading, runs: pd.DataFrame) -> str:
    def told(role: str, count: int, names: Sequence[str] = ()) -> str:
        roles = (role, "dimension") if role == "problem" else (role,)
        origins = list(dict.fromkeys(each.title for block in reading.blocks for each in block.having(*roles)))
        examples = f" ({', '.join(names if len(names) < 5 else [*names[:2], '...', names[-1]])})" * bool(
            names
        )
        return counted(count, role) + examples + f" from {listing(origins, 4)}" * bool(origins)

    (a, algorithms), (p, problems) = (pd.factorize(runs[role]) for role in ("algorithm", "problem"))
    most, options = np.bincount(joint([a, p], len(a))).max(), reading.options
    picks = {**options.where, "the sheet": options.sheet, "the decimal mark": options.decimal}
    conditions = [
        f"{name.rstrip('!')} is {'not ' * name.endswith('!')}{wanted if isinstance(wanted, str) else listing(wanted)}"
        for name, wanted in picks.items()
        if wanted
    ]
    return "; ".join(
        [
            told("algorithm", len(algorithms), list(algorithms)),
            told("problem", len(problems), list(problems)),
            told("run", most) if most > 1 else "no repeated runs",
            *[f"where {listing(conditions)}"] * bool(conditions),
        ]
    )


def notes(reading: Reading, runs: pd.DataFrame, on_files: Sequence[str] = ()) -> Iterator[str]:
    told = [(block.table.sheet.title, note) for block in reading.blocks for note in block.table.sheet.notes]
    remarks = list(dict.fromkeys([*reading.notes, *(note for _, note in told)]))
    remarks += {note.partition("; ")[2] for _, _, note in reading.logs} - {""}
    shown = sorted(remarks, key=lambda note: "left out" not in note and "not used" not in note)[
        :_MOST_REMARKS
    ]
    shown += [f"and {len(remarks) - len(shown)} more remarks, which a report lists"] * (
        len(remarks) > len(shown)
    )
    paths = {*(path for path, _, _ in reading.logs), *(each.path for each in reading.sheets)}
    source = str(*paths) if len(paths) == 1 else counted(len(paths), "file")
    yield " ".join([f"Read {source}: {'; '.join([description(reading, runs), *shown])}.", *on_files])
    yield from (f"Read {path} as {note}." for path, _, note in reading.logs)
    yield from (f"In {title}: {note}." for title, note in told if len(reading.blocks) > 1)


def coordinates(reading: Reading) -> Iterator[str]:
    """Those of the first sheet of each kind, as far as the reading gets."""
    try:
        ending = next(notes(reading, reading.runs()))
    except ValueError as error:
        ending = f"With these roles there is no valid reading. {error}"
    kinds = {tuple(each.name for each in block.coordinates): block for block in reversed(reading.blocks)}
    for block in list(kinds.values())[::-1][:5]:
        rows = [
            (c.name, c.role or "?", f"{len(c.labels):,}: {listing(c.labels, 5)}"[:70])
            for c in block.coordinates
        ]
        width = max(10, *(len(name) for name, _, _ in rows))
        yield block.table.sheet.title
        yield from (f"  {a:{width}}  {b:9}  {c}" for a, b, c in [("coordinate", "role", "labels"), *rows])
    yield ending
