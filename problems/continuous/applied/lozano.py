"""The three applications of Lozano et al. (2004)."""

import math

import numpy as np

from ....common.kernels.compiled import Vector, objective_kernel, objective_part
from ....common.kernels.powers import square
from ....common.kernels.trig import sin

# The paper's text keeps only the right-hand side. These rows sum to it, so the solution is all ones.
_COEFFICIENTS = (
    "5452954231 9711722669 3186974216 8373753995 9516342339 1231766333 1578147848 9386347181 8285387275 "
    "2122987441"
)
_RIGHT_HAND_SIDE = (40, 50, 47, 59, 45, 35, 53, 50, 55, 40)

T8 = (1, 0, -32, 0, 160, 0, -256, 0, 128)
_T8_AT_ENDS = 72.66066688  # at z = ±1.2

FM_TARGET = (1.0, 5.0, -1.5, 4.8, 2.0, 4.9)
_SAMPLES = 104  # t = 0..100, padded with t = 0, where every wave is silent, to whole vectors


def linear_system_data(dimension: int) -> Vector:
    return np.array([*map(int, _COEFFICIENTS.replace(" ", "")), *_RIGHT_HAND_SIDE], dtype=np.float64)


@objective_kernel
def linear_system(x: Vector, data: Vector, noise: float) -> float:
    total = 0.0
    for i in range(10):
        residual = -data[100 + i]
        for j in range(10):
            residual += data[10 * i + j] * x[j]
        total += abs(residual)
    return total


def chebyshev_data(dimension: int) -> Vector:
    return -1 + np.arange(101) / 50


@objective_kernel
def chebyshev(c: Vector, points: Vector, noise: float) -> float:
    """Keep a polynomial of degree 8 within ±1 on [-1, 1], and above T8 at ±1.2."""
    total = 0.0
    for k in range(len(points)):
        p = _polynomial(c, points[k])
        total += square(1 - p) if abs(p) > 1 else 0.0  # also below -1, as the paper has it
    for end in (-1.2, 1.2):
        total += square(min(_polynomial(c, end) - _T8_AT_ENDS, 0.0))
    return total


@objective_part
def _polynomial(c: Vector, z: float) -> float:
    value: float = c[8]
    for j in range(7, -1, -1):
        value = value * z + c[j]
    return value


def fm_sound_data(dimension: int) -> Vector:
    """The phases tθ, the target wave, and room for another."""
    phases, target = np.r_[np.arange(101) * (2 * math.pi / 100), np.zeros(_SAMPLES - 101)], np.zeros(_SAMPLES)
    _synthesise(np.array(FM_TARGET), phases, target)  # by the same code as any wave, so that 0 is reachable
    return np.concatenate([phases, target, np.zeros(_SAMPLES)])


@objective_kernel
def fm_sound(x: Vector, data: Vector, noise: float) -> float:
    target, wave = data[_SAMPLES : 2 * _SAMPLES], data[2 * _SAMPLES :]
    _synthesise(x, data[:_SAMPLES], wave)
    total = 0.0
    for t in range(_SAMPLES):
        total += square(wave[t] - target[t])
    return total


@objective_part
def _synthesise(x: Vector, phases: Vector, wave: Vector) -> None:
    """a1 sin(w1 tθ + a2 sin(w2 tθ + a3 sin(w3 tθ))), from the innermost sine out."""
    wave[:] = 0
    for layer in range(2, -1, -1):
        amplitude, frequency = x[2 * layer], x[2 * layer + 1]
        for t in range(len(wave)):
            wave[t] = amplitude * sin(frequency * phases[t] + wave[t])
