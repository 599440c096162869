"""3SOME (Iacca, Neri, Mininno, Ong and Lim, 2012), with the constants of the authors' platform SOS."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import Vector, inline_kernel, kernel, lean_kernel
from ...problems.continuous import ContinuousProblem
from .confinable import ConfinableAlgorithm
from .operators import any_of
from .run import HIGH, LOW, Run, between, clip, copy, draw_point, evaluate, is_over, side

_LONG, _MIDDLE, _SHORT = range(3)


@dataclass(frozen=True)
class ThreeSome(ConfinableAlgorithm):
    """3SOME: one solution, improved in turn by long, middle and short distance exploration.

    The short `sweep` keeps a move that beats the `elite`; or, as in `sos`, one that beats the sweep's first value.
    """

    sweep: str = "elite"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_one_of("sweep", "elite", "sos")

    def _search(self, run: Run, problem: ContinuousProblem, rng: Generator) -> None:
        _three_some(self._confine(run), self.sweep == "sos", rng)


@kernel
def _three_some(run: Run, sos: bool, rng: Generator) -> None:
    n = run.box.shape[1]
    elite, trial, origin = np.empty(n), np.empty(n), np.empty(n)
    draw_point(run, elite, rng)
    value, stage = evaluate(run, elite, rng), _LONG
    while not is_over(run):
        before = value
        if stage == _SHORT and sos:
            value = _short_distance_of_sos(run, elite, value, origin, trial, rng)
        elif stage == _SHORT:
            value = _short_distance(run, elite, value, rng)
        else:
            continuation = 0.5 ** (1 / ((0.95 if stage == _LONG else 0.05) * n))
            for _ in range(1 if stage == _LONG else 4 * n):
                _exponential_copy(run, elite, continuation, stage == _LONG, trial, rng)
                trial_value = evaluate(run, trial, rng)
                if trial_value < value:
                    elite, trial, value = trial, elite, trial_value
        stage = _MIDDLE if value < before else _SHORT if stage == _MIDDLE else _LONG


@inline_kernel
def _exponential_copy(
    run: Run, elite: Vector, continuation: float, anywhere: bool, trial: Vector, rng: Generator
) -> None:
    copy(elite, trial)
    j = any_of(len(elite), rng)
    for _ in range(len(elite)):
        if anywhere:
            trial[j] = between(run.box[LOW, j], run.box[HIGH, j], rng)
        else:
            trial[j] = _wrapped(run, j, elite[j] + 0.1 * side(run, j) * (2 * rng.random() - 1))
        j = j + 1 if j + 1 < len(elite) else 0
        if rng.random() >= continuation:
            break


@lean_kernel
def _short_distance(run: Run, elite: Vector, value: float, rng: Generator) -> float:
    rho = 0.4
    for _ in range(150):
        before = value
        for j in range(len(elite)):
            here = elite[j]
            elite[j] = _wrapped(run, j, here - rho * side(run, j))
            trial_value = evaluate(run, elite, rng)
            if trial_value > value:
                elite[j] = _wrapped(run, j, here + rho * side(run, j) / 2)
                trial_value = evaluate(run, elite, rng)
            elite[j], value = (elite[j], trial_value) if trial_value < value else (here, value)
        rho = rho if value < before else rho / 2
    return value


@lean_kernel
def _short_distance_of_sos(
    run: Run, elite: Vector, value: float, origin: Vector, x: Vector, rng: Generator
) -> float:
    """Moves are judged against the sweep's `origin`, so `x` may drift uphill while the elite is kept apart."""
    rho = 0.4
    for _ in range(150):
        copy(elite, origin)
        copy(elite, x)
        origin_value, moved = value, False
        for j in range(len(x)):
            x[j] = _wrapped(run, j, origin[j] - rho * side(run, j))
            trial_value = evaluate(run, x, rng)
            if trial_value == origin_value:  # a tie undoes the whole sweep
                copy(origin, x)
                continue
            if trial_value > origin_value:
                x[j] = _wrapped(run, j, origin[j] + rho * side(run, j) / 2)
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
def _wrapped(run: Run, j: int, gene: float) -> float:
    if clip(run, j, gene) == gene:
        return gene
    return clip(run, j, run.box[LOW, j] + (gene - run.box[LOW, j]) % side(run, j))
