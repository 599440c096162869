"""What each column of a table means: wide, long or transposed; labels, runs or results."""

import re
from dataclasses import dataclass, field

import pandas as pd

from ..words import option
from . import vocabulary as words
from .numbers import is_bare_number, is_mark_alone, is_missing, is_number
from .options import ReadOptions
from .table import Table
from .vocabulary import Role

_LEAST_BLOCK = 5  # repeats that a numeric column must span before it is taken to name a problem
_ROW_NUMBERS = ("", "#", "id", "no", "no.", "index", "unnamed: 0")
_COUNT = re.compile(r"\d+(?:[.,]0*)?|\d[.,]\d+[eE]\+?\d+")
_PARAMETERS = ("N", "M", "D")
_ACROSS = {"wide": Role.ALGORITHM, "transposed": Role.PROBLEM, "runs": Role.RUN, "long": None}


@dataclass
class Layout:
    """`across` says what the headers of the `values` columns are: algorithms, problems, runs or nothing."""

    keys: dict[Role, list[int]] = field(default_factory=lambda: {role: [] for role in Role})
    values: dict[int, str] = field(default_factory=dict)
    across: Role | None = None
    unused: list[int] = field(default_factory=list)
    ignored: list[int] = field(default_factory=list)  # as the user asked

    @property
    def problem(self) -> list[int]:
        return self.keys[Role.PROBLEM]

    @property
    def algorithm(self) -> list[int]:
        return self.keys[Role.ALGORITHM]


def find_layout(table: Table, options: ReadOptions) -> Layout:
    columns = _Columns(table, options)
    columns.claim_by_header()
    columns.claim_parameters()
    if not options.problem_column:
        columns.claim_numeric_labels()
    columns.set_aside_statistics()
    columns.layout.across = columns.what_headers_are()
    columns.claim_text_labels()
    columns.claim_results()
    return columns.layout


