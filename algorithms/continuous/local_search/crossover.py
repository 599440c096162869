"""Local searches that cross a pair of points again and again (Lozano et al., 2004)."""

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector, kernel_without_allocation
from ..parts.operators import pbx, replace_if_better, worst_of
from ..run import Run, copy, evaluate


@kernel_without_allocation
def crossover_hill_climbing(
    run: Run,
    pair: Matrix,
    values: Vector,
    n_it: int,
    n_off: int,
    alpha: float,
    scratch: Matrix,
    rng: Generator,
) -> None:
    """XHC: in each round, the best of `n_off` children replaces the worse of the pair if it beats it."""
    child, best_child = scratch[0], scratch[1]
    for _ in range(n_it):
        best_value = np.inf
        for _ in range(n_off):
            pbx(run, pair[0], pair[1], alpha, child, rng)
            value = evaluate(run, child, rng)
            if value < best_value:
                best_value, child, best_child = value, best_child, child
        replace_if_better(pair, values, worst_of(values), best_child, best_value)


@kernel_without_allocation
def crossover_local_search(
    run: Run, pair: Matrix, values: Vector, children: int, alpha: float, scratch: Matrix, rng: Generator
) -> None:
    """XLS: all children come from the starting pair, and the best two of the family are kept."""
    x, y, child = scratch[0], scratch[1], scratch[2]
    copy(pair[0], x)
    copy(pair[1], y)
    for _ in range(children):
        pbx(run, x, y, alpha, child, rng)
        replace_if_better(pair, values, worst_of(values), child, evaluate(run, child, rng))
