"""What each column of a table means: wide, long or transposed; labels, runs or results."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..runs import listing
from .options import ReadOptions
from .table import Table
from .vocabulary import (
    Role,
    are_problems,
    are_runs,
    is_mean,
    is_statistic,
    is_summary,
    role_of,
    split_statistic,
)

_LEAST_BLOCK = 5  # repeats that a numeric column must span before it is taken to name a problem


@dataclass
class Layout:
    """`across` says what the headers of the `values` columns are: algorithms, problems, runs or nothing."""

    keys: dict[Role, list[int]] = field(default_factory=lambda: {role: [] for role in Role})
    values: dict[int, str] = field(default_factory=dict)
    across: Role | None = None
    unused: list[int] = field(default_factory=list)

    @property
    def problem(self) -> list[int]:
        return self.keys[Role.PROBLEM]

    @property
    def algorithm(self) -> list[int]:
        return self.keys[Role.ALGORITHM]


def find_layout(table: Table, options: ReadOptions) -> Layout:
    layout, labels, numbers = Layout(), [], []
    given = {table.find(name): Role.PROBLEM for name in options.problem_column if name.lower() != "none"}
    given |= {table.find(options.algorithm_column): Role.ALGORITHM} if options.algorithm_column else {}
    value = table.find(options.value_column) if options.value_column else None
    settled = {Role.PROBLEM: bool(options.problem_column), Role.ALGORITHM: bool(options.algorithm_column)}
    for index, name in enumerate(table.names):
        role, is_numeric = role_of(name), table.is_numeric(index)
        if role is Role.VALUE or (role and settled.get(role)) or (role is Role.STATISTIC and is_numeric):
            role = None
        if (role := given.get(index, role)) and index != value:
            layout.keys[role].append(index)
        elif not is_numeric and index != value and all(map(is_statistic, table.distinct(index))):
            layout.keys[Role.STATISTIC].append(index)
        else:
            (numbers if is_numeric or index == value else labels).append(index)
    if not numbers:
        raise ValueError(
            "no column holds results; if cells are parted by something unusual, name it with --delimiter"
        )

    if not options.problem_column:
        _claim_numeric_labels(table, layout, labels, numbers, options)
    numbers = _without_statistics(table, layout, numbers, value)
    layout.across = _what_headers_are(table, layout, labels, numbers, options)
    _claim_text_labels(table, layout, labels, numbers, options)
    if layout.across is None:
        value = _value_column(table, numbers) if value is None else value
        layout.unused += [index for index in numbers if index != value]
        numbers = [value]
    elif summaries := [
        i for i in numbers if is_summary(table.names[i]) and not is_mean(split_statistic(table.names[i])[1])
    ]:
        layout.unused += summaries
        numbers = [index for index in numbers if index not in summaries]
    for index in numbers:
        name, statistic = split_statistic(table.names[index])
        layout.values[index] = name if is_mean(statistic) else table.names[index]
    _check_headers(table, layout)
    return layout


def _claim_numeric_labels(
    table: Table, layout: Layout, labels: list[int], numbers: list[int], options: ReadOptions
) -> None:
    """Leading columns of numbers may name the problem: a function's number, a dimension, a radius."""
    while len(numbers) > 1:
        index, name = numbers[0], table.names[numbers[0]]
        before = [i for i in range(index) if i not in layout.keys[Role.RUN] + layout.unused]
        texts = list(table.column(index)[:1000])
        counts_rows = len(texts) > 2 and any(
            texts == [str(first + i) for i in range(len(texts))] for first in (0, 1)
        )
        if index == 0 and (
            not name
            or name.casefold() in ("#", "id", "no", "no.", "index", "unnamed: 0")
            or (counts_rows and name.casefold() == "f")
        ):
            has_other_labels = bool(layout.problem or (labels and not layout.algorithm) or len(labels) > 1)
            (layout.unused if has_other_labels else layout.problem).append(index)
        elif before and (
            _splits_into_blocks(table, before, index)
            or (name.casefold() in ("d", "n") and _is_dimension(table, index))
        ):
            layout.keys[Role.QUALIFIER].append(index)
        elif (
            index == 0
            and not (labels or layout.problem or options.layout)
            and (counts_rows or _splits_into_blocks(table, [], 0))
        ):
            raise ValueError(
                f"column {table.title(0)} may number the problems or hold an algorithm's results; "
                f"settle it with --problem-column {name} or --problem-column none"
            )
        else:
            return
        numbers.pop(0)


def _splits_into_blocks(table: Table, before: list[int], index: int) -> bool:
    """Whether the column cuts the groups of the columns `before` it into more blocks of one size."""
    frame = pd.DataFrame(table.sheet.cells[:, [*before, index]])
    sizes = frame.value_counts()
    groups = len(frame.iloc[:, :-1].drop_duplicates()) if before else 1
    return bool(len(sizes) > groups and sizes.nunique() == 1 and sizes.iloc[0] >= _LEAST_BLOCK)


