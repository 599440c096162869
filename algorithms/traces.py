"""What is kept of a run's course. A trace is rows of (evaluations, value)."""

import numpy as np

from ..common.curves import TARGETS, area_over
from ..common.kernels.compiled import Flags, Matrix, Vector

WINDOWS_PER_DECADE = 20
"""A trace keeps the last improvement in each window of evaluations."""

AOCC, CHECKPOINTS = "aocc", "checkpoints"
"""The names of two traces: one row of (budget, area over the convergence curve), and the errors that CEC 2026 keeps."""

_MOST_CHECKPOINTS = 1000


def thin_trace(values: Vector) -> Matrix:
    """The trace of a run whose evaluations gave `values`, in order."""
    best = np.minimum.accumulate(values)
    improved = np.flatnonzero(np.r_[True, best[1:] < best[:-1]])
    return thin_improvements(np.column_stack([improved + 1, best[improved]]))


def thin_improvements(rows: Matrix) -> Matrix:
    """The trace of a run from all its rows (evaluations, new best value)."""
    return rows[_is_last_of(_windows(rows))]


def traces_of_errors(rows: Matrix, budget: int, dimension: int) -> dict[str, Matrix]:
    """From all of a run's improvements. `best` also keeps the first hit of each target."""
    is_kept, hits = _is_last_of(_windows(rows)), (-rows[:, 1]).searchsorted(-TARGETS)
    is_kept[hits[hits < len(rows)]] = True
    best, step = rows[is_kept], 10 * dimension
    traces = {"best": best[_is_last_of(best[:, 0])], AOCC: np.array([[budget, area_over(rows, budget)]])}
    if budget <= _MOST_CHECKPOINTS * step:
        times = np.where(rows[:, 0] > 1, step * np.ceil(rows[:, 0] / step), 1)
        traces[CHECKPOINTS] = np.column_stack([times, rows[:, 1]])[_is_last_of(times)]
    return traces


def _windows(rows: Matrix) -> Vector:
    return np.asarray(np.ceil(WINDOWS_PER_DECADE * np.log10(rows[:, 0])))


def _is_last_of(groups: Vector) -> Flags:
    return np.append(groups[1:] > groups[:-1], True)