class _Columns:
    """Columns wait in `labels` or `numbers` until a step gives them their place in `layout`."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.options, self.names, self.layout = table, options, table.names, Layout()
        self.value = table.find(options.value_column) if options.value_column else None
        self.labels: list[int] = []
        self.numbers: list[int] = []

    def claim_by_header(self) -> None:
        table, options = self.table, self.options
        given = {table.find(name): Role.PROBLEM for name in options.problem_column if name.lower() != "none"}
        if options.algorithm_column:
            given[table.find(options.algorithm_column)] = Role.ALGORITHM
        self.layout.ignored = sorted({table.find(name) for name in options.ignore_column})
        for index in sorted(set(range(len(self.names))) - set(self.layout.ignored)):
            if index == self.value:
                self.numbers.append(index)
            elif role := given.get(index) or self._evident_role(index):
                self.layout.keys[role].append(index)
            elif not self.names[index] and all(map(is_mark_alone, filter(None, table.distinct(index)))):
                self.layout.unused.append(index)
            else:
                (self.numbers if table.is_numeric(index) else self.labels).append(index)
        if not self.numbers:
            raise ValueError(
                f"no column holds results; if the delimiter is an unusual one, name it with {option('delimiter')}"
            )

    def _evident_role(self, index: int) -> Role | None:
        role, is_numeric = words.role_of(self.names[index]), self.table.is_numeric(index)
        match role:
            case Role.PROBLEM if self.options.problem_column:
                return None
            case Role.ALGORITHM if self.options.algorithm_column:
                return None
            case Role.ALGORITHM if is_numeric and index > 0 and not _repeats(self.table, index):
                return None  # the results of an algorithm called Heuristic
            case Role.RUN if index == 0 and not is_numeric and words.are_runs(self.names[1:]):
                return None  # a corner that describes the header, not the column under it
            case Role.STATISTIC | Role.VALUE | None if is_numeric:
                return None
            case Role.VALUE | None:
                return Role.STATISTIC if _lists_statistics(self.table.distinct(index)) else None
        return role

    def claim_parameters(self) -> None:
        """PlatEMO puts the population N, the objectives M and the variables D before the results."""
        table, names = self.table, self.names
        found = [
            i for i in self.numbers if names[i].upper() in _PARAMETERS and _are_counts(table.distinct(i))
        ]
        results = [index for index in self.numbers if index not in found]
        if not (found and results and self.layout.problem):
            return
        has_spreads = not any(map(is_bare_number, table.distinct(results[0])))
        if has_spreads or (len(found) > 1 and found[-1] < results[0]):
            self.numbers, keys = (
                results,
                pd.DataFrame(table.sheet.cells, dtype=object).replace("", None).ffill(),
            )
            for index in found:
                naming = self.layout.problem + self.layout.keys[Role.QUALIFIER]
                tells_apart = keys.duplicated(naming).sum() > keys.duplicated([*naming, index]).sum()
                (self.layout.keys[Role.QUALIFIER] if tells_apart else self.layout.unused).append(index)

    def claim_numeric_labels(self) -> None:
        """Leading columns of numbers may name the problem: a function's number, a dimension, a radius."""
        while len(self.numbers) > 1 and self.numbers[0] != self.value:
            index = self.numbers[0]
            claimant = self._claimant_of_first() if index == 0 else self._claimant_of_later(index)
            if claimant is None:
                return
            claimant.append(self.numbers.pop(0))

    def _claimant_of_first(self) -> list[int] | None:
        table, layout, name = self.table, self.layout, self.names[0].casefold()
        texts = list(table.column(0))
        if name in _ROW_NUMBERS or (name in ("f", "test") and _are_whole_and_rising(texts)):
            has_other_labels = (
                layout.problem or len(self.labels) > bool(layout.algorithm) or self._are_problems(1)
            )
            return layout.unused if has_other_labels else layout.problem
        if (self.labels or layout.problem) and self._may_be_size(0) and _repeats(table, 0):
            return layout.keys[Role.QUALIFIER]
        if self.labels or layout.problem or self.options.layout:
            return None
        if (len(texts) > 2 and words.counts_up(texts)) or _splits_into_blocks(table, [], 0):
            raise ValueError(
                f"column {table.title(0)} may number the problems or hold an algorithm's results; "
                f"settle it with {option('problem_column', [self.names[0]])} or {option('problem_column', ['none'])}"
            )
        return None

    def _may_be_size(self, index: int) -> bool:
        """These headers also name algorithms or results, so the column must look like a size."""
        is_named_so = self.names[index].casefold() in ("d", "n", "m", "obj.", "objectives")
        return is_named_so and _are_sizes(self.table.distinct(index))

    def _are_problems(self, first: int) -> bool:
        """Whether the columns from `first` on are problems."""
        return self.options.layout == "transposed" or words.are_problems(self.names[first:])

    def _claimant_of_later(self, index: int) -> list[int] | None:
        table, layout = self.table, self.layout
        before = [i for i in range(index) if i not in layout.keys[Role.RUN] + layout.unused + layout.ignored]
        if not before:
            return None
        if _splits_into_blocks(table, before, index):
            return layout.keys[Role.QUALIFIER]
        if not self._may_be_size(index):
            return None
        if _repeats(table, index):
            return layout.keys[Role.QUALIFIER]
        raise ValueError(
            f"column {table.title(index)} may give a problem's size or an algorithm's results; settle it with "
            f"{option('ignore_column', [self.names[index]])} or "
            f"{option('problem_column', [self.names[before[0]] or '1'])}"
        )

    def set_aside_statistics(self) -> None:
        """Of `GA mean`, `GA std`, `GA time` and the like, only the means are results."""
        parts = {index: words.split_statistic(self.names[index]) for index in self.numbers}
        with_mean = {name for name, word in parts.values() if words.is_mean(word)}
        plain = [name for name, word in parts.values() if not word]

        def is_beside_a_result(name: str, word: str) -> bool:
            if name in with_mean:
                return bool(word) and not words.is_mean(word)
            return (words.is_spread(word) or words.is_cost(word)) and any(p.startswith(name) for p in plain)

        self._set_aside([i for i in self.numbers if i != self.value and is_beside_a_result(*parts[i])])

    def what_headers_are(self) -> Role | None:
        layout, labels = self.layout, self.labels
        if self.options.layout or self.value is not None:
            return _ACROSS[self.options.layout or "long"]
        headers = [self.names[index] for index in self.numbers if not self._is_summary(index)]
        if words.are_runs(headers) and (layout.problem or not layout.algorithm or not headers[0].isdecimal()):
            return Role.RUN
        if len(self.numbers) == 1 or not headers:
            return None
        measures = [header for header in headers if words.role_of(header) is Role.VALUE]
        if layout.algorithm:
            is_long = layout.problem or labels or measures or any(map(words.is_cost, headers))
            return None if is_long else Role.PROBLEM
        if measures and len(labels) + len(layout.problem) > 1:
            return None
        if measures and all(header in measures or words.is_cost(header) for header in headers):
            return None
        if not layout.problem and words.are_problems(headers):
            if labels and words.are_problems(self.table.distinct(labels[0])):
                raise ValueError(
                    f"both rows and columns look like problems; settle it with {option('layout', 'wide')} or "
                    f"{option('layout', 'transposed')}"
                )
            return Role.PROBLEM
        return Role.ALGORITHM

    def claim_text_labels(self) -> None:
        """Give the columns of text whose headers mean nothing to us the roles that are still open."""
        layout, labels = self.layout, self.labels
        open_roles = [
            role
            for role in (Role.PROBLEM, Role.ALGORITHM)
            if not layout.keys[role] and layout.across is not role
        ]
        if self.options.problem_column and Role.PROBLEM in open_roles:
            open_roles.remove(Role.PROBLEM)

        if layout.across in (Role.ALGORITHM, Role.PROBLEM):
            for role in open_roles:
                # With no label before the results, the first one after them names the rows.
                leading = [index for index in labels if index < self.numbers[0]]
                layout.keys[role] += leading or [index for index in labels if index > self.numbers[-1]][:1]
            self._refuse_text_among_results()
        elif len(open_roles) == 2 and len(labels) > 1:
            numbered = [index for index in labels if words.are_problems(self.table.distinct(index))]
            if len(labels) > 2 or len(numbered) != 1:
                raise ValueError(
                    f"which of the columns {self.table.titles(labels)} names the algorithm, and which the "
                    f"problem? Settle it with {option('algorithm_column')} and {option('problem_column')}"
                )
            layout.problem.extend(numbered)
            layout.algorithm.extend(set(labels) - set(numbered))
        elif open_roles and labels and labels[0] < self.numbers[-1]:
            layout.keys[open_roles[0]].append(labels[0])
        layout.unused += [index for index in labels if index not in layout.problem + layout.algorithm]

    def _refuse_text_among_results(self) -> None:
        """A column of results that is mostly words or typing errors must not pass for a remark."""
        for index in self.labels:
            texts, is_after = self.table.distinct(index), index > self.numbers[0]
            looks_numeric = any(is_number(text) or (is_after and text[:1].isdigit()) for text in texts)
            is_key = not is_after and index in self.layout.problem + self.layout.algorithm
            if not is_key and (looks_numeric or self.numbers[0] < index < self.numbers[-1]):
                row = int(
                    self.table.rows_where(index, lambda text: text != "" and not is_number(text)).argmax()
                )
                raise ValueError(
                    f"{self.table.column(index)[row]!r} at {self.table.place(row, index)} is not a number; "
                    f"if that column holds no results, use {option('ignore_column')}"
                )

    def claim_results(self) -> None:
        if self.layout.across is None:
            value = self._value_column() if self.value is None else self.value
            self._set_aside([index for index in self.numbers if index != value])
        else:
            self._set_aside(
                [i for i in self.numbers if self._is_summary(i) or words.is_reference(self.names[i])]
            )
        if not self.numbers:
            raise ValueError(
                f"every column of numbers is a summary; choose one with {option('value_column')}"
            )
        for index in self.numbers:
            name, word = words.split_statistic(self.names[index])
            self.layout.values[index] = " ".join((name if words.is_mean(word) else self.names[index]).split())
        if self.layout.across in (Role.ALGORITHM, Role.PROBLEM):
            _check_names(self.table, self.layout.values)

    def _value_column(self) -> int:
        for test in (
            lambda name: True,
            lambda name: name.casefold() == "value",
            words.is_mean,
            lambda name: words.role_of(name) is Role.VALUE and name.casefold().startswith(("mean", "av")),
            lambda name: words.role_of(name) is Role.VALUE,
        ):
            if len(found := [index for index in self.numbers if test(self.names[index])]) == 1:
                return found[0]
        titles = self.table.titles(self.numbers)
        raise ValueError(
            f"any of the columns {titles} may be the result; choose one with {option('value_column')}"
        )

    def _is_summary(self, index: int) -> bool:
        name, word = words.split_statistic(self.names[index])
        return words.may_be_summary(name if words.is_mean(word) else self.names[index])

    def _set_aside(self, columns: list[int]) -> None:
        self.layout.unused += columns
        self.numbers = sorted(set(self.numbers) - set(columns))


