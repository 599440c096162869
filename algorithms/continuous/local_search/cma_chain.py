"""CMA-ES as a local search that resumes where it stopped (Molina et al., 2010)."""

import math

from numpy.random import Generator

from ....common.kernels.compiled import Vector, kernel_without_allocation
from ..parts.cma import core as cma
from ..parts.cma.stopping import should_stop
from ..run import Run, clip, copy, evaluate, is_over


@kernel_without_allocation
def extend_chain(
    run: Run,
    chain: cma.Cma,
    k: cma.Constants,
    work: cma.CmaWorkspace,
    i_str: int,
    x: Vector,
    value: float,
    rng: Generator,
) -> float:
    """Whole generations within `i_str` evaluations, and then the mean. `x` becomes the best point, if better."""
    used, mean = 0, work.points[0]
    while used < i_str - k.lam and not is_over(run) and not should_stop(chain, True):
        cma.generation(run, chain, k, work, True, rng)
        used += k.lam
        if work.values[work.order[0]] < value:
            value = work.values[work.order[0]]
            copy(work.points[work.order[0]], x)
    for j in range(len(x)):
        mean[j] = clip(run, j, chain.vectors[cma.MEAN, j])
    mean_value = evaluate(run, mean, rng) if used and not chain.scalars[cma.FAILED] else math.inf
    if mean_value < value:
        value = mean_value
        copy(mean, x)
    return value
