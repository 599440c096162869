"""One reading of some sheets under some options: the steps, in their order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np
import pandas as pd

from ...runs import check_size
from ..formats.folders import is_from_mealpy
from ..formats.numbers import spread_of
from ..formats.sheet import Sheet
from ..formats.text import naming_the_file
from ..options import ReadOptions, UnsettledError
from ..shape.coordinates import COLUMNS, PATH, ROWS, Block, Coordinate
from ..shape.file_names import FileName, read_names
from ..shape.labels import block_of, drop_summaries, fill_merged_cells
from ..shape.outline import find_table, with_blocks_as_a_column
from ..shape.paths import parts_of, stated_parts
from .asked import Asked
from .budgets import check_equal_budgets
from .choices import keep_one_of_each
from .competition import read_competition_file
from .feasibility import feasibility_columns
from .roles import leaves_problem_to_name, propose, propose_for_path
from .runs import runs_of
from .validity import check_grid, check_no_overlap, check_no_tallies, check_sheets_alike, without_summaries

Log = tuple[Path, pd.DataFrame, str]  # its runs, whose format gives their roles, and how it was read


class Reading:
    def __init__(self, sheets: Sequence[Sheet], logs: Sequence[Log], options: ReadOptions) -> None:
        self.sheets, self.logs, self.options, self._asked = sheets, logs, options, Asked(options)
        self.blocks: list[Block] = []
        self.notes: list[str] = []  # on the whole; each sheet has its own

    def runs(self) -> pd.DataFrame:
        try:
            runs = self._checked([*((None, runs) for _, runs, _ in self.logs), *self._of_sheets()])
        except ValueError as error:  # one sheet of several may be of another kind
            has_several = len(self.sheets) > len({each.path for each in self.sheets})
            names = list(dict.fromkeys(each.name for each in self.sheets))[:8] * has_several
            without = [{"where": {"sheet!": name}} for name in names] * (len(names) > 2)
            remedies = [*getattr(error, "remedies", ()), *without, *({"sheet": name} for name in names)]
            raise UnsettledError(str(error), remedies) from None
        return runs.drop(columns=[name for name in runs if name.startswith("_")])

    def _of_sheets(self) -> Iterator[tuple[Block, pd.DataFrame]]:
        if not self.sheets:
            return
        sheets, parts = self.sheets, parts_of(self.sheets)
        whole = Coordinate.of("sheet", PATH, [each.name for each in sheets])
        for _, mask in self._asked.masks([each for each in [*parts, whole] if each.varies], of_path=True):
            sheets = list(compress(sheets, mask))
            for each in [*parts, whole]:
                each.keep(mask)
        names = read_names([each.path for each in sheets])
        for number, sheet in enumerate(sheets):
            with naming_the_file(sheet.title):
                block, names[number] = self._shaped(replace(sheet, notes=list(sheet.notes)), names[number])
            self.blocks.append(replace(block, sheet=number))
        self._add_paths(parts, names)
        self._asked.check_roles(self._known())

        headers, count = {tuple(block.table.names) for block in self.blocks}, 0
        for block in self.blocks:
            with naming_the_file(block.table.sheet.title):
                propose(block, has_own_header=len(headers) > 1)
                if keep_one_of_each(block):
                    yield block, (runs := runs_of(block))
                    check_size(0, count := count + len(runs))

    def _shaped(self, sheet: Sheet, name: FileName) -> tuple[Block, FileName]:
        options, asked = self.options, self._asked
        is_overruled = {"row", "header", "column"} & set(options.roles) or options.header_rows is not None
        if not is_overruled and (matrix := read_competition_file(sheet, name, options)):
            block, name = block_of(matrix[0], {}, ReadOptions(decimal=".")), matrix[1]
            block.along(ROWS)[-1].role = "run" if len(matrix[0].names) == 1 else None
        else:
            with_blocks_as_a_column(sheet)
            table = find_table(sheet, height=options.header_rows)
            if not asked.picks_from(table, 0):
                drop_summaries(table)
            fill_merged_cells(table)
            given = asked.apply_to_table(table)
            feasibility = feasibility_columns(table, options, set(given))
            block = block_of(table, given | dict.fromkeys(feasibility.values(), "ignore"), options)
            block.feasibility = feasibility
            block.along(COLUMNS)[0].role = "problem" if is_from_mealpy(sheet.path) else None
        asked.give_roles(block.coordinates)
        for each, mask in asked.masks(block.coordinates):
            block.keep(each.axis, mask)
        if options.where.get("cell") in ("2", ["2"]):
            cells = block.table.sheet.cells = block.table.sheet.cells.copy()
            cells[:, block.columns] = np.frompyfunc(spread_of, 1, 1)(cells[:, block.columns])
        return block, name

    def _add_paths(self, parts: Sequence[Coordinate], names: Sequence[FileName]) -> None:
        """A file that is named as the competitions ask has those coordinates, unless the user speaks of others."""
        self._asked.give_roles(parts)
        propose_for_path(parts, self.blocks)
        stated = stated_parts(names) + [each for each in parts if each.name.startswith("sheet")]
        is_overruled = any(each.is_given and each.name not in ("name", "sheet") for each in parts)
        for block, name in zip(self.blocks, names, strict=True):
            is_stated = name.function and not is_overruled and leaves_problem_to_name(block, stated[1].varies)
            block.coordinates += map(replace, stated if is_stated else parts)
            self._asked.give_roles(block.along(PATH))
            folder = block.table.sheet.path.resolve().parent.name
            block.name = name.algorithm if is_stated else folder if parts[0].varies else parts[0].labels[0]

    def _known(self) -> list[str]:
        names = (
            name
            for block in self.blocks[:1]
            for name in [*block.table.names, *(c.name for c in block.coordinates)]
        )
        return [repr(name) for name in dict.fromkeys(names) if name] or ["algorithm", "problem", "dimension"]

    def _checked(self, found: Sequence[tuple[Block | None, pd.DataFrame]]) -> pd.DataFrame:
        blocks, frames = [block for block, _ in found if block], [runs for _, runs in found]
        runs = pd.concat(
            [each.assign(_run=each["run"]) if "run" in each else each for each in frames], ignore_index=True
        )
        check_sheets_alike(blocks)
        if len(frames) > 1:
            sources: list[Block | str] = [*(str(path) for path, _, _ in self.logs), *blocks]
            check_no_overlap(runs, np.repeat(np.arange(len(frames)), list(map(len, frames))), sources)
        runs = self._asked.apply_to_runs(runs, self._known())
        if "_budget" in runs:
            check_equal_budgets(runs, next(each.name for block in blocks for each in block.having("budget")))
        runs = without_summaries(runs, self.notes)
        for block in blocks[:1]:
            check_grid(runs, block)
            check_no_tallies(runs, block)
        return runs
