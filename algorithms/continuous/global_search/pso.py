"""Particle swarm optimisation with constriction (Clerc and Kennedy, 2002; Bratton and Kennedy, 2007)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector, inline_kernel, kernel, kernel_without_allocation
from ....common.kernels.lanes import either
from ....problems.continuous import ContinuousProblem
from ...parameters import choice, number
from ..learning import Learner, offer_generation
from ..parts.draws import new_key, uniform
from ..parts.operators import best_of, replace_if_better
from ..run import Run, clip, draw_point, evaluate_all, first_population, is_over
from .base import GlobalSearch


@dataclass(frozen=True)
class Pso(GlobalSearch):
    """As in SPSO 2007, a particle's first velocity is half the way to a second point, and it stops at a bound."""

    population: int = number(50, 2, 10**7, "The number of particles.")
    phi: float = number(4.1, 4, 100, "φ, the sum of the two accelerations. The constriction follows from it.")
    topology: str = choice(
        "ring", ["global"], "Whether a particle follows its two neighbours’ best, or the whole swarm’s."
    )

    takes_constraints = True

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> None:
        _pso(run, learner, self.population, self.phi, self.topology == "ring", rng)


@kernel
def _pso(run: Run, learner: Learner, size: int, phi: float, ring: bool, rng: Generator) -> None:
    x, values = first_population(run, size, rng)
    v = np.empty_like(x)
    for i in range(size):
        draw_point(run, v[i], rng)
    _fly(run, learner, x, (v - x) / 2, x.copy(), values, np.empty(size), phi, ring, rng)


@kernel_without_allocation
def _fly(
    run: Run,
    learner: Learner,
    x: Matrix,
    v: Matrix,
    p: Matrix,
    values: Vector,
    x_values: Vector,
    phi: float,
    ring: bool,
    rng: Generator,
) -> None:
    """`p` holds each particle's best point, and `values` their values."""
    size, chi = len(x), 2 / (phi - 2 + math.sqrt(phi * phi - 4 * phi))
    while not is_over(run):
        leader = best_of(values)
        for i in range(size):
            g = _best_neighbour(values, i) if ring else leader
            _accelerate(x[i], v[i], p[i], p[g], chi, phi / 2, rng)
            _move(run, x[i], v[i])
        evaluate_all(run, x, x_values, rng)
        offer_generation(run, learner, x, x_values, values, rng)  # a jump leaves the velocity as it is
        for i in range(size):
            replace_if_better(p, values, i, x[i], x_values[i])


@inline_kernel
def _accelerate(x: Vector, v: Vector, p: Vector, g: Vector, chi: float, c: float, rng: Generator) -> None:
    u_1, u_2 = new_key(rng), new_key(rng)
    for j in range(len(x)):
        v[j] = chi * (v[j] + c * uniform(u_1, j) * (p[j] - x[j]) + c * uniform(u_2, j) * (g[j] - x[j]))


@inline_kernel
def _move(run: Run, x: Vector, v: Vector) -> None:
    for j in range(len(x)):
        moved = x[j] + v[j]
        x[j] = placed = clip(run, j, moved)
        v[j] = either(placed == moved, v[j], 0.0)


@inline_kernel
def _best_neighbour(values: Vector, i: int) -> int:
    best = i
    for other in (i - 1, i + 1 if i + 1 < len(values) else 0):
        best = other if values[other] < values[best] else best
    return best
