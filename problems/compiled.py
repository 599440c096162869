"""The project's one way to compile a function."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from .kernel_linking import Kernel

Vector = NDArray[np.float64]
Matrix = NDArray[np.float64]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use and keep the result on disk. Arithmetic is strict IEEE."""
    return _compile(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so can do without numba's atomic reference counts."""
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """A lean kernel so small that a call would cost more than its body."""
    return _compile(function, _nrt=False, forceinline=True)


def objective_kernel(function: Function) -> Function:
    """A lean kernel whose sums may be reordered and fused, so that they vectorise. For objectives alone.

    It keeps the GIL, because an objective's data holds its scratch space.
    """
    return _compile(function, _nrt=False, nogil=False, fastmath={"contract", "reassoc"})


def formula_kernel(function: Function) -> Function:
    """An inline kernel that may fuse a product with a sum, but not reorder. For parts of objectives."""
    return _compile(function, _nrt=False, forceinline=True, fastmath={"contract"})


def _compile(function: Function, **options: object) -> Function:
    # fastmath and _nrt are spelt out, or a kernel would inherit them from whichever caller compiled it first.
    defaults = {"nogil": True, "error_model": "numpy", "fastmath": False, "_nrt": True}
    return function if numba.config.DISABLE_JIT else cast(Function, Kernel(function, defaults | options))


class _StrictPowers(event.Listener):  # type: ignore[misc]
    """numba builds its routine for `x ** 2` once in a process, with the flags of whichever kernel asks first.

    An objective's last bit would then depend on the order of compiling. So a strict function asks first.
    """

    asked = False

    def on_start(self, compilation: object) -> None:
        if not self.asked:
            self.asked = True
            numba.njit(error_model="numpy", fastmath=False)(lambda x: x**2)(1.0)

    def on_end(self, compilation: object) -> None:
        pass


event.register("numba:compile", _StrictPowers())
