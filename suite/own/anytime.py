"""Each cell's anytime measures, from the traces of its runs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...algorithms.traces import AOCC, CHECKPOINTS
from ...analysis.anytime import points_between, running_times
from ...common.curves import TARGETS
from ...common.kernels.compiled import Matrix, Vector
from ...reports.anytime_tables import DECADES
from ..engine.experiment import Cell
from ..engine.runs import Runs

Traces = Sequence[Mapping[str, Matrix]]  # of each run that did not fail

_NEVER = np.array([[1, np.inf]])


def anytime_of(runs: Runs, problems: Sequence[str]) -> dict[str, dict[str, dict[str, Any]]]:
    """`Setup.anytime`, for problems whose values are errors."""
    found: dict[str, dict[str, dict[str, Any]]] = defaultdict(dict)
    rows, cells = runs.frame.groupby(["problem", "algorithm"]).indices, defaultdict(list)
    values, evaluations = (runs.frame[column].to_numpy(float) for column in ("value", "evaluations"))
    for cell in runs.experiment.cells:
        cells[cell.problem.name].append(cell)
    for problem in problems:
        checkpoints = {}
        for cell in cells[problem]:
            its, traces = rows[problem, cell.label], runs.traces_of(cell)
            if traces is not None and not all(
                "best" in run for run in traces
            ):  # a user's class need keep none
                continue
            found[cell.label][problem] = _measures(runs, cell, traces, values[its], evaluations[its])
            if (
                traces is not None
                and problem.startswith("cec2017/")
                and all(CHECKPOINTS in run for run in traces)
            ):
                failed = [_NEVER] * (runs.rounds - len(traces))
                checkpoints[cell.label] = [run[CHECKPOINTS] for run in traces] + failed
        points = points_between(list(checkpoints.values())).tolist() if checkpoints else []
        for place, label in enumerate(checkpoints):
            found[label][problem] |= {"place": place, "points": points[place]}
    return dict(found)


def _measures(runs: Runs, cell: Cell, traces: Traces | None, values: Vector, spent: Vector) -> dict[str, Any]:
    """Shipped runs have no traces. Where the mean AOCC is unknown, the area under the ECDF stands in."""
    assert cell.budget is not None
    curve, ert = runs.curves_of(cell)["ecdf"], np.full(len(DECADES), np.nan)
    if traces is not None:
        ert = _running_times(traces, spent[~np.isnan(values)], runs.rounds - len(traces), cell.budget)
    elif getattr(cell.problem, "target", None) == TARGETS[-1]:  # at which a run ends
        ert[-1:] = running_times(np.where(values <= TARGETS[-1], spent, np.inf)[:, None], spent)
    if is_exact := traces is not None and all(AOCC in run for run in traces):
        area = sum(run[AOCC][0, 1] for run in traces or ()) / runs.rounds
    else:
        area = np.interp(np.linspace(0, cell.budget, 1001)[1:], *curve.T).mean()
    return {"aocc": float(area), "ert": ert.tolist(), "is_exact": is_exact}


def _running_times(traces: Traces, spent: Vector, failed: int, budget: int) -> Vector:
    """A failed run is charged its whole budget, and reaches nothing."""
    bests = [*(run["best"] for run in traces), *[_NEVER] * failed]
    times, errors = np.concatenate(bests).T[:, :, None]
    hits = np.minimum.reduceat(
        np.where(errors <= DECADES, times, np.inf), np.cumsum([0, *map(len, bests[:-1])])
    )
    return running_times(hits, np.append(spent, [budget] * failed))
