"""A data frame, read as if it had been saved with its index."""

from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from ..ranks import Scores
from ..runs import as_long, check_size
from .formats.sheet import sheet_of
from .meaning.reading import Reading
from .options import ReadOptions
from .results import settled


def as_runs(results: Scores) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """A long table, and a note on how it was read unless that is plain."""
    if not isinstance(results, pd.DataFrame) or {"algorithm", "value"} <= {
        str(c).strip().lower() for c in results
    }:
        return as_long(results), ()
    plain = None
    with suppress(ValueError):
        plain = as_long(results) if results.columns.nlevels == 1 else None
    check_size(0, len(results))
    if (
        plain is None
        and results.columns.nlevels == 1
        and results.select_dtypes("number").size == results.size
    ):
        return as_long(results), ()  # which names the fault
    heads = [list(map(str, results.columns.get_level_values(i))) for i in range(results.columns.nlevels)]
    is_indexed = not isinstance(results.index, pd.RangeIndex) or results.index.name is not None
    parts = [results.index.to_frame(), results][not is_indexed :]
    body = np.hstack(
        [each.astype(object).where(each.notna(), "").map(str).to_numpy(object) for each in parts]
    )
    corner = [str(name or "") for name in results.index.names] * is_indexed
    cells = np.vstack([np.array([corner + row for row in heads], dtype=object), body])
    try:
        sheet = sheet_of(Path("the data frame"), cells, np.arange(len(cells)) + 1 - len(heads), "", None, [])
        read = settled(
            lambda options: Reading([sheet], [], options, []),
            ReadOptions(header_rows=len(heads)),
            lambda remedy: f"read_results(FILE, **{remedy}), once the frame is saved in FILE,",
        )
    except ValueError as error:
        if plain is None or getattr(error, "offers", None):
            raise
        return plain, ()
    is_plain = plain is not None and (
        (count := read.runs["algorithm"].nunique()) < 2
        or (
            len(read.runs) == len(plain)
            and read.runs["algorithm"][:count].tolist() == plain["algorithm"][:count].map(str).tolist()
        )
    )
    return (plain, ()) if plain is not None and is_plain else (read.runs, read.notes[:1])
