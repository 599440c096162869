"""CMA-ES as a local search that resumes where it stopped (Molina et al., 2010)."""

import math
from dataclasses import dataclass

from numpy.random import Generator

from ....common.kernels.compiled import Indices, Vector, kernel, kernel_without_allocation
from ...parameters import number
from ..learning import CompiledSearch, compiled_search
from ..parts.cma import core as cma
from ..parts.cma.stopping import should_stop
from ..run import HIGH, LIMIT, LOW, SPENT, Run, clip, copy, evaluate, is_over
from .base import LocalSearch


@dataclass(frozen=True)
class LocalCma(LocalSearch):
    """A chain of one link: a new CMA-ES around each point, until it stalls or its evaluations are spent."""

    step: float = number(
        0.01,
        1e-12,
        1,
        "The first step size, as a share of the box’s width.",
        printed="initial step = {} × width",
    )

    def compiled(self, dimension: int) -> CompiledSearch:
        return compiled_search(_by_address, [self.step])


@kernel
def _by_address(run: Run, x: Vector, value: float, reals: Vector, wholes: Indices, rng: Generator) -> float:
    n = len(x)
    lam = 4 + int(3 * math.log(n))
    k, chain = cma.constants(n, lam, lam // 2, 1.0), cma.new_cma(n, lam)
    cma.start(chain, x, reals[0] * (run.box[HIGH] - run.box[LOW]))
    allowed = run.counts[LIMIT] - run.counts[SPENT]
    return extend_chain(run, chain, k, cma.new_workspace(n, k), allowed, x, value, rng)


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
