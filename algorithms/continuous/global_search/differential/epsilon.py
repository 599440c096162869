"""εDE (Takahama and Sakai, 2006), the winner of CEC 2006.

It is DE/rand/1/exp, in which a violation up to ε counts as none. With equalities, ε falls to 0 over the first part of
the run, and now and then a trial takes Newton steps towards them.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import Matrix, Vector, inline_kernel, kernel, kernel_without_allocation
from .....problems.continuous import ContinuousProblem
from .....problems.continuous.constrained.ledger import ERROR, PHI, places_of_constraints
from ....parameters import choice, number
from ...base import ContinuousAlgorithm
from ...parts.operators import random_index, random_index_except, worst_of
from ...parts.ranking import ranking
from ...run import HIGH, LOW, STEP, Run, clip, copy, draw_point, evaluate, is_inside, is_over, width
from .parts import LEAST_SIZE, first_size, random_index_except_two, repair_by_midpoint

_DIFFERENCE = 1e-8  # of the box's width


@dataclass(frozen=True)
class EpsilonDe(ContinuousAlgorithm):
    """The paper has no rule for bounds. Discarding a trial outside them gives its published counts."""

    population: int = number(40, LEAST_SIZE, 10**7, "N, the number of individuals.")
    f: float = number(0.7, 0, 2, "F, the weight of the difference between two individuals.", printed="F = {}")
    cr: float = number(0.9, 0, 1, "CR, the chance that one more coordinate comes from the mutant.")
    relaxed: float = number(0.2, 0, 1, "The share of the budget’s generations after which ε is 0.")
    cp: float = number(5.0, 0, 100, "The power by which ε falls.")
    p_repair: float = number(0.01, 0, 1, "Pg, the chance that a trial beyond ε takes Newton steps.")
    repairs: int = number(3, 0, 1000, "Rg, the most such steps. Each costs D + 1 evaluations.")
    elites: int = number(
        3, 0, LEAST_SIZE, "Ne, the least violating points that are kept as parents while ε > 0."
    )
    boundary: str = choice(
        "discard",
        ["midpoint"],
        "A trial outside the box loses, and uses up an evaluation; or it goes halfway from its parent to the bound.",
    )

    takes_constraints = True

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> None:
        size = first_size(self.population, run)
        t_c, discards = self.relaxed * run.budget / size, self.boundary == "discard"
        _epsilon_de(run, self._pack(_Settings, population=size, t_c=t_c, discards=discards), rng)


class _Settings(NamedTuple):
    population: int
    f: float
    cr: float
    t_c: float
    cp: float
    p_repair: float
    repairs: int
    elites: int
    discards: bool


class _Points(NamedTuple):
    """The population, and then the elites. A change of ε reorders them, so each keeps both its f and its φ."""

    x: Matrix
    f: Vector
    phi: Vector


@kernel
def _epsilon_de(run: Run, s: _Settings, rng: Generator) -> None:
    size, n = s.population, run.box.shape[1]
    points = _Points(np.empty((size + s.elites, n)), np.empty(size + s.elites), np.empty(size + s.elites))
    for i in range(size):  # step 1
        draw_point(run, points.x[i], rng)
        points.f[i], points.phi[i] = _judged(run, points.x[i], rng)
    order = ranking(points.phi[:size])
    for k in range(s.elites):
        _put(points, size + k, points.x[order[k]], points.f[order[k]], points.phi[order[k]])
    has_equalities = _has_equalities(run)
    first_epsilon = points.phi[order[max(1, size // 5) - 1]] if has_equalities else 0.0
    first_epsilon = first_epsilon if first_epsilon < math.inf else 0.0

    u, t = np.empty(n), 0
    while not is_over(run):
        epsilon = first_epsilon * (1 - t / s.t_c) ** s.cp if t < s.t_c else 0.0  # step 3
        _generation(run, s, points, u, epsilon, has_equalities, rng)
        t += 1


@kernel_without_allocation
def _generation(
    run: Run, s: _Settings, points: _Points, u: Vector, epsilon: float, has_equalities: bool, rng: Generator
) -> None:
    """Step 2."""
    size, x = s.population, points.x
    parents = size + (s.elites if epsilon > 0 else 0)
    for i in range(size):
        a = random_index_except(parents, i, rng)
        b = c = random_index_except_two(parents, i, a, rng)
        while c == b:
            c = random_index_except_two(parents, i, a, rng)
        _cross_exponentially(x[i], x[a], s.f, x[b], x[c], s.cr, u, rng)
        if not is_inside(run, u):
            if s.discards:
                evaluate(run, x[i], rng)  # in vain, so that each evaluation which counts is a real call
                continue
            repair_by_midpoint(run, x[i], u)
        f, phi = _judged(run, u, rng)
        if has_equalities and phi > epsilon and rng.random() < s.p_repair:
            f, phi = _repaired(run, s, u, f, phi, epsilon, rng)
        if is_no_worse(f, phi, points.f[i], points.phi[i], epsilon):
            _put(points, i, u, f, phi)
        if parents > size and phi < points.phi[size + worst_of(points.phi[size:])]:
            _put(points, size + worst_of(points.phi[size:]), u, f, phi)


@inline_kernel
def is_no_worse(f: float, phi: float, other_f: float, other_phi: float, epsilon: float) -> bool:
    """The ε-comparison. With ε = 0 it is the feasibility rules."""
    return f <= other_f if (phi <= epsilon and other_phi <= epsilon) or phi == other_phi else phi < other_phi


@inline_kernel
def _cross_exponentially(
    x: Vector, a: Vector, f: float, b: Vector, c: Vector, cr: float, u: Vector, rng: Generator
) -> None:
    copy(x, u)
    j = random_index(len(u), rng)
    for _ in range(len(u)):
        u[j] = a[j] + f * (b[j] - c[j])
        j = j + 1 if j + 1 < len(u) else 0
        if rng.random() >= cr:
            break


@kernel
def _repaired(
    run: Run, s: _Settings, u: Vector, f: float, phi: float, epsilon: float, rng: Generator
) -> tuple[float, float]:
    """Newton steps on the equalities and the violated inequalities. `u` must be the last point evaluated."""
    start, middle, end = places_of_constraints(run.ledger)
    constraints, is_equality = (
        run.ledger[start:end],
        np.arange(start, end) >= middle,
    )  # each evaluation rewrites them
    for _ in range(s.repairs):
        if not epsilon < phi < math.inf:
            break
        counted = np.flatnonzero(is_equality | (constraints > 0))
        residuals = constraints[counted]
        jacobian = np.zeros((len(counted), len(u)))
        for j in range(len(u)):
            here, step = u[j], _DIFFERENCE * width(run, j)
            u[j] = here + step if here + step <= run.box[HIGH, j] else here - step
            if u[j] != here and not run.box[STEP, j]:
                evaluate(run, u, rng)
                for i, which in enumerate(counted):
                    jacobian[i, j] = (constraints[which] - residuals[i]) / (u[j] - here)
            u[j] = here
        if is_over(run) or not np.isfinite(jacobian).all():
            break
        move = np.linalg.lstsq(jacobian, residuals, 1e-15)[0]
        for j in range(len(u)):
            u[j] = _brought_back(run, j, u[j], u[j] - move[j], s.discards)
        f, phi = _judged(run, u, rng)
    return f, phi


@inline_kernel
def _brought_back(run: Run, j: int, before: float, after: float, mirrors: bool) -> float:
    if math.isnan(after):
        return before
    if run.box[LOW, j] <= after <= run.box[HIGH, j]:
        return after
    bound = clip(run, j, after)
    return clip(run, j, 2 * bound - after) if mirrors else (before + bound) / 2


@inline_kernel
def _has_equalities(run: Run) -> bool:
    """Known once a point has been evaluated."""
    _, start, end = places_of_constraints(run.ledger) if len(run.ledger) else (0, 0, 0)
    return end > start


@inline_kernel
def _judged(run: Run, x: Vector, rng: Generator) -> tuple[float, float]:
    """f and φ."""
    value = evaluate(run, x, rng)
    if value == math.inf:
        return math.inf, math.inf
    return (run.ledger[ERROR], run.ledger[PHI]) if len(run.ledger) else (value, 0.0)


@inline_kernel
def _put(points: _Points, i: int, x: Vector, f: float, phi: float) -> None:
    copy(x, points.x[i])
    points.f[i], points.phi[i] = f, phi