def _is_dimension(table: Table, index: int) -> bool:
    """D and n also name algorithms, so they must look like a dimension: few whole numbers, each used often."""
    values = table.distinct(index)
    return all(text.isdecimal() and int(text) > 1 for text in values) and 2 * len(values) <= len(
        table.sheet.cells
    )


def _without_statistics(table: Table, layout: Layout, numbers: list[int], value: int | None) -> list[int]:
    """Of `GA mean`, `GA std` and the like, only the means are results."""
    parts = {index: split_statistic(table.names[index]) for index in numbers}
    with_mean = {name for name, statistic in parts.values() if is_mean(statistic)}
    extra = [
        i
        for i, (name, statistic) in parts.items()
        if name in with_mean and not is_mean(statistic) and i != value
    ]
    layout.unused += extra
    return [index for index in numbers if index not in extra]


def _what_headers_are(
    table: Table, layout: Layout, labels: list[int], numbers: list[int], options: ReadOptions
) -> Role | None:
    headers = [table.names[index] for index in numbers if not is_summary(table.names[index])]
    if options.layout or options.value_column:
        return {"wide": Role.ALGORITHM, "transposed": Role.PROBLEM, "runs": Role.RUN}.get(
            options.layout or "long"
        )
    if are_runs(headers) and (layout.problem or not layout.algorithm or not headers[0].isdecimal()):
        return Role.RUN
    has_measure = any(role_of(header) is Role.VALUE for header in headers)
    if len(numbers) == 1 or not headers or (layout.algorithm and (layout.problem or labels or has_measure)):
        return None
    if layout.algorithm:
        return Role.PROBLEM
    if has_measure and (
        len(labels) + len(layout.problem) > 1 or all(role_of(h) is Role.VALUE or _is_cost(h) for h in headers)
    ):
        return None
    if labels and not layout.problem and are_problems(headers):
        if are_problems(table.distinct(labels[0])):
            raise ValueError(
                "both rows and columns look like problems; settle it with --layout wide "
                "or --layout transposed"
            )
        return Role.PROBLEM
    return Role.ALGORITHM


def _is_cost(header: str) -> bool:
    return any(word in header.casefold() for word in ("time", "seconds", "cpu"))


def _claim_text_labels(
    table: Table, layout: Layout, labels: list[int], numbers: list[int], options: ReadOptions
) -> None:
    """Give the columns of text whose headers mean nothing to us the roles that are still open."""
    needs_problem = not layout.problem and not options.problem_column and layout.across is not Role.PROBLEM
    needs_algorithm = not layout.algorithm and layout.across is not Role.ALGORITHM
    if layout.across in (Role.ALGORITHM, Role.PROBLEM):
        for index in [
            index
            for index in labels
            if numbers[0] < index < numbers[-1]
            or (
                index > numbers[0]
                and table.names[index]
                and any(c.isdigit() for text in table.distinct(index) for c in text)
            )
        ]:
            row = int(np.argmax(table.column(index) != ""))
            raise ValueError(f"{table.column(index)[row]!r} at {table.place(row, index)} is not a number")
        leading = [index for index in labels if index < numbers[0]]
        (layout.algorithm if layout.across is Role.PROBLEM else layout.problem).extend(
            leading * (needs_algorithm or needs_problem)
        )
        labels = [index for index in labels if index not in layout.algorithm + layout.problem]
    elif needs_problem and needs_algorithm and len(labels) > 1:
        numbered = [index for index in labels if are_problems(table.distinct(index))]
        if len(labels) > 2 or len(numbered) != 1:
            raise ValueError(
                f"which of the columns {listing([table.title(i) for i in labels])} names the "
                "algorithm, and which "
                "the problem? Settle it with --algorithm-column and --problem-column"
            )
        layout.problem.append(numbered[0])
        layout.algorithm.append(sum(labels) - numbered[0])
        labels = []
    elif labels and (needs_problem or needs_algorithm) and labels[0] < numbers[-1]:
        (layout.problem if needs_problem else layout.algorithm).append(labels.pop(0))
    layout.unused += labels


def _value_column(table: Table, numbers: list[int]) -> int:
    for test in (
        lambda name: True,
        lambda name: name.casefold() == "value",
        is_mean,
        lambda name: role_of(name) is Role.VALUE,
    ):
        if len(found := [index for index in numbers if test(table.names[index])]) == 1:
            return found[0]
    titles = listing([table.title(index) for index in numbers])
    raise ValueError(f"any of the columns {titles} may be the result; choose one with --value-column")


def _check_headers(table: Table, layout: Layout) -> None:
    if not layout.values:
        raise ValueError("every column of numbers is a summary; choose one with --value-column")
    seen: dict[str, int] = {}
    for index, name in layout.values.items() if layout.across in (Role.ALGORITHM, Role.PROBLEM) else ():
        if not name:
            row = int(np.argmax(table.column(index) != ""))
            raise ValueError(
                f"column {index + 1} has no header, yet {table.sheet.place(row)} has a value in it"
            )
        if seen.setdefault(name, index) != index:
            raise ValueError(
                f"columns {seen[name] + 1} and {index + 1} are both headed {name!r}; give each its own name"
            )
