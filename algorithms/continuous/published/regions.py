"""The population of MA-LSCh-CMA, and the regions that RMA-LSCh-CMA lays over it.

With `divisions` 0 there are no regions, and no individual is ever found in another's.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, Matrix, Vector, kernel, kernel_without_allocation
from ....common.kernels.powers import square
from ..parts.operators import squared_distance
from ..run import LOW, Run, are_equal, copy, draw_point, evaluate, width

FRESH, CHAINED, OPTIMISED = range(3)
NOBODY = -1

_MAX_DRAWS = 100
_FARTHEST_REGION = 2.0**40


class RegionPopulation(NamedTuple):
    """Individuals keep their slots. The last row of `regions` and of `hashes` is that of a newcomer."""

    points: Matrix
    fitness: Vector
    states: Indices
    divisions: Indices  # one cell
    regions: Indices  # divisions ** D overflows any integer, so a region is a vector
    hashes: Indices


@kernel
def new_population(size: int, n: int, divisions: int) -> RegionPopulation:
    regions, hashes = np.zeros((size + 1, n), np.int64), np.full(size + 1, -1)
    return RegionPopulation(
        np.zeros((size, n)),
        np.full(size, np.inf),
        np.full(size, FRESH),
        np.array([divisions]),
        regions,
        hashes,
    )


@kernel_without_allocation
def occupant(run: Run, p: RegionPopulation, x: Vector, besides: int) -> int:
    """The best individual, other than `besides`, in the region of `x`; or NOBODY."""
    found = NOBODY
    if p.divisions[0]:
        _locate(run, p, x, len(p.points))
        for i in range(len(p.points)):
            if p.hashes[i] == p.hashes[-1] and i != besides and are_equal(p.regions[i], p.regions[-1]):
                found = i if found == NOBODY or p.fitness[i] < p.fitness[found] else found
    return found


@kernel_without_allocation
def place(run: Run, p: RegionPopulation, slot: int, x: Vector, value: float, state: int) -> None:
    copy(x, p.points[slot])
    p.fitness[slot], p.states[slot] = value, state
    if p.divisions[0]:
        _locate(run, p, x, slot)


@kernel_without_allocation
def redraw(run: Run, p: RegionPopulation, slot: int, rng: Generator) -> None:
    """A uniform individual, in a free region if one can be found."""
    x = p.points[slot]
    for _ in range(_MAX_DRAWS):
        draw_point(run, x, rng)
        if occupant(run, p, x, slot) == NOBODY:
            break
    place(run, p, slot, x, evaluate(run, x, rng), FRESH)


@kernel_without_allocation
def refine(run: Run, p: RegionPopulation, multiplier: int) -> None:
    """The new grid refines the old one, so no two individuals come to share a region."""
    p.divisions[0] *= multiplier
    for slot in range(len(p.points)):
        _locate(run, p, p.points[slot], slot)


@kernel_without_allocation
def diversity(run: Run, p: RegionPopulation, centroid: Vector) -> float:
    """The mean distance to the centroid, over the box's diagonal."""
    size, n = p.points.shape
    centroid[:] = 0
    for x in p.points:
        for j in range(n):
            centroid[j] += x[j] / size
    total = diagonal = 0.0
    for x in p.points:
        total += math.sqrt(squared_distance(x, centroid))
    for j in range(n):
        diagonal += square(width(run, j))
    return float(total / (size * math.sqrt(diagonal)))


@kernel_without_allocation
def _locate(run: Run, p: RegionPopulation, x: Vector, row: int) -> None:
    divisions, code = float(p.divisions[0]), 0
    # Without bounds, the grid goes on outside the box.
    first, last = (0.0, divisions - 1) if run.bounded else (-_FARTHEST_REGION, _FARTHEST_REGION)
    for j in range(len(x)):
        index = int(min(max(np.floor(divisions * (x[j] - run.box[LOW, j]) / width(run, j)), first), last))
        p.regions[row, j] = index
        code += (index & 0xFFFFF) * (j * 40503 + 1 & 0xFFFFF)
    p.hashes[row] = code
