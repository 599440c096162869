"""IPOP-CMA-ES (Auger and Hansen, 2005)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ...problems.compiled import kernel
from ...problems.continuous import ContinuousProblem
from .base import ContinuousAlgorithm, Extras
from .cma import constants, generation, new_cma, new_workspace, start
from .cma_stopping import should_stop
from .run import HIGH, LOW, Run, draw_point, is_over

_MAX_LAMBDA = 2**15  # far past the suites' budgets; it bounds the memory of a very long run


@dataclass(frozen=True)
class IpopCmaEs(ContinuousAlgorithm):
    """CMA-ES, restarted from a uniform point with twice the population whenever it stalls.

    Points are mirrored into the box. `laziness` stretches the gap between eigendecompositions.
    """

    laziness: float = 1.0

    def __post_init__(self) -> None:
        self._require("laziness", 0, 1000)

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> Extras:
        return Extras({"restarts": _ipop(run, float(self.laziness), rng)})


@kernel
def _ipop(run: Run, laziness: float, rng: Generator) -> int:
    n, restarts = run.box.shape[1], -1
    lam, mean = 4 + int(3 * math.log(n)), np.empty(n)
    while not is_over(run):
        k, cma = constants(n, lam, lam // 2, laziness), new_cma(n, lam)
        work = new_workspace(n, k)
        draw_point(run, mean, rng)
        start(cma, mean, (run.box[HIGH] - run.box[LOW]) / 2)
        generation(run, cma, k, work, False, rng)
        while not is_over(run) and not should_stop(cma, False):
            generation(run, cma, k, work, False, rng)
        lam, restarts = min(2 * lam, _MAX_LAMBDA), restarts + 1
    return restarts
