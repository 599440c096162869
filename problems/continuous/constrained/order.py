"""How far a point is from feasible, and the feasibility rules (Deb, 2000) as one number."""

import math

import numpy as np

from ....common.kernels.compiled import Vector, inline_kernel

TOLERANCE = 1e-4  # on an equality, as in CEC 2006. An inequality has none.

INFEASIBLE = 2.0**512
_BITS_OF_INFEASIBLE = int(np.float64(INFEASIBLE).view(np.int64))
_GREATEST_FEASIBLE = math.nextafter(INFEASIBLE, 0)
_LEAST = math.ulp(0.0)


@inline_kernel
def violations(g: Vector, h: Vector, tolerance: float) -> tuple[float, float]:
    """φ, which guides a search, and v, which is reported. Both are 0 just if feasible, and infinite after a NaN.

    φ sums the excesses, and so has no jump. v is CEC 2006's mean, in which an equality that fails counts whole.
    """
    phi = whole = 0.0
    for value in g:
        if not value <= 0:
            phi, whole = phi + value, whole + value
    for value in h:
        if not abs(value) <= tolerance:
            phi, whole = phi + (abs(value) - tolerance), whole + abs(value)
    if math.isnan(phi):
        return math.inf, math.inf
    return phi, max(whole / (len(g) + len(h)), _LEAST) if phi else 0.0


@inline_kernel
def standing(error: float, violation: float) -> float:
    """A number that sorts as the rules do: feasible points by their errors, and then the others by their violations.

    The bits of a positive double rise with it, so a quarter of them, added to those of `INFEASIBLE`, keep its order.
    """
    if not violation:
        return min(error, _GREATEST_FEASIBLE)
    if violation == math.inf:
        return math.inf
    return float(np.int64(_BITS_OF_INFEASIBLE + (np.float64(violation).view(np.int64) >> 2)).view(np.float64))


@inline_kernel
def violation_in(value: float) -> float:
    """That of a `standing`, but for its last two bits."""
    if value < INFEASIBLE:
        return 0.0
    if value == math.inf:
        return math.inf
    return float(np.int64((np.float64(value).view(np.int64) - _BITS_OF_INFEASIBLE) << 2).view(np.float64))
