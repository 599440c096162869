"""The geometry of one Steiner point."""

import math

from ...common.kernels.compiled import inline_kernel
from ...common.kernels.powers import square

Point = tuple[float, float]


@inline_kernel
def fermat_point(a: Point, b: Point, c: Point) -> tuple[bool, float, float]:
    """Procedure 1, in barycentric form: (valid, x, y). A triangle with an angle of 120° or more has none."""
    bx, by, cx, cy = b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]
    q = abs(bx * cy - by * cx) * (1 / math.sqrt(3))
    at_a = bx * cx + by * cy
    # Each weight is the dot product at a vertex plus q, and vanishes as that angle reaches 120°.
    u, v, w = at_a + q, bx * bx + by * by - at_a + q, cx * cx + cy * cy - at_a + q
    total = v * w + u * w + u * v
    if min(u, v, w, total) <= 0:
        return False, 0.0, 0.0
    share = u / total
    return True, a[0] + share * (w * bx + v * cx), a[1] + share * (w * by + v * cy)


@inline_kernel
def cosine_band(epsilon: float) -> tuple[float, float]:
    """The squared cosines between which an obtuse angle is within `epsilon` radians of 120°."""
    return square(math.cos(2 * math.pi / 3 - epsilon)), square(math.cos(2 * math.pi / 3 + epsilon))


@inline_kernel
def meets_angle_condition(s: Point, a: Point, b: Point, c: Point, band: tuple[float, float]) -> bool:
    """Whether all three angles at `s` lie within `band`, which comes from `cosine_band`."""
    return _in_band(s, a, b, band) and _in_band(s, b, c, band) and _in_band(s, c, a, band)


@inline_kernel
def _in_band(s: Point, a: Point, b: Point, band: tuple[float, float]) -> bool:
    ax, ay, bx, by = a[0] - s[0], a[1] - s[1], b[0] - s[0], b[1] - s[1]
    dot, norms = ax * bx + ay * by, (ax * ax + ay * ay) * (bx * bx + by * by)
    return (dot < 0) & (band[0] * norms <= dot * dot) & (dot * dot <= band[1] * norms)
