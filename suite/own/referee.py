"""Two things that a referee would check: that the centre of the box does not win, and that chance does not."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...algorithms import OwnAlgorithm
from ...algorithms.continuous import RandomSearch
from ...analysis.words import listing
from ...common.curves import value_at
from ...problems import ContinuousProblem, FunctionProblem
from ...problems.continuous import Cec
from ..engine.experiment import Experiment
from ..engine.runs import Runs
from .baselines import find_baselines

_SOLVED = 1e-8
_NAMES_SHOWN = 30
_NEAR_THE_CENTRE, _AT_THE_CENTRE = 0.099, 0.01  # on every axis, as a share of the box's width


def centred_optima(runs: Runs) -> Iterator[str]:
    """The optimum of a user's function is taken to be where its best run ended. Our own optimisers pass the probe."""
    has_own = any(isinstance(each, OwnAlgorithm) for each in runs.experiment.algorithms.values())
    centred = []
    for problem in runs.experiment.problems:
        if isinstance(problem, ContinuousProblem) and problem.bounded:
            optimum, reach = problem.optimum, _NEAR_THE_CENTRE
            if optimum is None and has_own and isinstance(problem, FunctionProblem):
                optimum, reach = _best_point(runs.frame, problem), _AT_THE_CENTRE
            low, high = problem.lower_bounds, problem.upper_bounds
            if optimum is not None and (np.abs(optimum - (low + high) / 2) <= reach * (high - low)).all():
                centred.append(problem.name)
    if centred:
        yield (
            f"The optimum of {listing(centred, _NAMES_SHOWN)} is at or near the centre of the box. "
            "An optimiser that is "
            "drawn there, as about half of the published ones are, will seem far better than it is. Use "
            "`problems.shifted(problem)` in its place."
        )


def _best_point(frame: pd.DataFrame, problem: FunctionProblem) -> np.ndarray | None:
    rows = frame[(frame["problem"] == problem.name) & frame["best_x"].notna() & frame.get("feasible", True)]
    best = rows["value"].idxmax if problem.maximized else rows["value"].idxmin
    return np.array(rows["best_x"][best()]) if len(rows) and not problem.has_constraints else None


def no_better_than_chance(runs: Runs) -> Iterator[str]:
    chance = _medians_of_random_search(runs)
    for label, algorithm in runs.experiment.algorithms.items():
        if isinstance(algorithm, OwnAlgorithm) and len(chance):
            medians = _medians(runs.frame, label).reindex(chance.index).dropna()
            open_to_it = chance[medians.index][lambda each: each.abs() > _SOLVED]
            if len(open_to_it) and 2 * (wins := int((medians[open_to_it.index] < open_to_it).sum())) <= len(
                open_to_it
            ):
                yield (
                    f"{label} does not beat random search: its median run is the better on {wins} of the "
                    f"{len(open_to_it)} problems where the two can be compared. Look for a fault in its code."
                )


def _medians_of_random_search(runs: Runs) -> pd.Series:
    """From the experiment, if it is one of its algorithms; or else from the shipped runs, at the same budget."""
    experiment = runs.experiment
    for label, algorithm in experiment.algorithms.items():
        if isinstance(algorithm, RandomSearch):
            return _medians(runs.frame, label)
    shipped = [p for p in experiment.problems if isinstance(p, Cec) and p.dimension == 10]
    if not shipped or not any(isinstance(each, OwnAlgorithm) for each in experiment.algorithms.values()):
        return pd.Series(dtype=float)
    found = find_baselines(Experiment("", shipped, {"": RandomSearch()}, 1))
    budget = np.array([experiment.budget or np.inf])
    return pd.Series(
        {
            cell.problem.name: value_at(baseline.curves()["median"], budget, np.inf)[0]
            for cell, baseline in found.items()
            if (experiment.budget or 0) <= (cell.budget or 0)
        },
        dtype=float,
    )


def _medians(frame: pd.DataFrame, label: str) -> pd.Series:
    """By problem, with lower better. An infeasible run counts as infinite, and a failed one not at all."""
    rows = frame[(frame["algorithm"] == label) & frame["value"].notna()]
    losses = rows["value"] * np.where(rows.get("maximized", False), -1, 1)
    losses = losses.where(rows["feasible"], np.inf) if "feasible" in rows else losses
    return losses.groupby(rows["problem"]).median()
