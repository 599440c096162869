"""The curves that sum up the traces of one cell's runs."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...algorithms.traces import AOCC, CHECKPOINTS, WINDOWS_PER_DECADE
from ...common.curves import TARGETS
from ...common.curves import mean_curve as mean_curve
from ...common.curves import value_at as value_at
from ...common.kernels.compiled import Matrix

ECDF_TARGETS = TARGETS
BY_RUN = " by run"


def summarise(traces: Sequence[Mapping[str, Matrix]], evaluations: int, failed: int = 0) -> dict[str, Matrix]:
    """Rows of (evaluations, value), up to `evaluations`. A finished run keeps its last value.

    `median` is that of the best value so far; `ecdf` is the share of all pairs of run and target that is
    reached. Any other trace gives its mean, under its own name, at each hundredth of the way; and as NAME by run,
    rows of (run, its average over the way).
    The `failed` runs, which have no traces, never reach any value.
    """
    curves = {}
    for name in dict.fromkeys(name for run in traces for name in run) if traces else ["best"]:
        if name == "best":
            windows = np.arange(WINDOWS_PER_DECADE * np.log10(max(evaluations, 1)), step=2)
            grid = np.unique(np.r_[np.floor(10 ** (windows / WINDOWS_PER_DECADE)), evaluations])
            best = np.full((len(traces) + failed, len(grid)), np.inf)
            for row, run in zip(best, traces, strict=False):
                row[:] = value_at(run[name], grid, np.inf)
            reached = len(ECDF_TARGETS) - np.searchsorted(ECDF_TARGETS[::-1], best)
            curves["median"] = np.column_stack([grid, np.median(best, axis=0)])
            curves["ecdf"] = np.column_stack([grid, reached.mean(axis=0) / len(ECDF_TARGETS)])
        elif name not in (AOCC, CHECKPOINTS):
            grid = np.linspace(0, evaluations, 101)[1:]
            values = np.array([value_at(run[name], grid, run[name][0, 1]) for run in traces if name in run])
            curves[name] = np.column_stack([grid, values.mean(axis=0)])
            curves[name + BY_RUN] = np.column_stack([1 + np.arange(len(values)), values.mean(axis=1)])
    return curves
