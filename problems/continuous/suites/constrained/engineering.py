"""Eleven engineering design problems, in the 23 variants that papers use under their names. The suffixes are ours."""

from numpy import pi, sqrt

from .....common.kernels.compiled import Vector, inline_kernel
from .....common.kernels.compiled import kernel_without_allocation as formulas
from .....common.kernels.powers import cube, power, square
from ...constrained.formulas import put
from .model import Model, listed, real, stepped

# fmt: off


@formulas
def pressure_vessel(x: Vector, g: Vector, h: Vector) -> float:
    shell, head, r, length = x
    lacking_volume = 1296000 - pi * square(r) * length - 4 / 3 * pi * cube(r)
    put(g, (0.0193 * r - shell, 0.00954 * r - head, lacking_volume, length - 240))
    material = 0.6224 * shell * r * length + 1.7781 * head * square(r)
    return material + 3.1661 * square(shell) * length + 19.84 * square(shell) * r


_P, _L, _E, _G = 6000.0, 14.0, 30e6, 12e6  # the welded beam's load, length and moduli


@inline_kernel
def _shear(x: Vector, factor: float, divisor: float) -> float:
    """τ. The variants disagree on two numbers in J, the weld's polar moment."""
    x1, x2, x3, _ = x
    r = sqrt(square(x2) / 4 + square(x1 + x3) / 4)
    j = factor * sqrt(2) * x1 * x2 * (square(x2) / divisor + square(x1 + x3) / 4)
    tau_1, tau_2 = _P / (sqrt(2) * x1 * x2), _P * (_L + x2 / 2) * r / j
    return sqrt(square(tau_1) + tau_1 * tau_2 * x2 / r + square(tau_2))


@inline_kernel
def _buckling_load(x: Vector, divisor: float) -> float:
    _, _, x3, x4 = x
    return 4.013 * _E * x3 * cube(x4) / (divisor * square(_L)) * (1 - x3 / (2 * _L) * sqrt(_E / (4 * _G)))


@inline_kernel
def _welded_beam_to_g5(x: Vector, g: Vector) -> float:
    x1, x2, x3, x4 = x
    sigma, delta = 6 * _P * _L / (x4 * square(x3)), 4 * _P * cube(_L) / (_E * cube(x3) * x4)
    put(g, (_shear(x, 2, 12) - 13600, sigma - 30000, x1 - x4, delta - 0.25, _P - _buckling_load(x, 6)))
    return 1.10471 * square(x1) * x2 + 0.04811 * x3 * x4 * (14 + x2)


