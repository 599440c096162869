"""The project's one way to compile a function, with a cache that cannot go stale.

numba recompiles only when the file that defines a function changes, so an edited callee in another file
would live on inside its cached callers. Here a module's cache folder is named after the contents of the
module and of everything that it imports from this package.
"""

import hashlib
import os
import re
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from .data import cache_folder

Vector = NDArray[np.float64]
Matrix = NDArray[np.float64]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]

Function = TypeVar("Function", bound=Callable[..., Any])

_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_UNUSED_CACHE_SECONDS = 14 * 24 * 3600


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
    # numba fixes the cache location while it decorates, so other libraries never see ours.
    their_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_for(Path(function.__code__.co_filename)))
    try:
        # fastmath is spelt out, or a kernel would inherit it from whichever caller compiled it first.
        defaults = {"cache": True, "nogil": True, "error_model": "numpy", "fastmath": False}
        return cast(Function, numba.njit(**defaults | options)(function))
    finally:
        numba.config.CACHE_DIR = their_folder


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


@cache
def _cache_for(module: Path) -> Path:
    sources, pending = set(), [module]
    while pending:
        if (source := pending.pop()) not in sources:
            sources.add(source)
            pending += _imported_by(source)
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sorted(sources)))
    folder = _cache_root() / f"{module.stem}-{digest.hexdigest()[:16]}"
    with suppress(OSError):
        os.utime(folder)  # marks it as in use
    return folder


@cache
def _imported_by(module: Path) -> list[Path]:
    candidates = []
    for dots, dotted, names in _RELATIVE_IMPORT.findall(module.read_text(encoding="utf-8")):
        target = module.parents[len(dots) - 1].joinpath(*dotted.split("."))
        submodules = [target / f"{name}.py" for name in re.findall(r"\w+", names)]
        candidates += [target.with_suffix(".py"), *submodules]
        if not all(submodule.is_file() for submodule in submodules):
            candidates.append(target / "__init__.py")
    return [candidate for candidate in candidates if candidate.is_file()]


@cache
def _cache_root() -> Path:
    root = cache_folder() / "kernels"
    with suppress(OSError):
        for folder in root.iterdir():
            if time.time() - folder.stat().st_mtime > _UNUSED_CACHE_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)
    return root
