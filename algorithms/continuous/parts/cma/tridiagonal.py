"""Eigenvectors of a symmetric tridiagonal matrix T, with diagonal `d` and off-diagonal `e`, by two methods.

`by_twisting` takes O(n²) for well-spread eigenvalues, and declines where two nearly coincide. `by_rotating` takes
O(n³), and always works. Rows are padded, as in `eigen`.
"""

import math

from .....common.kernels.compiled import Matrix, Vector, inline_kernel, kernel_without_allocation
from .....common.kernels.lanes import LANES, Lanes, lesser, load, spread, store, where_less
from .....common.kernels.linear_algebra import add_rows, dot
from .....common.kernels.powers import square

_EPSILON = 2.0**-52
_MAX_SWEEPS = 50
# Twisting leaves an angle wrong by about epsilon over the gap between two eigenvalues, relative to the greatest.
_LEAST_GAP, _SAFE_GAP = 1e-12, 1e-3
_LEAST_SIZE = 24  # below it, rotating is as fast
_TINY = 1e-60  # stands in for a pivot of 0


@kernel_without_allocation
def by_twisting(d: Vector, e: Vector, values: Vector, columns: Matrix, work: Matrix, scratch: Matrix) -> bool:
    """Fill `values` in rising order, and `columns` with their vectors, which `orthonormalise` must finish.

    `work` has the shape of `columns`, and `scratch` three rows. False if it declines.
    """
    n = len(columns)
    for i in range(n):
        values[i], scratch[0, i] = d[i], e[i] * e[i]
    if n < _LEAST_SIZE or not _root_free_ql(values[:n], scratch[0]):
        return False
    _sort(values[:n])
    for k in range(1, n):
        if not values[k] - values[k - 1] > _LEAST_GAP * max(-values[0], values[n - 1]):
            return False
    _twisted_vectors(d, e, values, columns, work, scratch)
    return True


@kernel_without_allocation
def orthonormalise(rows: Matrix, values: Vector, overlaps: Vector) -> bool:
    """Gram and Schmidt's process, against the rows whose rising `values` are near. False if a row is lost."""
    n, width = rows.shape
    first = 0
    for k in range(n):
        while values[k] - values[first] > _SAFE_GAP * max(-values[0], values[n - 1]):
            first += 1
        for j in range(first, k):
            overlaps[j - first] = -dot(rows[j], rows[k])
        add_rows(rows[k], overlaps, rows[first:], k - first, width)
        unit = 1 / math.sqrt(dot(rows[k], rows[k]))
        if not 0 < unit < math.inf:
            return False
        for i in range(width):
            rows[k, i] *= unit
    return True


@kernel_without_allocation
def _root_free_ql(d: Vector, squares: Vector) -> bool:
    """Turn `d` into the eigenvalues (Pal, Walker and Kahan), given the squared off-diagonal."""
    n = len(d)
    for top in range(n - 1):
        for sweep in range(_MAX_SWEEPS + 1):
            if squares[top] <= square(_EPSILON * (abs(d[top]) + abs(d[top + 1]))) + 1e-200:
                break
            if sweep == _MAX_SWEEPS:
                return False
            shift = _wilkinson_shift(d[top], d[top + 1], math.sqrt(squares[top]))
            # Their p and γ are x²/s and x·last_x/s. In these terms no step waits for a division.
            x, last_x, s, inverse, sine2 = d[n - 1] - shift, 1.0, 1.0, 1.0, 0.0
            gamma = x
            for i in range(n - 2, top - 1, -1):
                b, last_gamma, last_s = squares[i], gamma, s
                x, last_x, s = (d[i] - shift) * x - b * last_x, x, x * x + b * s
                squares[i + 1], inverse = sine2 * (s * inverse), 1 / s
                gamma, sine2 = x * last_x * inverse, b * last_s * inverse
                d[i + 1] = last_gamma + (d[i] - gamma)
                if not _TINY < s < 1 / _TINY:
                    x, last_x, s, inverse = x / math.sqrt(s), last_x / math.sqrt(s), 1.0, 1.0
            squares[top], d[top] = sine2 * (x * x * inverse), shift + gamma
    return True


