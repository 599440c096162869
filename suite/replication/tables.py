"""Reading a study's tables, ours or the printed ones."""

from collections.abc import Callable

import numpy as np
import pandas as pd

Tables = Callable[[str], pd.DataFrame]
"""Gives a table by name, in the columns of the printed one. Rules work on ours and on the paper's alike."""


class NotRunError(Exception):
    """The runs behind a table are not at hand. The message says why."""


def rows_where(table: pd.DataFrame, **wanted: object) -> pd.DataFrame:
    """The rows with those values, compared as text. None at all means that they were not run."""
    chosen = np.ones(len(table), np.bool_)
    # On lists: a rule asks hundreds of times, and pandas is slow on small tables.
    for column, value in wanted.items():
        chosen &= np.array([str(cell) == str(value) for cell in table[column].tolist()], np.bool_)
    if (rows := table.take(np.flatnonzero(chosen))).empty:
        conditions = ", ".join(f"{column} {value}" for column, value in wanted.items())
        raise NotRunError(f"There are no runs for {conditions}.")
    return rows
