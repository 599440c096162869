"""The local search of Houck et al. (1997) for cell formation."""

from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector, kernel_without_allocation
from ....problems.continuous.applied import cell_formation as cf
from ..run import Run, charge, evaluate, is_over, record


@kernel_without_allocation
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
                charge(run, 1)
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
