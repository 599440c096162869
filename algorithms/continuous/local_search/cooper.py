"""The local search of Houck et al. (1997) for location-allocation."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, Matrix, Vector, kernel, kernel_without_allocation
from ....problems.continuous import ContinuousProblem
from ....problems.continuous.applied import location as la
from ..learning import CompiledSearch, compiled_search
from ..run import Run, copy, evaluate, is_over
from .base import LocalSearch

_MAX_PASSES = 100
_MOST_CUSTOMERS = 256


@dataclass(frozen=True)
class Cooper(LocalSearch):
    """It allocates each customer to the nearest site, and moves each site to its customers' median, in turn."""

    def check(self, problem: ContinuousProblem) -> None:
        if not isinstance(problem, la.LocationAllocation):
            raise ValueError(
                f"the local search cooper is for location-allocation, and {problem.name} is not that"
            )

    def compiled(self, dimension: int) -> CompiledSearch:
        return compiled_search(_by_address)


@kernel
def _by_address(run: Run, x: Vector, value: float, reals: Vector, wholes: Indices, rng: Generator) -> float:
    return cooper(run, x, np.empty((4, _MOST_CUSTOMERS)), rng, value)


@kernel_without_allocation
def cooper(run: Run, sites: Vector, scratch: Matrix, rng: Generator, value: float = math.nan) -> float:
    """Cooper's alternation of allocating and locating. Each allocation is one evaluation.

    If the `value` of `sites` is known, and their allocation is still in the data, the first one is free.
    """
    rows = run.data[:-1].reshape(la.ROWS, len(run.data) // la.ROWS)
    facility, previous = rows[la.FACILITY], scratch[0]
    is_allocated = math.isfinite(value) and _allocation_costs(rows, sites, value + run.data[-1])
    previous[:] = -1
    for passes in range(1, _MAX_PASSES + 1):
        if passes > 1 or not is_allocated:
            value = evaluate(run, sites, rng)
        changes = 0
        for j in range(len(facility)):
            changes += (facility[j] != previous[j]) & (rows[la.WEIGHT, j] > 0)
            previous[j] = facility[j]
        if changes == 0 or passes == _MAX_PASSES or is_over(run):
            break
        _move_to_medians(rows, sites, scratch)
    return value


@kernel_without_allocation
def _allocation_costs(rows: Matrix, sites: Vector, cost: float) -> bool:
    """Whether it costs that much with these sites. The last evaluation left it, and that may be of other sites."""
    total = 0.0
    for j in range(rows.shape[1]):
        site = 2 * int(rows[la.FACILITY, j])
        total += rows[la.WEIGHT, j] * (
            abs(sites[site] - rows[la.X, j]) + abs(sites[site + 1] - rows[la.Y, j])
        )
    return abs(total - cost) <= 1e-12 * cost


@kernel_without_allocation
def _move_to_medians(rows: Matrix, sites: Vector, scratch: Matrix) -> None:
    """One walk down each sorted axis finds every facility's weighted median. One with no customers stays."""
    facility, weight, k = rows[la.FACILITY], rows[la.WEIGHT], len(sites) // 2
    halves, remaining, medians = scratch[1], scratch[2], scratch[3]
    halves[:k] = 0
    for j in range(len(weight)):
        halves[np.uint32(facility[j])] += weight[j] / 2
    for axis in range(2):
        copy(halves[:k], remaining)
        for customer in rows[la.BY_X + axis]:
            c = np.uint32(customer)
            i = np.uint32(facility[c])
            # The median is the last customer met before half the weight is passed. Later ones write to
            # a spare cell, which is quicker than a branch that cannot be predicted.
            medians[np.uint32(i + 128 * (remaining[i] <= 0))] = rows[la.X + axis, c]
            remaining[i] -= weight[c]
        for site in range(k):
            if halves[site] > 0:
                sites[2 * site + axis] = medians[site]
