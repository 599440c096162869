"""The studies' reference runs, as ready-made baselines for a user's experiment."""

from dataclasses import replace
from pathlib import Path

from ..algorithms import OwnAlgorithm
from ..problems import FunctionProblem, Problem
from ..problems.continuous import Classic
from .experiment import DEFAULT_SEED, Cell, Experiment
from .reference import SUFFIX, Reference


def find_baselines(experiment: Experiment) -> dict[Cell, tuple[Reference, Cell]]:
    """For each cell that a study ran with the same problem, parameters and budget: the file, and its own cell.

    The master seed need not be the same, since any seed gives an equally good sample.
    """
    built_in = {
        label: algorithm
        for label, algorithm in experiment.algorithms.items()
        if not isinstance(algorithm, OwnAlgorithm)
    }
    problems = {
        problem.name: _as_in_studies(problem)
        for problem in experiment.problems
        if not isinstance(problem, FunctionProblem)
    }
    if not built_in or not problems:
        return {}
    twins = {
        (name, twin.label): twin
        for name, problem in problems.items()
        for twin in Experiment("", [problem], built_in, 1, experiment.budget, DEFAULT_SEED).cells
    }
    found = {}
    for path in sorted(Path(__file__).with_name("studies").glob(f"*/reference/*{SUFFIX}")):
        reference = Reference(path)
        for cell in experiment.cells if experiment.runs <= reference.rounds else ():
            if (twin := twins.get((cell.problem.name, cell.label))) and twin in reference:
                found[cell] = reference, twin
    return found


def _as_in_studies(problem: Problem) -> Problem:
    return replace(problem, label=problem.function) if isinstance(problem, Classic) else problem
