"""From a block whose coordinates have their roles to a long table of runs."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...dimensions import split_dimension
from ...runs import MAX_ALGORITHMS, ONLY_PROBLEM, check_size
from .. import vocabulary as words
from ..formats.numbers import is_bare_number
from ..options import UnsettledError
from ..shape.coordinates import COLUMNS, PATH, ROWS, Block, Codes, Coordinate, counter, determines, joint
from ..shape.labels import MERGED
from .arithmetic import above_another, by_label
from .budgets import keep_one_budget
from .feasibility import read_feasibility
from .remedies import unsettled

Names = NDArray[np.object_] | str  # of each number, or of all

_EFFORT = {
    "evaluations": "evaluations|evals|fes|nfev?",
    "seconds": "(cpu_)?seconds",
    "maximized": "maximi[sz]ed",
}


def runs_of(block: Block) -> pd.DataFrame:
    """The columns that begin with _ are for the checks that span the sheets."""
    table, budget = block.table, keep_one_budget(block)
    check_size(0, len(table.sheet.cells) * (width := len(block.columns)))
    _check_columns(block)
    _check_repeats(block)
    values, notes = block.values()
    frame = pd.DataFrame(index=range(values.size))
    for column, cells in chain(_labels(block), [("value", values.ravel())]):  # one at a time, to save memory
        frame[column] = cells
    if gaps := np.argwhere(~np.isfinite(values)).tolist():
        places = {
            row * width + i: f"{table.sheet.path}, {table.place(row, block.columns[i])}" for row, i in gaps
        }
        frame["place"] = pd.Series(places)
    if budget and not re.search("gen|iter", budget.name, re.IGNORECASE):  # those vary in cost
        frame["_budget"] = pd.to_numeric(table.column(budget.column or 0), errors="coerce").repeat(width)

    used = {*block.columns, *(each.column for each in block.coordinates if each.role != "ignore")}
    for what, index, told in _companions(block):
        frame[what] = told.repeat(width)
        used.add(index)
    unused = sorted(set(range(len(table.names))) - used)
    table.sheet.notes += [*notes, *[f"not used: column {table.titles(unused, 8)}"] * bool(unused)]
    return frame


def _companions(block: Block) -> Iterator[tuple[str, int, NDArray[Any]]]:
    """What else a row tells of its run."""
    table, ignored = block.table, {each.column for each in block.having("ignore") if each.is_given}
    for what, index in block.feasibility.items():
        yield what, index, read_feasibility(table, what, index, block.decimal)
    for index, name in enumerate(table.names) if len(block.columns) == 1 else ():
        for what in (what for what, pattern in _EFFORT.items() if re.fullmatch(pattern, name.casefold())):
            if what == "maximized":
                yield what, index, table.column(index)
            elif index not in {*block.columns, *ignored}:
                yield what, index, pd.to_numeric(table.column(index), errors="coerce")


def _labels(block: Block) -> Iterator[tuple[str, Names]]:
    is_across = any(each.axis == COLUMNS for each in block.having("problem"))
    is_sized = any(split_dimension(each.labels[0])[1] for each in block.having("problem"))
    for each in block.having("dimension"):
        if is_sized if each.axis == PATH else (is_across and not each.varies and not each.differs):
            each.role = "ignore"
    problem, dimension, algorithm = (block.having(role) for role in ("problem", "dimension", "algorithm"))
    if "problem" in block.guesses and all(
        c.column is not None and is_bare_number(c.labels[0]) for c in problem
    ):
        problem, dimension = (
            sorted(problem + dimension, key=lambda each: (each.column is None, each.column)),
            [],
        )
    unnamed = block.name if any(each.axis != PATH for each in algorithm) else ONLY_PROBLEM
    prefix = f"{unnamed} " if not problem and any(each.axis == PATH for each in dimension) else ""
    yield "problem", prefix + _names(block, problem + dimension) if problem + dimension else unnamed
    yield (
        "algorithm",
        _names(block, sorted(algorithm, key=lambda c: not _is_folder(c))) if algorithm else block.name,
    )
    if runs := [c for c in block.having("run") if c.name != "row" and (c.varies or c.axis != COLUMNS)]:
        yield (
            "_run" if all(each.axis == COLUMNS for each in runs) else "run",
            _names(block, block.having("run")),
        )
    if problem and dimension:
        yield from (("_function", _names(block, problem)), ("_dimension", _names(block, dimension)))


def _is_folder(each: Coordinate) -> bool:
    return each.axis == PATH and each.name.startswith("folder")


def _names(block: Block, coordinates: list[Coordinate]) -> NDArray[np.object_]:
    """The labels of each number, joined."""
    groups = block.groups(coordinates)
    first, names = pd.Series(groups).drop_duplicates().index.to_numpy(), np.array([""], dtype=object)
    for each in coordinates:
        gap = "" if each is coordinates[-1] else "/" if _is_folder(each) and each.role == "algorithm" else " "
        texts = np.array([text + gap for text in _texts(block, each, coordinates)], dtype=object)
        names = names + texts[block.flat(each)[first]]
    return np.array([name.strip() for name in names], dtype=object)[groups]


def _texts(block: Block, each: Coordinate, among: list[Coordinate]) -> list[str]:
    """Among several columns, a number is written with its header: `F1 dim=10`. Any other dimension is `D10`."""
    if "" in each.labels and each.column is not None:
        row = int(each.where(lambda label: not label).argmax())
        raise ValueError(f"the cell at {block.table.place(row, each.column)} names no {each.role}")
    texts = [_unguarded(" ".join(label.split())) for label in each.labels]
    columns = [other for other in among if other.column is not None]
    if len(columns) > 1 and each.column is not None and (header := block.table.names[each.column]):
        return [f"{header}={text}" if is_bare_number(text) else text for text in texts]
    if each.role == "dimension" and (each.column is None or (each.differs and len(among) > 1)):
        sizes = (text if text.isdecimal() else split_dimension(f" {text}")[1] for text in texts)
        return [f"D{size}" if size else text for size, text in zip(sizes, texts, strict=True)]
    return texts


def _unguarded(name: str) -> str:
    """An apostrophe is how a CSV file, ours included, keeps a name from being run as a formula."""
    return name[1:] if name[:2] in ("'=", "'+", "'-", "'@") else name


def _check_columns(block: Block) -> None:
    table, headers = block.table, [each for each in block.along(COLUMNS) if each.role != "ignore"]
    for each in (each for each in headers if not each.role and each.varies):
        raise unsettled(block, each)
    if any(each.role == "algorithm" and len(each.labels) > MAX_ALGORITHMS for each in headers):
        cause = f"its {len(block.columns):,} columns are past the limit of {MAX_ALGORITHMS} algorithms"
        raise UnsettledError(cause, [{"layout": "transposed"}])
    seen, naming = dict[int, int](), [each for each in headers if each.role in ("algorithm", "problem")]
    may_repeat = any(each.is_given and each.role in ("run", "ignore") for each in block.along(COLUMNS))
    for position, code in enumerate(joint((each.codes for each in headers), len(block.columns))):
        index = block.columns[position]
        if naming and not any(each.labels[each.codes[position]] for each in naming):
            place, is_full = table.sheet.place(table.first_filled(index)), all(table.column(index) != "")
            remedies = [{"roles": {f"column{index + 1}": "ignore"}}] * is_full
            raise UnsettledError(f"column {index + 1} has no header, yet {place} has a value in it", remedies)
        if seen.setdefault(code, index) != index and not may_repeat:
            both = f"columns {seen[code] + 1} and {index + 1} are both headed {table.names[index]!r}"
            raise ValueError(f"{both}; give each its own name")


def _check_repeats(block: Block) -> None:
    """Rows with the same labels are repeated runs, unless they look more like a slip, other settings or statistics."""
    *labels, row = block.along(ROWS)
    for each in labels:  # our own runs.csv may have one problem in two experiments
        is_experiment = (
            each.role == "ignore" and not each.is_given and words.role_of(each.name) == "experiment"
        )
        if is_experiment and not determines(_keys(block)[1], each.codes):
            each.role, block.coordinates = "problem", sorted(block.coordinates, key=lambda c: c is not each)
    keys, groups = _keys(block)
    if (sizes := np.bincount(groups)).max() > 1:
        for each in [*(each for each in labels if not each.role), *_settings(block, groups)]:
            if not determines(groups, each.codes):
                raise unsettled(block, each)
        if sizes.min() == 1 or any(each.role == "run" for each in keys):
            twins = np.flatnonzero(groups == np.argmax(sizes > 1))[:2]
            shared = ", ".join(f"{each.role} {each.labels[each.codes[twins[0]]]!r}" for each in keys)
            raise ValueError(
                f"{' and '.join(map(block.table.sheet.place, twins))} both have {shared}; remove or rename one, or "
                "number the repeats in a column `run`"
            )
        row.codes, row.labels = (counted := counter(groups)).codes, counted.labels
        is_merged = len(labels) == 1 and MERGED in " ".join(block.table.sheet.notes)
        if not row.role and sizes.max() <= 6 and (is_merged or above_another(by_label(block, row), 12)):
            cause = f"{sizes.max()} rows at a time have the same labels, and may be statistics or runs"
            raise unsettled(block, row, cause)
        row.role = "run"
    for each in block.along(ROWS):
        each.role = each.role or "ignore"


def _keys(block: Block) -> tuple[list[Coordinate], Codes]:
    keys = [each for each in block.along(ROWS) if each.role not in (None, "ignore", "budget") and each.varies]
    return keys, joint((each.codes for each in keys), len(block.table.sheet.cells))


def _settings(block: Block, groups: Codes) -> list[Coordinate]:
    """The unused columns of numbers of which every group of rows has the same few."""
    taken, found = {*block.columns, *(each.column for each in block.coordinates)}, []
    for index in (index for index in range(len(block.table.names)) if index not in taken):
        each = Coordinate.of(block.table.names[index], ROWS, block.table.column(index), index)
        is_full = joint([groups, each.codes], len(groups)).max() + 1 == (groups.max() + 1) * len(each.labels)
        found += [each] * bool(each.varies and is_full and groups.any() and not words.counts_up(each.labels))
    return found