@kernel_without_allocation
def _twisted_vectors(d: Vector, e: Vector, values: Vector, down: Matrix, up: Matrix, scratch: Matrix) -> None:
    """Column k of `down` becomes a vector of eigenvalue k (Parlett and Dhillon, 1997). All columns go in step.

    T less the eigenvalue is factored from the top and from the bottom. The vector is 1 in the row where the two
    factors fit best, and follows one of them on each side of it.
    """
    n, width = down.shape
    reach, misfit, twist = scratch[0], scratch[1], scratch[2]
    reach[:] = 0
    for i in range(n):
        d_i, e_i = spread(d[i]), spread(e[i])
        for k in range(0, width, LANES):
            factor = e_i / _nonzero(load(values, k) - d_i - load(reach, k))
            store(down[i], k, factor)
            store(reach, k, e_i * factor)
    reach[:], misfit[:] = 0, math.inf
    for i in range(n - 1, -1, -1):
        d_i, e_above, above = spread(d[i]), spread(e[i - 1] if i else 0.0), down[max(i - 1, 0)]
        for k in range(0, width, LANES):
            pivot = load(values, k) - d_i - load(reach, k)
            gamma = pivot - e_above * load(above, k)
            store(twist, k, where_less(gamma * gamma, load(misfit, k), spread(i), load(twist, k)))
            store(misfit, k, lesser(gamma * gamma, load(misfit, k)))
            factor = e_above / _nonzero(pivot)
            store(up[i], k, factor)
            store(reach, k, e_above * factor)
    for k in range(0, width, LANES):
        x, row = spread(1.0), load(twist, k)
        for i in range(n - 1, -1, -1):
            x = where_less(spread(i), row, load(down[i], k) * x, spread(1.0))
            store(down[i], k, x)
        for i in range(n):
            x = where_less(row, spread(i), load(up[i], k) * x, load(down[i], k))
            store(down[i], k, x)


@kernel_without_allocation
def by_rotating(d: Vector, e: Vector, z: Matrix) -> bool:
    """Implicit QL. `d` becomes the eigenvalues, and the rows of `z` their vectors. False if it does not converge."""
    n = len(z)
    z[:] = 0
    for i in range(n):
        z[i, i] = 1
    for top in range(n):
        for sweep in range(_MAX_SWEEPS + 1):
            end = top
            while end < n - 1 and abs(e[end]) > _EPSILON * (abs(d[end]) + abs(d[end + 1])) + 1e-100:
                end += 1
            if end == top:
                break
            if sweep == _MAX_SWEEPS:
                return False
            g = d[end] - _wilkinson_shift(d[top], d[top + 1], e[top])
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
def _wilkinson_shift(corner: float, below: float, between: float) -> float:
    """The eigenvalue of the leading 2 × 2 block that is nearer to its corner."""
    g = (below - corner) / (2 * between)
    return corner - between / (g + math.copysign(math.sqrt(g * g + 1), g))


@inline_kernel
def _rotate(upper: Vector, lower: Vector, sine: float, cosine: float) -> None:
    s, c = spread(sine), spread(cosine)
    for j in range(0, len(upper), LANES):
        x, y = load(upper, j), load(lower, j)
        store(upper, j, c * x - s * y)
        store(lower, j, s * x + c * y)


@inline_kernel
def _nonzero(pivots: Lanes) -> Lanes:
    return where_less(spread(_TINY * _TINY), pivots * pivots, pivots, spread(_TINY))


@inline_kernel
def _sort(values: Vector) -> None:
    for i in range(1, len(values)):
        value, place = values[i], i
        while place > 0 and values[place - 1] > value:
            values[place], place = values[place - 1], place - 1
        values[place] = value
