"""Each cell's anytime measures, from the traces of its runs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...algorithms.traces import AOCC, CHECKPOINTS
from ...analysis.anytime import points_between, running_times
from ...common.curves import TARGETS, area_over, first_hits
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
            assert cell.budget is not None
            its, traces = rows[problem, cell.label], runs.traces_of(cell)
            if traces is None:
                found[cell.label][problem] = _from_curves(runs, cell, values[its], evaluations[its])
                continue
            if not all("best" in run for run in traces):  # a class of the user's need keep none
                continue
            found[cell.label][problem] = _from_traces(
                traces, evaluations[its][~np.isnan(values[its])], runs.rounds, cell.budget
            )
            if problem.startswith("cec2017/") and all(CHECKPOINTS in run for run in traces):
                failed = [_NEVER] * (runs.rounds - len(traces))
                checkpoints[cell.label] = [run[CHECKPOINTS] for run in traces] + failed
        points = points_between(list(checkpoints.values())).tolist() if checkpoints else []
        for place, label in enumerate(checkpoints):
            found[label][problem] |= {"place": place, "points": points[place]}
    return dict(found)


def _from_traces(traces: Traces, spent: Vector, rounds: int, budget: int) -> dict[str, Any]:
    """A failed run is charged its whole budget, and reaches nothing."""
    failed = rounds - len(traces)
    hits = np.array(
        [first_hits(best, DECADES) for best in [*(run["best"] for run in traces), *[_NEVER] * failed]]
    )
    areas = [run[AOCC][0, 1] if AOCC in run else area_over(run["best"], budget) for run in traces]
    return {
        "aocc": float(sum(areas) / rounds),
        "ert": running_times(hits, np.append(spent, [budget] * failed)).tolist(),
        "is_exact": all(AOCC in run for run in traces),
    }


def _from_curves(runs: Runs, cell: Cell, values: Vector, spent: Vector) -> dict[str, Any]:
    """Shipped runs have no traces. The area under their ECDF is near their mean AOCC, and they end at the target."""
    assert cell.budget is not None
    curve, times = runs.curves_of(cell)["ecdf"], np.linspace(0, cell.budget, 1001)[1:]
    ert = np.full(len(DECADES), np.nan)
    if getattr(cell.problem, "target", None) == TARGETS[-1]:
        ert[-1:] = running_times(np.where(values <= TARGETS[-1], spent, np.inf)[:, None], spent)
    return {"aocc": float(np.interp(times, *curve.T).mean()), "ert": ert.tolist(), "is_exact": False}
