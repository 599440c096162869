"""Sines and cosines without branches or library calls, so that loops over them vectorise.

They are within 1e-15 of the true value for arguments up to a million, and stay bounded beyond.
"""

import math

import numpy as np

from .compiled import objective_part

# π in three parts, the first two so short that their products with a multiple are exact (Cody and Waite).
_PI_HIGH = math.ldexp(math.floor(math.ldexp(math.pi, 28)), -28)
_PI_MIDDLE = math.pi - _PI_HIGH
_PI_LOW = math.sin(math.pi)  # what the double misses of π
_TAYLOR = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(11))


@objective_part
def sin(x: float) -> float:
    half_turns = np.rint(x * (1 / math.pi))
    return _sign(half_turns) * _sin_near_zero(_less_half_turns(x, half_turns))


@objective_part
def cos(x: float) -> float:
    half = _sin_near_zero(0.5 * _less_half_turns(x, 2 * np.rint(x * (0.5 / math.pi))))
    return 1 - 2 * half * half


@objective_part
def sin_turns(t: float) -> float:
    """sin(2πt)."""
    half_turns = np.rint(2 * t)
    return _sign(half_turns) * _sin_near_zero(math.pi * (2 * t - half_turns))


@objective_part
def cos_turns(t: float) -> float:
    """cos(2πt)."""
    half = _sin_near_zero(math.pi * (t - np.rint(t)))
    return 1 - 2 * half * half


@objective_part
def _less_half_turns(x: float, count: float) -> float:
    rest = x - count * _PI_HIGH - count * _PI_MIDDLE - count * _PI_LOW
    return rest if abs(rest) < 4 else 0.0 * rest  # only past 1e15, where x no longer tells its angle


@objective_part
def _sign(half_turns: float) -> float:
    return float(1 - 2 * abs(half_turns - 2 * np.rint(0.5 * half_turns)))


@objective_part
def _sin_near_zero(x: float) -> float:
    """Taylor's series for |x| <= π/2, by Estrin's scheme: its products need not wait for each other."""
    _, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10 = _TAYLOR
    y = x * x
    y2 = y * y
    y4 = y2 * y2
    tail = (c3 + c4 * y) + y2 * (c5 + c6 * y) + y4 * ((c7 + c8 * y) + y2 * (c9 + c10 * y))
    return float(x + x * y * (c1 + c2 * y + y2 * tail))
