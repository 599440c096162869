"""Location-allocation: place K facilities to minimise the customers' weighted rectilinear distances to them.

The variables are X1, Y1, X2, Y2 and so on. The data holds `ROWS` rows with a cell for each customer.
"""

from dataclasses import dataclass

import numpy as np

from ....common.kernels.compiled import Vector, objective_kernel
from ..problem import ContinuousProblem, Definition
from .stand_ins import minimal_standard

X, Y, WEIGHT, BY_X, BY_Y, FACILITY, DISTANCE, ROWS = range(8)

# Facilities to customers, seed and least known cost. That of LA-200 is proved by a Lagrangian bound.
_STAND_INS = {20: (200, 1996200, 873_321_626), 25: (250, 1996250, 987_826_880)}
_SIDE = 10_000
_SITES_IN_A_PASS = 5  # a customer then stays in registers for five distances


@dataclass(frozen=True)
class LocationAllocation(ContinuousProblem):
    """A stand-in for the paper's LA-200 (dimension 40) or LA-250 (dimension 50). The value is the cost."""

    def __post_init__(self) -> None:
        if self.dimension / 2 not in _STAND_INS:
            raise ValueError(
                f"The location-allocation instances have dimension 40 and 50, not {self.dimension}."
            )

    @property
    def name(self) -> str:
        return f"LA-{_STAND_INS[self.dimension // 2][0]} (stand-in)"

    @property
    def customers(self) -> Vector:
        """A row (x, y, weight) for each."""
        count, seed, _ = _STAND_INS[self.dimension // 2]
        draws = minimal_standard(seed)
        return np.array(
            [(next(draws) % 10_001, next(draws) % 10_001, 1 + next(draws) % 10_000) for _ in range(count)],
            float,
        )

    def _define(self) -> Definition:
        customers, least_cost = self.customers, _STAND_INS[self.dimension // 2][2]
        rows = np.zeros((ROWS, -len(customers) % 32 + len(customers)))  # weightless ones fill whole vectors
        rows[:BY_X, : len(customers)] = customers.T
        rows[BY_X], rows[BY_Y] = np.argsort(rows[X], kind="stable"), np.argsort(rows[Y], kind="stable")
        return Definition(allocate, np.r_[rows.ravel(), least_cost], 0, _SIDE, least_cost)


@objective_kernel
def allocate(sites: Vector, data: Vector, noise: float) -> float:
    """Give each customer, in the row FACILITY, to its nearest site, the first on ties. Returns the excess cost."""
    m = len(data) // ROWS
    x, y, weight = data[X * m : (X + 1) * m], data[Y * m : (Y + 1) * m], data[WEIGHT * m : (WEIGHT + 1) * m]
    facility, distance = data[FACILITY * m : (FACILITY + 1) * m], data[DISTANCE * m : (DISTANCE + 1) * m]
    distance[:] = np.inf
    last = len(sites) // 2 - 1
    for first in range(0, last + 1, _SITES_IN_A_PASS):
        for j in range(m):
            least, holder = distance[j], facility[j]
            for offset in range(_SITES_IN_A_PASS):
                i = min(first + offset, last)
                reach = abs(sites[2 * i] - x[j]) + abs(sites[2 * i + 1] - y[j])
                least, holder = min(reach, least), float(i) if reach < least else holder
            distance[j], facility[j] = least, holder
    cost = 0.0
    for coordinate in sites:  # no customer would choose a site at NaN, and it would pass unseen
        cost = coordinate if np.isnan(coordinate) else cost
    for j in range(m):
        cost += weight[j] * distance[j]
    return float(cost - data[-1])
