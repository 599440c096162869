"""The 25 functions of CEC'2005, as their organisers' C code computes them.

Every function but F12 first forms z = (x - o) @ M + offset. A composition does so for its ten components at
once, with their matrices side by side. `pack` lays the data out in one vector.
"""

import math

import numpy as np

from ....common.kernels.compiled import Matrix, Vector, inline_kernel, objective_kernel, objective_part
from ....common.kernels.lanes import LANES, Lanes, load, multiply_add, spread, store
from ....common.kernels.linear_algebra import add_rows, padded
from ....common.kernels.powers import power, square
from ....common.kernels.trig import cos, sin
from ....common.kernels.views import rest
from ..basic import classic
from ..basic.numbered import basic_function

ROUNDED = 32  # added to a kind, it gives the non-continuous form of that function

# The head of the data: four settings, then four rows with a cell for each component.
_WIDTH, _ROTATED, _NOISE, _ROUNDS_X = range(4)
_BLOCKS, _SPREADS, SCALES, _WEIGHTS, _HEAD = 4, 14, 24, 34, 48


def pack(
    shift: Vector,
    matrix: Matrix | None,
    offset: Vector,
    kinds: tuple[int, ...],
    noise: float = 0.0,
    *,
    centres: Matrix | None = None,
    sigmas: tuple[float, ...] = (),
    scales: tuple[float, ...] = (),
    rounds_x: bool = False,
) -> Vector:
    """After the head: the shift, room for x - o, the offset, room for z, the matrix, the centres, room for x.

    The matrix lies in panels of eight columns, so that a product reads it in one stream.
    """
    d, width = len(shift), -len(offset) % 8 + len(offset)
    head = np.zeros(_HEAD)
    head[:_BLOCKS] = width, matrix is not None, noise, rounds_x
    for start, values in (
        (_BLOCKS, kinds),
        (_SPREADS, [2 * d * sigma**2 for sigma in sigmas]),
        (SCALES, scales),
    ):
        head[start : start + len(values)] = values
    rows = np.zeros((2 + (0 if matrix is None else len(matrix)), width))
    rows[0, : len(offset)] = offset
    if matrix is not None:
        rows[2:, : len(offset)] = matrix
    panels = rows[2:].reshape(-1, width // LANES, LANES).swapaxes(0, 1)
    tail = [] if centres is None else [centres.ravel(), np.zeros(d)]
    return np.concatenate([head, shift, np.zeros(padded(2 * d) - d), rows[:2].ravel(), panels.ravel(), *tail])


@objective_kernel
def simple(x: Vector, data: Vector, noise: float) -> float:
    """F1 to F11, F13 and F14."""
    start = _transform(x, data)
    return block(int(data[_BLOCKS]), data[start : start + len(x)]) * (1 + data[_NOISE] * abs(noise))  # type: ignore[no-any-return]


@objective_kernel
def schwefel213(x: Vector, data: Vector, noise: float) -> float:
    """F12. The data is sin(o) and cos(o), room for as much, room for z, and the matrices' transposes."""
    d, width = len(x), padded(len(x))
    gaps, z = data[2 * d : 4 * d], data[4 * d : 4 * d + width]
    sines, cosines, sine_gaps, cosine_gaps = data[:d], data[d : 2 * d], gaps[:d], gaps[d:]
    for i in range(d):
        sine_gaps[i], cosine_gaps[i] = sines[i] - sin(x[i]), cosines[i] - cos(x[i])
    z[:] = 0
    add_rows(z, gaps, data[4 * d + width :].reshape(2 * d, width), 2 * d, width)
    return classic.sphere(z)


@objective_kernel
def composition(x: Vector, data: Vector, noise: float) -> float:
    """F15 to F25. Steps 1 to 6 of the report."""
    d, w = len(x), data[_WEIGHTS : _WEIGHTS + 10]
    centres, point = data[-11 * d : -d], data[-d:]
    for j in range(d):  # step 1, which only F23 takes
        point[j] = _nearest_half(x[j]) if data[_ROUNDS_X] and abs(x[j] - centres[j]) >= 0.5 else x[j]
    for i in range(10):  # step 2
        centre, squares = centres[i * d : (i + 1) * d], 0.0
        for j in range(d):
            squares += square(point[j] - centre[j])
        w[i] = math.exp(-squares / data[_SPREADS + i])
    greatest, total = 0.0, 0.0
    for i in range(10):
        greatest = max(greatest, w[i])
    for i in range(10):  # step 3
        w[i] *= 1.0 if w[i] == greatest else 1 - power(greatest, 10)
        total += w[i]
    start, error = _transform(point, data), 0.0
    for i in range(10):
        weight = w[i] / total if total != 0 else 0.1  # step 4
        h = block(int(data[_BLOCKS + i]), data[start + i * d : start + (i + 1) * d])  # step 5
        if i == 9 and data[_NOISE] < 0:  # F24 and F25 disturb one component, and F17 the whole
            h *= 1 - data[_NOISE] * abs(noise)
        error += weight * (data[SCALES + i] * h + 100 * i)  # step 6
    return float(error * (1 + max(data[_NOISE], 0.0) * abs(noise)))


@objective_kernel
def block(kind: int, z: Vector) -> float:
    """The non-continuous kinds round `z` in place."""
    if kind >= ROUNDED:
        for i in range(len(z)):
            z[i] = z[i] if abs(z[i]) < 0.5 else _nearest_half(z[i])
    return basic_function(kind & (ROUNDED - 1), z)


@inline_kernel
def _transform(x: Vector, data: Vector) -> int:
    """Form z in the data, and return where it starts."""
    d, width = len(x), int(data[_WIDTH])
    start = _HEAD + padded(2 * d) + width
    shift, y = data[_HEAD : _HEAD + d], data[_HEAD + d : _HEAD + 2 * d]
    offset, z = data[start - width : start], data[start : start + width]
    if not data[_ROTATED]:
        for j in range(d):
            z[j] = (x[j] - shift[j]) + offset[j]
        return start
    for j in range(d):
        y[j] = x[j] - shift[j]
    for j in range(0, width, LANES):
        store(z, j, load(offset, j) + _times_panel(y, rest(data, start + width + j * d)))
    return start


@inline_kernel
def _times_panel(y: Vector, panel: Vector) -> Lanes:
    """Five sums at a time, since each must wait for its last term. Every dimension is a multiple of five."""
    a = b = c = d = e = spread(0.0)
    for fifth in range(len(y) // 5):
        i = 5 * fifth
        a = multiply_add(spread(y[i]), load(panel, LANES * i), a)
        b = multiply_add(spread(y[i + 1]), load(panel, LANES * (i + 1)), b)
        c = multiply_add(spread(y[i + 2]), load(panel, LANES * (i + 2)), c)
        d = multiply_add(spread(y[i + 3]), load(panel, LANES * (i + 3)), d)
        e = multiply_add(spread(y[i + 4]), load(panel, LANES * (i + 4)), e)
    return (a + b) + (c + d) + e


@objective_part
def _nearest_half(t: float) -> float:
    """Ties go away from zero, not to even."""
    whole = np.trunc(2 * t)
    return float((whole + math.copysign(1.0, t) * (abs(2 * t - whole) >= 0.5)) / 2)
