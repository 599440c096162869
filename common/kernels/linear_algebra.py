"""Linear algebra on padded rows. BLAS is avoided: its results vary with the processor and with its version."""

import numpy as np

from .compiled import Matrix, Vector, inline_kernel, kernel, kernel_without_allocation
from .lanes import LANES, load, multiply_add, spread, store, sum_of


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


@inline_kernel
def combine_rows(weights: Vector, matrix: Matrix, rows: int, total: Vector) -> None:
    """total = weights[:rows] @ matrix[:rows], for padded rows. The sums stay in registers, four at a time."""
    whole = rows & -4
    for j in range(0, len(total), LANES):
        a = b = c = d = spread(0.0)
        for block in range(whole // 4):
            a = multiply_add(spread(weights[4 * block]), load(matrix[4 * block], j), a)
            b = multiply_add(spread(weights[4 * block + 1]), load(matrix[4 * block + 1], j), b)
            c = multiply_add(spread(weights[4 * block + 2]), load(matrix[4 * block + 2], j), c)
            d = multiply_add(spread(weights[4 * block + 3]), load(matrix[4 * block + 3], j), d)
        for i in range(np.uint64(whole), np.uint64(rows)):
            a = multiply_add(spread(weights[i]), load(matrix[i], j), a)
        store(total, j, (a + b) + (c + d))


@kernel_without_allocation
def add_outer_products(c: Matrix, kept: float, y: Matrix, added: int, rows: int) -> None:
    """On and below its diagonal, c = kept·c ± Σ y_k y_kᵀ: plus for the first rows, which are `added`, then minus."""
    last, keep = len(c) - 1, spread(kept)
    for top in range(0, len(c), 4):  # four rows at a time; at the end some are the same
        i_0, i_1 = np.uint64(top), np.uint64(min(top + 1, last))
        i_2, i_3 = np.uint64(min(top + 2, last)), np.uint64(min(top + 3, last))
        for j in range(0, top + 1, LANES):
            c_0, c_1 = keep * load(c[i_0], j), keep * load(c[i_1], j)
            c_2, c_3 = keep * load(c[i_2], j), keep * load(c[i_3], j)
            for k in range(rows):
                cells = load(y[k], j) * spread(1.0 if k < added else -1.0)
                c_0, c_1 = (
                    multiply_add(spread(y[k, i_0]), cells, c_0),
                    multiply_add(spread(y[k, i_1]), cells, c_1),
                )
                c_2, c_3 = (
                    multiply_add(spread(y[k, i_2]), cells, c_2),
                    multiply_add(spread(y[k, i_3]), cells, c_3),
                )
            store(c[i_0], j, c_0)
            store(c[i_1], j, c_1)
            store(c[i_2], j, c_2)
            store(c[i_3], j, c_3)