@formulas
def welded_beam(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4 = x
    g[5] = 0.125 - x1
    g[6] = 0.10471 * square(x1) + 0.04811 * x3 * x4 * (14 + x2) - 5
    return _welded_beam_to_g5(x, g)


@formulas
def welded_beam_j4(x: Vector, g: Vector, h: Vector) -> float:
    (x1, x2, x3, x4), f = x, welded_beam(x, g, h)
    g[0] = _shear(x, 2, 4) - 13600
    g[6] = 1.10471 * square(x1) + 0.04811 * x3 * x4 * (14 + x2) - 5
    return f


@formulas
def welded_beam_rc19(x: Vector, g: Vector, h: Vector) -> float:
    (_, _, x3, x4), f = x, _welded_beam_to_g5(x, g)
    g[0] = _shear(x, 2, 4) - 13600
    g[3] = 6 * _P * cube(_L) / (_E * square(x3) * x4) - 0.25
    g[4] = _P - _buckling_load(x, sqrt(30))
    return f


@formulas
def welded_beam_classic(x: Vector, g: Vector, h: Vector) -> float:
    (_, _, x3, x4), f = x, _welded_beam_to_g5(x, g)
    g[0] = _shear(x, 1, 12) - 13600
    g[4] = _P - 64746.022 * (1 - 0.0282346 * x3) * x3 * cube(x4)
    return f


@formulas
def spring(x: Vector, g: Vector, h: Vector) -> float:
    wire, coil, turns = x
    put(g, (
        1 - cube(coil) * turns / (71785 * power(wire, 4)),
        (4 * square(coil) - wire * coil) / (12566 * (coil * cube(wire) - power(wire, 4)))
        + 1 / (5108 * square(wire)) - 1,
        1 - 140.45 * wire / (square(coil) * turns),
        (wire + coil) / 1.5 - 1,
    ))
    return (turns + 2) * coil * square(wire)


@formulas
def spring_discrete(x: Vector, g: Vector, h: Vector) -> float:
    """CEC 2020's RC30, without its seventh constraint, which is 0 by algebra, so that rounding decides its sign."""
    turns, coil, wire = x
    c = (4 * (coil / wire) - 1) / (4 * (coil / wire) - 4) + 0.615 * wire / coil
    k = 11.5e6 * power(wire, 4) / (8 * turns * cube(coil))
    put(g, (
        8000 * c * coil / (pi * cube(wire)) - 189000,
        1000 / k + 1.05 * (turns + 2) * wire - 14,
        0.2 - wire,
        coil - 3,
        3 - coil / wire,
        300 / k - 6,
        1.25 - 700 / k,
    ))
    return square(pi) * coil * square(wire) * (turns + 2) / 4


@inline_kernel
def _reducer(x: Vector, k1: float, k2: float) -> tuple[float, float, float]:
    """Its weight, and the loads on its two shafts."""
    x1, x2, x3, x4, x5, x6, x7 = x
    f = (
        0.7854 * x1 * square(x2) * (3.3333 * square(x3) + 14.9334 * x3 - 43.0934)
        - 1.508 * x1 * (square(x6) + square(x7))
        + k1 * (cube(x6) + cube(x7)) + 0.7854 * (x4 * square(x6) + x5 * square(x7))
    )
    return f, sqrt(square(745 * x4 / (x2 * x3)) + k2), sqrt(square(745 * x5 / (x2 * x3)) + 157.5e6)


@formulas
def speed_reducer(x: Vector, g: Vector, h: Vector) -> float:
    (x1, x2, x3, x4, x5, x6, x7), (f, s1, s2) = x, _reducer(x, 7.4777, 16.9e6)
    put(g, (
        27 / (x1 * square(x2) * x3) - 1,
        397.5 / (x1 * square(x2) * square(x3)) - 1,
        1.93 * cube(x4) / (x2 * x3 * power(x6, 4)) - 1,
        1.93 * cube(x5) / (x2 * x3 * power(x7, 4)) - 1,
        s1 / (110 * cube(x6)) - 1,
        s2 / (85 * cube(x7)) - 1,
        x2 * x3 / 40 - 1,
        5 * x2 / x1 - 1,
        x1 / (12 * x2) - 1,
        (1.5 * x6 + 1.9) / x4 - 1,
        (1.1 * x7 + 1.9) / x5 - 1,
    ))
    return f


@formulas
def speed_reducer_rc15(x: Vector, g: Vector, h: Vector) -> float:
    """Besides two constants, it scales every constraint differently."""
    (x1, x2, x3, x4, x5, x6, x7), (f, s1, s2) = x, _reducer(x, 7.477, 16.91e6)
    put(g, (
        27 - x1 * square(x2) * x3,
        397.5 - x1 * square(x2) * square(x3),
        1.93 - x2 * x3 * power(x6, 4) / cube(x4),
        1.93 - x2 * x3 * power(x7, 4) / cube(x5),
        10 * s1 / cube(x6) - 1100,
        10 * s2 / cube(x7) - 850,
        x2 * x3 - 40,
        5 - x1 / x2,
        x1 / x2 - 12,
        1.5 * x6 - x4 + 1.9,
        1.1 * x7 - x5 + 1.9,
    ))
    return f


@formulas
def three_bar_truss(x: Vector, g: Vector, h: Vector) -> float:
    outer, middle = x
    stiffness = sqrt(2) * square(outer) + 2 * outer * middle
    put(g, (
        2 * (sqrt(2) * outer + middle) / stiffness - 2,
        2 * middle / stiffness - 2,
        2 / (outer + sqrt(2) * middle) - 2,
    ))
    return 100 * (2 * sqrt(2) * outer + middle)


@formulas
def gear_train(x: Vector, g: Vector, h: Vector) -> float:
    a, b, c, d = x
    return square(1 / 6.931 - b * c / (a * d))


@formulas
def cantilever(x: Vector, g: Vector, h: Vector) -> float:
    x1, x2, x3, x4, x5 = x
    g[0] = 61 / cube(x1) + 37 / cube(x2) + 19 / cube(x3) + 7 / cube(x4) + 1 / cube(x5) - 1
    return 0.0624 * (x1 + x2 + x3 + x4 + x5)


@formulas
def i_beam(x: Vector, g: Vector, h: Vector) -> float:
    b, height, web, flange = x
    w = height - 2 * flange
    upright = 180000 * height / (web * cube(w) + 2 * b * flange * (4 * square(flange) + 3 * height * w))
    put(g, (2 * b * flange + web * w - 300, upright + 15000 * b / (w * cube(web) + 2 * flange * cube(b)) - 56))
    return 5000 / (web * cube(w) / 12 + b * cube(flange) / 6 + 2 * b * flange * square((height - flange) / 2))


@formulas
def i_beam_web(x: Vector, g: Vector, h: Vector) -> float:
    (b, height, web, flange), f = x, i_beam(x, g, h)
    g[0] = 2 * b * web + web * (height - 2 * flange) - 300
    return f


@formulas
def tubular_column(x: Vector, g: Vector, h: Vector) -> float:
    d, t = x
    g[0] = 2500 / (500 * pi * d * t) - 1
    g[1] = 8 * 2500 * 250**2 / (0.85e6 * cube(pi) * d * t * (square(d) + square(t))) - 1
    return 9.8 * d * t + 2 * d


@formulas
def tubular_column_982(x: Vector, g: Vector, h: Vector) -> float:
    (d, t), _ = x, tubular_column(x, g, h)
    return 9.82 * d * t + 2 * d


@formulas
def tubular_column_rounded(x: Vector, g: Vector, h: Vector) -> float:
    (d, t), f = x, tubular_column(x, g, h)
    put(g, (1.59 - d * t, 47.4 - d * t * (square(d) + square(t))))
    return f


@formulas
def corrugated_bulkhead(x: Vector, g: Vector, h: Vector) -> float:
    """Near 0 its violation tends to 0 while f can be 6.18, so any tolerance admits a false optimum."""
    width, depth, length, t = x
    w = width + sqrt(abs(square(length) - square(depth)))
    put(g, (
        8.94 * w - t * depth * (0.4 * width + length / 6),
        2.2 * (8.94 * w) ** (4 / 3) - t * square(depth) * (0.2 * width + length / 12),
        0.0156 * width + 0.15 - t,
        0.0156 * length + 0.15 - t,
        1.05 - t,
        depth - length,
    ))
    return 5.885 * t * (width + length) / w


@formulas
def concrete_beam(x: Vector, g: Vector, h: Vector) -> float:
    steel, width, depth = x
    put(g, (width / depth - 4, 180 + 7.375 * square(steel) / depth - steel * width))
    return 29.4 * steel + 0.6 * width * depth


_PLATES, _ANY_PLATES = stepped(0.0625, 6.1875, 0.0625, 2), real(0, 99, 2)
_WIRES = listed(  # RC30 has 0.0105 in the place of 0.105
    0.009, 0.0095, 0.0104, 0.0118, 0.0128, 0.0132, 0.014, 0.015, 0.0162, 0.0173, 0.018, 0.02, 0.023, 0.025, 0.028,
    0.032, 0.035, 0.041, 0.047, 0.054, 0.063, 0.072, 0.08, 0.092, 0.105, 0.12, 0.135, 0.148, 0.162, 0.177, 0.192,
    0.207, 0.225, 0.244, 0.263, 0.283, 0.307, 0.331, 0.362, 0.394, 0.4375, 0.5,
)
_GEARS, _SHAFTS = real(2.6, 3.6) + real(0.7, 0.8), real(2.9, 3.9) + real(5, 5.5)
_BARS = listed(6, 6.16, 6.32, 6.6, 7, 7.11, 7.2, 7.8, 7.9, 8, 8.4)

_VESSEL = Model(
    pressure_vessel, _PLATES + real(10, 200, 2), 4,
    about="The cost of a pressure vessel; x is the thickness of its shell and of its heads, in steps of 0.0625, its "
    "inner radius and its length",
    hint="Some tables give x1 and x2 as counts of 0.0625, such as 13 and 7. If this one does, multiply them.",
)
_BEAM = Model(
    welded_beam, real(0.1, 2) + real(0.1, 10, 2) + real(0.1, 2), 7,
    about="The cost of a welded beam; x is the weld’s thickness and length, and the bar’s height and thickness",
)
_REDUCER = Model(
    speed_reducer, _GEARS + stepped(17, 28) + real(7.3, 8.3, 2) + _SHAFTS, 11,
    about="The weight of a gearbox; x is the face width, the module, the pinion’s teeth, two shaft lengths and two "
    "shaft diameters",
)
_I_BEAM = Model(
    i_beam, real(10, 50) + real(10, 80) + real(0.9, 5, 2), 2,
    about="The deflection of an I-beam; x is its width, its height, and the thickness of its web and of its flanges",
    hint="Some tables put the height before the width. If this one does, swap x1 and x2.",
)
_COLUMN = Model(
    tubular_column, real(2, 14) + real(0.2, 0.8), 2,
    about="The cost of a tubular column; x is its mean diameter and its wall’s thickness",
)

# By the name of a problem, its variants by their suffixes.
FAMILIES: dict[str, dict[str, Model]] = {
    "pressure-vessel": {
        "": _VESSEL,
        "-continuous": _VESSEL._replace(variables=_ANY_PLATES + real(10, 200, 2), about="The thicknesses are real"),
        "-240": _VESSEL._replace(
            variables=_PLATES + real(10, 200) + real(10, 240), about="The length may reach 240, not 200"
        ),
        "-continuous-240": _VESSEL._replace(
            variables=_ANY_PLATES + real(10, 200) + real(10, 240),
            about="The thicknesses are real, and the length may reach 240",
        ),
    },
    "welded-beam": {
        "": _BEAM,
        "-j4": _BEAM._replace(formulas=welded_beam_j4, about="The weld’s polar moment has x2²/4 for x2²/12"),
        "-rc19": Model(
            welded_beam_rc19, real(0.125, 2) + _BEAM.variables[1:], 5,
            about="CEC 2020’s RC19: the polar moment has x2²/4, and the buckling load √30 for 6",
        ),
        "-classic": Model(
            welded_beam_classic, real(0.125, 5) + real(0.1, 10, 2) + real(0.125, 5), 5,
            about="The older form: half the polar moment, and a lower buckling load",
        ),
    },
    "spring": {
        "": Model(
            spring, real(0.05, 2) + real(0.25, 1.3) + real(2, 15), 4,
            about="The weight of a spring; x is the diameter of its wire and of its coil, and its turns, a real number",
        ),
        "-discrete": Model(
            spring_discrete, stepped(1, 70) + real(0.6, 3) + _WIRES, 7,
            about="Another problem: the volume of a spring; x is its whole turns, its coil’s diameter, and one of 42 "
            "standard wires",
        ),
    },
    "speed-reducer": {
        "": _REDUCER,
        "-7.8": _REDUCER._replace(
            variables=_REDUCER.variables[:4] + real(7.8, 8.3) + _SHAFTS, about="x5 is at least 7.8, not 7.3"
        ),
        "-rc15": Model(
            speed_reducer_rc15, _GEARS + real(17, 28) + _REDUCER.variables[3:], 11,
            about="CEC 2020’s RC15: 7.477 for 7.4777, 16.91e6 for 16.9e6, and a real number of teeth",
        ),
    },
    "three-bar-truss": {
        "": Model(
            three_bar_truss, real(0, 1, 2), 3,
            about="The volume of a truss; x is the area of each outer bar, and of the middle one",
        ),
    },
    "gear-train": {
        "": Model(
            gear_train, stepped(12, 60, 1, 4), 0,
            about="The squared error of the ratio x2·x3/(x1·x4) of four whole numbers of teeth, against 1/6.931",
        ),
    },
    "cantilever": {
        "": Model(cantilever, real(0.01, 100, 5), 1, about="The weight of a beam; x is the widths of its sections"),
    },
    "i-beam": {
        "": _I_BEAM,
        "-web": _I_BEAM._replace(formulas=i_beam_web, about="The flanges’ area is taken with the web’s thickness"),
    },
    "tubular-column": {
        "": _COLUMN,
        "-9.82": _COLUMN._replace(formulas=tubular_column_982, about="The cost has 9.82 for 9.8"),
        "-rounded": _COLUMN._replace(
            formulas=tubular_column_rounded, about="The constraints’ constants are cut to three digits"
        ),
    },
    "corrugated-bulkhead": {
        "": Model(
            corrugated_bulkhead, real(0, 100, 3) + real(0, 5), 6,
            about="The weight of a tanker’s bulkhead; x is its width, depth, length and thickness",
        ),
    },
    "concrete-beam": {
        "": Model(
            concrete_beam, _BARS + stepped(28, 40) + real(5, 10), 2,
            about="The cost of a reinforced beam; x is one of 11 areas of steel, a whole width, and the depth",
        ),
    },
}
MODELS = {name + suffix: model for name, variants in FAMILIES.items() for suffix, model in variants.items()}
