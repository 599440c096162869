"""Each compiled operation on lanes equals its plain NumPy form."""

import numpy as np
from numba import njit

from memetica.common.kernels.lanes import (
    least,
    lesser,
    load,
    multiply_add,
    nan_where_same,
    spread,
    store,
    sum_of,
    tagged,
    where_less,
)


def every_operation(row, numbers, results):
    a, b, c = load(row, 0), load(row, 3), load(row, 9)
    store(results[0], 0, (a + b) * c - a / spread(4))
    store(results[1], 0, multiply_add(a, b, c))
    store(results[2], 0, lesser(load(row, 12), a))
    store(results[3], 0, lesser(a, load(row, 12)))
    store(results[4], 0, where_less(a, b, c, spread(-1.0)))
    store(results[5], 0, tagged(a, 15, load(numbers, 1)))
    store(results[6], 0, nan_where_same(load(numbers, 0), spread(0.0), c))
    return least(b), sum_of(b)


def test_compiled_lanes_equal_numpy():
    row = np.r_[np.random.default_rng(1).integers(-9, 9, 19), np.nan]  # whole numbers, so that nothing rounds
    plain, compiled = np.zeros((2, 7, 8))

    assert every_operation(row, np.arange(9), plain) == njit(every_operation)(row, np.arange(9), compiled)
    np.testing.assert_array_equal(compiled, plain)
