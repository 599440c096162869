"""A kernel that is called from another is only linked into it.

numba makes machine code for every function, with a copy of all that it calls, so a routine at the bottom of a deep
algorithm is optimised once for each level above it. Here only the kernel that Python calls becomes machine code.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

from .cache import KernelCache


class Kernel(CPUDispatcher):  # type: ignore[misc]
    """What `numba.njit` gives, with our cache."""

    def __init__(self, function: Callable[..., Any], options: Mapping[str, object]) -> None:
        super().__init__(function, targetoptions={**options, "nopython": True, "no_cfunc_wrapper": True})
        self._cache = KernelCache(function)

    def __reduce__(self) -> str:
        return str(self.__qualname__)

    @cached_property
    def _numba_type_(self) -> Any:
        """What numba sees where compiled code names this kernel."""
        options = self.targetoptions | {"no_cpython_wrapper": True}
        self._part = _Part(self.py_func, targetoptions=options, pipeline_class=_PartCompiler)
        return types.Dispatcher(self._part)


class _Part(CPUDispatcher):  # type: ignore[misc]
    def get_call_template(self, args: Any, kws: Any) -> Any:
        """A constant argument gets no version of its own."""
        return super().get_call_template(
            tuple(map(types.unliteral, args)),
            {name: types.unliteral(kind) for name, kind in dict(kws).items()},
        )

    def add_overload(self, compiled: Any) -> None:
        key = object()  # numba finds a function by its entry point, and a part has none
        self.targetctx.insert_user_function(key, compiled.fndesc, [compiled.library])
        self.overloads[compiled.signature.args] = compiled._replace(entry_point=key)


class _PartCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _PartLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        return super().compile_extra(function)


class _PartLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
