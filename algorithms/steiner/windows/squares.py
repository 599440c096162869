"""A start for terminals on a square grid, whose best trees have a pattern that no window is wide enough to find.

The tree on a square saves more for each terminal than any other on a grid. Squares are taken in one sweep across the
plane, first those that join four lone terminals, then those that join four pieces of four, and so on. On a grid of side
2^k, that is the optimal tree of Chung, Gardner and Graham (1989). On others, squares are then exchanged to fit more in.
"""

import math

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import (
    Flags,
    Indices,
    Matrix,
    Vector,
    inline_kernel,
    kernel,
    kernel_without_allocation,
)
from ..tree import Pace
from .whole_tree import NONE, WholeTree, add_edge, distance, pop

_TOLERANCE = 1e-3  # of a side
_SWEEP = (1, 0.618)  # a direction that no usual grid follows
_MOST_TO_EXCHANGE = 2000  # terminals; each exchange goes through them all
_BATCHES, _EXCHANGES_IN_BATCH, _DROPPED = 40, 1000, 4
_FROM_CENTRE = 0.5 - 0.5 / math.sqrt(3)  # to a Steiner point of the unit square


def squares_to_join(terminals: Matrix, graph: Indices, pace: Pace, rng: Generator) -> Indices:
    """Rows of corners (a, a + u, a + v, a + u + v) that close no cycle. None, unless squares are common."""
    n, heights = len(terminals), terminals @ _SWEEP
    squares = _squares(terminals, graph, heights.argsort(kind="stable"), heights)
    if 2 * len(squares) < n:
        return squares[:0]
    taken = _small_pieces_first(squares, n)
    for _ in range(_BATCHES if n <= _MOST_TO_EXCHANGE else 0):
        if taken.sum() < (n - 1) // 3 and pace(0.0) == 0:
            taken = _exchange(squares, n, taken, rng)
    return squares[taken]


@kernel_without_allocation
def add_squares(tree: WholeTree, squares: Indices) -> None:
    x = tree.points
    for square in squares:
        a, b, c, d = square[0], square[1], square[2], square[3]
        left, right = pop(tree.spare_points), pop(tree.spare_points)
        for j in range(2):
            centre, offset = (x[a, j] + x[d, j]) / 2, _FROM_CENTRE * (x[b, j] - x[a, j])
            x[left, j], x[right, j] = centre - offset, centre + offset
        for one, other in ((a, left), (c, left), (left, right), (b, right), (d, right)):
            add_edge(tree, one, other, distance(tree, one, other))


@kernel
def _squares(x: Matrix, graph: Indices, order: Indices, heights: Vector) -> Indices:
    """For each terminal in turn, a square of nearest neighbours of which it is the lowest corner, if there is one."""
    squares, count = np.empty((len(x), 4), np.int64), 0
    for a in order:
        gaps = [math.hypot(x[b, 0] - x[a, 0], x[b, 1] - x[a, 1]) if b != NONE else math.inf for b in graph[a]]
        for b, gap in zip(graph[a], gaps):  # noqa: B905 (numba has no `strict`)
            if gap > (1 + _TOLERANCE) * min(gaps) or heights[b] <= heights[a]:
                continue
            ux, uy = x[b, 0] - x[a, 0], x[b, 1] - x[a, 1]
            c, d = _beside(x, graph, a, -uy, ux), _beside(x, graph, b, -uy, ux)
            if c != NONE and d != NONE and heights[c] > heights[a]:
                squares[count, 0], squares[count, 1], squares[count, 2], squares[count, 3] = a, b, c, d
                count += 1
                break
    return squares[:count]


@inline_kernel
def _beside(x: Matrix, graph: Indices, a: int, vx: float, vy: float) -> int:
    """The neighbour of a at a + v, or NONE."""
    for b in graph[a]:
        dx, dy = x[b, 0] - x[a, 0] - vx, x[b, 1] - x[a, 1] - vy
        miss = dx * dx + dy * dy
        if b != NONE and miss < _TOLERANCE * _TOLERANCE * (vx * vx + vy * vy):
            return int(b)
    return NONE


@kernel
def _small_pieces_first(squares: Indices, n: int) -> Flags:
    pieces, taken, largest = np.full(n, -1), np.zeros(len(squares), np.bool_), 1
    while largest < 4 * n:
        for i in range(len(squares)):
            taken[i] |= _join(pieces, squares[i], largest)
        largest *= 4
    return taken


@kernel
def _exchange(squares: Indices, n: int, taken: Flags, rng: Generator) -> Flags:
    """Drop a few squares, and fill the gaps with others where they fit. A set that is no smaller is kept."""
    m, pieces, trial = len(squares), np.empty(n, np.int64), taken.copy()
    for _ in range(_EXCHANGES_IN_BATCH):
        pieces[:], count, start = -1, taken.sum(), int(rng.random() * m)
        for i in range(m):
            trial[i] = taken[i] and rng.random() * count > _DROPPED and _join(pieces, squares[i], n)
        is_forward = rng.random() < 0.5
        for dropped in (False, True):
            for i in range(start - m, start) if is_forward else range(start, start - m, -1):
                if taken[i] == dropped and not trial[i]:
                    trial[i] = _join(pieces, squares[i], n)
        if trial.sum() >= count:
            taken, trial = trial, taken
    return taken


@inline_kernel
def _join(pieces: Indices, square: Indices, largest: int) -> bool:
    """Join the corners, if they lie in four pieces, none above that size. `pieces` has a parent, or minus a size."""
    a, b = _root(pieces, square[0]), _root(pieces, square[1])
    c, d = _root(pieces, square[2]), _root(pieces, square[3])
    if a in (b, c, d) or b in (c, d) or c == d or min(pieces[a], pieces[b], pieces[c], pieces[d]) < -largest:
        return False
    pieces[a] += pieces[b] + pieces[c] + pieces[d]
    pieces[b] = pieces[c] = pieces[d] = a
    return True


@inline_kernel
def _root(pieces: Indices, i: int) -> int:
    while pieces[i] >= 0:
        if pieces[pieces[i]] >= 0:
            pieces[i] = pieces[pieces[i]]
        i = pieces[i]
    return i
