"""Results at several budgets, which must never be pooled as if they were repeated runs."""

import re

import numpy as np
import pandas as pd
from pandas.api.typing import SeriesGroupBy

from ...words import listing
from ..formats.numbers import parse_numbers
from ..options import UnsettledError
from ..shape.coordinates import ROWS, Block, Coordinate, joint
from .remedies import unsettled

_ALLOWED = re.compile("budget|max", re.IGNORECASE)  # any other such column may count what a run has used
_SPENT = re.compile("eval|fe", re.IGNORECASE)


def keep_one_budget(block: Block) -> Coordinate | None:
    """Of those down the rows. Returns the column by which rows were chosen, if any were."""
    chosen = None
    for each in (each for each in block.having("budget") if each.column is not None and each.varies):
        count = len(each.codes)
        if block.table.is_numeric(each.column or 0):
            _keep_largest(block, each)
        elif pd.Series(each.codes).groupby(_groups(block, "problem", "dimension")).nunique().max() > 1:
            raise unsettled(block, each)
        chosen = each if len(each.codes) < count else chosen
    return chosen


def check_equal_budgets(runs: pd.DataFrame, name: str) -> None:
    """Each file, or each run, was cut to its last checkpoint. Unless it was solved by then, that must be the same."""
    cells = runs.assign(error=runs["value"].abs()).groupby(["problem", "algorithm"], sort=False)
    ends = cells.agg(first=("_budget", "min"), last=("_budget", "max"), error=("error", "min"))
    longest = ends.groupby("problem")["last"].transform("max")
    is_short = (ends["first"] == ends["last"]) & (ends["last"] < 0.9 * longest) & (ends["error"] > 1e-8)
    for problem, algorithm in ends.index[is_short][:1]:
        last = ends["last"][problem, algorithm]
        raise UnsettledError(
            f"On {problem} the results of {algorithm} end at a budget of {last:g}, and others at "
            f"{longest[problem, algorithm]:g}.",
            [{"where": {name: f"{last:.15g}"}}],
        )


def _keep_largest(block: Block, each: Coordinate) -> None:
    table, name, labels = block.table, each.name, np.array(each.labels, dtype=object)[:, None]
    sizes = parse_numbers(
        labels,
        lambda code, _: table.place(int(np.argmax(each.codes == code)), each.column or 0),
        block.decimal,
        None,
    )[0]
    budget = pd.Series(sizes[each.codes, 0])
    problem, algorithm, run = (
        _groups(block, "problem", "dimension"),
        _groups(block, "algorithm"),
        _groups(block, "run"),
    )
    groups, has_runs = (
        budget.groupby([problem, algorithm, run], sort=False),
        any(c.axis == ROWS for c in block.having("run")),
    )
    counts, distinct, is_allowed = groups.count(), groups.nunique(), bool(_ALLOWED.search(name))

    if distinct.max() == 1:
        if is_allowed and budget.groupby(problem).nunique().max() > 1:
            table.sheet.notes.append(
                f"column {name!r} not used, though it differs between the results on one problem"
            )
        return
    is_rising = (groups.diff().dropna() > 0).all()
    falls = is_rising and (
        pd.DataFrame(block.values()[0]).groupby([problem, algorithm, run]).diff().fillna(0) <= 0
    ).all(axis=None)
    is_course = (
        each.is_given
        or (is_rising and re.search("(?i)milestone|checkpoint", name))
        or (falls and (distinct.max() > 5 or not _SPENT.search(name)))
    )
    if (has_runs or is_course) and not is_allowed and (counts == distinct).all():
        largest = groups.transform("max")  # checkpoints, which a run that is solved early lacks
    elif is_allowed or each.is_given or _are_levels(budget, groups):
        largest = _largest_in_common(budget, problem, algorithm, name)
    elif not has_runs and is_rising:
        raise UnsettledError(
            f"column {name!r} rises through each algorithm's rows, which may be checkpoints or separate runs",
            ({"roles": {name: role}} for role in ("budget", "ignore")),
        )
    else:
        table.sheet.notes.append(f"column {name!r} not used, being taken for what each run has spent")
        return
    shared = " that all algorithms have" * bool(
        (largest < budget.groupby(problem).transform("max")).any() and is_allowed
    )
    block.keep(ROWS, ((budget == largest) | budget.isna()).to_numpy())
    table.sheet.notes.append(f"only the rows at the largest {name!r}{shared}, {listing(each.labels, 3)}")


def _groups(block: Block, *roles: str) -> pd.Series:
    return pd.Series(
        joint((c.codes for c in block.having(*roles) if c.axis == ROWS), len(block.table.sheet.cells))
    )


def _are_levels(budget: pd.Series, groups: SeriesGroupBy) -> bool:
    """Whether most groups have the same few values, which the evaluations that runs have spent would not."""
    sets = groups.agg(frozenset)
    counts = sets[sets.map(len) > 1].value_counts()
    is_cyclic = len(sets) == 1 and (times := budget.value_counts()).min() == times.max() > 1
    return bool(is_cyclic or (counts.iloc[0] > 1 and 2 * counts.iloc[0] >= len(sets)))


def _largest_in_common(budget: pd.Series, problem: pd.Series, algorithm: pd.Series, name: str) -> pd.Series:
    is_common = algorithm.groupby([problem, budget]).transform("nunique") == algorithm.groupby(
        problem
    ).transform("nunique")
    largest = budget.where(is_common).groupby(problem).transform("max")
    if largest.isna().any():
        cause = f"on some problems the algorithms have no value of {name!r} in common"
        raise UnsettledError(cause, [{"roles": {name: "ignore"}}] * bool(_SPENT.search(name)))
    return largest
