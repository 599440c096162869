"""The scores by which the CEC competitions rank their entries."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from .feasibility import places, violations_of, with_stand_ins

WEIGHTS = {10: 0.1, 30: 0.2, 50: 0.3, 100: 0.4}
"""Of each dimension, in CEC 2017's score."""


def cec2017_score(mean_errors: Mapping[int, pd.DataFrame]) -> pd.DataFrame:
    """The score of CEC 2017, out of 100. It is relative to the algorithms that are compared.

    The rules leave two cases open: tied algorithms share their mean rank here, and a sum of errors of 0 earns all 50.

    Args:
        mean_errors: By dimension, a row for each function and a column for each algorithm. Leave out F2.

    Returns:
        By algorithm, the best first: `score`, and its halves for the errors, `score_1`, and for their ranks, `score_2`.

    Examples:
        >>> errors = {10: pd.DataFrame({"A": [0, 10], "B": [0, 20]}), 30: pd.DataFrame({"A": [5, 20], "B": [2, 48]})}
        >>> cec2017_score(errors)["score"].round(3).to_dict()
        {'A': 100.0, 'B': 69.737}
    """
    if not mean_errors or set(mean_errors) - set(WEIGHTS):
        raise ValueError(
            f"CEC 2017's score is for the dimensions 10, 30, 50 and 100, not {list(mean_errors)}."
        )
    table = pd.concat(mean_errors)
    if not (np.isfinite(table) & (table >= 0)).all(axis=None):
        raise ValueError(
            "CEC 2017's score needs a finite error, not below 0, of every algorithm on every problem."
        )
    weights = table.index.get_level_values(0).map(WEIGHTS).to_numpy()
    errors, ranks = (values.mul(weights, axis=0).sum() for values in (table, table.rank(axis=1)))
    halves = pd.DataFrame(
        {"score_1": (50 * errors.min() / errors).fillna(50), "score_2": 50 * ranks.min() / ranks}
    )
    return halves.assign(score=halves.sum(axis=1)).sort_values("score", ascending=False, kind="stable")


def u_score(runs: pd.DataFrame, *, target: float = 1e-8) -> pd.Series:
    """The U-score of CEC 2022 (Price, Kumar and Suganthan, 2023): the pairings that an algorithm's runs win.

    Each run meets every run of the other algorithms on its problem, and a tie counts a half. A run that reaches the
    target beats one that does not, or that takes longer. Otherwise the smaller error wins; a failed run loses.

    Args:
        runs: The columns problem, algorithm and value, which is the error. Without the column evaluations, the runs
            that reach the target tie.
        target: The error up to which a problem is solved.

    Returns:
        By algorithm, the highest and best first.

    Examples:
        >>> runs = {"algorithm": [*"AABB"], "value": [0, 3, 0, 7], "evaluations": [500, 999, 200, 999], "problem": 1}
        >>> u_score(pd.DataFrame(runs)).to_dict()
        {'A': 2.0, 'B': 2.0}
    """
    runs = runs.reset_index(drop=True)
    errors = runs["value"].where(np.isfinite(runs["value"]), np.inf)
    is_solved = errors <= target
    times = runs["evaluations"] if "evaluations" in runs else pd.Series(0.0, runs.index)
    if times[is_solved].isna().any():
        raise ValueError(
            "The U-score needs the evaluations of every run that reached the target, or of none."
        )
    # Solved runs are given errors below all others, in the order of their times.
    standing = errors.mask(is_solved, target - 1 - times.where(is_solved).rank(ascending=False))
    if (violations := violations_of(runs)) is not None:
        losses = standing.mask(violations > 0, errors).to_numpy()
        standing = pd.Series(places(with_stand_ins(losses, violations, True), violations))
    ranks = standing.groupby(runs["problem"]).rank(ascending=False)
    cells = ranks.groupby([runs["algorithm"], runs["problem"]], sort=False).agg(["sum", "size"])
    if len(cells) < runs["algorithm"].nunique() * runs["problem"].nunique() or (
        cells["size"].groupby(level="problem").nunique().max() > 1
    ):
        raise ValueError("The U-score needs as many runs of one algorithm as of another, on each problem.")
    wins = cells["sum"] - cells["size"] * (cells["size"] + 1) / 2
    return wins.groupby(level="algorithm", sort=False).sum().sort_values(ascending=False, kind="stable")
