"""From a block whose coordinates have their roles to a long table of runs."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...dimensions import split_dimension
from ...runs import MAX_ALGORITHMS, ONLY_PROBLEM, check_size
from .. import vocabulary as words
from ..formats.numbers import is_bare_number
from ..options import UnsettledError
from ..shape.coordinates import COLUMNS, PATH, ROWS, Block, Coordinate, determines, joint
from ..shape.labels import MERGED
from .arithmetic import above_another, by_label
from .budgets import keep_one_budget
from .feasibility import read_feasibility
from .roles import unsettled

_EFFORT = {
    "evaluations": "evaluations|evals|fes|nfev?",
    "seconds": "(cpu_)?seconds",
    "maximized": "maximi[sz]ed",
}


def runs_of(block: Block, feasibility: Mapping[str, int], file_name: str) -> pd.DataFrame:
    """The columns that begin with _ are for the checks that span the sheets."""
    table, budget = block.table, keep_one_budget(block)
    check_size(0, len(table.sheet.cells) * (width := len(block.columns)))
    _check_columns(block)
    _check_repeats(block)
    values, notes = block.values()
    for each in block.having("dimension"):
        is_idle = (
            not each.varies and not each.differs and any(c.axis == COLUMNS for c in block.having("problem"))
        )
        is_told = each.axis == PATH and any(split_dimension(c.labels[0])[1] for c in block.having("problem"))
        each.role = "ignore" if (is_idle and each.axis == ROWS) or is_told else each.role
    problem, dimension = block.having("problem"), block.having("dimension")
    if "problem" in block.guesses and all(
        c.column is not None and is_bare_number(c.labels[0]) for c in problem + dimension
    ):
        problem, dimension = sorted(problem + dimension, key=lambda each: each.column or 0), []
    is_named = block.having("algorithm") and not all(each.axis == PATH for each in block.having("algorithm"))
    nameless = file_name if is_named else ONLY_PROBLEM
    columns = {
        "problem": _names(
            block,
            problem + dimension,
            nameless,
            lead=not problem and PATH in {each.axis for each in dimension},
        ),
        "algorithm": _names(block, block.having("algorithm"), file_name),
        "value": values.ravel(),
    }
    if runs := [
        each
        for each in block.having("run")
        if each.name != "row" and (each.varies or each.column is not None or each.axis == PATH)
    ]:
        columns["_run" if all(each.axis == COLUMNS for each in runs) else "run"] = _names(
            block, block.having("run"), ""
        )
    columns |= (
        {"_function": _names(block, problem, ""), "_dimension": _names(block, dimension, "")}
        if problem and dimension
        else {}
    )
    frame = pd.DataFrame(columns)
    if gaps := np.argwhere(~np.isfinite(values)).tolist():
        places = {
            row * width + i: f"{table.sheet.path}, {table.place(row, block.columns[i])}" for row, i in gaps
        }
        frame["place"] = pd.Series(places)
    for what, index in feasibility.items():
        frame[what] = read_feasibility(table, what, index, block.decimal).repeat(width)
    used = {
        *block.columns,
        *feasibility.values(),
        *(each.column for each in block.coordinates if each.role != "ignore"),
    }
    ignored = {each.column for each in block.having("ignore") if each.is_given}
    for what, pattern in _EFFORT.items() if width == 1 else ():
        for index, name in enumerate(table.names):
            if (
                re.fullmatch(pattern, name.casefold())
                and index not in block.columns
                and (what == "maximized" or index not in ignored)
            ):
                cells = table.column(index)
                frame[what], _ = (
                    cells if what == "maximized" else pd.to_numeric(cells, errors="coerce"),
                    used.add(index),
                )
    if budget and not re.search("gen|iter", budget.name, re.IGNORECASE):  # those vary in cost
        frame["_budget"] = pd.to_numeric(table.column(budget.column or 0), errors="coerce").repeat(width)
    unused = sorted(set(range(len(table.names))) - used)
    table.sheet.notes += [*notes, *[f"not used: column {table.titles(unused, 8)}"] * bool(unused)]
    return frame


def _names(
    block: Block, coordinates: list[Coordinate], otherwise: str, lead: bool = False
) -> NDArray[np.object_] | str:
    """The labels of each number, joined. Among several columns, a number is written with its header: `F1 dim=10`."""
    if not coordinates:
        return otherwise
    groups, columns = block.groups(coordinates), [each for each in coordinates if each.column is not None]
    first, names = pd.Series(groups).drop_duplicates().index.to_numpy(), otherwise + " " if lead else ""
    coordinates = (
        coordinates[::-1]
        if all(each.axis == PATH and each.role == "algorithm" for each in coordinates)
        and "folder" in coordinates[-1].name
        else coordinates
    )
    for each in coordinates:
        if "" in each.labels and each.column is not None:
            row = int(each.where(lambda label: not label).argmax())
            raise ValueError(f"the cell at {block.table.place(row, each.column)} names no {each.role}")
        texts = [_unguarded(" ".join(label.split())) for label in each.labels]
        if each.role == "dimension" and (
            each.column is None or (columns == [each] and each.differs and len(coordinates) > 1)
        ):
            texts = [
                f"D{size}" if (size := split_dimension(f" {t}")[1] or (t.isdecimal() and int(t))) else t
                for t in texts
            ]
        elif len(columns) > 1 and each.column is not None and block.table.names[each.column]:
            texts = [
                f"{block.table.names[each.column]}={text}" if is_bare_number(text) else text for text in texts
            ]
        gap = (
            ""
            if each is coordinates[-1]
            else "/"
            if each.name.startswith("folder") and each.role == "algorithm"
            else " "
        )
        names = names + np.array([text + gap for text in texts], dtype=object)[block.flat(each)[first]]  # type: ignore[assignment]
    return np.asarray(names)[groups]


def _unguarded(name: str) -> str:
    """An apostrophe is how a CSV file, ours included, keeps a name from being run as a formula."""
    return name[1:] if name[:2] in ("'=", "'+", "'-", "'@") else name


def _check_columns(block: Block) -> None:
    table, headers = block.table, [each for each in block.along(COLUMNS) if each.role != "ignore"]
    for each in (each for each in headers if not each.role and each.varies):
        raise unsettled(block, each)
    seen, named = dict[int, int](), [each for each in headers if each.role in ("algorithm", "problem")]
    if any(each.role == "algorithm" and len(each.labels) > MAX_ALGORITHMS for each in named):
        cause = f"its {len(block.columns):,} columns are past the limit of {MAX_ALGORITHMS} algorithms"
        raise UnsettledError(cause, [{"layout": "transposed"}])
    for position, code in enumerate(joint((each.codes for each in headers), len(block.columns))):
        index = block.columns[position]
        if named and not any(each.labels[each.codes[position]] for each in named):
            cause = f"column {index + 1} has no header, yet {table.sheet.place(table.first_filled(index))} has a value in it"
            raise UnsettledError(
                cause, [{"roles": {f"column{index + 1}": "ignore"}}] * all(table.column(index) != "")
            )
        if seen.setdefault(code, index) != index and not any(
            each.is_given and each.role in ("run", "ignore") for each in block.along(COLUMNS)
        ):
            raise ValueError(
                f"columns {seen[code] + 1} and {index + 1} are both headed {table.names[index]!r}; give each its own name"
            )


def _check_repeats(block: Block) -> None:
    """Rows with the same labels are repeated runs, unless they look more like a slip, other settings or statistics."""
    *labels, row = block.along(ROWS)
    keys = [each for each in [*labels, row] if each.role not in (None, "ignore", "budget") and each.varies]
    sizes = np.bincount(groups := joint((each.codes for each in keys), len(row.codes)))
    if sizes.max() > 1:
        for each in (
            each for each in labels if each.role == "ignore" and words.role_of(each.name) == "experiment"
        ):
            if not each.is_given and not determines(groups, each.codes):
                each.role, block.coordinates = (
                    "problem",
                    [each, *(c for c in block.coordinates if c is not each)],
                )
                return _check_repeats(block)
        for each in [*(each for each in labels if not each.role), *_settings(block, groups)]:
            if not determines(groups, each.codes):
                raise unsettled(block, each)
        if sizes.min() == 1 or any(each.role == "run" for each in keys):
            first, second = np.flatnonzero(groups == np.argmax(sizes > 1))[:2]
            shared = (
                ", ".join(f"{each.role} {each.labels[each.codes[first]]!r}" for each in keys)
                or "the same labels"
            )
            place = block.table.sheet.place
            raise UnsettledError(
                f"{place(first)} and {place(second)} both have {shared}; remove or rename one, or number the repeats in a column `run`"
            )
        row.codes = pd.Series(groups).groupby(groups).cumcount().to_numpy()
        row.labels, is_merged = (
            [str(i + 1) for i in range(sizes.max())],
            MERGED in " ".join(block.table.sheet.notes),
        )
        if (
            not row.role
            and sizes.max() <= 6
            and (above_another(by_label(block, row), 12) or (is_merged and len(labels) == 1))
        ):
            cause = f"{sizes.max()} rows at a time have the same labels, and may be statistics or runs"
            raise unsettled(block, row, cause)
    for each in block.along(ROWS):
        each.role = each.role or ("run" if each is row and sizes.max() > 1 else "ignore")
    return None


def _settings(block: Block, groups: NDArray[np.int64]) -> list[Coordinate]:
    """The unused columns of numbers of which every group of rows has the same few."""
    taken, found = {*block.columns, *(each.column for each in block.coordinates)}, []
    for index in (index for index in range(len(block.table.names)) if index not in taken):
        each = Coordinate.of(block.table.names[index], ROWS, block.table.column(index), index)
        is_full = joint([groups, each.codes], len(groups)).max() + 1 == (groups.max() + 1) * len(each.labels)
        found += [each] * bool(each.varies and is_full and groups.any() and not words.counts_up(each.labels))
    return found
