"""Which rows of a table are results."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..words import listing, option
from .layouts import Layout
from .numbers import is_spread_alone
from .table import Table
from .vocabulary import Role, is_mean, is_summary, may_be_summary, role_of

_NAMING = Role.EXPERIMENT, Role.PROBLEM, Role.QUALIFIER, Role.ALGORITHM, Role.RUN


def keep_matching(table: Table, name: str, wanted: str) -> None:
    """Keep the rows whose cell in a column is `wanted`, as text in any letter case or as a number."""

    def canonical(text: str) -> str | float:
        try:
            return float(text.replace(",", "."))
        except ValueError:
            return text.strip().casefold()

    index = table.find(name)
    rows = table.rows_where(index, lambda text: canonical(text) == canonical(wanted))
    if not rows.any():
        raise ValueError(
            f"no row has {wanted!r} in column {table.title(index)}, only {listing(table.distinct(index))}"
        )
    table.sheet.keep_rows(rows)
    table.sheet.notes.append(f"only rows where {table.title(index)} is {wanted}")


def drop_summaries(table: Table) -> None:
    """Leave out rows such as `Average rank`, unless the column lists statistics for every problem."""
    if table.rows_where(0, is_mean).sum() > 1 and table.rows_where(0, may_be_summary).all():
        return
    rows = table.rows_where(0, is_summary)
    if role_of(table.names[0]) is not Role.ALGORITHM:
        # `Best` or `Sum` is a summary at the foot of the table or beside another, and elsewhere a name.
        possible = table.rows_where(0, may_be_summary)
        stretch = np.cumsum(~possible)
        rows = possible & np.isin(stretch, [stretch[-1], *stretch[rows]])
    if rows.any() and not rows.all():
        labels = [repr(label) for label in pd.unique(table.column(0)[rows])]
        table.sheet.notes.append(f"{listing(labels)} left out as summary rows")
        table.sheet.keep_rows(~rows)


def drop_spread_rows(table: Table) -> None:
    """Papers print a standard deviation in brackets, on a line of its own under the mean."""
    rows: NDArray[np.bool_] = table.column(0) == ""
    rows[rows] = [all(map(is_spread_alone, filter(None, row))) for row in table.sheet.cells[rows]]
    if rows.any() and not rows.all():
        table.sheet.notes.append("the rows of spreads under the results left out")
        table.sheet.keep_rows(~rows)


def fill_merged_cells(table: Table, layout: Layout) -> None:
    """A merged cell is saved as its first row, with empty ones below. One empty cell among full ones is a slip."""
    columns = [index for role in (*_NAMING, Role.STATISTIC, Role.BUDGET) for index in layout.keys[role]]
    can_merge = table.sheet.delimiter in ("&", None)  # LaTeX or a workbook
    for index in columns if len(columns) > 1 else ():
        is_filled = table.column(index) != ""
        is_regular = not (is_filled[1:] & is_filled[:-1]).any()
        is_subdivided = can_merge and index in layout.problem and layout.keys[Role.QUALIFIER]
        if (
            is_filled[0]
            and not is_filled.all()
            and (is_regular or is_subdivided)
            and index not in layout.keys[Role.BUDGET]
        ):
            above = np.maximum.accumulate(np.where(is_filled, np.arange(len(is_filled)), 0))
            table.sheet.cells[:, index] = table.column(index)[above]
            table.sheet.notes.append(f"empty cells of column {table.title(index)} filled from above")


def keep_means(table: Table, layout: Layout) -> None:
    """Where each result has rows for its mean, deviation and so on, keep the first kind."""
    for index in layout.keys[Role.STATISTIC]:
        if len(names := table.distinct(index)) > 1:
            if sum(map(is_mean, names)) != 1:
                raise ValueError(
                    f"column {table.title(index)} lists {listing(names)}; choose one with "
                    + option("where", {table.names[index] or str(index + 1): "NAME"})
                )
            table.sheet.keep_rows(table.rows_where(index, is_mean))
            table.sheet.notes.append(f"only the rows of means in column {table.title(index)}")
