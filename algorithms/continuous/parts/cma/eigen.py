"""Eigenvectors of a symmetric matrix: Householder's reduction to a tridiagonal one, and back.

Matrices have n rows of `padded(n)` cells, the spare ones 0. At CMA-ES's sizes this is faster than LAPACK.
"""

import math

from .....common.kernels.compiled import Matrix, Vector, inline_kernel, kernel_without_allocation
from .....common.kernels.lanes import LANES, load, multiply_add, spread, store
from .....common.kernels.linear_algebra import dot, padded
from .tridiagonal import by_rotating, by_twisting, orthonormalise

SCRATCH_ROWS = 5


@kernel_without_allocation
def eigendecompose(a: Matrix, values: Vector, vectors: Matrix, work: Matrix, scratch: Matrix) -> bool:
    """Fill `values`, and the rows of `vectors`. `a` is destroyed, and `work` has its shape. False on failure."""
    n, diagonal, off_diagonal, scale, shift = len(a), scratch[0], scratch[1], 0.0, math.inf
    for i in range(n):
        scale, shift = max(scale, abs(a[i, i])), min(shift, abs(a[i, i]))
    if not 0 < scale < math.inf:
        return False
    for i in range(n):  # so that no square below overflows
        for j in range(a.shape[1]):
            a[i, j] *= 1 / scale
        a[i, i] -= shift / scale  # widens the relative gaps between the eigenvalues
    _tridiagonalise(a, diagonal, off_diagonal, scratch[2], scratch[3])
    twisted = by_twisting(diagonal, off_diagonal, values, work, vectors, scratch[2:])
    if not twisted:
        for i in range(n):
            values[i] = diagonal[i] + shift / scale
        if not by_rotating(values, off_diagonal, vectors):
            return False
        _transpose(vectors, work)
    _reflect_back(a, work, scratch[2])
    _transpose(work, vectors)
    if twisted and not orthonormalise(vectors, values, scratch[2]):
        return False
    for i in range(n):
        values[i] = values[i] * scale + (shift if twisted else 0.0)
    return True


@kernel_without_allocation
def _tridiagonalise(a: Matrix, diagonal: Vector, off_diagonal: Vector, w: Vector, product: Vector) -> None:
    """Row m of `a` becomes the v of the reflection I - vvᵀ that clears it.

    A reflection subtracts vwᵀ + wvᵀ. The pass that does so also multiplies by the next v, which gives the next w.
    """
    n = len(a)
    w[:], product[:] = 0, 0
    last = w
    for m in range(n - 1, -1, -1):
        v, width = a[m], padded(m)
        last_m, w_m = last[m], w[m]
        for j in range(padded(m + 1)):
            v[j] -= last_m * w[j] + w_m * last[j]
        diagonal[m] = v[m]
        off_diagonal[m - 1 if m else n - 1] = _make_reflection(v, m)
        _update_and_multiply(a, m, last, w, v, product)
        half = 0.0
        for j in range(m):
            half += product[j] * v[j] / 2
        for j in range(width):
            w[j] = product[j] - half * v[j] if j < m else 0.0
        last = v


@inline_kernel
def _make_reflection(v: Vector, m: int) -> float:
    """Turn v[:m] into the reflection that gathers it in its last cell; return what that cell would then hold."""
    v[m:], squares = 0, 0.0
    for j in range(m):
        squares += v[j] * v[j]
    if m <= 1 or squares < 1e-200:
        gathered = v[m - 1] if m else 0.0
        v[:] = 0
        return float(gathered)
    gathered = -math.copysign(math.sqrt(squares), v[m - 1])
    unit = 1 / math.sqrt(squares - v[m - 1] * gathered)
    v[m - 1] -= gathered
    for j in range(padded(m)):
        v[j] *= unit
    return float(gathered)


@inline_kernel
def _update_and_multiply(a: Matrix, m: int, u: Vector, w: Vector, v: Vector, product: Vector) -> None:
    """On the leading m × m block: a -= uwᵀ + wuᵀ, and then product = av."""
    for j in range(0, m, LANES):
        minus_u, minus_w, sums = spread(0.0) - load(u, j), spread(0.0) - load(w, j), spread(0.0)
        for i in range(m):
            cells = multiply_add(spread(u[i]), minus_w, multiply_add(spread(w[i]), minus_u, load(a[i], j)))
            store(a[i], j, cells)
            sums = multiply_add(spread(v[i]), cells, sums)
        store(product, j, sums)


@kernel_without_allocation
def _reflect_back(reflections: Matrix, z: Matrix, overlaps: Vector) -> None:
    """Apply the reflections to the columns of z, two at a time: u and then v.

    The pass that applies one pair also finds the next pair's uᵀz and vᵀz.
    """
    n, width = z.shape
    first = n % 2  # rows 0 and 1 hold no reflection
    for m in range(first, n, 2):
        overlaps[m] = dot(reflections[m], reflections[m + 1])
    for j in range(0, width, LANES):
        on_u = on_v = spread(0.0)
        u = v = reflections[0]
        for m in range(first, n + 1 if n > 2 else 0, 2):
            following = min(m, n - 2)
            next_u, next_v = reflections[following], reflections[following + 1]
            u_sums = v_sums = spread(0.0)
            for i in range(following + 1):
                cells = multiply_add(spread(u[i]), on_u, multiply_add(spread(v[i]), on_v, load(z[i], j)))
                store(z[i], j, cells)
                u_sums = multiply_add(spread(next_u[i]), cells, u_sums)
                v_sums = multiply_add(spread(next_v[i]), cells, v_sums)
            on_u, on_v = spread(0.0) - u_sums, spread(overlaps[following]) * u_sums - v_sums
            u, v = next_u, next_v


@kernel_without_allocation
def _transpose(source: Matrix, target: Matrix) -> None:
    for i in range(len(source)):
        for j in range(len(source)):
            target[i, j] = source[j, i]
        target[i, len(source) :] = 0
