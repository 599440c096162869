"""When a CMA-ES has nothing more to gain. A local search follows Hansen's C code; IPOP, Auger and Hansen (2005)."""

import math

import numpy as np

from .....common.kernels.compiled import Matrix, Vector, kernel, kernel_without_allocation
from .....common.kernels.powers import square
from ..ranking import ranking
from .core import (
    FAILED,
    FIRST_DEVIATIONS,
    FIRST_SIGMA,
    GENERATION,
    MEAN,
    P_C,
    SIGMA,
    WORST_VALUE,
    Cma,
    CmaWorkspace,
    D,
)

_LONGEST_RECORD = 20_000  # generations


@kernel_without_allocation
def should_stop(cma: Cma, local: bool) -> bool:
    if cma.scalars[FAILED] or not 0 < cma.scalars[SIGMA] < math.inf:
        return True
    return (
        _values_have_settled(cma, local)
        or _steps_are_out_of_range(cma, local)
        or _steps_have_no_effect(cma, local)
    )


@kernel_without_allocation
def _values_have_settled(cma: Cma, local: bool) -> bool:
    g, length = int(cma.scalars[GENERATION]), len(cma.history)
    low, high = math.inf, -math.inf
    for i in range(min(g, length)):
        low, high = min(low, cma.history[i]), max(high, cma.history[i])
    spread = 0.0 if low == high else high - low  # not NaN where every value is infinite
    with_last_generation = max(high, cma.scalars[WORST_VALUE]) - low
    if local:
        return bool((g >= 1 and with_last_generation <= 1e-12) or (g > length and spread <= 1e-13))
    return bool(g >= length and (with_last_generation < 1e-12 or spread == 0))


@kernel_without_allocation
def _steps_are_out_of_range(cma: Cma, local: bool) -> bool:
    sigma, first_sigma = cma.scalars[SIGMA], cma.scalars[FIRST_SIGMA]
    shortest, longest, largest_step = math.inf, 0.0, 0.0
    for j in range(len(cma.c)):
        deviation = sigma * math.sqrt(cma.c[j, j])
        if not deviation <= 1000 * (cma.vectors[FIRST_DEVIATIONS, j] if local else first_sigma):
            return True
        largest_step = max(largest_step, deviation, sigma * abs(cma.vectors[P_C, j]))
        shortest, longest = min(shortest, cma.vectors[D, j]), max(longest, cma.vectors[D, j])
    condition = square(longest / shortest)
    return bool(
        condition >= 2.0**53 / 1000 if local else condition > 1e14 or largest_step < 1e-12 * first_sigma
    )


@kernel_without_allocation
def _steps_have_no_effect(cma: Cma, local: bool) -> bool:
    n, sigma, mean = len(cma.c), cma.scalars[SIGMA], cma.vectors[MEAN]
    for j in range(n):
        if mean[j] + 0.2 * sigma * math.sqrt(cma.c[j, j]) == mean[j]:
            return True
    turn = int(cma.scalars[GENERATION]) % n
    for axis in range(n) if local else range(turn, turn + 1):
        j = 0
        while j < n and mean[j] + 0.1 * sigma * cma.vectors[D, axis] * cma.b[axis, j] == mean[j]:
            j += 1
        if j == n:
            return True
    return False


@kernel
def new_stagnation() -> Matrix:
    """Room for the best and the median value of each recent generation."""
    return np.empty((2, _LONGEST_RECORD))


@kernel_without_allocation
def has_stagnated(cma: Cma, work: CmaWorkspace, record: Matrix) -> bool:
    """The tutorial's test, to be called after each generation; and the limit on generations of Hansen (2009)."""
    n, lam, g = len(cma.c), len(work.order), int(cma.scalars[GENERATION])
    record[0, g % _LONGEST_RECORD] = work.values[work.order[0]]
    record[1, g % _LONGEST_RECORD] = work.values[work.order[lam // 2]]
    if g >= 100 + 50 * square(n + 3) / math.sqrt(lam):
        return True
    span = min(max(g // 5, int(120 + 30 * n / lam)), _LONGEST_RECORD)
    return g >= span and g % (span // 10) == 0 and _no_better_lately(record, g, span)


@kernel
def _no_better_lately(record: Matrix, g: int, span: int) -> bool:
    """Over the last `span` generations, neither row has a lower median in the last 30% than in the first."""
    part = np.arange(3 * span // 10)
    first, last = (g - span + 1 + part) % _LONGEST_RECORD, (g - part) % _LONGEST_RECORD
    return _median(record[0][last]) >= _median(record[0][first]) and _median(record[1][last]) >= _median(
        record[1][first]
    )


@kernel
def _median(values: Vector) -> float:
    return float(values[ranking(values)[len(values) // 2]])
