"""Linear algebra on padded rows. BLAS is avoided: its results vary with the processor and with its version."""

import numpy as np

from ..compiled import Matrix, Vector, inline_kernel, kernel
from ..lanes import LANES, load, multiply_add, spread, sum_of


@inline_kernel
def padded(width: int) -> int:
    """`width`, rounded up to whole vectors."""
    return (width + LANES - 1) & -LANES


@kernel
def zero_rows(rows: int, n: int) -> Matrix:
    """Padded rows that start on a cache line, since a vector that straddles two costs double."""
    cells = np.zeros(rows * padded(n) + LANES)
    start = -(np.int64(cells.ctypes.data) // 8) % LANES
    return cells[start : start + rows * padded(n)].reshape(rows, padded(n))


def aligned(cells: Vector) -> Vector:
    """A copy that starts on a cache line."""
    room = np.empty(len(cells) + LANES)
    start = -(room.ctypes.data // 8) % LANES
    room[start : start + len(cells)] = cells
    return room[start : start + len(cells)]


@inline_kernel
def dot(x: Vector, y: Vector) -> float:
    """Of two padded rows."""
    sums = spread(0.0)
    for j in range(0, len(x), LANES):
        sums = multiply_add(load(x, j), load(y, j), sums)
    return sum_of(sums)


@inline_kernel
def add_rows(total: Vector, weights: Vector, matrix: Matrix, rows: int, width: int) -> None:
    """total[:width] += weights[:rows] @ matrix[:rows, :width]. Whole rows vectorise with no sum reordered."""
    for block in range(rows // 5):
        i = 5 * block
        a, b, c, d, e = weights[i], weights[i + 1], weights[i + 2], weights[i + 3], weights[i + 4]
        for j in range(width):
            total[j] += (
                (a * matrix[i, j] + b * matrix[i + 1, j])
                + (c * matrix[i + 2, j] + d * matrix[i + 3, j])
                + e * matrix[i + 4, j]
            )
    for i in range(rows - rows % 5, rows):
        a = weights[i]
        for j in range(width):
            total[j] += a * matrix[i, j]
