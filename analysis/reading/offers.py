"""A refusal, with the whole commands that were tried and give a valid reading."""

import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import pandas as pd

from ..words import option
from . import vocabulary as words
from .account import description
from .formats.sheet import Sheet
from .meaning.reading import Reading
from .options import ReadOptions, Remedy, UnsettledError

MOST_OFFERS, MOST_TRIALS = 3, 60
WITH_GAPS = "; some results are missing"
_CELLS_IN_TRIALS, _CELLS_IN_A_SHEET = 5_000_000, 5000  # the second stands for what any sheet costs

Offer = tuple[Remedy, str]  # options to add, and what they would read
Prepare = Callable[[ReadOptions], Reading]


class RefusalError(ValueError):
    def __init__(
        self, cause: str, offers: Sequence[Offer] = (), command: Callable[[Remedy], str] = str
    ) -> None:
        lines = [line for remedy, found in offers for line in (command(remedy), f"    reads {found}")]
        hint = (
            f"With {option('show', True)} you see the coordinates, to which {option('as')} gives other roles."
        )
        super().__init__("\n".join([cause, *lines, hint] if offers else [cause]))
        self.cause, self.offers = cause, offers


def offers_for(error: UnsettledError, prepare: Prepare, options: ReadOptions) -> list[Offer]:
    """At most one for each remedy. Large files get fewer trials."""
    found = dict[str, Remedy]()
    if error.remedies:
        size = sum(each.cells.size + _CELLS_IN_A_SHEET for each in _sheets(prepare, options))
        trials = iter(range(min(MOST_TRIALS, 3 + _CELLS_IN_TRIALS // (1 + size))))
        for first in error.remedies:
            for remedy, what in islice(_tried(first, prepare, options, trials), len(found) < MOST_OFFERS):
                found.setdefault(what, remedy)
    return [(remedy, what) for what, remedy in found.items()]


def command_for(files: Sequence[Path], options: Remedy, remedy: Remedy) -> str:
    """In a shell or in Python, whichever the user is in."""
    whole = _with(
        {
            name: value
            for name, value in options.items()
            if value not in (None, (), {}) and value is not False
        },
        remedy,
    )
    if option("as") == "--as":
        return shlex.join(["memetica", "compare", *map(str, files), *flags_of(whole)])
    return f"read_results({list(map(str, files))}, {', '.join(f'{key}={value!r}' for key, value in whole.items())})"


def flags_of(remedy: Remedy) -> Iterator[str]:
    for name, value in remedy.items():
        for key, items in value.items() if isinstance(value, dict) else [(None, value)]:
            for item in items if isinstance(items, list | tuple) else [items]:
                yield "--" + name.replace("roles", "as").replace("_", "-")
                yield f"{key}={item}" if key else str(item)


def _sheets(prepare: Prepare, options: ReadOptions) -> Sequence[Sheet]:
    try:
        return prepare(options).sheets
    except ValueError:
        return []


def _tried(remedy: Remedy, prepare: Prepare, options: ReadOptions, trials: Iterator[int]) -> Iterator[Offer]:
    """The remedy if it works; or else with those that its own refusal adds, as long as they undo nothing."""
    if next(trials, None) is None:
        return
    try:
        reading = prepare(
            replace(options, **_with({name: getattr(options, name) for name in remedy}, remedy))
        )
        if _is_comparable(runs := reading.runs()):
            yield remedy, description(reading, runs) + WITH_GAPS * _has_gaps(runs)
    except ValueError as error:
        for more in getattr(error, "remedies", ()):
            if remedy != (joined := _with(remedy, more)) == _with(more, remedy):
                yield from _tried(joined, prepare, options, trials)


def _is_comparable(runs: pd.DataFrame) -> bool:
    """Whether the grid is nearly full, and its algorithms and problems are no statistics."""
    cells = runs.groupby(["problem", "algorithm"])["value"].count()
    problems, algorithms = map(list, cells.index.levels)
    is_full = (cells > 0).sum() >= 0.8 * len(problems) * len(algorithms)
    is_named = not any(
        words.is_statistic(name) or words.is_aside(name) for name in [*algorithms, *problems[:50]]
    )
    is_named = is_named and "value" not in map(words.role_of, algorithms)
    return bool(is_full and is_named and len(algorithms) > 1 and (len(problems) > 1 or cells.min() > 1))


def _has_gaps(runs: pd.DataFrame) -> bool:
    cells = runs.groupby(["problem", "algorithm"]).ngroups
    return bool(runs["value"].isna().any() or cells < runs["problem"].nunique() * runs["algorithm"].nunique())


def _with(options: Remedy, more: Remedy) -> Remedy:
    merged = {
        name: {**options.get(name, {}), **value} for name, value in more.items() if isinstance(value, dict)
    }
    return options | more | merged
