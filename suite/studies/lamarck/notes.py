"""How the paper was read, and where our results part from it."""

from collections.abc import Iterator

import pandas as pd

from ....analysis.runs import listing
from ...agreement import beside, within_factor_of_ten
from ...claims import rows_where
from ...study import Evidence, those_run
from .tables import PROBLEMS, label, runs_of

READINGS = [
    "LA-200, LA-250 and Cell-1 are seeded stand-ins, because the originals were never published. Cell-2 is "
    "the 40 × 100 matrix of Chandrasekharan and Rajagopalan, which we infer from its size. Compare these "
    "four only in kind.",
    "SQP’s finite-difference calls are not counted, because the paper’s counts are too small to include "
    "them. Stress check SL1 counts them, and so does the algorithm when you run it yourself.",
    "The SQP is our own box-constrained quasi-Newton method; the authors used CFSQP.",
    "Operators follow the authors’ toolbox GAOT where the paper is silent: b = 3, three tries of heuristic "
    "crossover, and no evaluation of a child that equals a parent. G / G_max is the share of the budget "
    "spent.",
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

_CAUSES = {
    "Griewank": (
        "The cause is not proved; a solver that spends calls on points already converged would give the "
        "paper’s trend."
    ),
    "Schwefel": "The audit suggests that the paper’s larger Schwefel runs evaluated another function.",
    "Corana": (
        "The cause is unknown; the printed formula and the authors’ toolbox define this function differently."
    ),
    "LA": "These instances are stand-ins.",
    "Cell": "One instance is a stand-in, and the paper does not give its integer operators.",
}


def _new_records(evidence: Evidence) -> Iterator[str]:
    for instance, runs in those_run(list(PROBLEMS)[-4:], lambda name: runs_of(evidence, name)).items():
        if runs["value"].min() < -1e-6:
            yield (
                f"A NEW BEST SOLUTION: a run beat the best known value of {label(instance)} by "
                f"{-runs['value'].min():g}."
            )


def _griewank(evidence: Evidence) -> Iterator[str]:
    ours, theirs = (
        rows_where(tables("table13"), instance="Griewank-10")
        .set_index("strategy")["evals_mean"]
        .astype(float)
        for tables in (evidence.table, evidence.study.printed_table)
    )
    yield (
        f"On Griewank-10, 0% and 100% take {ours['0']:,.0f} and {ours['100']:,.0f} evaluations; the paper "
        f"has {theirs['0']:,.0f} and {theirs['100']:,.0f}. Its minimax choice of 20% to 40% rests on that "
        f"rise. {_CAUSES['Griewank']}"
    )


def _far_counts(evidence: Evidence) -> Iterator[str]:
    tables = those_run(
        range(11, 18),
        lambda n: beside(
            evidence.table(f"table{n}"), evidence.study.printed(f"table{n}"), ["instance", "strategy"]
        ),
    )
    both = pd.concat(tables.values())
    far = both[
        [not within_factor_of_ten(row.evals_mean, row.evals_mean_printed) for row in both.itertuples()]
    ]
    for family, rows in far.groupby(far["instance"].str.partition("-")[0], sort=False):
        where = "; ".join(
            f"{label(name)} at {listing(list(group['strategy']), 12)}"
            for name, group in rows.groupby("instance", sort=False)
        )
        yield (
            f"Mean evaluations are off by more than a factor of ten on {where}. "
            f"{_CAUSES.get(family, 'The cause is unknown; our SQP is not the authors’.')}"
        )


DIFFERENCES = [_new_records, _griewank, _far_counts]
