"""Ruin and recreate, within one window."""

import math

from numpy.random import Generator

from ....common.kernels.compiled import Indices, inline_kernel, kernel_without_allocation
from ....common.kernels.powers import square
from ..correction import FINAL_EPSILON, TRIES, correct
from ..geometry import fermat_point
from ..improvement import three_of
from ..network import (
    Network,
    add_point,
    are_apart,
    build_tree,
    copy_points,
    find_nearest,
    insert_point,
    plan_insertion,
)

# Angles are left rough while searching. A length is then off by about the square of this.
_ROUGH_EPSILON = 3e-3
_ROUGH_ERROR = 1e-6
_LEAST_GAIN = 1e-7
_TIE = 1e-13  # an equally short tree is taken: on a grid, drifting among them opens the way to shorter ones

_RUINED = 3, 12  # the least and the most points in a ruined disc
_SEEDS = 3  # the most Steiner points sown in it
_NEAREST = 5


@kernel_without_allocation
def ruin_and_recreate(
    current: Network,
    z: Network,
    trial: Network,
    core: int,
    rounds: int,
    heat: float,
    tally: Indices,
    rng: Generator,
) -> None:
    """Anneal `current`, whose tree is built, around its first `core` terminals. The others are working space.

    `heat` is the temperature, as a share of the distance between the points there.
    """
    for i in range(current.terminals):
        z.x[i] = trial.x[i] = current.x[i]
        z.y[i] = trial.y[i] = current.y[i]
    correct(current, FINAL_EPSILON, tally)
    spacing = _spacing(current, trial.scratch)
    for _ in range(rounds):
        copy_points(current, z)
        centre = int(core * rng.random() * rng.random())
        radius = _ruin(z, centre, trial.scratch, rng)
        _sow(z, centre, radius, trial.scratch, rng)
        build_tree(z)
        correct(z, _ROUGH_EPSILON, tally)
        _fill_corners(z, trial, tally, rng)
        allowed = current.length[0] - heat * spacing * math.log(1 - rng.random())
        if z.length[0] < allowed * (1 + _ROUGH_ERROR) and not _is_same_tree(z, current, spacing):
            correct(z, FINAL_EPSILON, tally)
            if z.length[0] < allowed * (1 + _TIE):
                copy_points(z, current)
                current.length[0] = z.length[0]
    build_tree(current)


@inline_kernel
def _spacing(z: Network, nearest: Indices) -> float:
    """From the first terminal to its second nearest point."""
    find_nearest(z, z.x[0], z.y[0], 3, nearest)
    return math.hypot(z.x[nearest[2]] - z.x[0], z.y[nearest[2]] - z.y[0])


@inline_kernel
def _is_same_tree(rough: Network, exact: Network, spacing: float) -> bool:
    """Most rounds end where they began, and polishing that tree again would take as long as finding it."""
    if rough.size[0] != exact.size[0] or rough.length[0] < exact.length[0] * (1 - _ROUGH_ERROR):
        return False
    dx = dy = 0.0
    for s in range(exact.terminals, exact.size[0]):
        dx += rough.x[s] - exact.x[s]
        dy += rough.y[s] - exact.y[s]
    return abs(dx) + abs(dy) < 10 * _ROUGH_EPSILON * spacing


@inline_kernel
def _ruin(z: Network, centre: int, nearest: Indices, rng: Generator) -> float:
    """Drop the Steiner points in a disc around a terminal, and return its radius."""
    x, y = z.x[centre], z.y[centre]
    count = min(z.size[0], _RUINED[0] + int((_RUINED[1] - _RUINED[0] + 1) * rng.random()))
    find_nearest(z, x, y, count, nearest)
    reach = square(z.x[nearest[count - 1]] - x) + square(z.y[nearest[count - 1]] - y)
    kept = z.terminals
    for s in range(z.terminals, z.size[0]):
        z.x[kept], z.y[kept] = z.x[s], z.y[s]
        kept += square(z.x[s] - x) + square(z.y[s] - y) > reach
    z.size[0] = kept
    return math.sqrt(reach)


@inline_kernel
def _sow(z: Network, centre: int, radius: float, nearest: Indices, rng: Generator) -> None:
    """Add Fermat points of nearby triples, good or not: some only pay together."""
    seeds = 1 + int(_SEEDS * rng.random())
    full = z.size[0] + seeds
    for _ in range(4 * seeds):
        x, y = z.x[centre] + radius * (2 * rng.random() - 1), z.y[centre] + radius * (2 * rng.random() - 1)
        count = min(_NEAREST, z.size[0])
        find_nearest(z, x, y, count, nearest)
        i, j, k = three_of(count, rng)
        valid, x, y = _fermat_point_of(z, nearest[i], nearest[j], nearest[k])
        if valid:
            add_point(z, x, y)
            if z.size[0] == full:
                return


@inline_kernel
def _fill_corners(z: Network, trial: Network, tally: Indices, rng: Generator) -> None:
    """Wherever two edges meet at a terminal at less than 120°, try the Fermat point between them."""
    start = int(z.terminals * rng.random())
    for step in range(z.terminals):
        t = (start + step) % z.terminals
        for first, second in ((0, 1), (1, 2), (0, 2)):
            a, b = z.neighbours[t, first], z.neighbours[t, second]
            if second < z.degree[t] and are_apart(z.groups, t, a) and are_apart(z.groups, t, b):
                valid, x, y = _fermat_point_of(z, t, a, b)
                if valid:
                    _keep_if_shorter(z, trial, x, y, tally)


@kernel_without_allocation
def _keep_if_shorter(z: Network, trial: Network, x: float, y: float, tally: Indices) -> None:
    tally[TRIES] += 1
    if plan_insertion(z, x, y, trial.scratch) == 3:
        insert_point(z, x, y, trial.scratch, trial)
        correct(trial, _ROUGH_EPSILON, tally)
        if trial.length[0] < z.length[0] * (1 - _LEAST_GAIN):
            copy_points(trial, z)
            build_tree(z)


@inline_kernel
def _fermat_point_of(z: Network, a: int, b: int, c: int) -> tuple[bool, float, float]:
    return fermat_point((z.x[a], z.y[a]), (z.x[b], z.y[b]), (z.x[c], z.y[c]))
