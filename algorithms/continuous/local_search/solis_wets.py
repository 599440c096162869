"""The local search of Solis and Wets (1981), with the rules of Molina's library."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, Matrix, Vector, kernel, kernel_without_allocation
from ...parameters import number
from ..learning import CompiledSearch, compiled_search
from ..run import STEP, Run, clip, copy, evaluate, has_real_variables, is_over
from .base import LocalSearch

_FIRST_STEP = 0.2  # absolute, whatever the range


@dataclass(frozen=True)
class SolisWets(LocalSearch):
    """Gaussian steps with a bias towards past successes. Each is tried forwards, and then backwards.

    It holds discrete variables fixed, since its small moves would be rounded away.
    """

    iterations: int = number(100, 0, inf, "The most iterations. Each costs one or two evaluations.")
    step: float = number(_FIRST_STEP, 1e-300, 1e150, "The first step size, in the units of the variables.")

    takes_constraints = True

    def compiled(self, dimension: int) -> CompiledSearch:
        return compiled_search(_by_address, [self.step], [self.iterations])


@kernel
def _by_address(run: Run, x: Vector, value: float, reals: Vector, wholes: Indices, rng: Generator) -> float:
    return solis_wets(run, x, value, wholes[0], np.empty((3, len(x))), rng, reals[0])


@kernel_without_allocation
def solis_wets(
    run: Run,
    x: Vector,
    value: float,
    iterations: int,
    scratch: Matrix,
    rng: Generator,
    step: float = _FIRST_STEP,
) -> float:
    """Improve `x` in place and return its value. An iteration costs one or two evaluations."""
    bias, d, trial = scratch[0], scratch[1], scratch[2]
    bias[:] = 0
    rho, successes, failures = step, 0, 0
    for _ in range(iterations if has_real_variables(run) else 0):
        if is_over(run):
            break
        for j in range(len(x)):
            move = bias[j] + rho * rng.standard_normal()
            d[j] = 0.0 if run.box[STEP, j] else move
        keep, learn, improved = 0.5, 0.0, False
        for direction in (1.0, -1.0):
            for j in range(len(x)):
                trial[j] = clip(run, j, x[j] + direction * d[j])
            trial_value = evaluate(run, trial, rng)
            if trial_value < value:
                copy(trial, x)
                value, improved = trial_value, True
                keep, learn = (0.2, 0.4) if direction > 0 else (1.0, -0.4)
                break
        for j in range(len(x)):
            bias[j] = keep * bias[j] + learn * d[j]
        successes, failures = (successes + 1, 0) if improved else (0, failures + 1)
        if successes == 5:
            rho, successes = 2 * rho, 0
        elif failures == 3:
            rho, failures = rho / 2, 0
    return value
