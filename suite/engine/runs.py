"""An experiment's finished runs as a data frame, wherever they were kept."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np
import pandas as pd

from ...common.kernels.compiled import Indices, Matrix
from .curves import summarise
from .experiment import Cell, Experiment
from .provenance import Provenance
from .store import Store, StoredRun

COLUMNS = ["experiment", "problem", "algorithm", "run", "value", "evaluations", "seconds"]


@dataclass(frozen=True, eq=False)
class Runs:
    """The first `rounds` runs of every cell. `frame` has `COLUMNS`, the algorithms' counts, and any `failure`."""

    experiment: Experiment
    rounds: int
    frame: pd.DataFrame
    origin: str  # "local" or "reference"
    provenance: Sequence[Provenance]
    curves_of: Callable[[Cell], Mapping[str, Matrix]]
    # Of a cell's runs that did not fail. Reference runs have none.
    traces_of: Callable[[Cell], list[dict[str, Matrix]] | None] = lambda cell: None
    shipped_rounds: Sequence[int] = ()  # the runs behind the curves of those cells that are a study's

    @property
    def failures(self) -> pd.DataFrame:
        return self.frame[self.frame["failure"].notna()] if "failure" in self.frame else self.frame[:0]

    def curves(self, problem: str, algorithm: str) -> Mapping[str, Matrix]:
        return self.curves_of(self._cells[problem, algorithm])

    def with_cells_of(self, other: "Runs") -> "Runs":
        """These runs, with those of `other` in the cells that have the same problem and label."""
        rounds, places = min(self.rounds, other.rounds), {names: i for i, names in enumerate(self._cells)}
        rows = self.rows().reshape(-1, self.rounds)[:, :rounds]
        changed = len(self.frame) + other.rows().reshape(-1, other.rounds)[:, :rounds]
        rows[[places[names] for names in other._cells]] = changed

        def curves_of(cell: Cell) -> Mapping[str, Matrix]:
            names = cell.problem.name, cell.label
            return (other if names in other._cells else self).curves(*names)

        frame = pd.concat([self.frame, other.frame]).take(rows.ravel()).reset_index(drop=True)
        return replace(self, rounds=rounds, frame=frame, curves_of=curves_of)

    def rows(self) -> Indices:
        """The frame's positions by problem, algorithm and run, if the cells fill a grid."""
        return np.arange(len(self.frame)).reshape(len(self.experiment.problems), -1, self.rounds)

    @cached_property
    def _cells(self) -> dict[tuple[str, str], Cell]:
        return {(cell.problem.name, cell.label): cell for cell in self.experiment.cells}


def local_runs(store: Store, experiment: Experiment) -> Runs | None:
    """The complete rounds in the store, if there is one. Their curves need the store to stay open."""
    try:
        experiment = experiment.resolve(store.first_values)
    except LookupError:
        return None
    stored = {
        cell: [run for run in store.runs(cell.key, experiment.runs) if run.run > cell.shipped]
        for cell in experiment.cells
    }
    rounds = min(
        cell.shipped + sum(run.run == i for i, run in enumerate(runs, start=cell.shipped + 1))
        for cell, runs in stored.items()
    )
    if rounds == 0:
        return None
    stored = {cell: [run for run in runs if run.run <= rounds] for cell, runs in stored.items()}
    cells = [(cell.problem.name, cell.label, runs) for cell, runs in stored.items()]
    ends = {cell.key: max((run.evaluations for run in runs), default=0) for cell, runs in stored.items()}
    known = store.provenance()
    provenance = [known[origin] for origin in sorted({run.provenance for *_, runs in cells for run in runs})]

    @lru_cache(maxsize=1)
    def traces_of(cell: Cell) -> list[dict[str, Matrix]]:
        return list(store.traces(cell.key, rounds).values())

    @cache
    def curves_of(cell: Cell) -> dict[str, Matrix]:
        traces = traces_of(cell)
        return summarise(traces, max(ends[cell.key], cell.budget or 1), failed=rounds - len(traces))

    frame = runs_frame(experiment.name, cells)
    if "violation" in frame:  # a design is part of such a result, and is shipped with it
        points = {cell: store.best_points(cell.key, rounds) for cell in stored}
        frame["best_x"] = [points[cell].get(run.run) for cell, runs in stored.items() for run in runs]
    return Runs(experiment, rounds, frame, "local", provenance, curves_of, traces_of)


def in_own_sign(frame: pd.DataFrame, maximized: Sequence[str]) -> pd.DataFrame:
    """With the values on these problems as their functions gave them, and the column `maximized` if there are any."""
    if not maximized:
        return frame
    flipped = frame["problem"].isin(maximized)
    return frame.assign(value=frame["value"].mask(flipped, 0.0 - frame["value"]), maximized=flipped)


def points_as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """For a CSV file: each `best_x` as a JSON list."""
    if "best_x" not in frame:
        return frame
    return frame.assign(
        best_x=[json.dumps(x) if isinstance(x, tuple | list) else None for x in frame["best_x"]]
    )


def with_feasibility(frame: pd.DataFrame) -> pd.DataFrame:
    """If any run has a `violation`, all that did not fail get one, and `feasible`. The two follow `COLUMNS`."""
    if "violation" not in frame:
        return frame
    violation = frame["violation"].astype(float).fillna(0.0).where(frame["value"].notna().to_numpy())
    frame = frame.assign(feasible=violation == 0, violation=violation)
    return frame[list(dict.fromkeys([*COLUMNS, "feasible", "violation", *frame.columns]))]


def runs_frame(experiment: str, cells: Sequence[tuple[str, str, Sequence[StoredRun]]]) -> pd.DataFrame:
    """From (problem, algorithm, runs) for each cell."""
    rows = [(experiment, problem, label, *run[:6]) for problem, label, runs in cells for run in runs]
    frame = pd.DataFrame(rows, columns=[*COLUMNS, "counts", "failure"]).astype({"value": float})
    counts = pd.DataFrame(json.loads(f"[{','.join(frame.pop('counts'))}]"), index=frame.index)
    failure = frame.pop("failure")
    violations = [run.violation for *_, runs in cells for run in runs]
    if any(violation is not None for violation in violations):
        frame = with_feasibility(frame.assign(violation=violations))
    return pd.concat([frame, counts, failure] if failure.notna().any() else [frame, counts], axis=1)
