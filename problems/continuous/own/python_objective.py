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
_EMPTY, _FUNCTION, _AS_NUMBER, _KEEP_ERROR, _FAILED, _SIGN, _MINIMUM, _INFINITELY_GOOD = range(8)
_DATA_OF_ARRAY = object.__basicsize__  # where NumPy's C interface has an array keep the address of its data


class PythonObjective:
    """Gives the address and data of an objective that calls `function`. What that raises leaves the `with` block.

    An exception that passed through a kernel would leak the kernel's arrays, so the kernel gets `STOP` instead.
    """

    def __init__(
        self, function: Callable[[Vector], Any], sign: int = 1, minimum: float = 0, spare: int = 0
    ) -> None:
        """The error is `sign` times the function's value, less `minimum`. The data ends in `spare` cells."""
        self._data, self._raised = np.zeros(_INFINITELY_GOOD + 1 + spare), list[BaseException]()
        self._callables = np.empty, function, as_number, self._raised.append
        self._data[:_FAILED].view(np.int64)[:] = [id(each) for each in self._callables]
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
            f"The objective must return one real number, not {value!r}. Give any constraints apart, as `constraints`."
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
    cells = data.view(np.int64)
    succeeded, value = _call((cells[_EMPTY], cells[_FUNCTION], cells[_AS_NUMBER], cells[_KEEP_ERROR]), x)
    if not succeeded:
        data[_FAILED] = 1
        return STOP
    error = data[_SIGN] * value - data[_MINIMUM]
    data[_INFINITELY_GOOD] += error <= STOP
    return float(error) if error > STOP else math.inf


def _call(addresses: tuple[int, ...], x: Vector) -> tuple[bool, float]:
    """What `_compiled_call` does, for when compilation is off."""
    _, function, convert, keep_error = (
        ctypes.cast(int(address), ctypes.py_object).value for address in addresses
    )
    try:
        value = function(x.copy())
        return True, value if isinstance(value, float) else convert(value)
    except BaseException as error:
        keep_error(error)
        return False, 0.0


@intrinsic  # type: ignore[untyped-decorator]
def _compiled_call(_: Any, addresses: Any, x: Any) -> Any:
    """Through Python's C interface. A ctypes callback takes twice as long, and can swallow Ctrl-C."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        python, integer = context.get_python_api(builder), ir.IntType(32)
        empty, function, convert, keep_error = (
            builder.inttoptr(address, python.pyobj) for address in cgutils.unpack_tuple(builder, arguments[0])
        )
        point = context.make_array(x)(context, builder, arguments[1])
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
            builder.store(python.long_from_ssize_t(point.nitems), result)
        with builder.if_then(has_result()):
            pass_result_to(empty)  # and filled below, in half the time of NumPy's own copy
        with builder.if_then(has_result()):
            field = cgutils.pointer_add(
                builder, builder.load(result), _DATA_OF_ARRAY, point.data.type.as_pointer()
            )
            cgutils.raw_memcpy(builder, builder.load(field), point.data, point.nitems, point.itemsize)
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

    return types.Tuple((types.boolean, types.float64))(addresses, x), generate


overload(_call, inline="always", strict=False)(
    lambda addresses, x: lambda addresses, x: _compiled_call(addresses, x)
)


def take_gil() -> int:
    """Compiled code that makes many calls in a row saves time by holding the GIL throughout."""
    return 0


def drop_gil(state: int) -> None:
    """Undo the `take_gil` that gave `state`. Nothing may be raised between the two."""


@intrinsic  # type: ignore[untyped-decorator]
def _compiled_take(_: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(context.get_python_api(builder).gil_ensure())

    return types.intc(), generate


@intrinsic  # type: ignore[untyped-decorator]
def _compiled_drop(_: Any, state: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        context.get_python_api(builder).gil_release(cgutils.alloca_once_value(builder, arguments[0]))

    return types.none(types.intc), generate


overload(take_gil, inline="always", strict=False)(lambda: lambda: _compiled_take())
overload(drop_gil, inline="always", strict=False)(lambda state: lambda state: _compiled_drop(state))
