"""Eigenvectors of a symmetric matrix: Householder's reduction, then implicit QL.

Matrices have n rows of `padded(n)` cells, the spare ones 0, and all work is done on whole rows. That
vectorises without BLAS, and at CMA-ES's sizes it is faster than LAPACK.
"""

import math

from ...problems.compiled import Matrix, Vector, inline_kernel, lean_kernel
from ...problems.continuous.rows import add_rows, padded

_EPSILON = 2.0**-52
_MAX_SWEEPS = 50


@lean_kernel
def eigendecompose(a: Matrix, values: Vector, vectors: Matrix, scratch: Matrix) -> bool:
    """Fill `values`, and the rows of `vectors`. `a` is destroyed; `scratch` has three rows. False on failure."""
    n, off_diagonal, scale = len(a), scratch[0], 0.0
    for i in range(n):
        scale = max(scale, abs(a[i, i]))
    if not 0 < scale < math.inf:
        return False
    for i in range(n):  # so that no square below overflows
        for j in range(a.shape[1]):
            a[i, j] *= 1 / scale
    _tridiagonalise(a, values, off_diagonal, scratch[1])
    _accumulate_reflections(a, vectors, scratch[1])
    converged = _implicit_ql(values, off_diagonal, vectors)
    for i in range(n):
        values[i] *= scale
    return converged


@lean_kernel
def _tridiagonalise(a: Matrix, diagonal: Vector, off_diagonal: Vector, w: Vector) -> None:
    """Row m of `a` becomes the v of the reflection I - vvᵀ that clears it."""
    for m in range(len(a) - 1, 0, -1):
        v, width, squares = a[m], padded(m), 0.0
        diagonal[m] = v[m]
        v[m:] = 0
        for j in range(m):
            squares += v[j] * v[j]
        if m == 1 or squares < 1e-200:
            off_diagonal[m - 1] = v[m - 1]
            v[:] = 0
            continue
        off_diagonal[m - 1] = -math.copysign(math.sqrt(squares), v[m - 1])
        unit = 1 / math.sqrt(squares - v[m - 1] * off_diagonal[m - 1])
        v[m - 1] -= off_diagonal[m - 1]
        for j in range(width):
            v[j], w[j] = v[j] * unit, 0
        add_rows(w, v, a, m, width)
        half = 0.0
        for j in range(m):
            half += w[j] * v[j]
        for j in range(width):
            w[j] -= half / 2 * v[j]
        _subtract_outer_products(a, v, w, m, width)
    diagonal[0], off_diagonal[len(a) - 1] = a[0, 0], 0


@inline_kernel
def _subtract_outer_products(a: Matrix, v: Vector, w: Vector, m: int, width: int) -> None:
    for i in range(m):
        v_i, w_i = v[i], w[i]
        for j in range(width):
            a[i, j] -= v_i * w[j] + w_i * v[j]


@lean_kernel
def _accumulate_reflections(reflections: Matrix, q: Matrix, t: Vector) -> None:
    """Make q the transpose of the reflections' product."""
    n = len(q)
    q[:] = 0
    for i in range(n):
        q[i, i] = 1
    for m in range(2, n):
        v, width = reflections[m], padded(m)
        t[:width] = 0
        add_rows(t, v, q, m, width)
        for i in range(m):
            v_i = v[i]
            for j in range(width):
                q[i, j] -= v_i * t[j]
    for i in range(n):
        for j in range(i):
            q[i, j], q[j, i] = q[j, i], q[i, j]


@lean_kernel
def _implicit_ql(d: Vector, e: Vector, z: Matrix) -> bool:
    """Diagonalise by plane rotations with Wilkinson's shift, and apply each to two rows of z."""
    n = len(z)
    for top in range(n):
        for sweep in range(_MAX_SWEEPS + 1):
            end = top
            while end < n - 1 and abs(e[end]) > _EPSILON * (abs(d[end]) + abs(d[end + 1])) + 1e-100:
                end += 1
            if end == top:
                break
            if sweep == _MAX_SWEEPS:
                return False
            g = (d[top + 1] - d[top]) / (2 * e[top])
            g = d[end] - d[top] + e[top] / (g + math.copysign(math.sqrt(g * g + 1), g))
            sine, cosine, p = 1.0, 1.0, 0.0
            for i in range(end - 1, top - 1, -1):
                f, b, last_sine, last_cosine = sine * e[i], cosine * e[i], sine, cosine
                squares = f * f + g * g
                e[i + 1] = r = math.sqrt(squares)
                # The root and the reciprocal are independent, so the processor finds them at once.
                inverse = 1 / squares
                sine, cosine = (f * inverse * r, g * inverse * r) if squares > 1e-300 else (0.0, 1.0)
                g = d[i + 1] - p
                r = (d[i] - g) * sine + 2 * cosine * b
                p = sine * r
                d[i + 1], g = g + p, cosine * r - b
                # Applied one step late, a rotation runs beside the slow arithmetic above, not after it.
                if i < end - 1:
                    _rotate(z[i + 1], z[i + 2], last_sine, last_cosine)
            _rotate(z[top], z[top + 1], sine, cosine)
            d[top] -= p
            e[top], e[end] = g, 0
    return True


@inline_kernel
def _rotate(upper: Vector, lower: Vector, sine: float, cosine: float) -> None:
    for j in range(len(upper)):
        x, y = upper[j], lower[j]
        upper[j], lower[j] = cosine * x - sine * y, sine * x + cosine * y
