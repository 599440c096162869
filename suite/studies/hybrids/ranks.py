"""Errors span decades and problems differ in scale, so runs are ranked within each problem and global search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....analysis.precision import rounded
from ....common.kernels.compiled import Matrix
from ...replication.evidence import Evidence
from .experiments import DIMENSIONS, GLOBAL, HYBRIDS, LOCAL, SHARES, VARIANTS

TARGET = 1e-8
_DIGITS = 6  # so that runs which end in one local optimum tie


class Errors(NamedTuple):
    functions: list[str]
    values: Matrix  # by function, global search, variant and run


def errors_at(evidence: Evidence, dimension: int) -> Errors:
    runs = evidence.runs(f"hybrids-d{dimension}")
    values = runs.frame["value"].to_numpy().reshape(-1, len(GLOBAL), len(VARIANTS), runs.rounds)
    functions = [problem.name.partition("/")[2].partition("-")[0] for problem in runs.experiment.problems]
    return Errors(functions, np.where(values > TARGET, rounded(values, _DIGITS), 0.0))


def scaled_ranks(samples: Matrix) -> Matrix:
    """From 0 for the best of a row to 100 for its worst. Equal values share their ranks."""
    ranks = pd.DataFrame(samples.reshape(len(samples), -1)).rank(axis=1).to_numpy()
    return np.reshape(100 * (ranks - 1) / (ranks.shape[1] - 1), samples.shape)


def ranks_at(evidence: Evidence, search: str, dimension: int) -> Matrix:
    """By function, variant and run."""
    return scaled_ranks(evidence.once(errors_at, dimension).values[:, list(GLOBAL).index(search)])


def by_function(evidence: Evidence, search: str, dimensions: Sequence[int] = DIMENSIONS) -> pd.DataFrame:
    """Each variant's mean rank. A function is one row, since its two dimensions are not independent."""
    means = np.mean([evidence.once(ranks_at, search, d).mean(axis=2) for d in dimensions], axis=0)
    return pd.DataFrame(
        means, pd.Index(evidence.once(errors_at, dimensions[0]).functions, name="function"), VARIANTS
    )


def by_share(evidence: Evidence, search: str, dimensions: Sequence[int] = DIMENSIONS) -> pd.DataFrame:
    """`by_function`, with a column for each share too: the mean over the local searches."""
    means = by_function(evidence, search, dimensions)
    names = {share: [name for name, (_, its) in HYBRIDS.items() if its == share] for share in SHARES}
    return means.assign(**{share: means[columns].mean(axis=1) for share, columns in names.items()})


def by_run(evidence: Evidence, search: str) -> pd.DataFrame:
    """A row for each run, and a column for each case and share. A case is a problem with a local search."""
    ranks = [evidence.once(ranks_at, search, d)[:, 1:] for d in DIMENSIONS]
    rounds = min(each.shape[-1] for each in ranks)
    rows = np.concatenate([each[..., :rounds] for each in ranks]).reshape(-1, rounds).T
    cases = range(len(DIMENSIONS) * len(ranks[0]) * len(LOCAL))
    return pd.DataFrame(rows, columns=pd.MultiIndex.from_product([cases, SHARES])).rename_axis("run")


def worst_regrets(means: Matrix) -> Matrix:
    """From mean ranks by case and share: the most that each share lies behind the best one in any case."""
    regrets: Matrix = (means - means.min(axis=1, keepdims=True)).max(axis=0)
    return regrets
