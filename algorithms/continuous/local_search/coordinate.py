"""Searches along each coordinate in turn, with a step that halves: the short distance stage of 3SOME."""

from numpy.random import Generator

from ....common.kernels.compiled import Vector, inline_kernel, kernel_without_allocation
from ..run import LOW, Run, clip, copy, evaluate, width


@kernel_without_allocation
def coordinate_search(run: Run, elite: Vector, value: float, rng: Generator) -> float:
    rho = 0.4
    for _ in range(150):
        before = value
        for j in range(len(elite)):
            here = elite[j]
            elite[j] = wrapped(run, j, here - rho * width(run, j))
            trial_value = evaluate(run, elite, rng)
            if trial_value > value:
                elite[j] = wrapped(run, j, here + rho * width(run, j) / 2)
                trial_value = evaluate(run, elite, rng)
            elite[j], value = (elite[j], trial_value) if trial_value < value else (here, value)
        rho = rho if value < before else rho / 2
    return value


@kernel_without_allocation
def coordinate_search_of_sos(
    run: Run, elite: Vector, value: float, origin: Vector, x: Vector, rng: Generator
) -> float:
    """Moves are judged against the sweep's `origin`, so `x` may drift uphill while the elite is kept apart."""
    rho = 0.4
    for _ in range(150):
        copy(elite, origin)
        copy(elite, x)
        origin_value, moved = value, False
        for j in range(len(x)):
            x[j] = wrapped(run, j, origin[j] - rho * width(run, j))
            trial_value = evaluate(run, x, rng)
            if trial_value == origin_value:  # a tie undoes the whole sweep
                copy(origin, x)
                continue
            if trial_value > origin_value:
                x[j] = wrapped(run, j, origin[j] + rho * width(run, j) / 2)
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
def wrapped(run: Run, j: int, gene: float) -> float:
    if clip(run, j, gene) == gene:
        return gene
    return clip(run, j, run.box[LOW, j] + (gene - run.box[LOW, j]) % width(run, j))
