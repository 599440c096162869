"""How the paper was read, and where our results part from it."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from ....analysis.words import listing
from ...replication.agreement import PRINTED, beside, far_off
from ...replication.causes import Cause
from ...replication.claims import Tables, rows_where
from ...replication.evidence import Evidence, those_run
from ...replication.study import Miss
from . import readings
from .appendix import KEYS, SUMMARIES
from .instances import COMBINATORIAL, FAMILIES, label, runs_of

TERMS = {
    "Writing back": "A genetic algorithm scores each individual by a local search. Writing back replaces its genes "
    "by what the search found.",
    "Baldwin, Lamarck": "Never writing back, and always doing so.",
    "Strategy": "The percentage of individuals that is written back, from 0 to 100. −1 is no local search at all.",
    "SQP": "Sequential quadratic programming, the local search for the five test functions. CFSQP is the library "
    "that the authors used for it.",
    "Brown-10, LA-200, Cell-1": "A function and its dimension; a location-allocation problem and its customers; a "
    "problem of grouping machines into cells.",
    "SNK, Duncan, REGW": "Multiple range tests, which sort the strategies into groups whose means do not differ. A "
    "strategy’s rank is the number of its SNK group, from the best.",
}

FIXED_CHOICES = [
    "LA-200, LA-250 and Cell-1 are seeded stand-ins, because we could not find the originals. Cell-2 is "
    "the 40 × 100 matrix of Chandrasekharan and Rajagopalan, which we infer from its size. Compare these "
    "four only in kind.",
    "The SQP is our own box-constrained quasi-Newton method, under either reading of how it steps and stops.",
    "Operators follow the authors’ MATLAB toolbox GAOT where the paper is silent: the exponent of non-uniform "
    "mutation is 3, heuristic crossover has three tries, and a child that equals a parent is not evaluated.",
    "A run stops only between generations, within 1e-6 of the optimum or past a million evaluations.",
    "Griewank has + 1 for the printed − 1. Corana is as in GAOT, since the printed formula "
    "contradicts Table XII.",
    "One-opt switching makes one sweep, and each trial is an evaluation. So is each allocation "
    "of Cooper’s method.",
    "Errors are rounded to six decimals before the tests, as the printed means appear to be; "
    "runs.csv has them whole.",
    "Logarithms are taken if the standard deviations correlate with the means above 0.8; of 1 + error, for "
    "fitness. The paper also judged the variances by eye.",
    "A row that fails the Shapiro-Wilk test is marked †, and tested all the same: nearly all do, since "
    "runs pile up at the optimum or at the budget. A row whose ANOVA finds no effect at 0.01 is one group. "
    "REGW is REGWQ.",
]

CAUSES = [
    Cause(
        "L2",
        "likely",
        "All our runs reach the optimum, at 0% too. The printed failures are too small for Schwefel’s function: the "
        "audit finds that two thirds of those runs were probably of Rastrigin’s.",
        parts=["Schwefel-10", "Schwefel-20"],
    ),
    Cause(
        "L2",
        "likely",
        "This instance is our stand-in, and a harder one: most runs at 20% miss its best known solution, where the "
        "paper’s all found theirs.",
        parts=[label("LA-200")],
    ),
    Cause(
        "L3",
        "known",
        "The effect is far smaller than printed, and the paper’s test is nearly blind to it: SNK pools the variance of "
        "all twelve strategies, and almost all of that comes from a few lucky runs with no local search. Its sign "
        "depends on the solver. With the plain SQP, Lamarck is the faster on both instances.",
    ),
    Cause(
        "L5",
        "likely",
        "In the paper, 100% has its worst ranks on Griewank’s function, where writing back costs up to twice as much. "
        "With our solver it costs far less, under every reading, and there 100% ranks first. Our worst ranks for "
        "20% and 40% come from Corana-20, which we solve more cheaply than the paper did, and from Rastrigin-20. So "
        "the claim is not true of our solver, and may be of the authors’. It is a claim about ranks: by the worst "
        "ratio to the cheapest hybrid, the printed means themselves favour 60% (1.6, against 2.1 for 40% and 100%).",
    ),
    Cause(
        "L6",
        "known",
        "Thirty runs cannot show so small a gap on the worst of 18 instances. Our gaps are about the printed ones.",
    ),
]

UNEXPLAINED = [
    Miss(
        "On Griewank’s function, writing back costs much less here than in the paper, and Griewank-2 takes a thirtieth "
        "of the printed evaluations (Table XIII). Finite differences come nearer, since their searches grind at each "
        "minimum.",
        "seven wrong formulas for its gradient, and our own solver: the library CFSQP gives our counts.",
    ),
    Miss(
        "On Corana-2, and on Corana-10 at 100%, we take about a quarter of the printed evaluations (Table XII).",
        "the source of the gradients, and the solver’s rules for stepping and stopping.",
    ),
]

_FAR_BECAUSE = {
    "Griewank": "The cause is unknown; see below.",
    "Schwefel": "The audit finds that the printed runs were probably mixed with runs of Rastrigin’s function.",
    "LA": "These instances are our stand-ins.",
    "Cell": "The paper does not give its integer operators, and we infer its matrix.",
}


def _new_records(evidence: Evidence) -> Iterator[str]:
    for instance, runs in those_run(COMBINATORIAL, partial(runs_of, evidence)).items():
        if (gain := -runs["value"].min()) > 1e-6:
            yield f"A new best solution: a run beat the best known value of {label(instance)} by {gain:g}."


def _griewank(evidence: Evidence) -> Iterator[str]:
    def costs(tables: Tables) -> str:
        rows = (
            rows_where(tables("table13"), instance="Griewank-10", strategy=percent) for percent in (0, 100)
        )
        return listing([f"{float(row['evals_mean'].iloc[0]):,.0f}" for row in rows])

    ours, theirs = evidence.ours_and_printed(costs)
    yield f"On Griewank-10, 0% and 100% take {ours} evaluations; the paper has {theirs}."


def _far_counts(evidence: Evidence) -> Iterator[str]:
    tables = those_run(
        [summary.name for summary in SUMMARIES], lambda name: evidence.beside_printed(name, *KEYS)
    )
    both = pd.concat(tables.values(), ignore_index=True)
    far = both[far_off(both, "evals_mean")]
    for family, rows in far.groupby(lambda index: far["instance"][index].partition("-")[0], sort=False):
        where = "; ".join(
            f"{label(name)} with strategy {listing(list(group['strategy']), 12)}"
            for name, group in rows.groupby("instance", sort=False)
        )
        cause = _FAR_BECAUSE.get(family, "The cause is unknown.")
        yield f"Mean evaluations are off by more than a factor of ten on {where}. {cause}"


def _by_gradients(evidence: Evidence) -> Iterator[str]:
    def factor(reading: str, table: str) -> str:
        both = beside(evidence.table(f"{reading}/{table}"), evidence.study.to_compare(table), KEYS)
        hybrids = both[both["strategy"] != "-1"]
        ratios = hybrids["evals_mean"] / hybrids["evals_mean" + PRINTED].astype(float)
        return f"{np.exp(np.abs(np.log(ratios)).mean()):.2f}"

    factors = [
        f"{family} {factor('', summary.name)} against {factor(readings.DIFFERENCES, summary.name)}"
        for family, summary in list(zip(FAMILIES, SUMMARIES, strict=True))[:5]
    ]
    yield (
        "The hybrids’ mean evaluations are off the printed ones by these factors, as a geometric mean, with exact "
        f"gradients against finite differences: {listing(factors)}."
    )


def _no_local_search(evidence: Evidence) -> Iterator[str]:
    def solved(table: pd.DataFrame) -> str:
        rows = (rows_where(table, instance=instance, strategy=-1) for instance in ("Corana-10", "Corana-20"))
        return listing([str(row["times_optimal"].iloc[0]) for row in rows])

    ours, narrow, printed = (
        solved(evidence.table(f"{reading}/table12")) for reading in ("", readings.NARROW_MUTATION, "printed")
    )
    yield (
        f"With no local search, {ours} of our runs solve Corana-10 and Corana-20, and {printed} of the paper’s. The "
        "likely cause is that the authors’ non-uniform mutation was very narrow: under the fitted reading “narrow "
        f"mutation”, {narrow} do. That also brings Brown-2, Griewank-2 and Rastrigin-10 to the print, but makes "
        "Corana-2 four times too slow."
    )


DIFFERENCES = [_new_records, _by_gradients, _griewank, _no_local_search, _far_counts]
