"""The problem, algorithm and run that each row of a table belongs to."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..runs import ONLY_PROBLEM
from ..words import option
from .layouts import Layout
from .numbers import is_bare_number
from .table import Table
from .vocabulary import Role, counts_up


def label_rows(table: Table, layout: Layout, file_name: str, is_one_problem: bool = False) -> pd.DataFrame:
    """As far as the rows tell them; the headers or `file_name` tell the rest."""
    keys, labels = layout.keys, pd.DataFrame(index=range(len(table.sheet.cells)))
    if layout.algorithm:
        labels["algorithm"] = _joined(table, layout.algorithm, "algorithm")
    elif layout.across is not Role.ALGORITHM:
        labels["algorithm"] = file_name
    if keys[Role.RUN]:
        labels["run"] = _joined(table, keys[Role.RUN], "run")

    naming = layout.problem + keys[Role.QUALIFIER]
    if layout.across is Role.PROBLEM:
        naming = [index for index in naming if len(table.distinct(index)) > 1]
    elif not naming:
        naming = keys[Role.EXPERIMENT]
    if naming:
        labels["problem"] = _joined(table, naming, "problem")
        if keys[Role.EXPERIMENT] and naming != keys[Role.EXPERIMENT] and labels.duplicated().any():
            labels["problem"] = _joined(table, keys[Role.EXPERIMENT] + naming, "problem")
    elif layout.across is not Role.PROBLEM:
        if is_one_problem:
            labels["problem"] = ONLY_PROBLEM
        elif layout.algorithm or (keys[Role.RUN] and layout.across is Role.ALGORITHM):
            labels["problem"] = file_name
        else:
            labels["problem"] = ONLY_PROBLEM if keys[Role.RUN] else (labels.index + 1).astype(str)
    if "run" in labels and labels["run"].nunique() == 1 and labels.duplicated(keep=False).all():
        del labels["run"]  # a seed that was never set
    _check_repeats(table, layout, labels)
    return labels


def unguarded(name: str) -> str:
    """An apostrophe is how a CSV file, ours included, keeps a name from being run as a formula."""
    return name[1:] if name[:2] in ("'=", "'+", "'-", "'@") else name


def _joined(table: Table, columns: list[int], role: str) -> NDArray[np.object_]:
    """The cells of `columns`, joined. Among several, a number is written with its header: `F1 dim=10`."""

    def part(index: int) -> NDArray[np.object_]:
        codes, texts = pd.factorize(table.column(index))
        if "" in texts:
            row = int(np.argmax(table.column(index) == ""))
            raise ValueError(f"the cell at {table.place(row, index)} names no {role}")
        names = [unguarded(" ".join(text.split())) for text in texts]
        if len(columns) > 1 and table.names[index]:
            names = [f"{table.names[index]}={name}" if is_bare_number(name) else name for name in names]
        cells: NDArray[np.object_] = np.array(names, dtype=object)[codes]
        return cells

    labels = part(columns[0])
    for index in columns[1:]:
        labels = labels + " " + part(index)
    return labels


def _check_repeats(table: Table, layout: Layout, labels: pd.DataFrame) -> None:
    """Rows with the same labels are repeated runs, unless they look more like a slip or like other settings."""
    repeated = labels.duplicated(keep=False).to_numpy()
    if not repeated.any():
        return
    groups = labels.groupby(list(labels.columns), sort=False).ngroup().to_numpy()
    settings = [index for index in layout.unused if _is_setting(table, index, groups)]
    if repeated.all() and not settings and "run" not in labels:
        return
    first = int(repeated.argmax())
    twins = np.flatnonzero(groups == groups[first])
    second, advice = twins[1], "remove or rename one, or number the repeats in a column `run`"
    for index in settings or layout.unused:
        if len(others := twins[table.column(index)[twins] != table.column(index)[first]]):
            second = others[0]
            advice = (
                f"if column {table.title(index)} tells them apart, use {option('where')}, or add it with "
                f"{option('problem_column')}; if they are repeated runs, use {option('ignore_column')}"
            )
            break
    label = ", ".join(f"{role} {text!r}" for role, text in labels.iloc[first].items())
    raise ValueError(
        f"{table.sheet.place(first)} and {table.sheet.place(second)} both have {label}; {advice}"
    )


def _is_setting(table: Table, index: int, groups: NDArray[np.int64]) -> bool:
    """Text that varies within a group, or numbers of which every group has the same few."""
    codes, texts = pd.factorize(table.column(index))
    kinds = pd.Series(codes).groupby(groups).nunique()
    if not table.is_numeric(index):
        return bool(kinds.max() > 1)
    return len(texts) > 1 and bool((kinds == len(texts)).all()) and not counts_up(list(texts))
