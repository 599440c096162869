"""A CMA-ES of ours against `modcma`. Both call the same Python ellipsoid, whose own time is taken off."""

from collections.abc import Callable

import numpy as np
from modcma import c_maes

from memetica.common.kernels.compiled import Vector

from .harness import Row, cpu_seconds, speed_up

Search = Callable[[Callable[[Vector], float], int], int]  # from a function and a budget to the calls made


def against_modcma(what: str, n: int, ours: Search, at_least: float, **settings: object) -> Row:
    weights, calls, start = 10 ** (6 * np.arange(n) / (n - 1)), 3000 + 30 * n, np.full(n, 3.0)

    def ellipsoid(x: Vector) -> float:
        return float(weights.dot(x * x))

    def theirs() -> int:
        chosen = c_maes.parameters.Settings(n, x0=start, budget=calls, verbose=False, **settings)
        peer = c_maes.ModularCMAES(c_maes.Parameters(chosen))
        peer.run(ellipsoid)
        return peer.p.stats.evaluations

    assert ours(ellipsoid, calls) == calls
    assert abs(theirs() - calls) < 30
    our_time, their_time, own = cpu_seconds(
        lambda: ours(ellipsoid, calls), theirs, lambda: [ellipsoid(start) for _ in range(calls)], rounds=25
    )
    return speed_up(
        f"{what} against `modcma`, D = {n}", (our_time - own) / calls, (their_time - own) / calls, at_least
    )
