"""A sample of final errors as the competitions' tables give it. Ours and the official runs pass through here alike."""

import numpy as np
import pandas as pd

from ....common.kernels.compiled import Vector

TARGET = 1e-8
STATISTICS = ["mean", "sd", "median", "p10", "p90"]


def six_digits(errors: pd.Series) -> Vector:
    """Some entries kept no more, and equal local optima must be equal. An error up to the target is 0."""
    return np.array([float(f"{error:.6g}") if error > TARGET else 0.0 for error in errors])


def summary_of(errors: Vector) -> list[float]:
    low, median, high = np.percentile(errors, [10, 50, 90])
    deviation = errors.std(ddof=1) if np.ptp(errors) else 0.0
    return [float(f"{value:.6g}") for value in (errors.mean(), deviation, median, low, high)]


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """From the columns `dimension`, `function` and `error`, a row for each dimension and function."""
    samples = runs.groupby(["dimension", "function"], sort=False)["error"]
    rows = [(*keys, len(errors), *summary_of(six_digits(errors))) for keys, errors in samples]
    return pd.DataFrame(rows, columns=["dimension", "function", "runs", *STATISTICS])
