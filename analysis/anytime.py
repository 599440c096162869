"""Measures of a run's whole course. A trace is rows of (evaluations, least error so far)."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..common.curves import area_over, first_hits
from .ranks import Array


def expected_running_time(traces: Sequence[ArrayLike], evaluations: Sequence[int], target: float) -> float:
    """The evaluations that all runs spend until they reach a target or end, over the number that reach it.

    Args:
        traces: For each run, rows of (evaluations, least error so far).
        evaluations: What each run had spent when it ended.
        target: The error to reach.

    Returns:
        The expected running time (ERT), which is infinite if no run reaches the target.

    Examples:
        >>> expected_running_time([[(100, 0)], [(1, 9), (300, 0)], [(1, 5)]], [1000, 1000, 1000], target=1e-8)
        700.0
    """
    if len(traces) != len(evaluations):
        raise ValueError(f"There are {len(traces)} traces, but evaluations of {len(evaluations)} runs.")
    times = [first_hits(_checked(trace), np.array([target])) for trace in traces]
    return float(running_times(np.reshape(times, (-1, 1)), np.asarray(evaluations, float))[0])


def running_times(hits: Array, evaluations: Array) -> Array:
    """The ERT of each target. `hits` has a row for each run, and is infinite where a target was never reached."""
    is_hit = np.isfinite(hits)
    spent, successes = np.where(is_hit, hits, evaluations[:, None]).sum(axis=0), is_hit.sum(axis=0)
    return np.where(successes, spent / np.maximum(successes, 1), np.inf)


def aocc(trace: ArrayLike, budget: int, lower: float = 1e-8, upper: float = 1e2) -> float:
    """The area over the convergence curve (AOCC), from 0 to 1. Higher is better.

    It is the mean over the budget of the share of the way from `upper` to `lower` that the least error so far has
    come, on a log scale. A run that ends early keeps its last error.

    Args:
        trace: Rows of (evaluations, least error so far).
        budget: The evaluations that the run was allowed.
        lower: An error this small earns 1.
        upper: An error this large earns 0.

    Examples:
        >>> round(aocc([(1, 100), (2, 1), (3, 1e-3), (4, 1e-8)], budget=4), 3)
        0.425
    """
    if not (0 < lower < upper < np.inf and budget >= 1):
        raise ValueError(f"AOCC needs a budget, and 0 < lower < upper, not {budget}, {lower} and {upper}.")
    return area_over(_checked(trace), budget, lower, upper)


def cec2026_score(traces: Mapping[str, Sequence[ArrayLike]]) -> pd.Series:
    """The score of CEC 2026 on one problem. That of the competition is its sum over the problems.

    Every two runs meet, those of one algorithm too. One point goes to the smaller final error, and one to the run that
    first reached the larger of the two. A tie gives each a half. Errors under 1e-8 are 0.

    Args:
        traces: By algorithm, each run's rows of (evaluations, least error so far). The competition keeps a row at the
            start and after every 10 D evaluations.

    Returns:
        By algorithm, the highest and best first.

    Examples:
        >>> cec2026_score({"slow": [[(1, 9), (30, 1)]], "early": [[(1, 9), (10, 2)]]}).to_dict()
        {'slow': 1.0, 'early': 1.0}
    """
    if len({len(runs) for runs in traces.values()}) != 1:
        raise ValueError("CEC 2026's score needs as many runs of one algorithm as of another.")
    points = points_between([list(map(_checked, runs)) for runs in traces.values()])
    return pd.Series(points.sum(axis=1), list(traces)).sort_values(ascending=False, kind="stable")


def points_between(algorithms: Sequence[Sequence[Array]]) -> Array:
    """What the runs of the row's algorithm earn against those of the column's, by the rules of CEC 2026."""
    runs = [np.where((trace < 1e-8) & (False, True), 0.0, trace) for each in algorithms for trace in each]
    finals = np.array([trace[-1, 1] for trace in runs])
    times = np.array([first_hits(trace, np.maximum(finals, trace[-1, 1])) for trace in runs])
    points = sum((own < own.T) + (own == own.T) / 2 for own in (finals[:, None], times)) - np.eye(len(runs))
    count = len(algorithms)
    return np.asarray(points.reshape(count, -1, count, len(runs) // count).sum(axis=(1, 3)))


def _checked(trace: ArrayLike) -> Array:
    rows = np.asarray(trace, float)
    if rows.ndim != 2 or rows.shape[1] != 2 or not len(rows) or np.isnan(rows).any():
        raise ValueError(
            "A trace is one or more rows of two numbers: evaluations, and the least error so far."
        )
    if (rows[1:, 0] < rows[:-1, 0]).any() or (rows[1:, 1] > rows[:-1, 1]).any():
        raise ValueError("In a trace the evaluations never fall, and the least error so far never rises.")
    return rows
