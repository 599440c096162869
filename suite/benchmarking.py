"""A user's own experiment, on the same path as the studies."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .. import algorithms, problems
from ..algorithms import Algorithm, OwnAlgorithm
from ..problems import Problem
from ..problems.compiled import Matrix
from .baselines import find_baselines
from .experiment import DEFAULT_SEED, Cell, Experiment, Selection
from .runner import Runner, open_runner
from .runs import COLUMNS, Runs, local_runs
from .tuning import Range, Tuned, Tuning
from .user_code import load_function

AlgorithmLike = str | Algorithm | Callable[..., object]
PathLike = str | os.PathLike[str]
OWN = "own"  # stands for the study, in the store


def benchmark(
    algorithms: Mapping[str, AlgorithmLike] | Iterable[AlgorithmLike],
    problems: Iterable[Problem | str],
    runs: int = 25,
    budget: int | None = None,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    *,
    store: PathLike | None = None,
    time_limit: float | None = None,
    scheduler: str | None = None,
    reference: bool = True,
    progress: bool | None = None,
) -> pd.DataFrame:
    """Run each algorithm on each problem, and return a row for each run, ready for `analysis.compare`.

    An algorithm is a function `(problem, budget, rng)`, `"file.py:function"`, a built-in one's name, or
    `algorithms.get(name, **parameters)`. Without a `budget`, each problem has that of its suite.

    With `store`, a file's path, finished runs are kept and never made twice. Where a study has made the same
    runs, they are taken from it unless `reference` is False, and the column `source` says so. A run that
    raises, crashes or passes `time_limit` seconds has the value NaN, and the reason in the column `failure`.
    """
    experiment = Experiment("benchmark", _problem_list(problems), _labelled(algorithms), runs, budget, seed)
    session = Benchmark(experiment, reference)
    with open_runner(
        Path(store) if store else None, jobs, scheduler, time_limit, _wants_progress(progress)
    ) as runner:
        session.run(runner)
        finished = session.collect(runner)
    assert finished is not None
    if len(failures := finished.failures):
        warnings.warn(
            f"{len(failures)} of {len(finished.frame)} runs failed, the first so: "
            f"{failures['failure'].iloc[0]}",
            stacklevel=2,
        )
    return finished.frame


def tune(
    algorithm: AlgorithmLike,
    ranges: Mapping[str, tuple[float, float]],
    problems: Iterable[Problem | str],
    runs: int = 1000,
    budget: int | None = None,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    *,
    store: PathLike | None = None,
    time_limit: float | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
) -> list[dict[str, float]]:
    """The best settings found by iterated racing in at most `runs` runs, the best first.

    A range of two whole numbers is searched in whole numbers. A function gets its parameters by keyword.
    """
    space = {name: Range(*ends) for name, ends in ranges.items()}
    tuning = Tuning(
        "tuning",
        _problem_list(problems),
        _labelled([algorithm]),
        budget=budget,
        seed=seed,
        space=space,
        max_runs=runs,
    )
    with open_runner(
        Path(store) if store else None, jobs, scheduler, time_limit, _wants_progress(progress)
    ) as runner:
        tuned, failures = race(tuning, runner)
    if len(failures):
        warnings.warn(
            f"{len(failures)} runs failed and ranked last, the first so: {failures['failure'].iloc[0]}",
            stacklevel=2,
        )
    return list(tuned.elites)


def race(tuning: Tuning, runner: Runner) -> tuple[Tuned, pd.DataFrame]:
    """Carry out a tuning. Also returns its failed runs."""
    tuning.prepare()
    runner.complete([tuning])
    tuned = tuning.resolve(runner.store.first_values)
    runs = local_runs(runner.store, tuned)
    assert runs is not None
    return tuned, runs.failures


class Benchmark:
    """An experiment whose cells come from reference runs where they can, and are run otherwise."""

    def __init__(self, experiment: Experiment, use_reference: bool = True) -> None:
        for label, algorithm in experiment.algorithms.items():
            if not algorithm.keeps_budget:
                raise ValueError(
                    f"{label} is set to pass its budget as a paper did, so it cannot be compared fairly."
                )
        experiment.prepare()
        self.experiment, self.baselines = experiment, find_baselines(experiment) if use_reference else {}
        settings = (
            experiment.problems,
            experiment.algorithms,
            experiment.runs,
            experiment.budget,
            experiment.seed,
        )
        self._own = Selection(
            experiment.name,
            *settings,
            chosen=[cell for cell in experiment.cells if cell not in self.baselines],
        )

    def run(self, runner: Runner) -> None:
        runner.store.register(OWN, self._own)
        runner.complete([self._own], self.experiment.name)

    def collect(self, runner: Runner) -> Runs | None:
        """The complete rounds. An error that reached its problem's target counts as 0, as the suites have it."""
        own = local_runs(runner.store, self._own) if self._own.cells else None
        if own is None and self._own.cells:
            return None
        rounds, frames = (
            own.rounds if own else self.experiment.runs,
            [own.frame.assign(source="local")] if own else [],
        )
        for cell, (reference, twin) in self.baselines.items():
            labels = dict(
                zip(
                    COLUMNS,
                    [self.experiment.name, cell.problem.name, cell.label, range(1, rounds + 1)],
                    strict=False,
                )
            )
            frames.append(
                pd.DataFrame(
                    labels | {name: values[:rounds] for name, values in reference.measures(twin).items()}
                ).assign(source="reference")
            )
        place = {cell: index for index, cell in enumerate(self.experiment.cells)}
        order = np.repeat([place[cell] for cell in [*self._own.cells, *self.baselines]], rounds)
        frame = pd.concat(frames).iloc[np.argsort(order, kind="stable")].reset_index(drop=True)
        targets = {problem.name: getattr(problem, "target", -np.inf) for problem in self.experiment.problems}
        frame.loc[frame["value"] <= frame["problem"].map(targets), "value"] = 0.0

        def curves_of(cell: Cell) -> Mapping[str, Matrix]:
            if cell in self.baselines:
                reference, twin = self.baselines[cell]
                return reference.curves(twin)
            assert own is not None
            return own.curves_of(cell)

        return Runs(self.experiment, rounds, frame, "local", own.provenance if own else [], curves_of)


