"""Researchers' results files, as one long table of runs: each step in turn, and then what to offer if one fails."""

import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..runs import MAX_RESULTS, check_size
from ..words import option
from .formats.folders import files_in
from .formats.profiler import is_log, read_logs
from .formats.sheet import Sheet, read_sheets, sheet_of
from .formats.text import naming_the_file, read_bytes
from .meaning.reading import Reading
from .options import ReadOptions, Remedy, UnsettledError

PathLike = str | os.PathLike[str]

_MOST_OFFERS, _MOST_TRIALS, _CELLS_IN_TRIALS = 3, 60, 5_000_000


@dataclass(frozen=True)
class Results:
    """`runs` has the columns problem, algorithm and value, and `place` if a value is missing.

    It has `run`, `evaluations`, `seconds`, `maximized`, `feasible` and `violation` where the files tell them.
    """

    runs: pd.DataFrame
    notes: tuple[
        str, ...
    ]  # the first says what was read and what was left out; any others tell of single files


class RefusalError(ValueError):
    """`offers` are the options that were tried and gave a valid reading, each with what it would read."""

    def __init__(
        self, cause: str, offers: Sequence[tuple[Remedy, str]], call: Callable[[Remedy], str]
    ) -> None:
        lines = [line for remedy, found in offers for line in (call(remedy), f"    reads {found}")]
        hint = (
            f"With {option('show', True)} you see the coordinates, to which {option('as')} gives other roles."
        )
        super().__init__("\n".join([cause, *lines, hint] if offers else [cause]))
        self.cause, self.offers = cause, offers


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

    def call(remedy: Remedy) -> str:
        whole = _with(_with({}, {name: value for name, value in options.items() if value}), remedy)
        if option("as") == "--as":
            return shlex.join(["memetica", "compare", *map(str, named), *flags_of(whole)])
        return f"read_results({list(map(str, named))}, {', '.join(f'{name}={value!r}' for name, value in whole.items())})"

    return settled(
        lambda each: Reading(sheets(each.delimiter, each.sheet), logged, each, notes), settings, call
    )


def flags_of(remedy: Remedy) -> Iterator[str]:
    for name, value in remedy.items():
        pairs = value.items() if isinstance(value, dict) else [(None, value)]
        for key, items in pairs:
            for item in items if isinstance(items, list | tuple) else [items]:
                yield from (
                    "--" + name.replace("roles", "as").replace("_", "-"),
                    f"{key}={item}" if key else str(item),
                )


def _sheets_in(path: Path, options: ReadOptions, delimiter: str | None, wanted: str | None) -> list[Sheet]:
    with naming_the_file(path):
        data = read_bytes(path)
        if not options.where and data.count(b"\n") > MAX_RESULTS:  # parsing so many lines takes long
            rows = sum(data.count(b"%d%s" % (digit, end)) for digit in range(10) for end in (b"\n", b"\r\n"))
            check_size(0, rows - 1)  # a header may end in a digit too
        return read_sheets(path, data, options.encoding, delimiter, wanted)


def settled(
    prepare: Callable[[ReadOptions], Reading], options: ReadOptions, call: Callable[[Remedy], str]
) -> Results:
    reading = None
    try:
        reading = prepare(options)
        if options.show:
            return Results(pd.DataFrame(columns=["problem", "algorithm", "value"]), tuple(reading.shown()))
        return Results(reading.runs(), tuple(reading.notes()))
    except UnsettledError as error:
        trials = iter(
            range(min(_MOST_TRIALS, 3 + _CELLS_IN_TRIALS // (1 + (reading.size if reading else 0))))
        )
        offers = dict[str, Remedy]()
        for first in error.remedies:
            for remedy, what in islice(_offers(prepare, options, first, trials), len(offers) < _MOST_OFFERS):
                offers.setdefault(what, remedy)
        raise RefusalError(str(error), [(remedy, what) for what, remedy in offers.items()], call) from None


def _offers(
    prepare: Callable[[ReadOptions], Reading], options: ReadOptions, remedy: Remedy, trials: Iterator[int]
) -> Iterator[tuple[Remedy, str]]:
    """The remedy if it works, or else with those that its own refusal has."""
    if next(trials, None) is None:
        return
    try:
        reading = prepare(
            replace(options, **_with({name: getattr(options, name) for name in remedy}, remedy))
        )
        if reading.is_comparable(runs := reading.runs()):
            yield remedy, reading.description(runs)
    except UnsettledError as error:
        for more in error.remedies:
            if (joined := _with(remedy, more)) != remedy and all(
                _with(more, remedy)[name] == joined[name] for name in joined
            ):
                yield from _offers(prepare, options, joined, trials)
    except ValueError:
        return


def _with(options: Remedy, more: Remedy) -> Remedy:
    return options | {
        name: {**options.get(name, {}), **value} if isinstance(value, dict) else value
        for name, value in more.items()
    }
