"""The classic functions, as building blocks of a vector z. Each has its minimum 0 at z = 0, unless it says not."""

import math

import numpy as np

from ....common.kernels.compiled import Vector, objective_kernel, objective_part
from ....common.kernels.powers import square
from ....common.kernels.trig import cos, cos_turns, sin, sin_turns

_Point = tuple[float, float]
_Series = tuple[tuple[_Point, ...], float, float]  # the points, the weight of their terms, and the sum so far


@objective_kernel
def sphere(z: Vector) -> float:
    total = 0.0
    for i in range(len(z)):
        total += z[i] * z[i]
    return total


@objective_kernel
def prefix_squares(z: Vector) -> float:
    """Schwefel's problem 1.2."""
    total = prefix = 0.0
    for i in range(len(z)):
        prefix += z[i]
        total += prefix * prefix
    return total


@objective_kernel
def elliptic(z: Vector) -> float:
    total, weight, growth = 0.0, 1.0, 1e6 ** (1 / (len(z) - 1))
    for i in range(len(z)):
        total += weight * z[i] * z[i]
        weight *= growth
    return total


@objective_kernel
def rosenbrock(z: Vector) -> float:
    """The minimum is at z = 1."""
    total = 0.0
    for i in range(len(z) - 1):
        total += _valley(z[i], z[i + 1])
    return total


@objective_kernel
def griewank(z: Vector) -> float:
    product = 1.0
    for i in range(len(z)):
        product *= cos(z[i] / math.sqrt(i + 1.0))
    return _griewank_total(sphere(z), product)


@objective_kernel
def ackley(z: Vector) -> float:
    waves = 0.0
    for i in range(len(z)):
        waves += cos_turns(z[i])
    return _ackley_total(sphere(z), waves, len(z))


@objective_kernel
def rastrigin(z: Vector) -> float:
    total = 0.0
    for i in range(len(z)):
        total += _rastrigin_term(z[i])
    return total


@objective_kernel
def weierstrass(z: Vector) -> float:
    total, q = 0.0, 4 * ((len(z) + 15) // 16)  # quarters of whole vectors; a 0 past the end adds nothing
    for i in range(q):
        total += _weierstrass_terms(_or_0(z, i), _or_0(z, q + i), _or_0(z, 2 * q + i), _or_0(z, 3 * q + i))
    return total


@objective_kernel
def scaffer(z: Vector) -> float:
    """Schaffer's F6, expanded over each coordinate and its cyclic successor."""
    total = _scaffer_term(z[-1], z[0])
    for i in range(len(z) - 1):
        total += _scaffer_term(z[i], z[i + 1])
    return total


@objective_kernel
def griewank_of_rosenbrock(z: Vector) -> float:
    """Expanded likewise. The minimum is at z = 1."""
    total = _griewank_term(_valley(z[-1], z[0]))
    for i in range(len(z) - 1):
        total += _griewank_term(_valley(z[i], z[i + 1]))
    return total


@objective_kernel
def max_abs(z: Vector) -> float:
    """Schwefel's problem 2.21."""
    largest = 0.0
    for i in range(len(z)):
        largest = abs(z[i]) if abs(z[i]) > largest or z[i] != z[i] else largest
    return largest


@objective_kernel
def sum_and_product(z: Vector) -> float:
    """Schwefel's problem 2.22."""
    total, product = 0.0, 1.0
    for i in range(len(z)):
        total += abs(z[i])
        product *= abs(z[i])
    return total + product


@objective_kernel
def schaffer_chain(z: Vector) -> float:
    total = 0.0
    for i in range(len(z) - 1):
        total += _schaffer_term(z[i], z[i + 1])
    return total


@objective_kernel
def schaffer_ring(z: Vector) -> float:
    """The extended f10."""
    return schaffer_chain(z) + _schaffer_term(z[-1], z[0])


@objective_kernel
def bohachevsky(z: Vector) -> float:
    total = 0.0
    for i in range(len(z) - 1):
        total += _bohachevsky_term(z[i], z[i + 1])
    return total


# The grouping inside these terms is kept, so that an optimum gives exactly 0.


@objective_part
def _valley(a: float, b: float) -> float:
    return 100 * square(a * a - b) + square(a - 1)


@objective_part
def _griewank_total(squares: float, product: float) -> float:
    return squares / 4000 - product + 1


@objective_part
def _griewank_term(r: float) -> float:
    return _griewank_total(r * r, cos(r))


@objective_part
def _ackley_total(squares: float, waves: float, n: int) -> float:
    return 20 * (1 - math.exp(-0.2 * math.sqrt(squares / n))) + (math.e - math.exp(waves / n))


@objective_part
def _rastrigin_term(z: float) -> float:
    return z * z - 10 * cos_turns(z) + 10


@objective_part
def _or_0(z: Vector, i: int) -> float:
    return float(z[np.uint64(i)]) if i < len(z) else 0.0


@objective_part
def _weierstrass_terms(z_1: float, z_2: float, z_3: float, z_4: float) -> float:
    """The sum of (1 - cos(2π·3^k·z)) / 2^k for k = 0..20, and over four z, since each k must wait for the last."""
    points = _on_circle(z_1), _on_circle(z_2), _on_circle(z_3), _on_circle(z_4)
    # In stages, because the compiler vectorises around a loop only if it is short enough to unroll.
    return _four_more(_four_more(_four_more(_four_more(_four_more((points, 1.0, _gaps(points)))))))[2]


@objective_part
def _four_more(series: _Series) -> _Series:
    points, weight, total = series
    for _ in range(4):
        points, weight = (
            (_cubed(points[0]), _cubed(points[1]), _cubed(points[2]), _cubed(points[3])),
            weight / 2,
        )
        total += weight * _gaps(points)
    return points, weight, total


@objective_part
def _gaps(points: tuple[_Point, ...]) -> float:
    return 4 - ((points[0][0] + points[1][0]) + (points[2][0] + points[3][0]))


@objective_part
def _on_circle(turns: float) -> _Point:
    return cos_turns(turns), sin_turns(turns)


@objective_part
def _cubed(point: _Point) -> _Point:
    """As a complex number, which triples its angle."""
    real, imaginary = point
    real2, imaginary2 = real * real, imaginary * imaginary
    return real * (real2 - 3 * imaginary2), imaginary * (3 * real2 - imaginary2)


@objective_part
def _scaffer_term(a: float, b: float) -> float:
    s = a * a + b * b
    return 0.5 + (square(sin(math.sqrt(s))) - 0.5) / square(1 + 0.001 * s)


@objective_part
def _schaffer_term(a: float, b: float) -> float:
    t = a * a + b * b
    return float(np.sqrt(np.sqrt(t)) * (1 + square(sin(50 * t**0.1))))


@objective_part
def _bohachevsky_term(a: float, b: float) -> float:
    return a * a + 2 * b * b + (0.7 - (0.3 * cos_turns(1.5 * a) + 0.4 * cos_turns(2 * b)))
