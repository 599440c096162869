"""Calling an objective by its address, so that one compiled optimiser serves every problem.

An objective is `f(x, data, noise) -> float`. Whatever else it needs travels in `data`; `noise` is a
standard normal draw, or 0. `python_objective` makes one of a plain Python function.
"""

import sys
from collections.abc import Callable
from typing import Any

from numba import types

from ...common.kernels.addresses import address_for, compiled_as_a_jump, function_at
from ...common.kernels.compiled import Matrix, Vector, kernel_without_allocation

Objective = Callable[[Vector, Vector, float], float]

STOP = -sys.float_info.max
"""An objective returns this to end the run. Any other value that is not above it, such as NaN, is the worst."""

_ARGUMENTS = (types.float64[::1], types.float64[::1], types.float64)


def address_of(objective: Any) -> int:
    """Valid in this process alone."""
    return address_for(objective, _ARGUMENTS, types.float64)


def call_objective(address: int, x: Vector, data: Vector, noise: float) -> float:
    return function_at(address)(x, data, noise)  # type: ignore[no-any-return]


compiled_as_a_jump(call_objective, types.float64, lambda: _ARGUMENTS)


@kernel_without_allocation
def evaluate_rows(address: int, points: Matrix, data: Vector, values: Vector) -> None:
    """`values` holds each point's noise on entry, and its value on return."""
    for i in range(len(points)):
        values[i] = call_objective(address, points[i], data, values[i])
