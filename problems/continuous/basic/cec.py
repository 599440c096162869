"""The basic functions that CEC 2014 and 2017 added, as their organisers' programs compute them."""

import math

import numpy as np

from ....common.kernels.compiled import Vector, objective_kernel, objective_part
from ....common.kernels.powers import power, square
from ....common.kernels.trig import cos_turns, sin, sin_turns

_SCHWEFEL_PEAK = 418.9828872724338
_DOUBLINGS = 2.0 ** np.arange(1, 33)
_HALVINGS = 1 / _DOUBLINGS


@objective_kernel
def powers(z: Vector) -> float:
    total = 0.0
    for i in range(len(z)):
        total += power(abs(z[i]), i + 1)
    return total


@objective_kernel
def zakharov(z: Vector) -> float:
    squares = a = 0.0
    for i in range(len(z)):
        squares += z[i] * z[i]
        a += 0.5 * np.int32(i + 1) * z[i]
    return squares + square(a) + power(a, 4)


@objective_kernel
def schwefel(z: Vector) -> float:
    """The minimum is at z = 420.97. Past ±500 the wave is mirrored, and a penalty is added."""
    total, penalty = 0.0, 1 / (10_000 * len(z))
    for i in range(len(z)):
        total += _schwefel_term(z[i], penalty)
    return total


@objective_kernel
def katsuura(z: Vector) -> float:
    m, product = len(z), 1.0
    for i in range(m):
        roughness = 0.0
        for j in range(32):
            roughness += _to_nearest_whole(_DOUBLINGS[j] * z[i]) * _HALVINGS[j]
        product *= 1 + (i + 1) * roughness
    return float(10 / square(m) * (product ** (10 / m**1.2) - 1))


@objective_kernel
def happycat(z: Vector) -> float:
    """The minimum is at z = -1."""
    q, t = _squares_and_sum(z)
    return math.sqrt(math.sqrt(abs(q - len(z)))) + (q / 2 + t) / len(z) + 0.5


@objective_kernel
def hgbat(z: Vector) -> float:
    """The minimum is at z = -1."""
    q, t = _squares_and_sum(z)
    return math.sqrt(abs((q - t) * (q + t))) + (q / 2 + t) / len(z) + 0.5


@objective_kernel
def schaffer7(z: Vector) -> float:
    total = 0.0
    for i in range(len(z) - 1):
        total += _schaffer7_term(z[i], z[i + 1])
    return square(total / (len(z) - 1))


@objective_kernel
def levy(w: Vector) -> float:
    """The minimum is at w = 1."""
    total = square(sin_turns(w[0] / 2)) + square(w[-1] - 1) * (1 + square(sin_turns(w[-1])))
    for i in range(len(w) - 1):
        total += _levy_term(w[i])
    return float(total)


@objective_kernel
def lunacek(z: Vector) -> float:
    """Lunacek's bi-Rastrigin function. The first half of z places the two funnels, and the second the ripples."""
    m = len(z) // 2
    t, v, c = z[:m], z[m:], 1 - 1 / (2 * math.sqrt(m + 20) - 8.2)
    gap = 2.5 + math.sqrt(5.25 / c)
    near = far = ripples = 0.0
    for i in range(m):
        near += t[i] * t[i]
        far += square(t[i] + gap)
        ripples += 1 - cos_turns(v[i])
    return float(min(near, m + c * far) + 10 * ripples)


@objective_kernel
def _squares_and_sum(z: Vector) -> tuple[float, float]:
    q = t = 0.0
    for i in range(len(z)):
        q += z[i] * z[i]
        t += z[i]
    return q, t


@objective_part
def _schwefel_term(a: float, penalty: float) -> float:
    excess = abs(a) - 500
    mirrored = 500 - (abs(a) - 500 * np.floor(abs(a) / 500))
    b = mirrored if excess > 0 else abs(a)
    wave = math.copysign(b, a) * sin(math.sqrt(abs(b)))
    return float((_SCHWEFEL_PEAK - wave) + (penalty * excess * excess if excess > 0 else 0.0))


@objective_part
def _to_nearest_whole(a: float) -> float:
    return float(abs(a - np.rint(a)))


@objective_part
def _levy_term(w: float) -> float:
    return square(w - 1) * (1 + 10 * square(sin(math.pi * w + 1)))


@objective_part
def _schaffer7_term(a: float, b: float) -> float:
    r = math.sqrt(a * a + b * b)
    return math.sqrt(r) * (1 + square(sin(50 * fifth_root(r))))


@objective_part
def fifth_root(r: float) -> float:
    """For r from 1e-30 to 1e30, without the library call that would keep a loop from vectorising.

    A float's bits are nearly its logarithm, which gives y = r^(-1/5) to 4%. Two steps of the binomial series in
    e = 1 - r·y^5 make that exact.
    """
    r = 1e-30 if r < 1e-30 else 1e30 if r > 1e30 else r
    bits = np.float32(np.float32(r).view(np.int32))
    y = np.float64(np.int32(np.float32(1277.9e6) - np.float32(0.2) * bits).view(np.float32))
    for _ in range(2):
        e = 1 - (r * y) * square(y * y)
        y += y * e * ((1 / 5 + 3 / 25 * e) + e * e * (11 / 125 + 44 / 625 * e))
    return float(r * square(y * y))
