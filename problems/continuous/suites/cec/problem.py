"""A function of the three suites, and how its data becomes the affine maps that the kernel applies."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .....common.kernels.compiled import Matrix, Vector
from ...basic import numbered as basic
from ...problem import ContinuousProblem, Definition
from . import kernel as k
from .sources import Frame, frames_of
from .suites import SUITES, Part

# Each basic function's kernel, and the scale and the offset of its argument.
_BASIC = {
    **dict.fromkeys(("cigar", "discus", "elliptic"), (basic.SPHERE, 1, 0)),
    "powers": (basic.POWERS, 1, 0),
    "zakharov": (basic.ZAKHAROV, 1, 0),
    "rosenbrock": (basic.ROSENBROCK, 0.02048, 1),
    "grierosen": (basic.GRIEROSEN, 0.05, 1),
    "rastrigin": (basic.RASTRIGIN, 0.0512, 0),
    "ackley": (basic.ACKLEY, 1, 0),
    "griewank": (basic.GRIEWANK, 6, 0),
    "weierstrass": (basic.WEIERSTRASS, 0.005, 0),
    "schwefel": (basic.SCHWEFEL, 10, 420.9687462275036),
    "katsuura": (basic.KATSUURA, 0.05, 0),
    "happycat": (basic.HAPPYCAT, 0.05, -1),
    "hgbat": (basic.HGBAT, 0.05, -1),
    "scaffer6": (basic.SCAFFER, 1, 0),
    "schaffer7": (basic.SCHAFFER7, 1, 0),
    "levy": (basic.LEVY, 0.25, 0.75),
    "levy22": (basic.LEVY, 0.25, 1),
    "lunacek": (basic.LUNACEK, 0.2, 0),
}
_definitions: dict["Cec", Definition] = {}  # a worker unpacks its problem anew for each run


@dataclass(frozen=True)
class Cec(ContinuousProblem):
    """A function of CEC 2014, 2017 or 2022, by the number that it has in the organisers' program."""

    year: int
    number: int

    def __post_init__(self) -> None:
        if self.year not in SUITES or self.number not in SUITES[self.year].functions:
            raise ValueError(f"There is no F{self.number} of CEC {self.year}.")
        *others, last = SUITES[self.year].budgets
        if self.dimension not in (*others, last):
            listed = ", ".join(map(str, others))
            raise ValueError(
                f"CEC {self.year} is defined at dimension {listed} and {last}, not {self.dimension!r}."
            )
        super().__post_init__()

    @property
    def name(self) -> str:
        return f"cec{self.year}/F{self.number}-D{self.dimension}"

    @property
    def budget(self) -> int:
        return SUITES[self.year].budgets[self.dimension]

    @property
    def runs(self) -> int:
        return SUITES[self.year].runs

    @property
    def target(self) -> float:
        return 1e-8

    def load(self) -> None:
        _ = self._frames

    @cached_property
    def _frames(self) -> list[Frame]:
        return frames_of(self.year, self.number, int(self.dimension))

    def _define(self) -> Definition:
        if self not in _definitions:
            function, (shift, matrix, _) = SUITES[self.year].functions[self.number], self._frames[0]
            data = k.pack(list(map(_component, function.parts, self._frames)))
            is_off_centre = function.parts[0].blocks[0][0] == "levy"  # it wants z = 1
            optimum = shift + np.linalg.solve(matrix, np.ones(len(shift))) if is_off_centre else shift
            objective = k.composition if len(function.parts) > 1 else k.single
            _definitions[self] = Definition(objective, data, -100, 100, function.minimum, optimum)
        return _definitions[self]


def _component(part: Part, frame: Frame) -> k.Component:
    """Rotating, permuting, scaling and weighting are all linear, so one matrix does them."""
    d = len(frame.shift)
    rows = frame.matrix if part.rotated else np.eye(d)
    rows = rows if frame.permutation is None else rows[frame.permutation]
    blocks, start = [], 0
    for name, tenths in part.blocks:
        (kind, scale, offset), m = _BASIC[name], tenths * d // 10
        own = (
            rows[:m] if name == "schaffer7" else rows[start : start + m]
        )  # the program reads the wrong block
        if name == "lunacek":
            own = _lunacek_rows(own, frame)
        blocks.append(k.Block(kind, scale * _root_weights(name, len(own))[:, np.newaxis] * own, offset))
        start += m
    return k.Component(frame.shift, blocks, part.scale, part.sigma, part.bias)


def _lunacek_rows(own: Matrix, frame: Frame) -> Matrix:
    """Those of t, and then those of the cosines' argument. In a hybrid too, the signs are the shift's first."""
    signs = np.diag(np.where(frame.shift[: len(own)] < 0, -1.0, 1.0))
    return np.vstack([signs, own @ signs] if frame.permutation is None else [signs @ own] * 2)


def _root_weights(name: str, m: int) -> Vector:
    """Three basic functions are spheres with stretched axes."""
    is_first = np.arange(m) == 0
    if name == "elliptic":
        return np.logspace(0, 3, m)
    return np.where({"cigar": ~is_first, "discus": is_first}.get(name, np.zeros(m, np.bool_)), 1e3, 1.0)
