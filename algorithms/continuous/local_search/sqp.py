"""Sequential quadratic programming in a box: quasi-Newton steps from a bounded quadratic model."""

import math
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, Matrix, Vector, kernel, kernel_without_allocation
from ....problems.continuous.by_address import call_objective
from ...parameters import number
from ..learning import CompiledSearch, compiled_search
from ..parts.operators import squared_distance
from ..run import STEP, Run, clip, copy, evaluate, is_over
from .base import LocalSearch

_TOLERANCE, _CFSQP_TOLERANCE = 1e-6, 1e-8  # on a step's length; the second is that of FSQP's first sample
_MACHINE_EPSILON = 2.0**-52
_DIFFERENCE = 2.0**-26
NO_GRADIENT = -1


@dataclass(frozen=True)
class Sqp(LocalSearch):
    """Its gradients come from forward differences, and each of those is an evaluation."""

    iterations: int = number(25, 1, inf, "The most iterations. Each costs D evaluations, and a line search.")

    def compiled(self, dimension: int) -> CompiledSearch:
        return compiled_sqp(self.iterations)


def compiled_sqp(
    iterations: int, gradient_cost: int = 1, cfsqp: bool = False, exact: int = NO_GRADIENT
) -> CompiledSearch:
    return compiled_search(_by_address, wholes=[iterations, gradient_cost, cfsqp, exact])


@kernel
def _by_address(run: Run, x: Vector, value: float, reals: Vector, wholes: Indices, rng: Generator) -> float:
    iterations, gradient_cost, cfsqp, exact = wholes
    return sqp(run, x, iterations, gradient_cost, workspace(len(x)), rng, cfsqp == 1, exact, value)


class SqpWorkspace(NamedTuple):
    hessian: Matrix
    factor: Matrix
    vectors: Matrix
    states: Indices  # for each variable: -1 held at its lower bound, 1 at its upper, 0 free
    free: Indices


@kernel
def workspace(n: int) -> SqpWorkspace:
    return SqpWorkspace(
        np.empty((n, n)), np.empty((n, n)), np.empty((9, n)), np.empty(n, np.int64), np.empty(n, np.int64)
    )


@kernel_without_allocation
def sqp(
    run: Run,
    x: Vector,
    iterations: int,
    gradient_cost: int,
    work: SqpWorkspace,
    rng: Generator,
    cfsqp: bool = False,
    exact: int = NO_GRADIENT,
    value: float = math.nan,
) -> float:
    """Improve `x`, whose `value` may be known, in place, and return its value.

    A finite-difference call counts as `gradient_cost` evaluations.
    With `cfsqp` it steps and stops by six rules of that library, and so tries far longer at a minimum.
    `exact` is the address of the objective's gradient, which then replaces the differences.
    """
    b, n = work.hessian, len(x)
    tolerance = _CFSQP_TOLERANCE if cfsqp else _TOLERANCE  # rule 1
    g, d, trial, y = work.vectors[0], work.vectors[1], work.vectors[2], work.vectors[3]
    low, high = work.vectors[4], work.vectors[5]
    _set_identity(b)
    value = evaluate(run, x, rng) if math.isnan(value) else value
    if not math.isfinite(value) or not _gradient(run, x, value, g, exact, gradient_cost, rng):
        return value
    for iteration in range(1, iterations + 1):
        for j in range(n):
            low[j], high[j] = clip(run, j, -math.inf) - x[j], clip(run, j, math.inf) - x[j]
        if cfsqp:  # step 1
            if not solve_shifted_qp(b, g, low, high, d, work):  # rule 6
                break
        elif not solve_box_qp(b, g, low, high, d, work):
            _set_identity(b)
            for j in range(n):
                d[j] = min(max(-g[j], low[j]), high[j])
        if cfsqp and iteration == 1:  # rule 2
            _shorten(d, max(1.0, math.sqrt(_dot(x, x))))
        length = math.sqrt(_dot(d, d))
        slope = -_quadratic_form(b, d) if cfsqp else _dot(g, d)  # rule 3
        if not (tolerance < length < math.inf and slope < 0):  # step 2
            break
        t = 1.0
        while True:  # step 3: Armijo's rule
            for j in range(n):
                trial[j] = clip(run, j, x[j] + t * d[j])
            trial_value = evaluate(run, trial, rng)
            if trial_value <= value + 0.1 * t * slope:
                break
            t /= 2
            if (t < _MACHINE_EPSILON if cfsqp else t * length <= tolerance) or is_over(run):  # rule 4
                return value
        stuck = cfsqp and math.sqrt(squared_distance(trial, x)) <= _MACHINE_EPSILON  # rule 5
        copy(trial, x)  # step 4
        value = trial_value
        if stuck or iteration == iterations or not _gradient(run, x, value, trial, exact, gradient_cost, rng):
            break
        for j in range(n):
            d[j], y[j], g[j] = t * d[j], trial[j] - g[j], trial[j]
        _update_hessian(b, d, y, trial)  # step 5
    return value


@kernel_without_allocation
def _gradient(run: Run, x: Vector, value: float, g: Vector, exact: int, cost: int, rng: Generator) -> bool:
    """False if it is of no use."""
    if exact == NO_GRADIENT:
        return _differences(run, x, value, g, cost, rng)
    call_objective(exact, x, g, 0.0)
    return math.isfinite(_dot(g, g))


