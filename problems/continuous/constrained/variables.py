"""Variables that are real, move in steps, or take one of a list of values."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....common.kernels.compiled import Matrix, Vector, inline_kernel, kernel_without_allocation
from ....common.kernels.views import part


class Variable(NamedTuple):
    """With a `step`, it takes only multiples of that. With `values`, which rise, only those."""

    low: float
    high: float
    step: float = 0.0
    values: tuple[float, ...] = ()

    @property
    def is_discrete(self) -> bool:
        return bool(self.step or self.values)

    @property
    def reach(self) -> tuple[float, float]:
        """Its bounds for a search: half a step wider, so that the end values get as large a share as the others."""
        margin = self.step / 2 if self.low < self.high else 0.0
        return self.low - margin, self.high + margin


_LOW, _HIGH, _STEP, _FIRST_VALUE, _VALUE_COUNT, _WIDTH = range(6)


def table_of(variables: Sequence[Variable]) -> Vector:
    """For `decode`: a row for each variable, and then all the listed values."""
    rows, values = list[float](), list[float]()
    for each in variables:
        rows += each.low, each.high, each.step, _WIDTH * len(variables) + len(values), len(each.values)
        values += each.values
    return np.array(rows + values, np.float64)


@inline_kernel
def decode(x: Vector, table: Vector, by_index: bool, design: Vector) -> bool:
    """`design` becomes x with each discrete variable at its nearest allowed value. False if x is out of reach.

    With `by_index`, x gives a listed value by its place in the list.
    """
    is_inside = True
    for j in range(len(x)):
        row = part(table, _WIDTH * j, _WIDTH)
        low, high, step, value = row[_LOW], row[_HIGH], row[_STEP], x[j]
        if row[_VALUE_COUNT]:
            values = part(table, int(row[_FIRST_VALUE]), int(row[_VALUE_COUNT]))
            design[j] = _listed(value, values, by_index)
            is_inside &= -0.5 <= value <= len(values) - 0.5 if by_index else low <= value <= high
        else:
            design[j] = _stepped(value, low, high, step) if step else value
            is_inside &= low - step / 2 <= value <= high + step / 2
    return is_inside


@inline_kernel
def _stepped(value: float, low: float, high: float, step: float) -> float:
    stepped: float = step * np.rint(value / step) + 0.0  # which turns -0.0 into 0.0
    return low if stepped < low else high if stepped > high else stepped


@kernel_without_allocation
def _listed(value: float, values: Vector, by_index: bool) -> float:
    place = 0
    for k in range(1, len(values)):
        place += value > (k - 0.5 if by_index else (values[k - 1] + values[k]) / 2)
    return value if np.isnan(value) else float(values[place])


@kernel_without_allocation
def decode_rows(points: Matrix, table: Vector) -> None:
    for x in points:
        decode(x, table, False, x)
