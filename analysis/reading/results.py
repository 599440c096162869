"""Researchers' results files, as one long table of runs."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import pandas as pd

from ..runs import MAX_RESULTS, check_size
from . import account
from .formats.folders import files_in
from .formats.profiler import is_log, read_logs
from .formats.sheet import Sheet, read_sheets
from .formats.text import naming_the_file, read_bytes
from .meaning.reading import Reading
from .offers import RefusalError, command_for, offers_for
from .options import ReadOptions, UnsettledError

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Results:
    """`runs` has the columns problem, algorithm and value, and `place` if a value is missing.

    It has `run`, `evaluations`, `seconds`, `maximized`, `feasible` and `violation` where the files tell them.
    """

    runs: pd.DataFrame
    notes: tuple[
        str, ...
    ]  # the first says what was read and what was left out; any others tell of single files


def read_results(files: PathLike | Iterable[PathLike], **options: Any) -> Results:
    """Read results files, for `compare`.

    Args:
        files: One path or several: CSV, TSV, text, JSON, Markdown or LaTeX tables, xlsx, xls or MATLAB files, logs of
            IOHprofiler, or folders of these.
        **options: The fields of `ReadOptions`, which settle what a file leaves open. `roles` and `where` are
            dictionaries by coordinate. With `show=True` there are no runs, and the notes list the coordinates.

    Returns:
        `runs`, with the columns problem, algorithm and value; and `notes` on what was read.

    Examples:
        >>> _ = Path("errors.csv").write_text("function,GA,DE\\nF1,0.5,0.25\\nF2,3,4\\n")
        >>> read_results("errors.csv").runs.groupby("algorithm")["value"].sum().to_dict()
        {'DE': 4.25, 'GA': 3.5}
    """
    named = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not named:
        raise ValueError("No results file was named.")
    (paths, notes), settings = files_in(named), ReadOptions(**options)
    logs = dict.fromkeys(filter(is_log, paths))
    logged = list(read_logs(list(logs)))

    @cache
    def sheets(delimiter: str | None, wanted: str | None) -> list[Sheet]:
        return [
            each
            for path in paths
            if path not in logs
            for each in _sheets_in(path, settings, delimiter, wanted)
        ]

    def prepare(each: ReadOptions) -> Reading:
        return Reading(sheets(each.delimiter, each.sheet), logged, each)

    try:
        reading = prepare(settings)
        if settings.show:
            return Results(
                pd.DataFrame(columns=["problem", "algorithm", "value"]), tuple(account.coordinates(reading))
            )
        return Results(runs := reading.runs(), tuple(account.notes(reading, runs, notes)))
    except UnsettledError as error:
        offers = offers_for(error, prepare, settings)
        raise RefusalError(str(error), offers, partial(command_for, named, options)) from None


def _sheets_in(path: Path, options: ReadOptions, delimiter: str | None, wanted: str | None) -> list[Sheet]:
    with naming_the_file(path):
        data = read_bytes(path)
        if not options.where and data.count(b"\n") > MAX_RESULTS:  # parsing so many lines takes long
            rows = sum(data.count(b"%d%s" % (digit, end)) for digit in range(10) for end in (b"\n", b"\r\n"))
            check_size(0, rows - 1)  # a header may end in a digit too
        return read_sheets(path, data, options.encoding, delimiter, wanted)
