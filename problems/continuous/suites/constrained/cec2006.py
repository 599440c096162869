"""The 24 problems of CEC 2006 (Liang and colleagues). Where the report and its program differ, this is the program."""

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt

from .....common.kernels.compiled import Vector
from .....common.kernels.compiled import kernel_without_allocation as formulas
from .....common.kernels.powers import cube, power, square
from ...constrained.formulas import put
from .model import Model, real

# fmt: off


@formulas
def g01(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13 = x
    put(g, (
        2 * x1 + 2 * x2 + x10 + x11 - 10,
        2 * x1 + 2 * x3 + x10 + x12 - 10,
        2 * x2 + 2 * x3 + x11 + x12 - 10,
        x10 - 8 * x1,
        x11 - 8 * x2,
        x12 - 8 * x3,
        x10 - 2 * x4 - x5,
        x11 - 2 * x6 - x7,
        x12 - 2 * x8 - x9,
    ))
    rest = x5 + x6 + x7 + x8 + x9 + x10 + x11 + x12 + x13
    return 5 * (x1 + x2 + x3 + x4) - 5 * (square(x1) + square(x2) + square(x3) + square(x4)) - rest


@formulas
def g02(x: Vector, g: Vector, h: Vector) -> float:
    a, b, c = 0.0, 1.0, 0.0
    for i in range(20):
        cos2 = square(cos(x[i]))
        a, b, c = a + square(cos2), b * cos2, c + (i + 1) * square(x[i])
    put(g, (0.75 - x.prod(), x.sum() - 150))
    return -abs((a - 2 * b) / sqrt(c))


@formulas
def g03(x: Vector, g: Vector, h: Vector) -> float:
    h[0] = -1
    for each in x:
        h[0] += square(each)
    return -100000 * x.prod()


@formulas
def g04(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5 = x
    u = 85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5
    v = 80.51249 + 0.0071317 * x2 * x5 + 0.0029955 * x1 * x2 + 0.0021813 * square(x3)
    w = 9.300961 + 0.0047026 * x3 * x5 + 0.0012547 * x1 * x3 + 0.0019085 * x3 * x4
    put(g, (u - 92, -u, v - 110, 90 - v, w - 25, 20 - w))
    return 5.3578547 * square(x3) + 0.8356891 * x1 * x5 + 37.293239 * x1 - 40792.141


@formulas
def g05(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4 = x
    put(g, (x3 - x4 - 0.55, x4 - x3 - 0.55))
    put(h, (
        1000 * sin(-x3 - 0.25) + 1000 * sin(-x4 - 0.25) + 894.8 - x1,
        1000 * sin(x3 - 0.25) + 1000 * sin(x3 - x4 - 0.25) + 894.8 - x2,
        1000 * sin(x4 - 0.25) + 1000 * sin(x4 - x3 - 0.25) + 1294.8,
    ))
    return 3 * x1 + 0.000001 * cube(x1) + 2 * x2 + (0.000002 / 3) * cube(x2)


@formulas
def g06(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2 = x
    put(g, (100 - square(x1 - 5) - square(x2 - 5), square(x1 - 6) + square(x2 - 5) - 82.81))
    return cube(x1 - 10) + cube(x2 - 20)


@formulas
def g07(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    put(g, (
        4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
        10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
        -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
        3 * square(x1 - 2) + 4 * square(x2 - 3) + 2 * square(x3) - 7 * x4 - 120,
        5 * square(x1) + 8 * x2 + square(x3 - 6) - 2 * x4 - 40,
        square(x1) + 2 * square(x2 - 2) - 2 * x1 * x2 + 14 * x5 - 6 * x6,
        0.5 * square(x1 - 8) + 2 * square(x2 - 4) + 3 * square(x5) - x6 - 30,
        -3 * x1 + 6 * x2 + 12 * square(x9 - 8) - 7 * x10,
    ))
    return (
        square(x1) + square(x2) + x1 * x2 - 14 * x1 - 16 * x2 + square(x3 - 10) + 4 * square(x4 - 5) + square(x5 - 3)
        + 2 * square(x6 - 1) + 5 * square(x7) + 7 * square(x8 - 11) + 2 * square(x9 - 10) + square(x10 - 7) + 45
    )


@formulas
def g08(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2 = x
    put(g, (square(x1) - x2 + 1, 1 - x1 + square(x2 - 4)))
    return -(cube(sin(2 * pi * x1)) * sin(2 * pi * x2)) / (cube(x1) * (x1 + x2))


@formulas
def g09(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7 = x
    put(g, (
        2 * square(x1) + 3 * power(x2, 4) + x3 + 4 * square(x4) + 5 * x5 - 127,
        7 * x1 + 3 * x2 + 10 * square(x3) + x4 - x5 - 282,
        23 * x1 + square(x2) + 6 * square(x6) - 8 * x7 - 196,
        4 * square(x1) + square(x2) - 3 * x1 * x2 + 2 * square(x3) + 5 * x6 - 11 * x7,
    ))
    return (
        square(x1 - 10) + 5 * square(x2 - 12) + power(x3, 4) + 3 * square(x4 - 11) + 10 * power(x5, 6)
        + 7 * square(x6) + power(x7, 4)
        - 4 * x6 * x7 - 10 * x6 - 8 * x7
    )


@formulas
def g10(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8 = x
    put(g, (
        0.0025 * (x4 + x6) - 1,
        0.0025 * (x5 + x7 - x4) - 1,
        0.01 * (x8 - x5) - 1,
        -x1 * x6 + 833.33252 * x4 + 100 * x1 - 83333.333,
        -x2 * x7 + 1250 * x5 + x2 * x4 - 1250 * x4,
        -x3 * x8 + 1250000 + x3 * x5 - 2500 * x5,
    ))
    return x1 + x2 + x3


@formulas
def g11(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2 = x
    h[0] = x2 - square(x1)
    return square(x1) + square(x2 - 1)


@formulas
def g12(x: Vector, g: Vector, h: Vector) -> float:
    """The report takes the least distance to 729 centres. That separates by coordinate."""
    from_middle = from_centre = 0.0
    for each in x:
        from_middle += square(each - 5)
        from_centre += square(each - min(9.0, max(1.0, np.rint(each))))
    g[0] = from_centre - 0.0625
    return -(100 - from_middle) / 100


@formulas
def g13(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5 = x
    h[0] = square(x1) + square(x2) + square(x3) + square(x4) + square(x5) - 10
    h[1] = x2 * x3 - 5 * x4 * x5
    h[2] = cube(x1) + cube(x2) + 1
    return exp(x1 * x2 * x3 * x4 * x5)


_C_14 = np.array([-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179])


@formulas
def g14(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    put(h, (x1 + 2 * x2 + 2 * x3 + x6 + x10 - 2, x4 + 2 * x5 + x6 + x7 - 1, x3 + x7 + x8 + 2 * x9 + x10 - 1))
    f, total = 0.0, x.sum()
    for i in range(10):
        f += x[i] * (_C_14[i] + log(x[i] / total))
    return f


@formulas
def g15(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3 = x
    put(h, (square(x1) + square(x2) + square(x3) - 25, 8 * x1 + 14 * x2 + 7 * x3 - 56))
    return 1000 - square(x1) - 2 * square(x2) - square(x3) - x1 * x2 - x1 * x3


_RANGES_16 = np.array([
    (213.1, 405.23), (17.505, 1053.6667), (11.275, 35.03), (214.228, 665.585), (7.458, 584.463), (0.961, 265.916),
    (1.612, 7.046), (0.146, 0.222), (107.99, 273.366), (922.693, 1286.105), (926.832, 1444.046), (18.766, 537.141),
    (1072.163, 3247.039), (8961.448, 26844.086), (0.063, 0.386), (71084.33, 140000), (2802713, 12146108),
])


@formulas
def g16(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5 = x
    y1 = x2 + x3 + 41.6
    y2 = 12.5 / (0.024 * x4 - 4.62) + 12
    y3 = (0.0003535 * square(x1) + 0.5311 * x1 + 0.08705 * y2 * x1) / (0.052 * x1 + 78 + 0.002377 * y2 * x1)
    y4 = 19 * y3
    c4 = 0.04782 * (x1 - y3) + 0.1956 * square(x1 - y3) / x2 + 0.6376 * y4 + 1.594 * y3
    y5 = (x1 - y3 - y4) * (0.95 - c4 / (100 * x2))
    y6 = x1 - y5 - y4 - y3
    c8 = 0.995 * (y5 + y4)
    y7 = c8 / y1
    y8 = c8 / 3798
    y9 = 96.82 / (y7 - 0.0663 * y7 / y8 - 0.3153) + 0.321 * y1
    y10 = 1.29 * y5 + 1.258 * y4 + 2.29 * y3 + 1.71 * y6
    y11 = 1.71 * x1 - 0.452 * y4 + 0.58 * y3
    c12 = 0.995 * y10 + 1998
    y12 = (12.3 / 752.3) * x1 + 1.75 * y2 * (0.995 * x1) / c12
    y13 = c12 - 1.75 * y2
    y14 = 3623 + 64.4 * x2 + 58.4 * x3 + 146312 / (y9 + x5)
    y15 = y13 / (0.995 * y10 + 60.8 * x2 + 48 * x4 - 0.1121 * y14 - 5095)
    y16 = 148000 - 331000 * y15 + 40 * y13 - 61 * y15 * y13
    y17 = 14130000 - 1328 * y10 - 531 * y11 + (2324 * y10 - 28740000 * y2) / c12
    c15 = y13 / y15 - y13 / 0.52
    c16 = 1.104 - 0.72 * y15
    put(g, ((0.28 / 0.72) * y5 - y4, x3 - 1.5 * x2, 3496 * (y2 / c12) - 21, 110.6 + y1 - 62212 / (y9 + x5)))
    for k, y in enumerate((y1, y2, y3, y4, y5, y6, y7, y8, y9, y10, y11, y12, y13, y14, y15, y16, y17)):
        g[4 + 2 * k], g[5 + 2 * k] = _RANGES_16[k, 0] - y, y - _RANGES_16[k, 1]
    return (
        0.000117 * y14 + 0.1365 + 0.00002358 * y13 + 0.000001502 * y16 + 0.0321 * y12 + 0.004324 * y5
        + 0.0001 * (c15 / c16) + 37.48 * (y2 / c12) - 0.0000005843 * y17
    )


@formulas
def g17(x: Vector, g: Vector, h: Vector) -> float:
    """The report has f = r1 x1 + r2 x2, but its optimum belongs to the program's f."""
    x1, x2, x3, x4, x5, x6 = x
    a1 = 300 - (x3 * x4 * cos(1.48477 - x6) - 0.90798 * square(x3) * cos(1.47588)) / 131.078
    a2 = -(x3 * x4 * cos(1.48477 + x6) - 0.90798 * square(x4) * cos(1.47588)) / 131.078
    a3 = -(x3 * x4 * sin(1.48477 + x6) - 0.90798 * square(x4) * sin(1.47588)) / 131.078
    a4 = 200 - (x3 * x4 * sin(1.48477 - x6) - 0.90798 * square(x3) * sin(1.47588)) / 131.078
    r1 = 30 if x1 < 300 else 31
    r2 = 28 if x2 < 100 else 29 if x2 < 200 else 30
    put(h, (a1 - x1, a2 - x2, a3 - x5, a4))
    return r1 * a1 + r2 * a2


@formulas
def g18(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    put(g, (
        square(x3) + square(x4) - 1,
        square(x9) - 1,
        square(x5) + square(x6) - 1,
        square(x1) + square(x2 - x9) - 1,
        square(x1 - x5) + square(x2 - x6) - 1,
        square(x1 - x7) + square(x2 - x8) - 1,
        square(x3 - x5) + square(x4 - x6) - 1,
        square(x3 - x7) + square(x4 - x8) - 1,
        square(x7) + square(x8 - x9) - 1,
        x2 * x3 - x1 * x4,
        -x3 * x9,
        x5 * x9,
        x6 * x7 - x5 * x8,
    ))
    return -0.5 * (x1 * x4 - x2 * x3 + x3 * x9 - x5 * x9 + x5 * x8 - x6 * x7)


_A_19 = np.array([
    (-16, 2, 0, 1, 0), (0, -2, 0, 0.4, 2), (-3.5, 0, 2, 0, 0), (0, -2, 0, -4, -1), (0, -9, -2, 1, -2.8),
    (2, 0, -4, 0, 0), (-1, -1, -1, -1, -1), (-1, -2, -3, -2, -1), (1, 2, 3, 4, 5), (1, 1, 1, 1, 1),
])
_B_19 = np.array([-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1])
_C_19 = np.array([
    (30, -20, -10, 32, -10), (-20, 39, -6, -31, 32), (-10, -6, 10, -6, -10), (32, -31, -6, 39, -20),
    (-10, 32, -10, -20, 30),
], float)
_D_19 = np.array([4.0, 8, 10, 6, 2])
_E_19 = np.array([-15.0, -27, -36, -18, -12])


@formulas
def g19(x: Vector, g: Vector, h: Vector) -> float:
    f = 0.0
    for j in range(5):
        y, ax, cy = x[10 + j], 0.0, 0.0
        for i in range(10):
            ax += _A_19[i, j] * x[i]
        for i in range(5):
            cy += _C_19[i, j] * x[10 + i]
        g[j] = ax - 2 * cy - 3 * _D_19[j] * square(y) - _E_19[j]
        f += cy * y + 2 * _D_19[j] * cube(y)
    for i in range(10):
        f -= _B_19[i] * x[i]
    return f


_A_20 = np.array([0.0693, 0.0577, 0.05, 0.2, 0.26, 0.55, 0.06, 0.1, 0.12, 0.18, 0.1, 0.09])
_B_20 = np.array([44.094, 58.12, 58.12, 137.4, 120.9, 170.9, 62.501, 84.94, 133.425, 82.507, 46.07, 60.097])
_C_20 = np.array([123.7, 31.7, 45.7, 14.7, 84.7, 27.7, 49.7, 7.1, 2.1, 17.7, 0.85, 0.64])
_D_20 = np.array([31.244, 36.12, 34.784, 92.7, 82.7, 91.6, 56.708, 82.7, 80.8, 64.517, 49.4, 49.1])
_E_20 = np.array([0.1, 0.3, 0.4, 0.3, 0.6, 0.3])


@formulas
def g20(x: Vector, g: Vector, h: Vector) -> float:
    f, s, u, v, w = 0.0, x.sum(), 0.0, 0.0, 0.0
    for i in range(12):
        f += _A_20[i] * (x[i] + x[i + 12])
        u, v, w = u + x[i] / _B_20[i], v + x[i + 12] / _B_20[i], w + x[i] / _D_20[i]
    for j, i in enumerate((0, 1, 2, 6, 7, 8)):
        g[j] = (x[i] + x[i + 12]) / (s + _E_20[j])
    for i in range(12):
        h[i] = x[i + 12] / (_B_20[i] * v) - _C_20[i] * x[i] / (40 * _B_20[i] * u)
    h[12], h[13] = s - 1, w + 0.7302 * 530 * (14.7 / 40) * v - 1.671
    return f


@formulas
def g21(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7 = x
    g[0] = -x1 + 35 * x2**0.6 + 35 * x3**0.6
    put(h, (
        -300 * x3 + 7500 * x5 - 7500 * x6 - 25 * x4 * x5 + 25 * x4 * x6 + x3 * x4,
        100 * x2 + 155.365 * x4 + 2500 * x7 - x2 * x4 - 25 * x4 * x7 - 15536.5,
        log(900 - x4) - x5,
        log(x4 + 300) - x6,
        log(700 - 2 * x4) - x7,
    ))
    return x1


@formulas
def g22(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22 = x
    g[0] = -x1 + x2**0.6 + x3**0.6 + x4**0.6
    put(h, (
        x5 - 1e5 * x8 + 1e7,
        x6 + 1e5 * x8 - 1e5 * x9,
        x7 + 1e5 * x9 - 5e7,
        x5 + 1e5 * x10 - 3.3e7,
        x6 + 1e5 * x11 - 4.4e7,
        x7 + 1e5 * x12 - 6.6e7,
        x5 - 120 * x2 * x13,
        x6 - 80 * x3 * x14,
        x7 - 40 * x4 * x15,
        x8 - x11 + x16,
        x9 - x12 + x17,
        log(x10 - 100) - x18,
        log(300 - x8) - x19,
        log(x16) - x20,
        log(400 - x9) - x21,
        log(x17) - x22,
        -x8 - x10 + x13 * x18 - x13 * x19 + 400,
        x8 - x9 - x11 + x14 * x20 - x14 * x21 + 400,
        x9 - x12 - 4.60517 * x15 + x15 * x22 + 100,
    ))
    return x1


@formulas
def g23(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    put(g, (x9 * x3 + 0.02 * x6 - 0.025 * x5, x9 * x4 + 0.02 * x7 - 0.015 * x8))
    put(h, (x1 + x2 - x3 - x4, 0.03 * x1 + 0.01 * x2 - x9 * (x3 + x4), x3 + x6 - x5, x4 + x7 - x8))
    return -9 * x5 - 15 * x8 + 6 * x1 + 16 * x2 + 10 * (x6 + x7)


@formulas
def g24(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2 = x
    g[0] = -2 * power(x1, 4) + 8 * cube(x1) - 8 * square(x1) + x2 - 2
    g[1] = -4 * power(x1, 4) + 32 * cube(x1) - 88 * square(x1) + 96 * x1 + x2 - 36
    return -x1 - x2


_BOX_16 = real(704.4148, 906.3855) + real(68.6, 288.88) + real(0, 134.75) + real(193, 287.0966) + real(25, 84.1988)
_BOX_21 = real(0, 1000) + real(0, 40, 2) + real(100, 300) + real(6.3, 6.7) + real(5.9, 6.4) + real(4.5, 6.25)
_BOX_22 = (
    real(0, 20000) + real(0, 1e6, 3) + real(0, 4e7, 3) + real(100, 299.99) + real(100, 399.99) + real(100.01, 300)
    + real(100, 400) + real(100, 600) + real(0, 500, 3) + real(0.01, 300) + real(0.01, 400) + real(-4.7, 6.25, 5)
)
_BOX_23 = (
    real(0, 300, 2) + real(0, 100) + real(0, 200) + real(0, 100) + real(0, 300) + real(0, 100) + real(0, 200)
    + real(0.01, 0.03)
)

MODELS = {
    "g01": Model(g01, real(0, 1, 9) + real(0, 100, 3) + real(0, 1), 9),
    "g02": Model(g02, real(0, 10, 20), 2),
    "g03": Model(g03, real(0, 1, 10), 0, 1),
    "g04": Model(g04, real(78, 102) + real(33, 45) + real(27, 45, 3), 6, about="Himmelblau’s problem"),
    "g05": Model(g05, real(0, 1200, 2) + real(-0.55, 0.55, 2), 2, 3),
    "g06": Model(g06, real(13, 100) + real(0, 100), 2),
    "g07": Model(g07, real(-10, 10, 10), 8),
    "g08": Model(g08, real(0, 10, 2), 2),
    "g09": Model(g09, real(-10, 10, 7), 4),
    "g10": Model(g10, real(100, 10000) + real(1000, 10000, 2) + real(10, 1000, 5), 6),
    "g11": Model(g11, real(-1, 1, 2), 0, 1),
    "g12": Model(g12, real(0, 10, 3), 1),
    "g13": Model(g13, real(-2.3, 2.3, 2) + real(-3.2, 3.2, 3), 0, 3),
    "g14": Model(g14, real(0, 10, 10), 0, 3),
    "g15": Model(g15, real(0, 10, 3), 0, 2),
    "g16": Model(g16, _BOX_16, 38),
    "g17": Model(g17, real(0, 400) + real(0, 1000) + real(340, 420, 2) + real(-1000, 1000) + real(0, 0.5236), 0, 4),
    "g18": Model(g18, real(-10, 10, 8) + real(0, 20), 13),
    "g19": Model(g19, real(0, 10, 15), 5),
    "g20": Model(g20, real(0, 10, 24), 6, 14, "No point is feasible"),
    "g21": Model(g21, _BOX_21, 1, 5),
    "g22": Model(g22, _BOX_22, 1, 19, "The true optimum is 236.31313, below the official one"),
    "g23": Model(g23, _BOX_23, 2, 4),
    "g24": Model(g24, real(0, 3) + real(0, 4), 2),
}
