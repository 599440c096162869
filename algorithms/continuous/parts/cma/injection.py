"""Local search inside CMA-ES (Hansen, "Injecting external solutions into CMA-ES", INRIA RR-7748, 2011)."""

import math

from numpy.random import Generator

from .....common.kernels.compiled import Vector, inline_kernel, kernel_without_allocation
from .....common.kernels.powers import square
from ...learning import WRITTEN_BACK, Learner, consider
from ...run import Run, clip
from .core import GENERATION, MEAN, SIGMA, Cma, CmaWorkspace, D


@inline_kernel
def offer_points(run: Run, learner: Learner, cma: Cma, work: CmaWorkspace, rng: Generator) -> None:
    """Let an evaluated generation learn. A point improves if it beats the best of the last generation."""
    if not learner.search.address:
        return
    g, best = int(cma.scalars[GENERATION]), work.values.argmin()
    rival = cma.history[(g - 1) % len(cma.history)] if g else math.inf
    x = work.scratch[0][: len(cma.c)]
    for i in range(len(work.values)):
        point, value, written = work.points[i], work.values[i], learner.counts[WRITTEN_BACK]
        for j in range(len(x)):  # under the boundary penalty, this is the point that was evaluated
            x[j] = clip(run, j, point[j])
        work.values[i] = consider(run, learner, x, value, value < rival, i == best, rng)
        for j in range(len(x) if learner.counts[WRITTEN_BACK] > written else 0):
            work.injected[i] |= point[j] != x[j]
            point[j] = x[j]


@inline_kernel
def shorten_injected(cma: Cma, work: CmaWorkspace) -> None:
    """A point that was written back is no sample of the distribution. At full length, its step could blow up σ."""
    for i in range(len(work.injected)):
        if work.injected[i]:
            shorten(cma, work.points[i])
            work.injected[i] = False


@kernel_without_allocation
def shorten(cma: Cma, x: Vector) -> None:
    """Move `x` towards the mean, until its Mahalanobis distance is no more than a long sample's."""
    n, mean, squares = len(x), cma.vectors[MEAN], 0.0
    for axis in range(n):
        along = 0.0
        for j in range(n):
            along += cma.b[axis, j] * (x[j] - mean[j])
        squares += square(along / (cma.scalars[SIGMA] * cma.vectors[D, axis]))
    longest = math.sqrt(n) + 2 * n / (n + 2)
    if squares > square(longest):
        for j in range(n):
            x[j] = mean[j] + (x[j] - mean[j]) * longest / math.sqrt(squares)
