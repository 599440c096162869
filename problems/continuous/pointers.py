"""Calling an objective by its address, so that one compiled optimiser serves every problem.

An objective is `f(x, data, noise) -> float`. Whatever else it needs travels in `data`; `noise` is a
standard normal draw, or 0. A plain Python function becomes one more such objective.
"""

import ctypes
import math
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from ..compiled import Matrix, Vector, lean_kernel, objective_kernel

Objective = Callable[[Vector, Vector, float], float]

STOP = -sys.float_info.max
"""An objective returns this to end the run. Any other value that is not above it, such as NaN, is the worst."""

_ARGUMENTS = (types.float64[::1], types.float64[::1], types.float64)
_CALLBACK = ctypes.CFUNCTYPE(None)
# The cells of a Python objective's data.
_ADDRESS, _VALUE, _PENDING, _SIGN, _MINIMUM, _INFINITELY_GOOD, _POINT = range(7)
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


@lean_kernel
def evaluate_rows(address: int, points: Matrix, data: Vector, values: Vector) -> None:
    """`values` holds each point's noise on entry, and its value on return."""
    for i in range(len(points)):
        values[i] = call_objective(address, points[i], data, values[i])


class PythonObjective:
    """Gives the address and data of an objective that calls `function`. What that raises leaves the `with` block.

    An exception that passed through a kernel would leak the kernel's arrays, so the kernel gets `STOP` instead.
    """

    def __init__(
        self, function: Callable[[Vector], Any], dimension: int, sign: int = 1, minimum: float = 0
    ) -> None:
        """The error is `sign` times the function's value, less `minimum`."""
        data, raised = np.zeros(_POINT + dimension), list[BaseException]()
        copy_of_point, cells, data[_SIGN], data[_MINIMUM] = data[_POINT:].copy, data.data, sign, minimum

        def call() -> None:
            try:
                value = function(copy_of_point())
                cells[_VALUE] = value if isinstance(value, float) else as_number(value)  # type: ignore[call-overload]
                cells[_PENDING] = 0.0  # type: ignore[call-overload]
            except BaseException as error:
                raised.append(error)

        self._data, self._raised, self._callback = data, raised, _CALLBACK(call)
        data[_ADDRESS] = ctypes.cast(self._callback, ctypes.c_void_p).value

    @property
    def was_infinitely_good(self) -> bool:
        return bool(self._data[_INFINITELY_GOOD])

    def __enter__(self) -> tuple[int, Vector]:
        return address_of(_through_python), self._data

    def __exit__(self, *exception: object) -> None:
        if self._data[
            _PENDING
        ]:  # with nothing stored, Ctrl-C struck outside the `try`, where ctypes swallows it
            raise self._raised.pop() if self._raised else KeyboardInterrupt


def as_number(value: Any) -> float:
    """What an objective has returned. A masked value is NaN."""
    if isinstance(value, float):
        return value
    if isinstance(value, list | tuple) and len(value) == 1:
        return as_number(value[0])
    if isinstance(value, list | tuple):
        raise TypeError(
            f"The objective must return one real number, not {value!r}. Add any constraints to it as a penalty."
        )
    if np.size(value) == 1 and np.asarray(value).dtype.kind in "fiub":
        return math.nan if np.ma.is_masked(value) else float(np.asarray(value).item())
    if np.ndim(value) == 0 and hasattr(value, "__float__") and not np.iscomplexobj(value):
        return float(value)
    raise TypeError(f"The objective must return one real number, not {value!r}.")


@objective_kernel
def _through_python(x: Vector, data: Vector, noise: float) -> float:
    if not data[_PENDING]:
        for i in range(len(x)):
            data[_POINT + i] = x[i]
        data[_PENDING] = 1
        _call_back(int(data[_ADDRESS]))
    if data[_PENDING]:
        return STOP
    error = data[_SIGN] * data[_VALUE] - data[_MINIMUM]
    data[_INFINITELY_GOOD] += error <= STOP
    return float(error) if error > STOP else math.inf


def _call_back(address: int) -> None:
    _CALLBACK(address)()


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


@intrinsic  # type: ignore[untyped-decorator]
def _jump_to_callback(_: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.call(builder.inttoptr(values[0], ir.FunctionType(ir.VoidType(), []).as_pointer()), [])
        return context.get_dummy_value()

    return types.void(types.int64), generate


# In compiled code, the two plain functions above become these jumps.
overload(call_objective, inline="always")(
    lambda address, x, data, noise: (
        lambda address, x, data, noise: _jump_to_objective(address, x, data, noise)
    )
)
overload(_call_back, inline="always")(lambda address: lambda address: _jump_to_callback(address))
