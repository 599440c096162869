"""Which rows of a table are results, and what each is called."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..runs import listing
from .layouts import Layout
from .numbers import is_bare_number, parse_numbers
from .table import Table
from .vocabulary import Role, is_mean, is_summary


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
    is_labelled = table.column(0) != ""
    rows = table.rows_where(0, is_summary)
    if table.sheet.cells.shape[1] > 2:
        rows |= (
            ~is_labelled
            & table.rows_where(1, is_summary)
            & (np.arange(len(rows)) >= len(rows) - 5)
            & ~table.rows_where(1, is_mean).any()
        )
    if rows.any() and not rows.all():
        labels = [first or second for first, second in table.sheet.cells[rows, :2]]
        table.sheet.notes.append(
            f"{listing(list(map(repr, dict.fromkeys(labels))))} left out as summary rows"
        )
        table.sheet.keep_rows(~rows)


def keep_final_means(table: Table, layout: Layout, decimal: str | None) -> None:
    """Where each result has several rows, keep that of its mean, and that of its largest budget."""
    for index in layout.keys[Role.STATISTIC]:
        if len(names := table.distinct(index)) > 1:
            if sum(map(is_mean, names)) != 1:
                raise ValueError(
                    f"column {table.title(index)} lists {listing(names)}; choose one with --where "
                    f"{table.names[index] or index + 1}=NAME"
                )
            _fill_down(table, layout.problem + layout.algorithm + layout.keys[Role.QUALIFIER])
            table.sheet.keep_rows(table.rows_where(index, is_mean))
            table.sheet.notes.append(f"only the rows of means in column {table.title(index)}")
    roles = Role.PROBLEM, Role.QUALIFIER, Role.ALGORITHM, Role.RUN, Role.EXPERIMENT
    keys = [index for role in roles for index in layout.keys[role]]
    for index in layout.keys[Role.BUDGET]:
        if not keys or not table.is_numeric(index) or len(table.distinct(index)) == 1:
            continue
        budget = parse_numbers(
            table.sheet.cells[:, [index]], lambda row, _, i=index: table.place(row, i), decimal, None
        )[0][:, 0]  # type: ignore[misc]
        groups = pd.Series(budget).groupby([table.column(key) for key in keys], sort=False)
        is_grid = (groups.nunique() == len(np.unique(budget))).all()
        if is_grid or (
            layout.keys[Role.RUN] and (groups.size() > 1).any() and (groups.size() == groups.nunique()).all()
        ):
            table.sheet.keep_rows(budget == groups.transform("max").to_numpy())
            table.sheet.notes.append(
                f"only the rows at the largest {table.title(index)}, {listing(table.distinct(index), 3)} "
                f"(choose another with --where {table.names[index]}=VALUE)"
            )


def row_labels(table: Table, columns: list[int], role: str) -> NDArray[np.object_]:
    """The cells of `columns`, joined. A number that follows a name is written with its header: `F1 dim=10`."""
    labels = None
    for index in columns:
        codes, texts = pd.factorize(table.column(index))
        if "" in texts:
            raise ValueError(
                f"the cell at {table.place(int(np.argmax(table.column(index) == '')), index)} names no {role}"
            )
        qualifies = len(columns) > 1 and table.names[index]
        # An apostrophe is how a CSV file, ours included, keeps a name from being run as a formula.
        names = [
            text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else " ".join(text.split()) for text in texts
        ]
        names = [
            f"{table.names[index]}={name}" if qualifies and is_bare_number(name) else name for name in names
        ]
        part = np.array(names, dtype=object)[codes]
        labels = part if labels is None else labels + " " + part
    assert labels is not None
    return labels


def _fill_down(table: Table, columns: list[int]) -> None:
    """A merged cell is saved as its first row, with empty ones below."""
    for index in columns:
        filled = np.maximum.accumulate(
            np.where(table.column(index) != "", np.arange(len(table.sheet.cells)), 0)
        )
        table.sheet.cells[:, index] = table.column(index)[filled]
