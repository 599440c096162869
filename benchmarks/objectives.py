"""Objectives, for each point of a batch."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numba import njit
from optproblems import cec2005 as peer

from memetica import problems
from tests.oracles import objectives as plain

from .harness import Row, cpu_seconds, duration, speed_up

_BATCH, _PEER_POINTS = 2000, 40


def measure() -> Iterator[Row]:
    rng = np.random.default_rng(1)
    for numbers, dimension, target in (
        (range(15, 26), 50, 100),
        (range(15, 26), 10, 60),
        *((range(1, 15), d, 10) for d in (50, 10)),
    ):
        times = {number: _cec_times(number, dimension, rng) for number in numbers}
        ratios = {number: theirs / ours for number, (ours, theirs) in times.items()}
        least = min(ratios, key=ratios.get)
        ours, theirs = map(duration, times[least])
        what = f"CEC'2005 F{numbers[0]} to F{numbers[-1]}, D = {dimension}, against `optproblems`: the least"
        detail = f"F{least}: {ours} against {theirs}; median {np.median(list(ratios.values())):.0f} ×"
        yield Row(what, ratios[least], at_least=target, detail=detail)

    fms, location = problems.get("classic/fms"), problems.get("location/LA-200")
    wave = np.array([plain.fm_wave(fms.optimum, t) for t in range(101)])
    for name, f, loop, data in (
        ("FM sound", fms, plain.fm_sound, wave),
        ("Location-allocation", location, plain.location_cost, location.customers),
    ):
        points = rng.uniform(f.lower_bounds, f.upper_bounds, (10 * _BATCH, f.dimension))
        ours, theirs = cpu_seconds(partial(f, points), partial(_sum_over, loop, points, data))
        yield speed_up(f"{name}, against its plain numba loop", ours / len(points), theirs / len(points), 3)


def _cec_times(number: int, dimension: int, rng: np.random.Generator) -> tuple[float, float]:
    f, g = problems.get(f"cec2005/F{number}", dimension), getattr(peer, f"F{number}")(dimension)
    points = rng.uniform(f.lower_bounds, f.upper_bounds, (_BATCH, dimension))
    few = points[:_PEER_POINTS].tolist()
    ours, theirs = cpu_seconds(partial(f, points), lambda: [g.objective_function(x) for x in few])
    return ours / _BATCH, theirs / _PEER_POINTS


@njit
def _sum_over(objective: Callable[..., float], points: np.ndarray, data: np.ndarray) -> float:
    total = 0.0
    for x in points:
        total += objective(x, data)
    return total
