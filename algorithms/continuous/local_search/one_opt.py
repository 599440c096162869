"""The local search of Houck et al. (1997) for cell formation."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, Matrix, Vector, kernel, kernel_without_allocation
from ....problems.continuous import ContinuousProblem
from ....problems.continuous.applied import cell_formation as cf
from ..learning import CompiledSearch, compiled_search
from ..run import Run, charge, evaluate, is_over, record
from .base import LocalSearch


@dataclass(frozen=True)
class OneOpt(LocalSearch):
    """One sweep, in which each machine and then each part moves to its best cell."""

    def check(self, problem: ContinuousProblem) -> None:
        if not isinstance(problem, cf.CellFormation):
            raise ValueError(
                f"the local search one-opt is for cell formation, and {problem.name} is not that"
            )

    def compiled(self, dimension: int) -> CompiledSearch:
        return compiled_search(_by_address)


@kernel
def _by_address(run: Run, x: Vector, value: float, reals: Vector, wholes: Indices, rng: Generator) -> float:
    np.floor(x + 0.5, x)  # as the objective reads the genes of a search in real numbers
    return one_opt(run, x, np.empty((1, len(x) + 1)), rng, value)


@kernel_without_allocation
def one_opt(run: Run, labels: Vector, scratch: Matrix, rng: Generator, value: float = math.nan) -> float:
    """One sweep of switching: each machine, then each part, takes the best of the other k - 1 cells.

    Every trial is an evaluation, though it is scored from differences. So is the start, unless its `value` is known.
    """
    data, ones_with = run.data, scratch[0]
    machines, k, ones = int(data[cf.MACHINES]), int(data[cf.CELLS]), int(data[cf.ONES])
    value = evaluate(run, labels, rng) if math.isnan(value) else value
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
