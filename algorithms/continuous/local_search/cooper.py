"""The local search of Houck et al. (1997) for location-allocation."""

import math

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector, kernel_without_allocation
from ....problems.continuous.applied import location as la
from ..run import Run, copy, evaluate, is_over

_MAX_PASSES = 100


@kernel_without_allocation
def cooper(run: Run, sites: Vector, scratch: Matrix, rng: Generator) -> float:
    """Cooper's alternation of allocating and locating. Each allocation is one evaluation."""
    rows = run.data[:-1].reshape(la.ROWS, len(run.data) // la.ROWS)
    facility, previous, value = rows[la.FACILITY], scratch[0], math.inf
    previous[:] = -1
    for passes in range(1, _MAX_PASSES + 1):
        value, changes = evaluate(run, sites, rng), 0
        for j in range(len(facility)):
            changes += (facility[j] != previous[j]) & (rows[la.WEIGHT, j] > 0)
            previous[j] = facility[j]
        if changes == 0 or passes == _MAX_PASSES or is_over(run):
            break
        _move_to_medians(rows, sites, scratch)
    return value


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
