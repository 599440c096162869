"""The shortest trees of square grids (Chung, Gardner and Graham, 1989; Brazil and colleagues, 1996 and 1997)."""

import math

import numpy as np

SQUARE, CORNER, LADDER = 1 + math.sqrt(3), math.sqrt(2 + math.sqrt(3)), math.sqrt(35 + 20 * math.sqrt(3))


def full_grid(side):
    return np.indices((side, side)).reshape(2, -1).T.astype(float)


def optimum_of_grid(side):
    """Trees on unit squares, and for most sides a remainder: a corner, three edges, a 2 × 5 ladder or two edges.

    At the sides 12, 18 and so on, this pattern is not the best: the solver has found shorter trees.
    """
    assert side <= 6 or side % 6
    if side.bit_count() == 1:
        return (side * side - 1) // 3 * SQUARE
    joins, length = [(2, CORNER), (3, 3), (9, LADDER), (2, 2), (9, LADDER), (3, 3)][side % 6]
    return (side * side - 1 - joins) // 3 * SQUARE + length
