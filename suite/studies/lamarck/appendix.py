"""Tables X to XVII: the parameters, and the means of the runs."""

from functools import partial

import pandas as pd

from ....algorithms.continuous import PartialLamarckian
from ....algorithms.continuous.parts import houck_operators as operators
from ....algorithms.continuous.published.partial_lamarckian import TOLERANCE
from ....analysis.oneway import mean, standard_deviation
from ....reports import Grid, TableCell, cross_grid, scientific
from ...replication.agreement import PRINTED, Agreement, agreement_of_means, beside, equal_settings, far_off
from ...replication.evidence import Evidence, those_run
from ...replication.tables import Tables
from .experiments import BUDGET, LABELS, RUNS
from .instances import FAMILIES, PROBLEMS, label, note_on, runs_of, table_spec

KEYS = ("instance", "strategy")
_TITLES = {
    "fitness_mean": "Final value",
    "fitness_sd": "Its SD",
    "times_optimal": "Runs optimal",
    "evals_mean": "Evaluations",
    "evals_sd": "Their SD",
}


def _parameters(_: Evidence) -> pd.DataFrame:
    ga, times = PartialLamarckian(), operators.APPLICATIONS
    rows = {
        "Uniform mutation": times[operators.UNIFORM],
        "Multi-Uniform mutation": times[operators.MULTI_UNIFORM],
        "Non-Uniform mutation": times[operators.NON_UNIFORM],
        "Multi-Non-Uniform mutation": times[operators.MULTI_NON_UNIFORM],
        "Boundary mutation": times[operators.BOUNDARY],
        "Simple crossover": times[operators.SIMPLE],
        "Arithmetic crossover": times[operators.ARITHMETIC],
        "Heuristic crossover": times[operators.HEURISTIC],
        "Probability of selecting the best, q": ga.q,
        "Population size, N": ga.population,
        "Maximum number of function evaluations": BUDGET,
        "Maximum number iterations for SQP": ga.sqp_iterations,
    }
    return pd.DataFrame({"parameter": rows.keys(), "value": map(str, rows.values())})


def _summary(evidence: Evidence, instances: list[str]) -> pd.DataFrame:
    tables = those_run(instances, lambda instance: evidence.once(_summary_of, instance))
    return pd.concat(tables.values(), ignore_index=True)


def _summary_of(evidence: Evidence, instance: str) -> pd.DataFrame:
    runs = evidence.once(runs_of, instance)
    errors, fitness, evals = (
        runs[column].to_numpy().reshape(len(LABELS), -1) for column in ("value", "fitness", "evals")
    )
    if instance.startswith("LA"):  # Table XVI shows costs, not errors
        fitness = fitness + PROBLEMS[instance][1].definition.bias
    return pd.DataFrame(
        {
            "strategy": LABELS,
            "fitness_mean": [mean(each) for each in fitness],
            "fitness_sd": [standard_deviation(each) for each in fitness],
            "evals_mean": [mean(each) for each in evals],
            "evals_sd": [standard_deviation(each) for each in evals],
            "times_optimal": (errors <= TOLERANCE).sum(axis=1),
            "runs": errors.shape[1],
            "instance": instance,
            "note": note_on(instance),
        }
    )


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    def text(column: str, value: float | str) -> str:
        return str(value) if column == "times_optimal" else scientific(float(value), 4)

    both, entries = beside(ours, printed, KEYS), []
    for row, far in zip(both.to_dict("records"), far_off(both, "evals_mean"), strict=True):
        for column, title in _TITLES.items():
            theirs = row[column + PRINTED] and text(column, row[column + PRINTED])
            cell = TableCell(
                text(column, row[column]), printed=theirs, differs=far and column == "evals_mean"
            )
            entries.append(([label(row["instance"]), row["strategy"]], title, cell))
    return cross_grid(["Instance", "Strategy"], entries)


def _agree(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    return agreement_of_means(beside(ours, printed, KEYS), "evals_mean", "evals_sd", RUNS)


PARAMETERS = table_spec(10, "Parameters of the genetic algorithm.", _parameters, agree=equal_settings)
SUMMARIES = [
    table_spec(
        number,
        f"Means and standard deviations of the runs, {family}.",
        partial(_summary, instances=instances),
        _show,
        _agree,
        folded=True,
        shading="Agreement is that of the mean evaluations; a shaded one is off by more than a factor of ten.",
    )
    for number, (family, instances) in enumerate(FAMILIES.items(), start=11)
]
SUMMARY_OF = {
    instance: summary.name
    for summary, instances in zip(SUMMARIES, FAMILIES.values(), strict=True)
    for instance in instances
}


def printed_runs(tables: Tables) -> pd.DataFrame:
    return pd.concat([tables(summary.name) for summary in SUMMARIES], ignore_index=True)
