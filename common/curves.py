"""Step curves, such as the share of targets reached against the evaluations spent. A curve is rows of (x, y)."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

TARGETS = np.logspace(2, -8, 51)
"""The errors that COCO asks a run to reach."""


def value_at(trace: Array, grid: Array, before: float) -> Array:
    """The latest value of a step curve at each point of `grid`."""
    values: Array = np.concatenate([[before], trace[:, 1]])[trace[:, 0].searchsorted(grid, side="right")]
    return values


def mean_curve(curves: Sequence[Array]) -> Array:
    """The mean of step curves that start from 0."""
    grid = np.unique(np.concatenate([curve[:, 0] for curve in curves]))
    return np.column_stack([grid, np.mean([value_at(curve, grid, 0.0) for curve in curves], axis=0)])


def pooled(problems: Sequence[Mapping[str, Array]]) -> dict[str, Array]:
    """Each algorithm's mean curve over the problems.

    One that lacks a problem is left out: its mean over the others could not be compared.
    """
    names = [name for name in problems[0] if all(name in each for each in problems)] if problems else []
    return {name: mean_curve([each[name] for each in problems]) for name in names}


def first_hits(trace: Array, targets: Array) -> Array:
    """Where a falling curve first is at or below each target; infinity if it never is."""
    times: Array = np.append(trace[:, 0], np.inf)[(-trace[:, 1]).searchsorted(-targets)]
    return times


def area_over(trace: Array, budget: float, lower: float = TARGETS[-1], upper: float = TARGETS[0]) -> float:
    """The mean over x = 1 to `budget` of how far a falling curve has come from `upper` to `lower`, on a log scale."""
    progress = np.log(upper / trace[:, 1].clip(lower, upper)) / math.log(upper / lower)
    starts = np.append(trace[:, 0], np.inf).clip(1, budget + 1)
    return float(progress @ (starts[1:] - starts[:-1]) / budget)
