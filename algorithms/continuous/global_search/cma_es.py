"""CMA-ES with restarts: IPOP (Auger and Hansen, 2005) and BIPOP (Hansen, 2009)."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Matrix, kernel, kernel_without_allocation
from ....common.kernels.powers import square
from ....problems.continuous import ContinuousProblem
from ...parameters import choice, flag, number
from ..base import Extras
from ..learning import Learner
from ..parts.cma.core import (
    Cma,
    CmaWorkspace,
    Constants,
    active_constants,
    constants,
    new_cma,
    new_workspace,
    record_values,
    sample_and_evaluate,
    start,
    update,
)
from ..parts.cma.injection import offer_points, shorten_injected
from ..parts.cma.penalty import Penalty, new_penalty, penalised_generation
from ..parts.cma.stopping import has_stagnated, new_stagnation, should_stop
from ..run import HIGH, LOW, SPENT, Run, draw_point, evaluate, is_over, take_given_start
from .base import GlobalSearch

_MAX_LAMBDA = 2**15  # far past the suites' budgets; it bounds the memory of a very long run


@dataclass(frozen=True)
class IpopCmaEs(GlobalSearch):
    """CMA-ES, restarted from a uniform point with twice the population whenever it stalls."""

    laziness: float = number(
        1.0,
        0,
        1000,
        "Stretches the gap between two eigendecompositions of CMA-ES.",
        printed="gap between eigendecompositions = {} × default",
    )
    boundary: str = choice(
        "mirror",
        ["penalty", "none"],
        "A point outside the box is mirrored; clipped under an adaptive penalty, as in the authors’ program; or kept.",
    )
    restarts: bool = flag(True, "Without them, the run ends at the first stall.")
    active: bool = flag(
        False, "The rates, negative weights and test for stagnation of Hansen’s tutorial of 2016."
    )
    bipop: bool = flag(
        False, "Whether half the effort goes to restarts with small populations and small steps."
    )
    step: float = number(
        0.5,
        1e-12,
        10,
        "The first step size, as a share of the box’s width.",
        printed="initial step = {} × width",
    )

    def as_applied_to(self, problem: ContinuousProblem) -> Self:
        return self if getattr(problem, "bounded", True) else replace(self, boundary="mirror")

    def explore(self, run: Run, learner: Learner, problem: ContinuousProblem, rng: Generator) -> Extras:
        run = run._replace(bounded=run.bounded and self.boundary != "none")
        penalised = run.bounded and self.boundary == "penalty"
        return Extras({"restarts": _restart(run, learner, self._pack(_Settings, penalised=penalised), rng)})


ACTIVE_BIPOP = IpopCmaEs(active=True, bipop=True, step=0.3)


class _Settings(NamedTuple):
    laziness: float
    penalised: bool
    restarts: bool
    active: bool
    bipop: bool
    step: float


@kernel
def _restart(run: Run, learner: Learner, s: _Settings, rng: Generator) -> int:
    default = 4 + int(3 * math.log(run.box.shape[1]))
    in_small, in_large, in_last = (
        _search_once(run, learner, s, default, s.step, run.budget, rng),
        0,
        0,
    )  # evaluations
    restarts, large = 0, 2 * default
    while s.restarts and not is_over(run):
        if s.bipop and in_small < in_large:
            lam = int(default * (large / (2 * default)) ** square(rng.random()))
            in_small += _search_once(
                run, learner, s, lam, s.step * 10 ** (-2 * rng.random()), in_last // 2, rng
            )
        else:
            in_last = _search_once(run, learner, s, large, s.step, run.budget, rng)
            in_large, large = in_large + in_last, min(2 * large, _MAX_LAMBDA)
        restarts += 1
    return restarts


@kernel
def _search_once(
    run: Run, learner: Learner, s: _Settings, lam: int, step: float, allowed: int, rng: Generator
) -> int:
    """From a uniform point until it stalls, or has spent what is `allowed`. Returns the evaluations spent."""
    n, before = run.box.shape[1], run.counts[SPENT]
    k = active_constants(n, lam, s.laziness) if s.active else constants(n, lam, lam // 2, s.laziness)
    cma, work, penalty, record = new_cma(n, lam), new_workspace(n, k), new_penalty(n, lam), new_stagnation()
    mean = np.empty(n)
    draw_point(run, mean, rng)
    if take_given_start(
        run, mean
    ):  # the mean is no sample, but the result must be no worse than a given start
        evaluate(run, mean, rng)
    start(cma, mean, step * (run.box[HIGH] - run.box[LOW]))
    _until_stalled(run, learner, s, cma, k, work, penalty, record, before + allowed, rng)
    return int(run.counts[SPENT] - before)


@kernel_without_allocation
def _until_stalled(
    run: Run,
    learner: Learner,
    s: _Settings,
    cma: Cma,
    k: Constants,
    work: CmaWorkspace,
    penalty: Penalty,
    record: Matrix,
    end: int,
    rng: Generator,
) -> None:
    stalled = False
    while not stalled:
        if s.penalised:
            penalised_generation(run, learner, cma, k, work, penalty, rng)
        else:
            sample_and_evaluate(run, cma, work, False, rng)
            offer_points(run, learner, cma, work, rng)
            record_values(cma, work)
            shorten_injected(cma, work)
            update(cma, k, work)
        stalled = is_over(run) or run.counts[SPENT] >= end or should_stop(cma, False)
        stalled = stalled or (s.active and has_stagnated(cma, work, record))