@kernel_without_allocation
def _differences(run: Run, x: Vector, value: float, g: Vector, cost: int, rng: Generator) -> bool:
    """Forward differences, away from 0 as in CFSQP, but never out of the box."""
    for j in range(len(x)):
        here = x[j]
        if run.box[STEP, j]:  # a discrete variable stays
            g[j] = 0.0
            continue
        step = math.copysign(_DIFFERENCE * max(1.0, abs(here)), here)
        x[j] = clip(run, j, here + step if clip(run, j, here + step) == here + step else here - step)
        g[j] = (evaluate(run, x, rng, cost) - value) / (x[j] - here) if x[j] != here else 0.0
        x[j] = here
        if not math.isfinite(g[j]):
            return False
    return True


@kernel_without_allocation
def _update_hessian(b: Matrix, s: Vector, y: Vector, bs: Vector) -> None:
    """BFGS with Powell's damping, which keeps `b` positive definite."""
    for i in range(len(s)):
        bs[i] = _dot(b[i], s)
    sbs, sy = _dot(s, bs), _dot(s, y)
    if not sbs > 0:
        return
    if sy < 0.2 * sbs:
        theta = 0.8 * sbs / (sbs - sy)
        for j in range(len(s)):
            y[j] = theta * y[j] + (1 - theta) * bs[j]
        sy = _dot(s, y)
    for i in range(len(s)):
        gain, loss = y[i] / sy, bs[i] / sbs
        for j in range(len(s)):
            b[i, j] += gain * y[j] - loss * bs[j]


@kernel_without_allocation
def solve_shifted_qp(b: Matrix, g: Vector, low: Vector, high: Vector, d: Vector, work: SqpWorkspace) -> bool:
    """`solve_box_qp`, after adding to B's diagonal, for good, the least of a doubling shift that lets it succeed.

    To start again from B = I would be a restart, which solves problems that CFSQP does not.
    """
    added = shift = 0.0
    for j in range(len(b)):
        shift = max(shift, _MACHINE_EPSILON * b[j, j])
    while not solve_box_qp(b, g, low, high, d, work):
        if not 0 < shift < math.inf:
            return False
        for j in range(len(b)):
            b[j, j] += shift - added
        added, shift = shift, 2 * shift
    return True


@kernel_without_allocation
def solve_box_qp(b: Matrix, g: Vector, low: Vector, high: Vector, d: Vector, work: SqpWorkspace) -> bool:
    """Minimise g·d + d·Bd/2 for low <= d <= high by a primal active set. False if B is not positive definite."""
    n, states, free, residual, step = len(g), work.states, work.free, work.vectors[6], work.vectors[7]
    for j in range(n):
        d[j], residual[j] = 0, g[j]
        states[j] = -1 if low[j] >= 0 and g[j] > 0 else 1 if high[j] <= 0 and g[j] < 0 else 0
    for _ in range(10 * n):  # rounding can make an active set cycle; any iterate is a feasible descent
        count = 0
        for j in range(n):
            free[count], step[count] = j, -residual[j]
            count += states[j] == 0
        if not _solve_free_block(b, free, count, work.factor, step):
            return False
        share, blocking = 1.0, -1
        for i in range(count):
            room = (high if step[i] > 0 else low)[free[i]] - d[free[i]]
            if abs(room) < share * abs(step[i]):
                share, blocking = abs(room / step[i]), i
        for i in range(count):
            d[free[i]] += share * step[i]
        if blocking >= 0:
            j = free[blocking]
            states[j], d[j] = (1, high[j]) if step[blocking] > 0 else (-1, low[j])
        elif count == n:
            break
        release, pull = -1, 0.0
        for j in range(n):
            residual[j] = g[j] + _dot(b[j], d)
            if states[j] * residual[j] > pull:
                release, pull = j, states[j] * residual[j]
        if blocking < 0:
            if release < 0:
                break
            states[release] = 0
    return True


@kernel_without_allocation
def _solve_free_block(b: Matrix, free: Indices, count: int, factor: Matrix, z: Vector) -> bool:
    """Overwrite z with the solution of B[free, free] u = z, by Cholesky's method without square roots."""
    for i in range(count):
        for j in range(i + 1):
            factor[i, j] = b[free[i], free[j]]
    for k in range(count - 1, -1, -1):
        if not 0 < factor[k, k] < math.inf:
            return False
        inverse = 1 / factor[k, k]
        for i in range(k):
            multiplier = factor[k, i] * inverse
            z[i] -= multiplier * z[k]
            for j in range(i + 1):
                factor[i, j] -= multiplier * factor[k, j]
    for k in range(count):
        z[k] = (z[k] - _dot(factor[k, :k], z)) / factor[k, k]
    return True


@kernel_without_allocation
def _shorten(d: Vector, longest: float) -> None:
    length = math.sqrt(_dot(d, d))
    if length > longest:
        for j in range(len(d)):
            d[j] *= longest / length


@kernel_without_allocation
def _quadratic_form(b: Matrix, d: Vector) -> float:
    total = 0.0
    for i in range(len(d)):
        total += d[i] * _dot(b[i], d)
    return total


@kernel_without_allocation
def _dot(x: Vector, y: Vector) -> float:
    total = 0.0
    for j in range(len(x)):
        total += x[j] * y[j]
    return total


@kernel_without_allocation
def _set_identity(b: Matrix) -> None:
    b[:] = 0
    for j in range(len(b)):
        b[j, j] = 1