def as_algorithm(given: AlgorithmLike, folder: Path = Path(), /, **parameters: Any) -> Algorithm:
    if isinstance(given, str):
        given = (
            load_function(given, folder) if ":" in given or given.endswith(".py") else algorithms.get(given)
        )
    if not isinstance(given, Algorithm) and not callable(given):
        raise ValueError(f"An algorithm is a function or a built-in one's name, not {given!r}.")
    if isinstance(given, Algorithm):
        return given.with_parameters(**parameters)
    return OwnAlgorithm(given, tuple(sorted(parameters.items())))


def _labelled(given: Mapping[str, AlgorithmLike] | Iterable[AlgorithmLike]) -> dict[str, Algorithm]:
    if isinstance(given, Mapping):
        return {str(label): as_algorithm(algorithm) for label, algorithm in given.items()}
    items = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    labelled = {
        item if isinstance(item, str) else getattr(item, "__name__", type(item).__name__): item
        for item in items
    }
    if len(labelled) < len(items):
        raise ValueError("Two algorithms have the same name. Pass a dictionary from labels to algorithms.")
    return _labelled(labelled)


def _problem_list(given: Iterable[Problem | str]) -> list[Problem]:
    items = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    for item in items:
        if not isinstance(item, str | Problem):
            raise ValueError(
                f"{item!r} is not a problem. For a function of your own, use "
                "problems.from_function(f, bounds)."
            )
    return [problems.get(item) if isinstance(item, str) else item for item in items]


def _wants_progress(progress: bool | None) -> bool:
    return progress if progress is not None else sys.stderr.isatty() or "ipykernel" in sys.modules
