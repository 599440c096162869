"""Procedures 2 and 3, FindSteinerPoint and ImproveSolution (Bereta, section 2.3)."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import Indices, inline_kernel, kernel_without_allocation
from .correction import TRIES, correct
from .geometry import fermat_point
from .network import (
    Network,
    build_tree,
    copy_points,
    find_nearest,
    forget_triples,
    insert_point,
    is_new_triple,
    plan_insertion,
)

Box = tuple[float, float, float, float]  # left, bottom, width, height

ANY_POINTS = -1
"""The value of `nn` that draws the three points from the whole network."""

_ROUNDING_NOISE = 1e-12  # relative to the tree's length


class Improvement(NamedTuple):
    """The inputs of Procedure 3, and our readings of it."""

    nn: int
    max_iters: int
    max_tries: int
    epsilon: float
    iters_count_tries: bool
    correct_first: bool
    compare_first: bool


@kernel_without_allocation
def improve(z: Network, trial: Network, settings: Improvement, tally: Indices, rng: Generator) -> float:
    """Procedure 3 on a network whose tree is built. Returns the new length; the tree may be out of date.

    `trial` is working space: another network of the same terminals.
    """
    corrected = settings.correct_first or z.size[0] == z.terminals
    if corrected:
        correct(z, settings.epsilon, tally)
    length, box = float(z.length[0]), bounding_box(z)
    iters = failures = 0
    forget_triples(z)
    while iters < settings.max_iters and failures < settings.max_tries:
        tally[TRIES] += 1
        new_length = _find_steiner_point(z, trial, box, corrected, settings, tally, rng)
        improved = new_length < length * (1 - _ROUNDING_NOISE)  # Procedure 2, step 7
        # As printed, every try is an iteration; but then max_tries could never act where max_iters is 1.
        iters += improved or settings.iters_count_tries
        failures = 0 if improved else failures + 1
        if improved:
            copy_points(trial, z)
            length, corrected = new_length, True
            if iters < settings.max_iters:
                build_tree(z)
                box = bounding_box(z)
                forget_triples(z)
    return length


@inline_kernel
def _find_steiner_point(
    z: Network,
    trial: Network,
    box: Box,
    corrected: bool,
    settings: Improvement,
    tally: Indices,
    rng: Generator,
) -> float:
    """Procedure 2, steps 1 to 6. Returns the length of `trial`, or infinity if it cannot be shorter."""
    x, y = random_point(box, rng)  # step 1
    if settings.nn == ANY_POINTS:
        i, j, k = three_of(z.size[0], rng)
    else:
        nn, nearest = min(settings.nn, z.size[0]), trial.scratch
        find_nearest(z, x, y, nn, nearest)  # step 2
        i, j, k = three_of(nn, rng) if nn > 3 else (0, 1, 2)  # step 3
        i, j, k = nearest[i], nearest[j], nearest[k]
    if not is_new_triple(z, i, j, k):
        return np.inf  # it has failed on this very tree
    valid, x, y = fermat_point((z.x[i], z.y[i]), (z.x[j], z.y[j]), (z.x[k], z.y[k]))  # step 4
    if not valid:
        return np.inf
    if plan_insertion(z, x, y, trial.scratch) != 3 and corrected:
        return np.inf  # a departure: the paper goes on, but correction would begin by removing this point
    insert_point(z, x, y, trial.scratch, trial)  # step 5
    if settings.compare_first and trial.length[0] >= z.length[0] * (1 - _ROUNDING_NOISE):  # step 7 before 6
        return np.inf
    correct(trial, settings.epsilon, tally)  # step 6
    return float(trial.length[0])


@kernel_without_allocation
def random_point(box: Box, rng: Generator) -> tuple[float, float]:
    left, bottom, width, height = box
    return left + width * rng.random(), bottom + height * rng.random()


@kernel_without_allocation
def bounding_box(z: Network) -> Box:
    left, right, bottom, top = z.x[0], z.x[0], z.y[0], z.y[0]
    for i in range(1, z.size[0]):
        left, right = min(left, z.x[i]), max(right, z.x[i])
        bottom, top = min(bottom, z.y[i]), max(top, z.y[i])
    return left, bottom, right - left, top - bottom


@kernel_without_allocation
def three_of(n: int, rng: Generator) -> tuple[int, int, int]:
    i, j, k = int(rng.random() * n), int(rng.random() * (n - 1)), int(rng.random() * (n - 2))
    j += j >= i
    k += k >= min(i, j)
    k += k >= max(i, j)
    return i, j, k
