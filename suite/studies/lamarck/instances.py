"""The 19 instances as the tables name and group them, and their runs."""

from typing import Any

import pandas as pd

from ...replication.claims import NotRunError
from ...replication.evidence import Evidence
from ...replication.study import TableSpec
from .experiments import INSTANCES
from .procedure import Analysis, analyse

_STAND_IN = " (stand-in)"
PROBLEMS = {
    problem.name.removesuffix(_STAND_IN): (experiment, problem)
    for experiment, problems in INSTANCES.items()
    for problem in problems
}
COMBINATORIAL = list(PROBLEMS)[-4:]

_TITLES = {"LA": "location-allocation", "Cell": "cell formation"}
FAMILIES = {
    _TITLES.get(family, family): [instance for instance in PROBLEMS if instance.startswith(family)]
    for family in ("Brown", "Corana", "Griewank", "Rastrigin", "Schwefel", "LA", "Cell")
}
ROMAN = dict(enumerate("I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII".split(), start=1))  # noqa: SIM905


def table_spec(number: int, *details: Any, **more: Any) -> TableSpec:
    return TableSpec.numbered(number, *details, numeral=ROMAN[number], **more)


def label(instance: str) -> str:
    return PROBLEMS[instance][1].name if instance in PROBLEMS else instance


def note_on(instance: str, *others: str) -> str:
    return "; ".join(["stand-in", *others] if label(instance).endswith(_STAND_IN) else others)


def runs_of(evidence: Evidence, instance: str, *strategies: str) -> pd.DataFrame:
    """`fitness` is the error, rounded to six decimals as the paper's appears to be."""
    experiment, problem = PROBLEMS[instance]
    runs = evidence.runs(experiment, strategies, [problem.name]).frame
    return runs.assign(fitness=runs["value"].round(6) + 0.0, evals=runs["evaluations"].astype(float))


def analysis_of(evidence: Evidence, instance: str, criterion: str) -> Analysis:
    runs = evidence.once(runs_of, instance)
    if runs["run"].max() < 2:
        raise NotRunError("An analysis of variance needs two runs of each cell.")
    samples = {name: values.to_numpy() for name, values in runs.groupby("algorithm", sort=False)[criterion]}
    return analyse(samples, criterion)
