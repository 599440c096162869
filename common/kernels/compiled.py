"""The project's one way to compile a function."""

import multiprocessing
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from ..sources import is_ours

_OLDEST_TESTED, _NEWEST_TESTED = (0, 61), (0, 68)  # versions of numba

Vector = NDArray[np.float64]
Matrix = NDArray[np.float64]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use. Arithmetic is strict IEEE. Memetica's own kernels are kept on disk."""
    return _compile(function)


def kernel_without_allocation(function: Function) -> Function:
    """A kernel that allocates nothing, and so can do without numba's atomic reference counts."""
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """A kernel without allocation, so small that a call would cost more than its body."""
    return _compile(function, _nrt=False, forceinline=True)


def objective_kernel(function: Function) -> Function:
    """For objectives alone: a kernel without allocation, whose sums may be reordered and fused to vectorise.

    It keeps the GIL, because an objective's data holds its scratch space.
    """
    return _compile(function, _nrt=False, nogil=False, fastmath={"contract", "reassoc"})


def objective_part(function: Function) -> Function:
    """An inline kernel that may fuse a product with a sum, but not reorder. For parts of objectives."""
    return _compile(function, _nrt=False, forceinline=True, fastmath={"contract"})


def _compile(function: Function, **options: object) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    # fastmath and _nrt are spelt out, or a kernel would inherit them from whichever caller compiled it first.
    options = {"nogil": True, "error_model": "numpy", "fastmath": False, "_nrt": True} | options
    # Our cache can follow only our own imports, and cannot tell two closures apart.
    if not function.__closure__ and is_ours(function.__code__.co_filename) and (quick := _quick_dispatcher()):
        return cast(Function, quick(function, options))
    del options["_nrt"]  # an internal option of numba
    return cast(Function, numba.njit(**options)(function))


@cache
def _quick_dispatcher() -> Callable[..., Any] | None:
    """Ours, with its cache. It rests on numba's internals, so it is None for a numba that may have others."""
    trouble = "has not been tested with Memetica"
    if _OLDEST_TESTED <= numba.version_info.short <= _NEWEST_TESTED:
        try:
            from .linking import Kernel
        except (ImportError, AttributeError, TypeError) as error:
            trouble = f"is not as Memetica expects it ({error})"
        else:
            return Kernel
    if not multiprocessing.parent_process():
        warnings.warn(
            f"numba {numba.__version__} {trouble}. So every process compiles anew, and runs are slower. For full "
            f"speed, install numba {_NEWEST_TESTED[0]}.{_NEWEST_TESTED[1]}.",
            stacklevel=1,
        )
    return None
