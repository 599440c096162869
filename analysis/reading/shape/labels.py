"""Which cells of a table are labels, and which are numbers."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...words import listing
from .. import vocabulary as words
from ..formats.numbers import is_bare_number, is_mark_alone, is_missing, is_spread_alone
from ..options import ReadOptions, UnsettledError
from .coordinates import COLUMNS, ROWS, Block, Coordinate, Mask, counter, crosses, joint
from .table import SAMPLE, Table, carried_on

MERGED = "the merged cells"
INDEX = re.compile(r"|#|id|no\.?|index|unnamed: 0|序号", re.IGNORECASE)
SIZE = re.compile(r"[dnm]|obj\.|objectives", re.IGNORECASE)  # these headers also name algorithms
_WHOLE = re.compile(r"\d+(?:[.,]0*)?|\d[.,]\d+[eE]\+?\d+")


def block_of(table: Table, given: Mapping[int, str], options: ReadOptions) -> Block:
    """`given` holds the roles that are known already, by column."""
    labels = list[Coordinate]()
    columns = [i for i in range(len(table.names)) if given.get(i, "result") == "result"]
    columns = [
        i for i in columns if table.names[i] or not all(map(is_mark_alone, filter(None, table.distinct(i))))
    ]
    numbers = [i for i in columns if i in given or (table.is_numeric(i) and not _is_named_as_label(table, i))]
    for index in sorted({*given, *columns} - set(numbers)):
        labels.append(_label_column(table, index, given.get(index)))
    while len(numbers) > 1 and numbers[0] not in given and _holds_labels(table, numbers, labels, options):
        labels.append(_label_column(table, numbers.pop(0), None))
    if not numbers:
        raise ValueError("no column holds results")
    if options.value_column and (value := table.find(options.value_column)) is not None:
        numbers = [value]
    labels.sort(key=lambda each: each.column or 0)
    labels[:1] = _with_statistics_apart(labels[0]) if labels and not labels[0].role else labels[:1]
    row = counter(joint((each.codes for each in labels), len(table.sheet.cells)))
    return Block(table, numbers, [*_headers(table, numbers), *labels, row], options.decimal)


def fill_merged_cells(table: Table) -> None:
    """A merged cell is saved in one of its rows. One empty cell among full ones is a slip."""
    sheet = table.sheet
    named = [i for i, name in enumerate(table.names) if _is_named_as_label(table, i) or SIZE.fullmatch(name)]
    columns = {*named, *(i for i in range(len(table.names)) if not table.is_numeric(i))}
    for index, name in enumerate(table.names):
        rows = np.flatnonzero(is_filled := table.column(index) != "")
        if not 1 + (len(columns) < 2) <= len(rows) < len(is_filled) or words.role_of(name) == "budget":
            continue
        steps = np.diff(rows)
        is_even = len(rows) > 1 and rows[0] < steps[0] and (steps * len(rows) == len(is_filled)).all()
        is_outer = index < max(columns, default=0)
        can_merge = (steps > 1).all() or (
            is_outer and (sheet.delimiter in ("&", None) or 3 * len(rows) < 2 * len(is_filled))
        )
        if index not in columns:  # then it holds results with gaps, unless it leads and is very regular
            is_leading = index == 0 or index - 1 in columns
            if not (
                is_leading and (is_even or is_outer) and all(map(_WHOLE.fullmatch, table.column(index)[rows]))
            ):
                continue
            columns.add(index)
        if is_even or (rows[0] == 0 and can_merge and (is_outer or len(rows) > 1)):
            above = np.maximum.accumulate(np.where(is_filled, np.arange(len(is_filled)), 0))
            sheet.cells = sheet.cells.copy()
            sheet.cells[:, index] = table.column(index)[rows.repeat(steps[0]) if is_even else above]
            sheet.notes.append(f"{MERGED} of column {table.title(index)} filled in")


def drop_summaries(table: Table) -> None:
    """Leave out the rows that are labelled as summaries, such as `Average rank`, and spreads on their own line."""
    is_blank, first = table.column(0) == "", [text for text in table.distinct(0)[:SAMPLE] if text]
    spreads: Mask = is_blank.copy()
    spreads[is_blank] = [all(map(is_spread_alone, filter(None, row))) for row in table.sheet.cells[is_blank]]
    rows = np.zeros_like(is_blank)
    if not words.are_statistics(first or [""]) or words.role_of(table.names[0]) in ("problem", "algorithm"):
        rows = table.rows_where(0, words.is_summary)
        if words.role_of(table.names[0]) != "algorithm":
            # `Best` or `Sum` is a summary at the foot of the table or beside another, and elsewhere a name.
            possible = table.rows_where(0, words.may_be_summary)
            stretch = np.cumsum(~possible)
            rows = possible & np.isin(stretch, [stretch[-1], *stretch[rows]])
        rows |= rows[np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(rows))))]
    if spreads.any() and not spreads.all():
        table.sheet.notes.append("the rows of spreads under the results left out")
    if rows.any() and not rows.all():
        names = listing([repr(label) for label in dict.fromkeys(table.column(0)[rows]) if label])
        table.sheet.notes.append(f"{names} left out as summary rows")
    if not (gone := rows | spreads).all() and gone.any():
        table.sheet.keep_rows(~gone)


def _label_column(table: Table, index: int, role: str | None) -> Coordinate:
    name = table.names[index] if table.find(table.names[index]) == index else ""
    found = Coordinate.of(name or f"column{index + 1}", ROWS, table.column(index), index)
    found.role, found.is_given = role, role is not None
    return found


def _with_statistics_apart(each: Coordinate) -> list[Coordinate]:
    """`F1 mean` and `F1 std` say two things."""
    halves = _names_and_statistics(each.labels) if len(each.labels) <= 5 * SAMPLE else []
    if not halves or len(set(halves[0])) > len(each.labels) / 2:
        return [each]
    names, ends = (np.array(half, dtype=object)[each.codes] for half in halves)
    statistic = replace(Coordinate.of("statistic", ROWS, ends), role="statistic")
    return [Coordinate.of(each.name, ROWS, names, each.column), statistic]


def _is_named_as_label(table: Table, index: int) -> bool:
    role = words.role_of(table.names[index])
    if role == "algorithm" and index:  # or it holds the results of one that is called Heuristic
        return 2 * len(table.distinct(index)) <= len(table.sheet.cells)
    return role not in (None, "value", "statistic")


def _holds_labels(table: Table, numbers: list[int], labels: list[Coordinate], options: ReadOptions) -> bool:
    """Whether the first column of numbers only counts the rows, or tells a problem's number, size or setting."""
    index, name = numbers[0], table.names[numbers[0]]
    if options.problem_column and not SIZE.fullmatch(name):
        return False
    sample = [text for text in table.column(index)[:SAMPLE] if not is_missing(text)]
    is_whole = bool(sample) and all(map(_WHOLE.fullmatch, sample))
    if (index == 0 and table.levels and INDEX.fullmatch(name)) or (
        is_whole and labels and name.startswith("#")
    ):
        return True
    if not is_whole and 5 * len(set(sample)) > len(sample):
        return False
    own, others = (
        Coordinate.of(name, ROWS, table.column(index)),
        [each for each in labels if each.role != "ignore"],
    )
    count, rows, is_rising = len(own.labels), len(own.codes), False
    if (
        index == 0
        and count == rows
        and all(map(str.isdecimal, own.labels))
        and own.labels == sorted(own.labels, key=int)
    ):
        if name.casefold() in ("f", "test") or (rows > 2 and (words.counts_up(own.labels) or not name)):
            return True
        is_rising = rows > 1
    is_size = is_whole and others and SIZE.fullmatch(name) and (own.labels[0] != "1" or count == 1)
    if is_size and (
        2 * count <= rows or SIZE.fullmatch(table.names[numbers[1]]) or _follows_sizes(table, numbers)
    ):
        return True

    # Does it cut the groups of the other labels into more groups, all of one size?
    groups = joint((each.codes for each in others if len(each.labels) < rows), rows)
    sizes = np.bincount(joint([groups, own.codes], rows))
    is_even = len(sizes) > groups.max() + 1 and np.ptp(sizes) == 0
    if is_even and others and (sizes[0] >= 5 or (is_whole and rows >= 6 and crosses(groups, own.codes))):
        return True
    are_fractions = not all(map(_WHOLE.fullmatch, table.column(numbers[-1])[:SAMPLE]))
    may_name = not others and is_even and (sizes[0] >= 5 or ((sizes[0] > 1 or is_rising) and are_fractions))
    is_told = any(name.startswith("header") for name in options.given)
    if not is_told and (
        may_name or (others and is_whole and (is_size or _are_unlike_results(table, numbers)))
    ):
        raise UnsettledError(
            f"column {table.title(index)} may describe the problems or hold an algorithm's results",
            (
                {"roles": {name or f"column{index + 1}": role}}
                for role in ("problem" if may_name else "ignore", "result")
            ),
        )
    return False


