"""A plain Python function as one more compiled objective."""

import ctypes
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from ....common.kernels.compiled import Vector, objective_kernel
from ..by_address import STOP, address_of

# The cells of its data. The first four hold the addresses of Python callables.
_NEW_POINT, _FUNCTION, _AS_NUMBER, _KEEP_ERROR, _FAILED, _SIGN, _MINIMUM, _INFINITELY_GOOD, _POINT = range(9)


class PythonObjective:
    """Gives the address and data of an objective that calls `function`. What that raises leaves the `with` block.

    An exception that passed through a kernel would leak the kernel's arrays, so the kernel gets `STOP` instead.
    """

    def __init__(
        self, function: Callable[[Vector], Any], dimension: int, sign: int = 1, minimum: float = 0
    ) -> None:
        """The error is `sign` times the function's value, less `minimum`."""
        self._data, self._raised = np.zeros(_POINT + dimension), list[BaseException]()
        self._callables = self._data[_POINT:].__copy__, function, as_number, self._raised.append
        self._data[:_FAILED].view(np.int64)[:] = list(map(id, self._callables))
        self._data[_SIGN], self._data[_MINIMUM] = sign, minimum

    @property
    def was_infinitely_good(self) -> bool:
        return bool(self._data[_INFINITELY_GOOD])

    def __enter__(self) -> tuple[int, Vector]:
        return address_of(_through_python), self._data

    def __exit__(self, *exception: object) -> None:
        if self._raised:
            raise self._raised.pop()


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
    if data[_FAILED]:
        return STOP
    for i in range(len(x)):
        data[_POINT + i] = x[i]
    cells = data.view(np.int64)
    succeeded, value = _call((cells[_NEW_POINT], cells[_FUNCTION], cells[_AS_NUMBER], cells[_KEEP_ERROR]))
    if not succeeded:
        data[_FAILED] = 1
        return STOP
    error = data[_SIGN] * value - data[_MINIMUM]
    data[_INFINITELY_GOOD] += error <= STOP
    return float(error) if error > STOP else math.inf


def _call(addresses: tuple[int, ...]) -> tuple[bool, float]:
    """What `_compiled_call` does, for when compilation is off."""
    new_point, function, convert, keep_error = (
        ctypes.cast(int(address), ctypes.py_object).value for address in addresses
    )
    try:
        value = function(new_point())
        return True, value if isinstance(value, float) else convert(value)
    except BaseException as error:
        keep_error(error)
        return False, 0.0


@intrinsic  # type: ignore[untyped-decorator]
def _compiled_call(_: Any, addresses: Any) -> Any:
    """Through Python's C interface. A ctypes callback takes twice as long, and can swallow Ctrl-C."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        python, integer = context.get_python_api(builder), ir.IntType(32)
        new_point, function, convert, keep_error = (
            builder.inttoptr(address, python.pyobj) for address in cgutils.unpack_tuple(builder, arguments[0])
        )
        result, value = (
            cgutils.alloca_once(builder, python.pyobj),
            cgutils.alloca_once(builder, python.double),
        )

        def api(name: str, returns: Any, *arguments: Any) -> Any:
            kind = ir.FunctionType(returns, [argument.type for argument in arguments])
            return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

        def has_result() -> Any:
            return cgutils.is_not_null(builder, builder.load(result))

        def pass_result_to(callable_: Any) -> None:
            given = builder.load(result)
            builder.store(api("PyObject_CallOneArg", python.pyobj, callable_, given), result)
            python.decref(given)

        lock = python.gil_ensure()
        builder.store(python.get_null_object(), result)
        with builder.if_then(cgutils.is_null(builder, api("PyErr_CheckSignals", integer))):
            builder.store(api("PyObject_CallNoArgs", python.pyobj, new_point), result)
        with builder.if_then(has_result()):
            pass_result_to(function)
        with builder.if_then(has_result()):
            is_float = api(
                "PyObject_IsInstance", integer, builder.load(result), python.get_c_object("PyFloat_Type")
            )
            with builder.if_then(builder.icmp_signed("==", is_float, integer(0))):
                pass_result_to(convert)
        with builder.if_else(has_result()) as (then, otherwise):
            with then:
                builder.store(python.float_as_double(builder.load(result)), value)
                python.decref(builder.load(result))
            with otherwise:
                slots = [cgutils.alloca_once(builder, python.pyobj) for _ in ("kind", "error", "traceback")]
                api("PyErr_Fetch", ir.VoidType(), *slots)
                api("PyErr_NormalizeException", ir.VoidType(), *slots)
                kind, error, traceback = map(builder.load, slots)
                with builder.if_then(cgutils.is_not_null(builder, traceback)):
                    api("PyException_SetTraceback", integer, error, traceback)
                for reference in (python.call_function_objargs(keep_error, [error]), kind, error, traceback):
                    python.decref(reference)
        python.gil_release(lock)
        return context.make_tuple(builder, signature.return_type, [has_result(), builder.load(value)])

    return types.Tuple((types.boolean, types.float64))(addresses), generate


overload(_call, inline="always", strict=False)(lambda addresses: lambda addresses: _compiled_call(addresses))
