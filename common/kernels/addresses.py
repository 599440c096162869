"""Calling a kernel by its address, so that its caller need not be compiled for it."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin

Types = tuple[Any, ...]

_interpreted: list[Any] = [None]  # with compilation off, an address is an index into this


@cache
def address_for(kernel: Any, arguments: Types, result: Any) -> int:
    """Of the version for those types. It is never 0, and is valid in this process alone."""
    if numba.config.DISABLE_JIT:
        _interpreted.append(kernel)
        return len(_interpreted) - 1
    if arguments not in kernel.overloads:
        kernel.compile(arguments)
    compiled = kernel.overloads[arguments]
    if (returned := compiled.signature.return_type) != result:  # its caller would read garbage
        raise TypeError(
            f"{kernel.__name__} must always return a {result}, but numba finds that it returns {returned}."
        )
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def function_at(address: int) -> Callable[..., Any]:
    """With compilation off."""
    return _interpreted[address]  # type: ignore[no-any-return]


def compiled_as_a_jump(call: Callable[..., Any], result: Any, argument_types: Callable[[], Types]) -> None:
    """In compiled code, `call(address, *arguments)` becomes a call of the kernel at that address."""

    @infer_global(call)
    class Typing(AbstractTemplate):  # type: ignore[misc]
        def generic(self, given: Types, keywords: object) -> Any:
            return signature(result, types.int64, *argument_types())

    @lower_builtin(call, types.int64, types.VarArg(types.Any))  # type: ignore[untyped-decorator]
    def jump(context: Any, builder: Any, typed: Any, values: Any) -> Any:
        convention, arguments = context.call_conv, typed.args[1:]
        pointer = builder.inttoptr(values[0], convention.get_function_type(result, arguments).as_pointer())
        status, value = convention.call_function(builder, pointer, result, arguments, values[1:])
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return value
