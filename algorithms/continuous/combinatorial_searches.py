"""The local searches of Houck et al. (1997) for location-allocation and cell formation."""

import math

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import Matrix, Vector, lean_kernel
from ...problems.continuous.applied import cell_formation as cf
from ...problems.continuous.applied import location as la
from .run import CALLS, SPENT, Run, copy, evaluate, is_over, record

_MAX_PASSES = 100


@lean_kernel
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


@lean_kernel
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


@lean_kernel
def one_opt(run: Run, labels: Vector, scratch: Matrix, rng: Generator) -> float:
    """One sweep of switching: each machine, then each part, takes the best of the other k - 1 cells.

    The start and every trial are an evaluation each, though trials are scored from differences.
    """
    data, ones_with = run.data, scratch[0]
    machines, k, ones = int(data[cf.MACHINES]), int(data[cf.CELLS]), int(data[cf.ONES])
    value = evaluate(run, labels, rng)
    inside, area = cf.count_cells(labels, data)
    machines_in, parts_in = data[-2 * k - 2 : -k - 1], data[-k - 1 :]
    for member in range(len(labels)):
        own, opposite = (machines_in, parts_in) if member < machines else (parts_in, machines_in)
        ones_with[: k + 1] = 0
        for position in range(int(data[cf.STARTS + member]), int(data[cf.STARTS + member + 1])):
            ones_with[int(labels[int(data[position])])] += 1
        here = best = int(labels[member])
        inside_without, area_without = inside - int(ones_with[here]), area - int(opposite[here])
        for cell in range(1, k + 1):
            if cell != here and not is_over(run):
                run.counts[SPENT] += 1
                run.counts[CALLS] += 1
                new_inside = inside_without + int(ones_with[cell])
                new_area = area_without + int(opposite[cell])
                if new_inside * (ones + area - inside) > inside * (ones + new_area - new_inside):
                    best, inside, area = cell, new_inside, new_area
        if best != here:
            own[here] -= 1
            own[best] += 1
            labels[member], value = best, cf.shortfall_of(inside, area, data)
            if value < run.best[-1]:
                record(run, labels, value)
    return value
