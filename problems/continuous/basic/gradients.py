"""Exact gradients of the five functions of Houck et al. (1997).

Each has an objective's signature, so that a kernel can call it by its address. It writes the gradient at `x` to `g`.
"""

import math

import numpy as np

from ....common.kernels.compiled import Vector, objective_kernel
from ....common.kernels.trig import cos, sin, sin_turns

CORANA_WEIGHTS = (1, 1000, 10, 100, *(1, 10, 100, 1000) * 4)


@objective_kernel
def brown(x: Vector, g: Vector, noise: float) -> float:
    n, total, product = len(x), 0.0, 1.0
    for i in range(n):
        total += x[i]
        g[i] = product
        product *= x[i]
    excess = total - (n + 1)
    sum_of_residuals = total - x[-1] + (n - 1) * excess
    later = 1.0
    for i in range(n - 1, -1, -1):
        product_of_others = g[i] * later
        own_residual = x[i] + excess if i < n - 1 else 0.0
        g[i] = 2 * (sum_of_residuals + own_residual + (product - 1) * product_of_others)
        later *= x[i]
    return 0.0


@objective_kernel
def corana(x: Vector, g: Vector, noise: float) -> float:
    for i in range(len(x)):
        k = abs(np.rint(x[i] / 0.2))
        in_trough = (k != 0) & (abs(abs(x[i]) - 0.2 * k) < 0.05)
        g[i] = 0.0 if in_trough else 2 * CORANA_WEIGHTS[i] * x[i]
    return 0.0


@objective_kernel
def griewank(x: Vector, g: Vector, noise: float) -> float:
    earlier = later = 1.0
    for i in range(len(x)):
        g[i] = earlier
        earlier *= cos(x[i] / math.sqrt(i + 1.0))
    for i in range(len(x) - 1, -1, -1):
        root = math.sqrt(i + 1.0)
        product_of_others = g[i] * later
        g[i] = x[i] / 2000 + sin(x[i] / root) / root * product_of_others
        later *= cos(x[i] / root)
    return 0.0


@objective_kernel
def rastrigin(x: Vector, g: Vector, noise: float) -> float:
    for i in range(len(x)):
        g[i] = 2 * x[i] + 20 * math.pi * sin_turns(x[i])
    return 0.0


@objective_kernel
def schwefel(x: Vector, g: Vector, noise: float) -> float:
    for i in range(len(x)):
        root = math.sqrt(abs(x[i]))
        g[i] = -sin(root) - root / 2 * cos(root)
    return 0.0
