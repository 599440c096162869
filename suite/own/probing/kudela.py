"""Kudela's test of centre bias (Nature Machine Intelligence 4, 2022): 13 textbook functions, plain and shifted."""

import math
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ....algorithms import Algorithm
from ....common.kernels.compiled import Vector, kernel_without_allocation
from ....problems import ContinuousProblem
from ....problems.continuous.basic import numbered as basic
from ....problems.continuous.problem import Definition
from ..benchmarking import benchmark
from .trials import FLOOR

RUNS, _DIMENSION, _BUDGET, _SHIFT = 20, 30, 50_000, 0.1

_STEP, _QUARTIC, _SCHWEFEL_226, _PENALISED_1, _PENALISED_2 = range(-5, 0)
FUNCTIONS = {  # each with its half-width
    "sphere": (basic.SPHERE, 100),
    "Schwefel 2.22": (basic.SUM_AND_PRODUCT, 10),
    "Schwefel 1.2": (basic.PREFIX, 100),
    "Schwefel 2.21": (basic.MAX_ABS, 100),
    "Rosenbrock": (basic.ROSENBROCK, 30),
    "step": (_STEP, 100),
    "quartic with noise": (_QUARTIC, 1.28),
    "Schwefel 2.26": (_SCHWEFEL_226, 500),
    "Rastrigin": (basic.RASTRIGIN, 5.12),
    "Ackley": (basic.ACKLEY, 32),
    "Griewank": (basic.GRIEWANK, 600),
    "penalised 1": (_PENALISED_1, 50),
    "penalised 2": (_PENALISED_2, 50),
}


@dataclass(frozen=True)
class Textbook(ContinuousProblem):
    """f(x + s), where s is that share of the box's width in every variable."""

    function: str
    shift: float

    @property
    def name(self) -> str:
        return f"{self.function}, shifted by {self.shift:g}"

    @property
    def noisy(self) -> bool:
        return FUNCTIONS[self.function][0] == _QUARTIC

    @property
    def target(self) -> float:
        return FLOOR

    def _define(self) -> Definition:
        kind, half = FUNCTIONS[self.function]
        return Definition(
            _objective, np.r_[kind, 2 * half * self.shift, np.zeros(self.dimension)], -half, half
        )


def kudela_ratios(algorithm: Algorithm, runs: int, seed: int, jobs: int | None) -> dict[str, float]:
    """By function, the mean error when it is shifted over that when it is not."""
    pairs = {name: [Textbook(_DIMENSION, name, shift) for shift in (_SHIFT, 0)] for name in FUNCTIONS}
    made = benchmark({"it": algorithm}, chain(*pairs.values()), runs, _BUDGET, seed, jobs, reference=False)
    if "failure" in made:
        raise ValueError(f"A run of Kudela's test failed: {made['failure'].dropna().iloc[0]}.")
    means = made["value"].clip(lower=FLOOR).groupby(made["problem"]).mean()
    return {name: float(means[moved.name] / means[plain.name]) for name, (moved, plain) in pairs.items()}


@kernel_without_allocation
def _objective(x: Vector, data: Vector, noise: float) -> float:
    kind, z, n, total = int(data[0]), data[2:], len(x), 0.0
    for i in range(n):
        z[i] = x[i] + data[1]
    if kind >= 0:
        return basic.basic_function(kind, z)
    for i in range(n):
        if kind == _STEP:
            total += (z[i] + 0.5) ** 2
        elif kind == _QUARTIC:
            total += (i + 1) * z[i] ** 4
        elif kind == _SCHWEFEL_226:
            total += 418.9828872724338 - z[i] * math.sin(math.sqrt(abs(z[i])))
        else:
            total += 100 * max(0.0, abs(z[i]) - (10 if kind == _PENALISED_1 else 5)) ** 4
    if kind == _QUARTIC:
        return total + math.erfc(noise / math.sqrt(2)) / 2  # which makes the noise uniform
    if kind == _PENALISED_1:
        for i in range(n):
            z[i] = 1 + (z[i] + 1) / 4
        return float(total + math.pi / n * (_ripples(z, 10.0, math.pi) + (z[-1] - 1) ** 2))
    if kind == _PENALISED_2:
        return float(
            total
            + 0.1
            * (_ripples(z, 1.0, 3 * math.pi) + (z[-1] - 1) ** 2 * (1 + math.sin(2 * math.pi * z[-1]) ** 2))
        )
    return total


@kernel_without_allocation
def _ripples(z: Vector, height: float, rate: float) -> float:
    total = height * math.sin(rate * z[0]) ** 2
    for i in range(len(z) - 1):
        total += (z[i] - 1) ** 2 * (1 + height * math.sin(rate * z[i + 1]) ** 2)
    return total
