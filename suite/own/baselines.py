"""The studies' reference runs, as ready-made baselines for a user's experiment."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from ...algorithms import OwnAlgorithm
from ...common.kernels.compiled import Matrix
from ...problems import FunctionProblem, Problem
from ...problems.continuous import Classic
from ..engine.experiment import DEFAULT_SEED, Cell, Experiment
from ..engine.folders import STUDIES
from ..engine.reference import SUFFIX, ReferenceRuns


@dataclass(frozen=True)
class Baseline:
    """One cell of a study's experiment."""

    study: str
    experiment: str
    reference: ReferenceRuns
    cell: Cell

    def first_runs(self, count: int) -> pd.DataFrame:
        count = min(count, self.reference.rounds)
        measures = {name: values[:count] for name, values in self.reference.measures(self.cell).items()}
        return pd.DataFrame({"run": range(1, count + 1), **measures})

    def curves(self) -> Mapping[str, Matrix]:
        return self.reference.curves(self.cell)


def find_baselines(experiment: Experiment) -> dict[Cell, Baseline]:
    """For each cell that a study ran with the same problem, parameters and budget; of several, the one with most runs.

    The master seed need not be the same, since any seed gives an equally good sample.
    """
    wanted = {
        cell: _as_in_studies(cell)
        for cell in experiment.cells
        if not isinstance(cell.algorithm, OwnAlgorithm) and not isinstance(cell.problem, FunctionProblem)
    }
    found: dict[Cell, Baseline] = {}
    for path in sorted(STUDIES.glob(f"*/reference/*{SUFFIX}")):
        if not wanted:
            break
        reference, study, name = ReferenceRuns(path), path.parents[1].name, path.name.removesuffix(SUFFIX)
        for cell, twin in list(wanted.items()):
            is_usable = twin in reference and reference.has_curves(twin)  # a report draws them
            if is_usable and (cell not in found or reference.rounds > found[cell].reference.rounds):
                found[cell] = Baseline(study, name, reference, twin)
                if reference.rounds >= experiment.runs:
                    del wanted[cell]
    return found


def _as_in_studies(cell: Cell) -> Cell:
    problem: Problem = cell.problem
    if isinstance(problem, Classic):  # a label is part of its identity
        problem = replace(problem, label=problem.function)
    return Experiment("", [problem], {cell.label: cell.algorithm}, 1, cell.budget, DEFAULT_SEED).cells[0]
