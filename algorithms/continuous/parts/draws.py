"""A uniform number for each coordinate from one draw, in a form that lets a loop over the coordinates vectorise."""

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import inline_kernel

_LOW_32 = 0xFFFFFFFF


@inline_kernel
def new_key(rng: Generator) -> int:
    return int(rng.random() * 2.0**53)


@inline_kernel
def uniform(key: int, j: int) -> float:
    """The j-th number of a key, in [0, 1) with 31 bits: a Weyl sequence through a multiply-xorshift hash."""
    h = (key + j * 0x9E3779B9) & _LOW_32
    h = (h ^ h >> 16) * 0x21F0AAAD & _LOW_32
    h = (h ^ h >> 15 ^ key >> 21) * 0x735A2D97 & _LOW_32
    return float(np.int32((h ^ h >> 15) >> 1) * 2.0**-31)
