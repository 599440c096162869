"""A built-in problem's formulas: a kernel `(x, g, h) -> f`, which writes its inequalities and equalities."""

from collections.abc import Callable
from typing import Any

from numba import types

from ....common.kernels.addresses import address_for, compiled_as_a_jump, function_at
from ....common.kernels.compiled import Matrix, Vector, inline_kernel, kernel_without_allocation

Formulas = Callable[[Vector, Vector, Vector], float]

_ARGUMENTS = (types.float64[::1],) * 3


def address_of_formulas(formulas: Any) -> int:
    return address_for(formulas, _ARGUMENTS, types.float64)


def call_formulas(address: int, x: Vector, g: Vector, h: Vector) -> float:
    return function_at(address)(x, g, h)  # type: ignore[no-any-return]


compiled_as_a_jump(call_formulas, types.float64, lambda: _ARGUMENTS)


@kernel_without_allocation
def apply_to_rows(address: int, points: Matrix, f: Vector, g: Matrix, h: Matrix) -> None:
    for i in range(len(points)):
        f[i] = call_formulas(address, points[i], g[i], h[i])


@inline_kernel
def put(constraints: Vector, values: tuple[float, ...]) -> None:
    """As `constraints[:] = values`, which numba does slowly."""
    for j in range(len(values)):
        constraints[j] = values[j]