def _follows_sizes(table: Table, numbers: list[int]) -> bool:
    """PlatEMO puts the population N, the objectives M and the variables D before results that have spreads."""
    after = table.column(numbers[1])[:SAMPLE]
    return bool(SIZE.fullmatch(table.names[numbers[0] - 1])) or not any(map(is_bare_number, after))


def _are_unlike_results(table: Table, numbers: list[int]) -> bool:
    """Whole numbers, of another size than the fractions in all the columns after them."""
    with suppress(ValueError):
        values = (
            Block(table, numbers, [], None).values()[0][:SAMPLE]
            if len(table.sheet.cells) < 5000
            else np.ones((1, 1))
        )
        own, rest = (
            values[:, :1],
            values[:, [i for i in range(1, values.shape[1]) if (values[:, i] % 1).any()]],
        )
        is_apart = ((own > 2 * rest) | (2 * own < rest)).all(axis=1)
        is_plain = not any(words.role_of(name) in ("algorithm", "value") for name in table.names)
        return bool(
            is_plain and len(values) > 3 and rest.shape[1] > 1 and own.min() > 1 and is_apart.mean() > 0.5
        )
    return False


def _headers(table: Table, numbers: list[int]) -> Iterator[Coordinate]:
    """One for each row of the header. `GA mean` and `GA std` say two things, and so make two."""
    levels = [[" ".join(level[index].split()) for index in numbers] for level in table.levels]
    levels = [level for level in levels if any(level)] or [[str(index + 1) for index in numbers]]
    halves, spanned = _names_and_statistics(levels[-1]), carried_on(levels[-1])
    if halves and "algorithm" in map(words.role_of, table.names):  # then `error mean` is a measure
        halves *= words.are_problems([name for name, word in zip(*halves, strict=True) if word])
    width = spanned.count(spanned[0])  # of a name over several columns, with nothing under it
    is_spanning = len(levels) == 1 and not halves and 1 < width < len(spanned)
    is_spanning = is_spanning and spanned == [name for name in spanned[::width] for _ in range(width)]
    levels[-1:] = [spanned] if is_spanning else halves or levels[-1:]
    for number, level in enumerate(levels, start=1):
        found = Coordinate.of("header" + str(number) * (len(levels) > 1), COLUMNS, level)
        found.role = "statistic" if halves and number == len(levels) else None
        yield found
    if is_spanning:
        yield Coordinate.of("column", COLUMNS, [str(1 + i % width) for i in range(len(spanned))])


def _names_and_statistics(headers: list[str]) -> list[list[str]]:
    """Nothing, unless a name has a mean or a spread. `DE best` alone is a name."""
    parts = list(map(words.split_statistic, headers))
    names, plain = [name for name, _ in parts], [name for name, word in parts if not word]
    marked = {
        name
        for name, word in parts
        if any(test(word) for test in (words.is_mean, words.is_median, words.is_spread))
        or (words.role_of(word) == "value" and names.count(name) > 1)
        or (words.is_aside(word) and (names.count(name) > 1 or any(each.startswith(name) for each in plain)))
    }
    if not marked or words.are_statistics(headers):
        return []
    for i, (name, _, end) in enumerate(header.replace(" ", "_").rpartition("_") for header in headers):
        is_shared = len(marked) > 1 and all(
            {f"{each}_{end}", f"{each} {end}"} & set(plain) for each in marked
        )
        parts[i] = (name, end) if name in marked and is_shared else parts[i]  # something else that each has
    split = [part if part[0] in marked else (whole, "") for part, whole in zip(parts, headers, strict=True)]
    return [list(half) for half in zip(*split, strict=True)]
