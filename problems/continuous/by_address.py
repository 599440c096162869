"""Calling an objective by its address, so that one compiled optimiser serves every problem.

An objective is `f(x, data, noise) -> float`. Whatever else it needs travels in `data`; `noise` is a
standard normal draw, or 0. `python_objective` makes one of a plain Python function.
"""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from ...common.kernels.compiled import Matrix, Vector, kernel_without_allocation

Objective = Callable[[Vector, Vector, float], float]

STOP = -sys.float_info.max
"""An objective returns this to end the run. Any other value that is not above it, such as NaN, is the worst."""

_ARGUMENTS = (types.float64[::1], types.float64[::1], types.float64)
_interpreted: list[Objective] = []  # with compilation off, an address is an index into this


@cache
def address_of(objective: Any) -> int:
    """Valid in this process alone."""
    if numba.config.DISABLE_JIT:
        _interpreted.append(objective)
        return len(_interpreted) - 1
    objective.compile(_ARGUMENTS)
    compiled = objective.overloads[_ARGUMENTS]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def call_objective(address: int, x: Vector, data: Vector, noise: float) -> float:
    return _interpreted[address](x, data, noise)


@kernel_without_allocation
def evaluate_rows(address: int, points: Matrix, data: Vector, values: Vector) -> None:
    """`values` holds each point's noise on entry, and its value on return."""
    for i in range(len(points)):
        values[i] = call_objective(address, points[i], data, values[i])


@intrinsic  # type: ignore[untyped-decorator]
def _jump_to_objective(_: Any, address: Any, x: Any, data: Any, noise: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        convention = context.call_conv
        pointer = builder.inttoptr(
            values[0], convention.get_function_type(types.float64, _ARGUMENTS).as_pointer()
        )
        status, value = convention.call_function(builder, pointer, types.float64, _ARGUMENTS, values[1:])
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return value

    return types.float64(types.int64, *_ARGUMENTS), generate


# In compiled code, the plain function above becomes this jump.
overload(call_objective, inline="always")(
    lambda address, x, data, noise: (
        lambda address, x, data, noise: _jump_to_objective(address, x, data, noise)
    )
)
