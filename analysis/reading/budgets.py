"""Results at several budgets, which must never be pooled as if they were repeated runs."""

import re

import numpy as np
import pandas as pd

from ..words import listing, option
from .layouts import Layout
from .numbers import parse_numbers
from .table import Table
from .vocabulary import Role

_PROBLEM = Role.EXPERIMENT, Role.PROBLEM, Role.QUALIFIER
_ALLOWED = re.compile("budget|max", re.IGNORECASE)  # any other such column may count what a run has used


def keep_one_budget(table: Table, layout: Layout, decimal: str | None) -> int | None:
    """Returns the column by which rows were chosen, if any were."""
    chosen = None
    for index in layout.keys[Role.BUDGET]:
        name, count = table.names[index], len(table.sheet.cells)
        if len(table.distinct(index)) > 1 and table.is_numeric(index):
            _keep_largest(table, layout, index, decimal)
            chosen = index if len(table.sheet.cells) < count else chosen
        elif pd.Series(table.column(index)).groupby(_groups(table, layout, *_PROBLEM)).nunique().max() > 1:
            raise ValueError(
                f"column {name!r} lists {listing(table.distinct(index))}; choose one with "
                f"{option('where', {name: 'VALUE'})}, or use {option('ignore_column', [name])} if these are "
                "repeated runs"
            )
    return chosen


def check_equal_budgets(runs: pd.DataFrame) -> None:
    """Each file, or each run, was cut to its last checkpoint. Unless it was solved by then, that must be the same."""
    cells = runs.assign(error=runs["value"].abs()).groupby(["problem", "algorithm"], sort=False)
    ends = cells.agg(first=("budget", "min"), last=("budget", "max"), error=("error", "min"))
    longest = ends.groupby("problem")["last"].transform("max")
    is_short = (ends["first"] == ends["last"]) & (ends["last"] < 0.9 * longest) & (ends["error"] > 1e-8)
    for problem, algorithm in ends.index[is_short][:1]:
        raise ValueError(
            f"On {problem} the results of {algorithm} end at a budget of {ends['last'][problem, algorithm]:g}, "
            f"and others at {longest[problem, algorithm]:g}. Choose one that all have with "
            f"{option('where', {'COLUMN': 'VALUE'})}."
        )


def _keep_largest(table: Table, layout: Layout, index: int, decimal: str | None) -> None:
    cells, name = table.sheet.cells[:, [index]], table.names[index]
    budget = pd.Series(parse_numbers(cells, lambda row, _: table.place(row, index), decimal, None)[0][:, 0])
    problem, algorithm, run = (
        _groups(table, layout, *roles) for roles in (_PROBLEM, [Role.ALGORITHM], [Role.RUN])
    )
    groups, has_runs = budget.groupby([problem, algorithm, run], sort=False), bool(layout.keys[Role.RUN])
    sizes, distinct, is_allowed = groups.count(), groups.nunique(), bool(_ALLOWED.search(name))

    if distinct.max() == 1:
        if is_allowed and budget.groupby(problem).nunique().max() > 1:
            table.sheet.notes.append(
                f"column {name!r} not used, though it differs between the results on one problem"
            )
        return
    if has_runs and not is_allowed and (sizes == distinct).all():
        largest = groups.transform("max")  # checkpoints, which a run that is solved early lacks
    elif is_allowed or _are_levels(groups.agg(frozenset)):
        largest = _largest_in_common(budget, problem, algorithm, name)
    elif not has_runs and (groups.diff().dropna() > 0).all():
        raise ValueError(
            f"column {name!r} rises through each algorithm's rows, which may be checkpoints of one run or "
            f"separate runs; number the runs in a column `run`, or use {option('ignore_column', [name])} if "
            "each row is one"
        )
    else:
        table.sheet.notes.append(f"column {name!r} not used, being taken for what each run has spent")
        return
    table.sheet.keep_rows(((budget == largest) | budget.isna()).to_numpy())
    shared = " that all algorithms have" * bool(
        (largest < budget.groupby(problem).transform("max")).any() and is_allowed
    )
    table.sheet.notes.append(
        f"only the rows at the largest {name!r}{shared}, {listing(table.distinct(index), 3)} (choose another "
        f"with {option('where', {name: 'VALUE'})})"
    )


def _groups(table: Table, layout: Layout, *roles: Role) -> pd.Series:
    """A number for each row, the same for rows that agree in the columns with those roles."""
    numbers = np.zeros(len(table.sheet.cells), dtype=np.int64)
    for index in (index for role in roles for index in layout.keys[role]):
        codes, texts = pd.factorize(table.column(index))
        numbers = pd.factorize(numbers * len(texts) + codes)[0]
    return pd.Series(numbers)


def _are_levels(sets: pd.Series) -> bool:
    """Whether most groups have the same few values, which the evaluations that runs have spent would not."""
    counts = sets[sets.map(len) > 1].value_counts()
    return bool(counts.iloc[0] > 1 and 2 * counts.iloc[0] >= len(sets))


def _largest_in_common(budget: pd.Series, problem: pd.Series, algorithm: pd.Series, name: str) -> pd.Series:
    is_common = algorithm.groupby([problem, budget]).transform("nunique") == algorithm.groupby(
        problem
    ).transform("nunique")
    largest = budget.where(is_common).groupby(problem).transform("max")
    if largest.isna().any():
        raise ValueError(
            f"on some problems the algorithms have no value of {name!r} in common; choose one with "
            f"{option('where', {name: 'VALUE'})}, or use {option('ignore_column', [name])} if it counts what "
            "each run has spent"
        )
    return largest
