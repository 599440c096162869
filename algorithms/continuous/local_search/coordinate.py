"""Searches along each coordinate in turn, with a step that halves: the short distance stage of 3SOME."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, Vector, inline_kernel, kernel, kernel_without_allocation
from ...parameters import number
from ..learning import CompiledSearch, compiled_search
from ..run import LOW, STEP, Run, clip, copy, evaluate, is_over, width
from .base import LocalSearch

_FIRST_STEP, _SWEEPS = 0.4, 150


@dataclass(frozen=True)
class Coordinate(LocalSearch):
    """On each axis, a step down, or else half a step up. A move past a bound comes back in at the other."""

    sweeps: int = number(
        _SWEEPS, 1, inf, "The most passes over the axes. One without a gain halves the step."
    )
    step: float = number(_FIRST_STEP, 1e-300, 1, "The first step, as a share of the box’s width.")

    takes_constraints = True

    def compiled(self, dimension: int) -> CompiledSearch:
        return compiled_search(_by_address, [self.step], [self.sweeps])


@kernel
def _by_address(run: Run, x: Vector, value: float, reals: Vector, wholes: Indices, rng: Generator) -> float:
    return coordinate_search(run, x, value, rng, reals[0], wholes[0])


@kernel_without_allocation
def coordinate_search(
    run: Run, elite: Vector, value: float, rng: Generator, rho: float = _FIRST_STEP, sweeps: int = _SWEEPS
) -> float:
    for _ in range(sweeps):
        if is_over(run):
            break
        before = value
        for j in range(len(elite)):
            here = elite[j]
            elite[j] = wrapped(run, j, here - _in_whole_steps(run, j, rho * width(run, j)))
            trial_value = evaluate(run, elite, rng)
            if trial_value > value:
                elite[j] = wrapped(run, j, here + _in_whole_steps(run, j, rho * width(run, j) / 2))
                trial_value = evaluate(run, elite, rng)
            elite[j], value = (elite[j], trial_value) if trial_value < value else (here, value)
        rho = rho if value < before else rho / 2
    return value


@kernel_without_allocation
def coordinate_search_of_sos(
    run: Run, elite: Vector, value: float, origin: Vector, x: Vector, rng: Generator
) -> float:
    """Moves are judged against the sweep's `origin`, so `x` may drift uphill while the elite is kept apart."""
    rho = _FIRST_STEP
    for _ in range(_SWEEPS):
        copy(elite, origin)
        copy(elite, x)
        origin_value, moved = value, False
        for j in range(len(x)):
            x[j] = wrapped(run, j, origin[j] - _in_whole_steps(run, j, rho * width(run, j)))
            trial_value = evaluate(run, x, rng)
            if trial_value == origin_value:  # a tie undoes the whole sweep
                copy(origin, x)
                continue
            if trial_value > origin_value:
                x[j] = wrapped(run, j, origin[j] + _in_whole_steps(run, j, rho * width(run, j) / 2))
                trial_value = evaluate(run, x, rng)
            if trial_value < value:
                copy(x, elite)
                value = trial_value
            if trial_value < origin_value:
                moved = True
            else:
                x[j] = origin[j]
        rho = rho if moved else rho / 2
    return value


@inline_kernel
def _in_whole_steps(run: Run, j: int, move: float) -> float:
    """A discrete variable moves by at least one."""
    step = run.box[STEP, j]
    return float(step * max(1.0, np.rint(move / step))) if step else move


@inline_kernel
def wrapped(run: Run, j: int, gene: float) -> float:
    if clip(run, j, gene) == gene:
        return gene
    return clip(run, j, run.box[LOW, j] + (gene - run.box[LOW, j]) % width(run, j))
