"""3SOME (Iacca, Neri, Mininno, Ong and Lim, 2012), with the constants of the authors' platform SOS."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Vector, inline_kernel, kernel
from ....problems.continuous import ContinuousProblem
from ...parameters import choice
from ..confinable import ConfinableAlgorithm
from ..local_search.coordinate import coordinate_search, coordinate_search_of_sos, wrapped
from ..parts.operators import random_index
from ..run import HIGH, LOW, Run, copy, draw_point, evaluate, is_over, uniform_between, width

_LONG, _MIDDLE, _SHORT = range(3)


@dataclass(frozen=True)
class ThreeSome(ConfinableAlgorithm):
    """3SOME: one solution, improved in turn by long, middle and short distance exploration."""

    sweep: str = choice(
        "elite",
        ["sos"],
        "A short move is kept if it beats the best point; or, as in the authors’ program, the sweep’s first value.",
    )

    takes_constraints = True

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
            value = coordinate_search_of_sos(run, elite, value, origin, trial, rng)
        elif stage == _SHORT:
            value = coordinate_search(run, elite, value, rng)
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
    j = random_index(len(elite), rng)
    for _ in range(len(elite)):
        if anywhere:
            trial[j] = uniform_between(run.box[LOW, j], run.box[HIGH, j], rng)
        else:
            trial[j] = wrapped(run, j, elite[j] + 0.1 * width(run, j) * (2 * rng.random() - 1))
        j = j + 1 if j + 1 < len(elite) else 0
        if rng.random() >= continuation:
            break
