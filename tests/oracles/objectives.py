"""The two costly objectives as plain loops: twins for the tests, and baselines for the benchmarks."""

import math

from numba import njit


@njit
def fm_wave(x, t):
    phase = t * 2 * math.pi / 100
    return x[0] * math.sin(x[1] * phase + x[2] * math.sin(x[3] * phase + x[4] * math.sin(x[5] * phase)))


@njit
def fm_sound(x, target_wave):
    total = 0.0
    for t in range(101):
        total += (fm_wave(x, t) - target_wave[t]) ** 2
    return total


@njit
def location_cost(sites, customers):
    cost = 0.0
    for j in range(len(customers)):
        least = math.inf
        for i in range(0, len(sites), 2):
            least = min(least, abs(sites[i] - customers[j, 0]) + abs(sites[i + 1] - customers[j, 1]))
        cost += customers[j, 2] * least
    return cost
