"""The variants of an algorithm, one for each combination of its parameters' levels."""

import math
from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any, Self

import numpy as np
import pandas as pd

from ...algorithms import Algorithm
from ...algorithms.catalogue import entry_of
from ...algorithms.parameters import Configurable
from ...analysis.factors import PREFIX
from ...analysis.runs import MAX_ALGORITHMS
from ..engine.runs import COLUMNS

Level = bool | int | float | str
Levels = Mapping[str, Level]  # by parameter

_LONGEST_LABEL = 36  # characters
_TAKEN = {*COLUMNS, "source", "failure", "maximized", "best_x", "dimension", "feasible", "violation"}


class Variant(str):
    """A label that knows its `levels`, so that they reach the runs through any dictionary of algorithms."""

    levels: Levels
    grid: object  # the same for all variants of one grid

    @classmethod
    def of(cls, levels: Levels, grid: object, prefix: str) -> Self:
        label = cls(prefix + ", ".join(f"{name}={level}" for name, level in levels.items()))
        label.levels, label.grid = levels, grid
        return label


def variants(
    make: Callable[..., Algorithm], levels: Mapping[str, Iterable[Any]], name: str
) -> dict[str, Algorithm]:
    """`make` takes the parameters by keyword."""
    listed = {parameter: _listed(parameter, given) for parameter, given in levels.items()}
    if not listed:
        raise ValueError("A grid needs the levels of at least one parameter.")
    if (count := math.prod(map(len, listed.values()))) > MAX_ALGORITHMS:
        raise ValueError(f"A grid of {count:,} variants is past the limit of {MAX_ALGORITHMS}.")
    grid, made = object(), dict[str, Algorithm]()
    for combination in product(*listed.values()):
        settings = dict(zip(listed, combination, strict=True))
        shown = {parameter: as_level(value) for parameter, value in settings.items()}
        if (label := Variant.of(shown, grid, f"{name}: " if name else "")) in made:
            raise ValueError(f"Two variants would have the label {label!r}. Give levels that differ in name.")
        made[label] = make(**settings)
    return made


def grids_among(labels: Iterable[str]) -> list[dict[str, Levels]]:
    """For each grid, the levels of its variants."""
    grids: dict[object, dict[str, Levels]] = {}
    for label in labels:
        if isinstance(label, Variant):
            grids.setdefault(label.grid, {})[str(label)] = label.levels
    return list(grids.values())


def short_titles(labels: Iterable[str]) -> dict[str, str]:
    """For a report, the levels alone, in each grid whose labels would crowd out a plot."""
    return {
        label: label.partition(f"{next(iter(levels))}=")[0] + ", ".join(map(str, levels.values()))
        for grid in grids_among(labels)
        for label, levels in grid.items()
        if len(levels) > 1 and max(map(len, grid)) > _LONGEST_LABEL
    }


def with_levels(frame: pd.DataFrame, grids: Iterable[Mapping[str, Levels]]) -> pd.DataFrame:
    """With a column for each parameter. It is empty for an algorithm that is not of its grid."""
    columns: dict[str, dict[str, Level]] = {}
    for grid in grids:
        for label, levels in grid.items():
            for name, level in levels.items():
                columns.setdefault(PREFIX + name if name in _TAKEN or name in frame else name, {})[label] = (
                    level
                )
    return frame.assign(**{name: frame["algorithm"].map(levels) for name, levels in columns.items()})


def as_level(value: Any) -> Level:
    """A number or a text, which a table can hold."""
    if isinstance(value, Configurable):
        if entry := entry_of(value):
            name, changes = (
                entry.name,
                [item for item in vars(value).items() if item not in vars(entry[2]).items()],
            )
        else:
            name, changes = (
                str(as_level(getattr(value, "function", type(value)))),
                getattr(value, "parameters", []),
            )
        return name + (f" ({', '.join(f'{key}={each}' for key, each in changes)})" if changes else "")
    if value is None or (
        isinstance(value, float) and math.isnan(value)
    ):  # as they are, they would read as no level
        return "none" if value is None else "not a number"
    return value if isinstance(value, Level) else getattr(value, "__name__", str(value))


def _listed(parameter: str, given: object) -> list[Any]:
    if isinstance(given, str | Mapping | set) or not isinstance(given, Iterable):
        raise ValueError(f"The levels of {parameter} must be a list, not {given!r}.")
    levels = [level.item() if isinstance(level, np.generic) else level for level in given]
    if not levels or len(set(map(as_level, levels))) < len(levels):
        raise ValueError(
            f"The levels of {parameter} must be one or more that differ in name, not {levels!r}."
        )
    return levels