def _lists_statistics(texts: list[str]) -> bool:
    has_mean_and_spread = any(map(words.is_mean, texts)) and any(map(words.is_spread, texts))
    return has_mean_and_spread or (any(map(words.is_mean, texts)) and all(map(words.is_statistic, texts)))


def _repeats(table: Table, index: int) -> bool:
    return 2 * len(table.distinct(index)) <= len(table.sheet.cells)


def _are_sizes(texts: list[str]) -> bool:
    return all(text.isdecimal() and int(text) > 1 for text in texts)


def _are_counts(texts: list[str]) -> bool:
    return all(is_missing(text) or _COUNT.fullmatch(text) for text in texts)


def _are_whole_and_rising(texts: list[str]) -> bool:
    return all(map(str.isdecimal, texts)) and texts == sorted(set(texts), key=int)


def _splits_into_blocks(table: Table, before: list[int], index: int) -> bool:
    """Whether the column cuts the groups of the columns `before` it into more blocks of one size."""
    frame = pd.DataFrame(table.sheet.cells[:, [*before, index]], dtype=object)
    sizes = frame.value_counts()
    groups = len(frame.iloc[:, :-1].drop_duplicates()) if before else 1
    return bool(len(sizes) > groups and sizes.nunique() == 1 and sizes.iloc[0] >= _LEAST_BLOCK)


def _check_names(table: Table, names: dict[int, str]) -> None:
    seen: dict[str, int] = {}
    for index, name in names.items():
        if not name:
            place = table.sheet.place(table.first_filled(index))
            raise ValueError(f"column {index + 1} has no header, yet {place} has a value in it")
        if seen.setdefault(name, index) != index:
            raise ValueError(
                f"columns {seen[name] + 1} and {index + 1} are both headed {name!r}; give each its own name"
            )
