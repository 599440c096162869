"""One reading of some sheets under some options."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from ...dimensions import split_dimension
from ...runs import check_size
from ...words import counted, listing
from .. import vocabulary as words
from ..formats.folders import is_from_mealpy
from ..formats.numbers import spread_of
from ..formats.sheet import Sheet
from ..formats.text import naming_the_file
from ..options import ReadOptions, UnsettledError
from ..shape.coordinates import COLUMNS, PATH, ROWS, Block, Coordinate, joint
from ..shape.file_names import FileName, read_names
from ..shape.labels import block_of, drop_summaries, fill_merged_cells
from ..shape.outline import find_table, with_blocks_as_a_column
from ..shape.paths import parts_of
from .budgets import check_equal_budgets
from .choices import keep_one_of_each, picked
from .competition import read_competition_file
from .feasibility import feasibility_columns
from .roles import propose, propose_for_path
from .runs import runs_of
from .validity import check_grid, check_no_overlap, check_sheets_alike, without_summaries

_OF_RUNS = {"algorithm": "algorithm", "problem": "problem", "run": "_run", "dimension": "problem"}


@dataclass
class Reading:
    sheets: Sequence[Sheet]
    logs: Sequence[tuple[Path, pd.DataFrame, str]]  # whose format gives their roles
    options: ReadOptions
    remarks: Sequence[str]
    blocks: list[Block] = field(default_factory=list)
    _found: set[str] = field(default_factory=set)  # the names in the options that some coordinate has
    _notes: list[str] = field(default_factory=list)
    _summary: str = ""

    @property
    def size(self) -> int:
        return sum(each.cells.size + 5000 for each in self.sheets)

    def runs(self) -> pd.DataFrame:
        try:
            runs = self._joined(self._frames())
        except ValueError as error:  # one sheet of several may be of another kind
            names = list(dict.fromkeys(each.name for each in self.sheets)) * (
                len(self.sheets) > len({each.path for each in self.sheets})
            )
            without = [{"where": {"sheet!": name}} for name in names[:8]] * (len(names) > 2)
            remedies = [*getattr(error, "remedies", ()), *without, *({"sheet": name} for name in names[:8])]
            raise UnsettledError(str(error), remedies) from None
        self._summary = self.description(runs)
        return runs.drop(columns=[name for name in runs if name.startswith("_")])

    def notes(self) -> Iterator[str]:
        told = [(block.table.sheet, note) for block in self.blocks for note in block.table.sheet.notes]
        remarks = list(dict.fromkeys([*(note for _, note in told), *self._notes]))
        paths = list(
            dict.fromkeys([*(path for path, _, _ in self.logs), *(each.path for each in self.sheets)])
        )
        where = str(paths[0]) if len(paths) == 1 else counted(len(paths), "file")
        shown = sorted(remarks, key=lambda note: "left out" not in note and "not used" not in note)[:12]
        more = [f"and {len(remarks) - len(shown)} more remarks"] * (len(remarks) > len(shown))
        yield " ".join([f"Read {where}: {'; '.join([self._summary, *shown, *more])}.", *self.remarks])
        yield from (f"Read {path} as {note}." for path, _, note in self.logs)
        yield from (f"In {self._title(sheet)}: {note}." for sheet, note in told if len(paths) > 1)

    def description(self, runs: pd.DataFrame) -> str:
        def told(role: str, count: int, names: Sequence[str]) -> str:
            roles = (role, "dimension") if role == "problem" else (role,)
            origins = list(
                dict.fromkeys(each.title for block in self.blocks for each in block.having(*roles))
            )
            examples = f" ({', '.join(names[:3])}{', ...' * (len(names) > 3)})" * bool(len(names))
            return counted(count, role) + examples + f" from {listing(origins, 4)}" * bool(origins)

        if self._summary:
            return self._summary
        (a, algorithms), (p, problems) = (pd.factorize(runs[role]) for role in ("algorithm", "problem"))
        most = np.bincount(joint([a, p], len(a))).max()
        repeats = told("run", most, []) if most > 1 else "no repeated runs"
        picks = [
            f"{name.rstrip('!')} {'is not' if name.endswith('!') else 'is'} {wanted if isinstance(wanted, str) else listing(wanted)}"
            for name, wanted in self.options.where.items()
        ]
        picks += [
            f"{name} is {value!r}"
            for name, value in (("the sheet", self.options.sheet), ("the decimal mark", self.options.decimal))
            if value
        ]
        found = [
            told("algorithm", len(algorithms), list(algorithms)),
            told("problem", len(problems), list(problems)),
            repeats,
        ]
        return "; ".join(found) + f"; where {listing(picks)}" * bool(picks)

    def is_comparable(self, runs: pd.DataFrame) -> bool:
        """Whether the grid is nearly full, and its algorithms and problems are no statistics."""
        cells = runs.groupby(["problem", "algorithm"])["value"].count()
        problems, algorithms = (list(level) for level in cells.index.levels)
        is_full = (cells > 0).sum() >= 0.9 * len(problems) * len(algorithms)
        is_named = not any(
            words.is_statistic(name) or words.is_aside(name) for name in [*algorithms, *problems[:50]]
        )
        return bool(is_full and is_named and len(algorithms) > 1 and (len(problems) > 1 or cells.min() > 1))

    def shown(self) -> Iterator[str]:
        """The coordinates of the first sheet of each kind, as far as the reading gets."""
        ending = "It could not be read"
        try:
            self.runs()
            ending = next(self.notes())
        except ValueError as error:
            ending = f"It is not read so: {error}"
        for block in list(
            {tuple(c.name for c in each.coordinates): each for each in self.blocks[::-1]}.values()
        )[:5]:
            rows = [
                (c.name, c.role or "?", f"{len(c.labels):,}: {listing(c.labels, 5)}"[:70])
                for c in block.coordinates
            ]
            width = max(10, *(len(name) for name, _, _ in rows))
            yield self._title(block.table.sheet)
            yield from (f"  {a:{width}}  {b:9}  {c}" for a, b, c in [("coordinate", "role", "labels"), *rows])
        yield ending

    def _title(self, sheet: Sheet) -> str:
        return (
            f"{sheet.path}, {sheet.name}"
            if sum(each.path == sheet.path for each in self.sheets) > 1
            else str(sheet.path)
        )

    def _frames(self) -> list[tuple[Block | None, str, pd.DataFrame]]:
        frames: list[tuple[Block | None, str, pd.DataFrame]] = [
            (None, str(path), runs) for path, runs, _ in self.logs
        ]
        if not self.sheets:
            return frames
        sheets, parts = list(self.sheets), parts_of(self.sheets)
        whole = Coordinate.of("sheet", PATH, [each.name for each in sheets])
        for name, wanted in self.options.where.items():
            if (part := _named(name.rstrip("!"), [*parts, *[whole] * whole.varies])) and (
                part.varies or name.rstrip("!") != "name"
            ):
                self._found.add(name.rstrip("!"))
                mask = picked(part, wanted, name.endswith("!"))
                sheets = [each for each, is_kept in zip(sheets, mask, strict=True) if is_kept]
                for each in [*parts, whole]:
                    each.keep(mask)
        names, extras = read_names([each.path for each in sheets]), []
        for number, sheet in enumerate(sheets):
            with naming_the_file(self._title(sheet)):
                block, names[number], feasibility = self._shaped(
                    replace(sheet, notes=list(sheet.notes)), names[number]
                )
            block.sheet = number
            self.blocks.append(block)
            extras.append(feasibility)
        self._give_roles(parts)
        propose_for_path(parts, self.blocks)
        stated, count = _as_stated(names, parts), 0
        headers = {tuple(block.table.names) for block in self.blocks}
        is_one = len({each.path for each in sheets}) == 1 or not parts[0].varies
        fallbacks = []
        for block, name in zip(self.blocks, names, strict=True):
            is_stated = self._goes_by(name, block, parts, stated)
            block.coordinates += map(replace, stated if is_stated else parts)
            self._give_roles(block.along(PATH))
            folder = block.table.sheet.path.resolve().parent.name
            fallbacks.append(name.algorithm if is_stated else parts[0].labels[0] if is_one else folder)
        for key in set(self.options.given) - self._found:
            raise ValueError(f"there is no column {key!r}, only {listing(self._names(), 20)}.")
        for block, feasibility, fallback in zip(self.blocks, extras, fallbacks, strict=True):
            with naming_the_file(title := self._title(block.table.sheet)):
                propose(block, len(headers) > 1)
                if keep_one_of_each(block):
                    frames.append((block, title, runs_of(block, feasibility, fallback)))
                    check_size(0, count := count + len(frames[-1][2]))
        return frames

    def _names(self) -> list[str]:
        block = self.blocks[0]
        return list(
            map(
                repr,
                dict.fromkeys([*filter(None, block.table.names), *(each.name for each in block.coordinates)]),
            )
        )

    def _give_roles(self, coordinates: Sequence[Coordinate]) -> None:
        for name, role in self.options.given.items():
            if each := _named(name, [each for each in coordinates if each.column is None]):
                self._found.add(name)
                each.role, each.is_given = role, True

    def _goes_by(
        self, name: FileName, block: Block, parts: Sequence[Coordinate], stated: Sequence[Coordinate]
    ) -> bool:
        """Whether a file that is named as the competitions ask leaves it to its name to tell the problem."""
        labels = block.along(ROWS)[:-1]
        has_own = any(
            words.role_of(each.name) == "problem"
            or each.role == "problem"
            or words.are_problems(each.labels[:50])
            for each in labels + block.along(COLUMNS)[:1]
        )
        has_text = any(
            not words.role_of(each.name)
            and not block.table.is_numeric(each.column or 0)
            and not words.are_statistics(each.labels[:50])
            and not words.are_runs(each.labels)
            for each in labels
        )
        is_asked = any(each.is_given and each.name not in ("name", "sheet") for each in parts)
        return bool(name.function) and not (has_own or is_asked or (has_text and not stated[1].varies))

    def _shaped(self, sheet: Sheet, name: FileName) -> tuple[Block, FileName, dict[str, int]]:
        options = self.options
        is_overruled = {"row", "header", "column"} & set(options.roles) or options.header_rows is not None
        if matrix := None if is_overruled else read_competition_file(sheet, name, options):
            block, feasibility, name = block_of(matrix[0], {}, ReadOptions(decimal=".")), {}, matrix[1]
        else:
            with_blocks_as_a_column(sheet)
            table = find_table(sheet, height=options.header_rows)
            columns = {
                key: table.find(key.rstrip("!"))
                for key in [*options.given, *options.where]
                if key.rstrip("!") not in self._found or self.blocks and key in self._columns
            }
            self._columns |= {key for key, index in columns.items() if index is not None}
            if 0 not in [columns.get(key) for key in options.where if not key.endswith("!")]:
                drop_summaries(table)
            fill_merged_cells(table)
            given = {
                index: role for key, role in options.given.items() if (index := columns.get(key)) is not None
            }
            given |= (
                {0: "result"}
                if [name.lower() for name in options.problem_column] == ["none"] and table.is_numeric(0)
                else {}
            )
            for key, wanted in options.where.items():
                if (index := columns.get(key)) is not None:
                    each = Coordinate.of(
                        table.names[index] or str(index + 1), ROWS, table.column(index), index
                    )
                    sheet.keep_rows(picked(each, wanted, key.endswith("!")))
                    given |= (
                        {index: "ignore"}
                        if table.is_numeric(index)
                        and not words.role_of(each.name)
                        and index not in given
                        and len(table.distinct(index)) == 1
                        else {}
                    )
            self._found |= {key.rstrip("!") for key, index in columns.items() if index is not None}
            feasibility = feasibility_columns(table, options, set(given))
            block = block_of(table, given | dict.fromkeys(feasibility.values(), "ignore"), options)
            if is_from_mealpy(sheet.path):
                block.along(COLUMNS)[0].role = "problem"
        labels = joint((each.codes for each in block.along(ROWS)), len(block.table.sheet.cells))
        counts = pd.Series(labels).groupby(labels).cumcount().to_numpy()
        block.coordinates.append(
            Coordinate(
                "row",
                ROWS,
                counts,
                [str(i + 1) for i in range(counts.max() + 1)],
                role="run" if matrix and counts.any() else None,
            )
        )
        self._give_roles(block.coordinates)
        for key, wanted in options.where.items():
            if each := _named(key.rstrip("!"), [each for each in block.coordinates if each.column is None]):
                self._found.add(key.rstrip("!"))
                block.keep(each.axis, picked(each, wanted, key.endswith("!")))
        if options.where.get("cell") in ("2", ["2"]):
            cells = block.table.sheet.cells = block.table.sheet.cells.copy()
            cells[:, block.columns] = np.frompyfunc(spread_of, 1, 1)(cells[:, block.columns])
        return block, name, feasibility

    _columns: set[str] = field(default_factory=set)

    def _joined(self, frames: list[tuple[Block | None, str, pd.DataFrame]]) -> pd.DataFrame:
        blocks, titles, tables = zip(*frames, strict=True)
        runs = pd.concat(
            [each.assign(_run=each["run"]) if "run" in each else each for each in tables], ignore_index=True
        )
        check_sheets_alike([each for each in blocks if each])
        if len(frames) > 1:
            check_no_overlap(runs, np.repeat(np.arange(len(tables)), list(map(len, tables))), titles, blocks)
        for key, wanted in self.options.where.items():
            if (name := key.rstrip("!")) not in self._found and name != "cell":
                runs = self._picked_by_role(runs, name, wanted, key.endswith("!"))
        if "_budget" in runs:
            check_equal_budgets(runs, next(c.name for block in self.blocks for c in block.having("budget")))
        runs = without_summaries(runs, self._notes)
        if block := next(filter(None, blocks), None):
            check_grid(runs, block)
        return runs

    def _picked_by_role(
        self, runs: pd.DataFrame, name: str, wanted: str | Sequence[str], excludes: bool
    ) -> pd.DataFrame:
        column = (
            "_function"
            if name in ("problem", "function") and "_function" in runs
            else _OF_RUNS.get(name.replace("function", "problem"))
        )
        if column not in runs:
            raise ValueError(
                f"there is no column {name!r}, only {listing(self._names() if self.blocks else list(_OF_RUNS), 20)}."
            )
        each = Coordinate.of(f"{name}s", ROWS, runs[column])
        each.labels = (
            [str(split_dimension(label)[1]) for label in each.labels] if name == "dimension" else each.labels
        )
        return runs[picked(each, wanted, excludes)].reset_index(drop=True)


def _named(name: str, coordinates: Sequence[Coordinate]) -> Coordinate | None:
    """`header` also stands for `header1`, and `column` for the header that a bare matrix lacks."""
    wanted = {"header": ["header", "header1"], "column": ["column", "header"]}.get(
        name.casefold(), [name.casefold()]
    )
    return next((each for alias in wanted for each in coordinates if each.name == alias), None)


def _as_stated(names: Sequence[FileName], parts: Sequence[Coordinate]) -> list[Coordinate]:
    """The coordinates in names such as jSO_F5_D30."""
    cells = [
        (each.algorithm, each.function, f"D{each.dimension or ''}".removesuffix("D"), each.run)
        for each in names
    ]
    found = [
        Coordinate.of(name, PATH, labels)
        for name, labels in zip(
            ("name", "function", "dimension", "run"), zip(*cells, strict=True), strict=True
        )
    ]
    for each, role in zip(found[1:], ("problem", "dimension", "run"), strict=True):
        each.role = role
    return [each for i, each in enumerate(found) if i < 2 or any(each.labels)] + [
        each for each in parts if each.name.startswith("sheet")
    ]
