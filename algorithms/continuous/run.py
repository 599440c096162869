"""One run's access to its problem: it counts evaluations, keeps the best, and ends at the budget."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import (
    Indices,
    Matrix,
    Vector,
    inline_kernel,
    kernel,
    kernel_without_allocation,
)
from ...problems.continuous.by_address import STOP, call_objective
from ...problems.continuous.constrained.ledger import pass_over
from ...problems.continuous.own.python_objective import drop_gil, take_gil
from ..traces import WINDOWS_PER_DECADE

# The cells of `Run.counts`.
SPENT, LIMIT, CALLS, IMPROVEMENTS = range(4)
WINDOWS = 19 * WINDOWS_PER_DECADE + 1


class Run(NamedTuple):
    address: int
    data: Vector
    noisy: bool
    bounded: bool
    box: Matrix  # the rows LOW, HIGH, START_LOW, START_HIGH and STEP, which is 0 for a real variable
    budget: int
    target: float
    counts: Indices  # evaluations that count; where the run ends; all calls of the objective; new best points
    best: Vector  # the best point, and then its value; before the first evaluation, any start that was given
    trace: Matrix  # the last improvement in each of the WINDOWS; then every improvement, while there is room
    calls_python: bool = False
    watcher: Vector = np.empty(
        0
    )  # the data of an objective that is told each new best point, and then its address
    ledger: Vector = np.empty(0)  # of a constrained problem, whose values are then those of `standing`


LOW, HIGH, START_LOW, START_HIGH, STEP = range(5)


@inline_kernel
def is_over(run: Run) -> bool:
    return bool(run.counts[SPENT] >= run.counts[LIMIT])


@inline_kernel
def evaluate(run: Run, x: Vector, rng: Generator, cost: int = 1) -> float:
    """The value of `x`, or infinity if that is not finite. Once the run is over, nothing is called and all is infinity.

    So an algorithm need only test `is_over` in its outer loop.
    """
    noise = rng.standard_normal() if run.noisy and not is_over(run) else 0.0
    return evaluate_with_noise(run, x, noise, cost)


@inline_kernel
def evaluate_with_noise(run: Run, x: Vector, noise: float, cost: int) -> float:
    if is_over(run):
        return math.inf
    value = call_objective(run.address, x, run.data, noise)
    if not value > STOP:
        if value == STOP:
            run.counts[LIMIT] = 0
        value = math.inf
    charge(run, cost)
    if cost and (value < run.best[-1] or run.counts[CALLS] == 1):
        record(run, x, value)
    return value


@inline_kernel
def begin_batch(run: Run) -> int:
    """Before many evaluations in a row; `end_batch` takes the result. It only makes a Python objective cheaper."""
    return take_gil() if run.calls_python else 0


@inline_kernel
def end_batch(run: Run, batch: int) -> None:
    if run.calls_python:
        drop_gil(batch)


@kernel_without_allocation
def evaluate_all(run: Run, points: Matrix, values: Vector, rng: Generator) -> None:
    batch = begin_batch(run)
    for i in range(len(values)):
        values[i] = evaluate(run, points[i], rng)
    end_batch(run, batch)


@inline_kernel
def charge(run: Run, cost: int) -> None:
    """Count one call of the objective, or one value that a search worked out by itself."""
    run.counts[SPENT] += cost
    run.counts[CALLS] += 1


@inline_kernel
def forfeit(run: Run) -> None:
    """Use up an evaluation without a point."""
    if not is_over(run):
        charge(run, 1)
        if len(run.ledger):
            pass_over(run.ledger)


@inline_kernel
def record(run: Run, x: Vector, value: float) -> None:
    """Take `x` as the best point so far."""
    _keep(x, value, run.counts, run.best, run.trace)
    run.counts[IMPROVEMENTS] += 1
    if len(run.watcher) and _tell(run.watcher, x) == STOP:
        run.counts[LIMIT] = 0
    if value <= run.target:
        run.counts[LIMIT] = 0


@kernel_without_allocation
def _tell(watcher: Vector, x: Vector) -> float:
    return call_objective(watcher.view(np.int64)[-1], x, watcher, 0.0)


@kernel_without_allocation
def _keep(x: Vector, value: float, counts: Indices, best: Vector, trace: Matrix) -> None:
    copy(x, best)
    best[-1] = value
    spent, row = counts[SPENT], WINDOWS + counts[IMPROVEMENTS]
    window = math.ceil(WINDOWS_PER_DECADE * math.log10(spent))
    trace[window, 0], trace[window, 1] = spent, value
    if row < len(trace):
        trace[row, 0], trace[row, 1] = spent, value


@inline_kernel
def copy(source: Vector, target: Vector) -> None:
    """numba's own `target[:] = source` takes several times as long."""
    for j in range(len(source)):
        target[j] = source[j]


@kernel_without_allocation
def are_equal(x: Vector | Indices, y: Vector | Indices) -> bool:
    differences = 0
    for j in range(len(x)):
        differences += x[j] != y[j]
    return differences == 0


@inline_kernel
def clip(run: Run, j: int, gene: float) -> float:
    return float(min(max(gene, run.box[LOW, j]), run.box[HIGH, j])) if run.bounded else gene


@inline_kernel
def is_inside(run: Run, u: Vector) -> bool:
    low, high, outside = run.box[LOW], run.box[HIGH], False
    for j in range(len(u)):
        outside |= (u[j] < low[j]) | (u[j] > high[j])
    return not (outside and run.bounded)


@inline_kernel
def has_real_variables(run: Run) -> bool:
    found = False
    for step in run.box[STEP]:
        found |= step == 0
    return found


@inline_kernel
def width(run: Run, j: int) -> float:
    return float(run.box[HIGH, j] - run.box[LOW, j])


@inline_kernel
def uniform_between(low: float, high: float, rng: Generator) -> float:
    return min(low + (high - low) * rng.random(), high)


@inline_kernel
def draw_point(run: Run, x: Vector, rng: Generator) -> None:
    for j in range(len(x)):
        x[j] = uniform_between(run.box[START_LOW, j], run.box[START_HIGH, j], rng)
    take_given_start(run, x)


@inline_kernel
def take_given_start(run: Run, x: Vector) -> bool:
    """If the run was given a start, and nothing is evaluated yet, `x` becomes that point."""
    is_due = run.counts[CALLS] == 0 and math.isfinite(run.best[0])
    if is_due:
        copy(run.best[:-1], x)
    return bool(is_due)


@kernel
def first_population(run: Run, size: int, rng: Generator) -> tuple[Matrix, Vector]:
    """Uniform points, and their values."""
    population, fitness = np.empty((size, run.box.shape[1])), np.empty(size)
    for i in range(size):
        draw_point(run, population[i], rng)
        fitness[i] = evaluate(run, population[i], rng)
    return population, fitness


between, side = uniform_between, width  # their released names
