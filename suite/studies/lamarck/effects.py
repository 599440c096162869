"""The effects behind claims L1 to L6. Each is about the 19 given instances, so the runs are resampled."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ....algorithms.continuous.published.partial_lamarckian import TOLERANCE
from ....common.kernels.compiled import Matrix
from ...replication.effects import Effect, Margin
from ...replication.evidence import Evidence
from ...replication.intervals import Sample
from ...replication.measures import Difference, Ratio, SignedRanks, Tally, highest, lowest
from ...replication.tables import NotRunError, Tables
from .appendix import SUMMARY_OF, printed_runs
from .experiments import LABELS, RUNS
from .instances import PROBLEMS, runs_of
from .overview import COSTS, OPTIMAL_RUNS
from .paired import PAIRED
from .procedure import resampled_ranks
from .ranks import BY_EVALUATIONS, LEFT_OUT, worst_ranks

HYBRIDS, ADVISED = LABELS[1:], ("20", "40")
STILL_FIRST = Margin.at_most(
    100 / 3,
    "It is the largest such gap from 20% up that Table VIII still ranks first: on Corana-10, 20 of 30 runs at 20%.",
)


def _by_run(evidence: Evidence, instance: str, column: str) -> pd.DataFrame:
    runs = evidence.once(runs_of, instance)
    return pd.DataFrame(runs[column].to_numpy().reshape(len(LABELS), -1).T, columns=LABELS).rename_axis("run")


def _on_all(evidence: Evidence, column: str, without: str = "") -> pd.DataFrame:
    instances = [instance for instance in PROBLEMS if instance != without]
    runs = pd.concat({name: evidence.once(_by_run, name, column) for name in instances}, axis=1, join="inner")
    if len(runs) < 2:
        raise NotRunError("An analysis of variance needs two runs of each cell.")
    return runs


def _printed(tables: Tables, column: str, without: str = "") -> pd.DataFrame:
    values = printed_runs(tables).set_index(["instance", "strategy"])[column].astype(float)
    return values[[(name, label) for name in PROBLEMS if name != without for label in LABELS]].to_frame().T


_costs = partial(_on_all, column="evals")
_printed_costs = partial(_printed, column="evals_mean")


def _percent_optimal(evidence: Evidence) -> pd.DataFrame:
    return 100.0 * (_on_all(evidence, "value", without="Corana-20") <= TOLERANCE)


HYBRIDS_WIN = Effect(
    f"Instances, of {len(PROBLEMS)}, on which 100% needs fewer evaluations than no local search",
    _costs,
    Tally("-1", "100"),
    COSTS.name,
    _printed_costs,
)


def baldwin_ends_worse(instance: str) -> Effect:
    def printed(tables: Tables) -> pd.DataFrame | None:
        if instance.startswith("LA"):  # its costs are printed with too few digits to give errors
            return None
        return _printed(tables, "fitness_mean")[instance].clip(lower=TOLERANCE)

    return Effect(
        "Mean error at 0% divided by that at 20%, where an optimal run counts as 1e-6",
        lambda evidence: evidence.once(_by_run, instance, "fitness").clip(lower=TOLERANCE),
        Ratio("0", "20"),
        SUMMARY_OF[instance],
        printed,
    )


def lamarck_costs_more(instance: str) -> Effect:
    return Effect(
        "Mean evaluations at 100% divided by those at 0%",
        partial(_by_run, instance=instance, column="evals"),
        Ratio("100", "0"),
        SUMMARY_OF[instance],
        lambda tables: _printed_costs(tables)[instance],
    )


def baldwin_wins_pairs(instance: str) -> Effect:
    words = (
        "Rank-biserial correlation over the pairs of runs: 1 if 0% is cheaper than 100% in all, −1 if in none"
    )
    costs = partial(_by_run, instance=instance, column="evals")
    return Effect(words, costs, SignedRanks("100", "0"), PAIRED.name)


def slower_somewhere(strategy: int) -> Effect:
    return Effect(
        "Its mean evaluations divided by those of the fastest other strategy, on the instance where it does worst",
        _costs,
        Ratio(str(strategy), lowest(_others(strategy, LABELS)), "highest"),
        COSTS.name,
        _printed_costs,
    )


def is_enough(strategy: int) -> Effect:
    return Effect(
        "Its optimal runs fall short of those of the best other hybrid, on its worst instance, by so many percentage "
        "points",
        _percent_optimal,
        Difference(highest(_others(strategy, HYBRIDS)), str(strategy), "highest"),
        OPTIMAL_RUNS.name,
        lambda tables: 100 * _printed(tables, "times_optimal", without="Corana-20") / RUNS,
        STILL_FIRST,
    )


@dataclass(frozen=True)
class _WorstRankDifference(Difference):
    """Of the last row of Table IX: the paper's minimax is one of ranks, not of costs."""

    without: str = ""

    def pairs(self, sample: Sample) -> Matrix:
        ranks = sample.summarised(resampled_ranks).reshape(len(PROBLEMS), len(LABELS), -1)
        worst = ranks[[instance != self.without for instance in PROBLEMS]].max(axis=0)
        return self.pairs_of(worst[np.newaxis], LABELS)


def minimax_lead(rival: int | None, without: str = "") -> Effect:
    """Over that rival, or with None over the best of the others."""
    rivals = [name for name in LABELS if name not in ADVISED] if rival is None else [str(rival)]

    def printed(tables: Tables) -> float:
        worst = worst_ranks(tables(BY_EVALUATIONS.name), without)
        return min(worst[name] for name in rivals) - min(worst[name] for name in ADVISED)

    return Effect(
        "Lead of the better of 20% and 40%, in worst rank over the instances",
        _costs,
        _WorstRankDifference(lowest(rivals), lowest(ADVISED), without=without),
        LEFT_OUT.name if without else BY_EVALUATIONS.name,
        printed,
    )


def _others(strategy: int, among: list[str]) -> list[str]:
    return [name for name in among if name != str(strategy)]
