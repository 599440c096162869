"""The eight operators of Houck et al. (1997), as in the authors' toolbox GAOT. Each changes its arguments."""

from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector, inline_kernel, kernel_without_allocation
from ....common.kernels.powers import power
from ..run import HIGH, LOW, uniform_between
from .operators import random_index

ARITHMETIC, HEURISTIC, SIMPLE, BOUNDARY, MULTI_NON_UNIFORM, NON_UNIFORM, UNIFORM, MULTI_UNIFORM = range(8)
APPLICATIONS = (2, 2, 2, 4, 6, 4, 4, 4)  # of each in a generation, in that order

_SHAPE = 3
_HEURISTIC_TRIES = 3


@kernel_without_allocation
def cross(operator: int, x: Vector, y: Vector, x_is_fitter: bool, box: Matrix, rng: Generator) -> None:
    n = len(x)
    if operator == ARITHMETIC:
        u = rng.random()
        for j in range(n):
            if x[j] != y[j]:  # or rounding would make a new point of two equal parents
                low, high = min(x[j], y[j]), max(x[j], y[j])
                first, second = u * x[j] + (1 - u) * y[j], (1 - u) * x[j] + u * y[j]
                x[j], y[j] = _within(first, low, high), _within(second, low, high)
    elif operator == SIMPLE:
        for j in range(1 + random_index(n - 1, rng), n):
            x[j], y[j] = y[j], x[j]
    else:
        # The second child is the fitter parent, and the first is the other if every try fails.
        if x_is_fitter:
            for j in range(n):
                x[j], y[j] = y[j], x[j]
        for _ in range(_HEURISTIC_TRIES):
            u, outside = rng.random(), 0
            for j in range(n):
                outside += not box[LOW, j] <= y[j] + u * (y[j] - x[j]) <= box[HIGH, j]
            if outside == 0:
                for j in range(n):
                    x[j] = y[j] + u * (y[j] - x[j])
                break


@kernel_without_allocation
def mutate(operator: int, x: Vector, progress: float, integer: bool, box: Matrix, rng: Generator) -> None:
    """`progress` is the paper's G / G_max."""
    chosen = random_index(len(x), rng)
    for j in range(len(x)) if operator in (MULTI_NON_UNIFORM, MULTI_UNIFORM) else range(chosen, chosen + 1):
        if operator in (UNIFORM, MULTI_UNIFORM):
            x[j] = draw_gene(box[LOW, j], box[HIGH, j], integer, rng)
            continue
        bound = box[LOW, j] if rng.random() < 0.5 else box[HIGH, j]
        if operator == BOUNDARY:
            x[j] = bound
        else:
            share = power(rng.random() * (1 - progress), _SHAPE)
            x[j] = _within(x[j] + (bound - x[j]) * share, box[LOW, j], box[HIGH, j])


@inline_kernel
def draw_gene(low: float, high: float, integer: bool, rng: Generator) -> float:
    return low + random_index(int(high - low) + 1, rng) if integer else uniform_between(low, high, rng)


@inline_kernel
def _within(gene: float, low: float, high: float) -> float:
    return min(max(gene, low), high)
