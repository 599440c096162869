"""A user's experiment, from its cells to its finished runs."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ...algorithms.algorithm import SERIES
from ...common.kernels.compiled import Matrix
from ..engine.experiment import Cell, Experiment, Selection
from ..engine.runner import Runner
from ..engine.runs import COLUMNS, Runs, in_own_sign, local_runs, with_feasibility
from ..engine.store import Store
from .baselines import find_baselines
from .benchmark_notes import notes_on
from .grids import grids_among, with_levels
from .notices import notices_on

OWN = "own"  # stands for the study, in the store


class Benchmark:
    """An experiment whose runs are reference runs as far as there are any. The others are made.

    Those keep their numbers: runs 26 to 30 top up 25 reference runs, so no seed is used twice.
    """

    def __init__(self, experiment: Experiment, use_reference: bool = True) -> None:
        for label, algorithm in experiment.algorithms.items():
            if not algorithm.keeps_budget:
                raise ValueError(
                    f"{label} is set to exceed its budget, as in its paper, so it cannot be compared fairly."
                )
        experiment.prepare()
        self._experiment = experiment
        self._baselines = find_baselines(experiment) if use_reference else {}
        shipped = {cell: baseline.reference.rounds for cell, baseline in self._baselines.items()}
        cells = [replace(cell, shipped=shipped.get(cell, 0)) for cell in experiment.cells]
        self._own = Selection.of(experiment, [cell for cell in cells if cell.shipped < experiment.runs])

    def run(self, runner: Runner) -> None:
        runner.store.register(OWN, self._own)
        replace(runner, keeps_checkpoints=True).complete([self._own], self._experiment.name)

    def collect(self, store: Store) -> Runs | None:
        """The complete rounds. An error that reached its problem's target counts as 0, as the suites have it."""
        own, problems = None, self._experiment.problems
        if self._own.cells and (own := local_runs(store, self._own)) is None:
            return None
        maximized = [problem.name for problem in problems if getattr(problem, "maximized", False)]

        def curves_of(cell: Cell) -> Mapping[str, Matrix]:
            if own is None or cell in self._baselines:
                return self._baselines[cell].curves()
            curves = own.curves_of(cell)
            if cell.problem.name not in maximized:
                return curves
            return {
                "median": curves["median"] * (1, -1),
                **{k: v for k, v in curves.items() if k.startswith(SERIES)},
            }

        def traces_of(cell: Cell) -> list[dict[str, Matrix]] | None:
            return None if own is None or cell in self._baselines else own.traces_of(cell)

        rounds = own.rounds if own else self._experiment.runs
        frame = self._merge(own, rounds, store)
        targets = {problem.name: getattr(problem, "target", -np.inf) for problem in problems}
        frame.loc[frame["value"] <= frame["problem"].map(targets), "value"] = 0.0
        frame = in_own_sign(frame, maximized)
        frame = with_levels(frame, grids_among(self._experiment.algorithms))
        frame["best_x"] = frame.pop("best_x")  # the widest column goes last
        shipped = [baseline.reference.rounds for baseline in self._baselines.values()]
        provenance = own.provenance if own else []
        return Runs(self._experiment, rounds, frame, "local", provenance, curves_of, traces_of, shipped)

    def notes(self, runs: Runs) -> list[str]:
        return list(notes_on(runs, self._baselines))

    def notices(self, runs: Runs, store: Store) -> list[str]:
        return list(notices_on(runs, store))

    def _merge(self, own: Runs | None, rounds: int, store: Store) -> pd.DataFrame:
        """Our own runs and the baselines', in the order of the experiment's cells."""
        frames = [
            baseline.first_runs(rounds).assign(
                experiment=self._experiment.name,
                problem=cell.problem.name,
                algorithm=cell.label,
                source="reference",
            )
            for cell, baseline in self._baselines.items()
        ]
        if own and len(own.frame):
            frames.insert(0, own.frame.assign(source="local"))
        frame = pd.concat(frames)
        place = {(cell.problem.name, cell.label): i for i, cell in enumerate(self._experiment.cells)}
        places = [place[names] for names in zip(frame["problem"], frame["algorithm"], strict=True)]
        frame = frame.iloc[np.lexsort((frame["run"], places))].reset_index(drop=True)
        points = {
            (cell.problem.name, cell.label, run, "local"): point
            for cell in self._own.cells
            for run, point in store.best_points(cell.key, rounds).items()
        }
        rows = frame[["problem", "algorithm", "run", "source"]].itertuples(index=False, name=None)
        shipped = [
            tuple(x) if isinstance(x, list) else None for x in frame.get("best_x", [None] * len(frame))
        ]
        frame["best_x"] = pd.Series(list(map(points.get, rows, shipped)), dtype=object)
        return with_feasibility(frame[list(dict.fromkeys([*COLUMNS, "source", *frame.columns]))])
