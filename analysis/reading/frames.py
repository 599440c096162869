"""A data frame, read as if it had been saved with its index."""

from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from ..ranks import Scores
from ..runs import as_long, check_size
from .account import notes
from .formats.sheet import sheet_of
from .meaning.reading import Reading
from .offers import RefusalError, command_for, offers_for
from .options import ReadOptions, UnsettledError
from .shape.labels import SIZE
from .vocabulary import role_of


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
    is_numeric = results.columns.nlevels == 1 and results.select_dtypes("number").size == results.size
    if results.empty or (plain is None and is_numeric):
        return as_long(results), ()  # which names the fault
    heads = [list(map(str, results.columns.get_level_values(i))) for i in range(results.columns.nlevels)]
    is_indexed = not isinstance(results.index, pd.RangeIndex) or results.index.name is not None
    parts = [results.index.to_frame(), results][not is_indexed :]
    body = np.hstack(
        [each.astype(object).where(each.notna(), "").map(str).to_numpy(object) for each in parts]
    )
    corner = [str(name or "") for name in results.index.names] * is_indexed
    cells = np.vstack([np.array([corner + row for row in heads], dtype=object), body])
    sheet = sheet_of(Path("the data frame"), cells, np.arange(len(cells)) + 1 - len(heads), "", None, [])
    # In a frame of numbers alone the labels are in the index, unless a header says otherwise.
    is_result = is_numeric and not role_of(heads[-1][0]) and not SIZE.fullmatch(heads[-1][0])
    options = ReadOptions(
        header_rows=len(heads), roles={f"column{len(corner) + 1}": "result"} if is_result else {}
    )
    reading = Reading([sheet], [], options)
    try:
        runs = reading.runs()
    except UnsettledError as error:
        offers = offers_for(error, partial(Reading, [sheet], []), options)
        if plain is not None and not offers:
            return plain, ()
        raise RefusalError(str(error), offers, partial(command_for, [Path("saved-frame.csv")], {})) from None
    if plain is not None and _says_no_more(runs, plain):
        return plain, ()
    return runs, (next(notes(reading, runs)),)


def _says_no_more(runs: pd.DataFrame, plain: pd.DataFrame) -> bool:
    """Then the plain table is taken, since it keeps the frame's own labels."""
    names = runs["algorithm"].unique().tolist()
    return len(names) < 2 or (
        len(runs) == len(plain) and names == plain["algorithm"].map(str).unique().tolist()
    )
