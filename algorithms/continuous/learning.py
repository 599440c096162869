"""The rule of learning: who gets a local search, for how long, and what is written back.

A global search calls its local search by address, as it calls objectives, so a new pair compiles nothing.
A local search is `search(run, x, value, reals, wholes, rng) -> float`. It improves `x` in place and returns its value;
`reals` and `wholes` hold its settings.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types
from numpy.random import Generator

from ...common.kernels.addresses import address_for, compiled_as_a_jump, function_at
from ...common.kernels.compiled import Indices, Matrix, Vector, inline_kernel, kernel_without_allocation
from ..algorithm import SERIES_WINDOWS
from .run import LIMIT, SPENT, Run, clip, copy, evaluate, is_over

Search = Callable[[Run, Vector, float, Vector, Indices, Generator], float]

SELECTIONS = "any", "improving", "best"
ANY, IMPROVING, BEST = range(3)
ALWAYS, NEVER = 2.0, -1.0  # chances that draw nothing from the generator
UNLIMITED = 2**62

COUNTS = "local_searches", "local_evaluations", "written_back"
SEARCHES, EVALUATIONS, WRITTEN_BACK = range(3)


class CompiledSearch(NamedTuple):
    address: int  # 0 for none
    reals: Vector
    wholes: Indices


class Learner(NamedTuple):
    """A local search with its rule, for one run."""

    search: CompiledSearch
    select: int
    frequency: float
    lamarckian: float
    evaluations: int
    effort: float
    learned: Vector
    counts: Indices
    spent_until: (
        Indices  # the local evaluations by the end of each window of the budget in which there was a search
    )


def compiled_search(
    search: Search, reals: Sequence[float] = (), wholes: Sequence[int] = ()
) -> CompiledSearch:
    address = address_for(search, _argument_types(), types.float64)
    return CompiledSearch(address, np.array(reals, np.float64), np.array(wholes, np.int64))


NO_SEARCH = CompiledSearch(0, np.empty(0), np.empty(0, np.int64))


def new_learner(
    run: Run,
    search: CompiledSearch = NO_SEARCH,
    *,
    select: int = ANY,
    frequency: float = ALWAYS,
    lamarckian: float = ALWAYS,
    evaluations: int = UNLIMITED,
    effort: float = 1.0,
) -> Learner:
    rule = select, float(frequency), float(lamarckian), int(evaluations), float(effort)
    return Learner(
        search,
        *rule,
        np.empty(run.box.shape[1]),
        np.zeros(len(COUNTS), np.int64),
        np.zeros(SERIES_WINDOWS, np.int64),
    )


def local_share(run: Run, learner: Learner) -> Matrix:
    """Rows of (evaluations, the share of them that local searches made)."""
    ends = np.minimum(np.ceil(np.linspace(0, run.budget, SERIES_WINDOWS + 1)[1:]), max(1, run.counts[SPENT]))
    shares, is_last = np.maximum.accumulate(learner.spent_until) / ends, np.r_[ends[1:] > ends[:-1], True]
    return np.column_stack([ends[is_last], shares[is_last]])


@inline_kernel
def score(run: Run, learner: Learner, x: Vector, rival: float, members: Vector, rng: Generator) -> float:
    """In place of `evaluate`, where each child is taken in at once. `rival` is the value that it competes with."""
    return offer(run, learner, x, evaluate(run, x, rng), rival, members, rng)


@inline_kernel
def offer(
    run: Run, learner: Learner, x: Vector, value: float, rival: float, members: Vector, rng: Generator
) -> float:
    """`score`, for a child that is evaluated already. It is the best if it beats the values of all `members`."""
    if not learner.search.address:
        return value
    is_best = learner.select == BEST and value < members[members.argmin()]
    return consider(run, learner, x, value, value < rival, is_best, rng)


@inline_kernel
def offer_generation(
    run: Run, learner: Learner, points: Matrix, values: Vector, rivals: Vector, rng: Generator
) -> None:
    """Let an evaluated generation learn. Its `values` become the learned ones."""
    if learner.search.address:
        best = values.argmin()
        for i in range(len(values)):
            values[i] = consider(run, learner, points[i], values[i], values[i] < rivals[i], i == best, rng)


@inline_kernel
def consider(
    run: Run, learner: Learner, x: Vector, value: float, is_improving: bool, is_best: bool, rng: Generator
) -> float:
    """The value of `x`, after learning if it is chosen."""
    may_learn = learner.select == ANY or (is_improving if learner.select == IMPROVING else is_best)
    if not (may_learn and _happens(learner.frequency, rng)):
        return value
    if is_over(run) or learner.counts[EVALUATIONS] > learner.effort * run.counts[SPENT]:
        return value
    return _learn(run, learner, x, value, rng)


@kernel_without_allocation
def _learn(run: Run, learner: Learner, x: Vector, value: float, rng: Generator) -> float:
    search, learned = learner.search, learner.learned
    limit, before = run.counts[LIMIT], run.counts[SPENT]
    copy(x, learned)

    run.counts[LIMIT] = min(limit, before + learner.evaluations)  # to the search, the run ends there
    learned_value = _call(search.address, run, learned, value, search.reals, search.wholes, rng)
    if run.counts[LIMIT]:  # 0 means that the run did end
        run.counts[LIMIT] = limit
    learner.counts[SEARCHES] += 1
    learner.counts[EVALUATIONS] += run.counts[SPENT] - before
    window = math.ceil(run.counts[SPENT] / run.budget * SERIES_WINDOWS)
    learner.spent_until[min(window, SERIES_WINDOWS) - 1] = learner.counts[EVALUATIONS]

    if learned_value < run.best[-1]:
        raise ValueError("the local search returned a value that it never got from evaluate")
    if math.isnan(learned_value) or math.isnan(learned.sum()):
        return value
    if _happens(learner.lamarckian, rng):
        for j in range(len(x)):
            x[j] = clip(run, j, learned[j])
        learner.counts[WRITTEN_BACK] += 1
    return learned_value


@inline_kernel
def _happens(chance: float, rng: Generator) -> bool:
    """A chance of 0 or 1 draws too, so that all shares have common random numbers."""
    if chance in (ALWAYS, NEVER):
        return chance == ALWAYS
    return rng.random() < chance


@cache
def _argument_types() -> tuple[Any, ...]:
    vector, matrix, indices = np.empty(1), np.empty((2, 2)), np.empty(1, np.int64)
    run = Run(0, vector, False, False, matrix, 0, 0.0, indices, vector, matrix)
    return tuple(map(numba.typeof, (run, vector, 0.0, vector, indices, np.random.default_rng(0))))


def _call(address: int, *arguments: Any) -> float:
    return float(function_at(address)(*arguments))


compiled_as_a_jump(_call, types.float64, _argument_types)
