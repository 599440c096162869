"""Whole powers, for kernels.

numba builds its routine for `x ** 2` once in a process, with the flags of whichever function asks first, a user's too.
An objective's last bits would then depend on the order of compiling. These are always strict.
"""

from .compiled import inline_kernel


@inline_kernel
def square(x: float) -> float:
    return x * x


@inline_kernel
def cube(x: float) -> float:
    return x * x * x


@inline_kernel
def power(x: float, exponent: int) -> float:
    """By repeated squaring. The exponent is not negative."""
    result = 1.0
    while exponent:
        if exponent & 1:
            result *= x
        exponent >>= 1
        x *= x
    return result
