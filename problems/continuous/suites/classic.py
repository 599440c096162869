"""The test functions and applications of Lozano et al. (2004) and Houck et al. (1997)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....common.kernels.compiled import Vector, objective_kernel, objective_part
from ....common.kernels.powers import square
from ....common.kernels.trig import cos_turns, sin
from ....common.suggestions import unknown
from ..applied import lozano
from ..basic import classic, gradients
from ..basic.gradients import CORANA_WEIGHTS
from ..by_address import Objective
from ..problem import ContinuousProblem, Definition

_SCHWEFEL_V = 418.9828872721625  # as Houck et al. print it: 2.7e-10 too small, so the minimum is just below 0


@objective_kernel
def _sphere(x: Vector, data: Vector, noise: float) -> float:
    return classic.sphere(x)


@objective_kernel
def _rosenbrock(x: Vector, data: Vector, noise: float) -> float:
    return classic.rosenbrock(x)


@objective_kernel
def _schwefel12(x: Vector, data: Vector, noise: float) -> float:
    return classic.prefix_squares(x)


@objective_kernel
def _griewank(x: Vector, data: Vector, noise: float) -> float:
    return classic.griewank(x)


@objective_kernel
def _rastrigin(x: Vector, data: Vector, noise: float) -> float:
    # 10n is added last, as in the papers: that decides which points count as exactly 0.
    for i in range(len(x)):
        data[i] = _rastrigin_wave(x[i])
    return _sum_in_order(data, 10.0 * len(x))


@objective_part
def _rastrigin_wave(x: float) -> float:
    return x * x - 10 * cos_turns(x)


@objective_part
def _sum_in_order(terms: Vector, last: float) -> float:
    total = 0.0
    for i in range(len(terms)):
        total += terms[i]
    return total + last


@objective_kernel
def _brown(x: Vector, data: Vector, noise: float) -> float:
    n, total, product = len(x), 0.0, 1.0
    for i in range(n):
        total += x[i]
        product *= x[i]
    value, excess = square(product - 1), total - (n + 1)
    for i in range(n - 1):
        value += square(x[i] + excess)
    return value


@objective_kernel
def _corana(x: Vector, weights: Vector, noise: float) -> float:
    """As in the authors' GAOT. The paper prints - 0.05, and a flat trough at 0, which its results contradict."""
    total = 0.0
    for i in range(len(x)):
        k = abs(np.rint(x[i] / 0.2))
        in_trough = (k != 0) & (abs(abs(x[i]) - 0.2 * k) < 0.05)
        total += weights[i] * (0.15 * square(0.2 * k + 0.05) if in_trough else x[i] * x[i])
    return total


@objective_kernel
def _schwefel(x: Vector, data: Vector, noise: float) -> float:
    total = 0.0
    for i in range(len(x)):
        total += x[i] * sin(math.sqrt(abs(x[i])))
    return len(x) * _SCHWEFEL_V - total


class _Entry(NamedTuple):
    objective: Objective
    box: tuple[float, float]
    optimum: float | tuple[float, ...]
    dimensions: range = range(1, 10_001)
    make_data: Callable[[int], Vector] = np.zeros
    gradient: Objective | None = None

    @property
    def span(self) -> str:
        return " to ".join(map(str, sorted({self.dimensions[0], self.dimensions[-1]})))


FUNCTIONS = {
    "sphere": _Entry(_sphere, (-5.12, 5.12), 0),
    "rosenbrock": _Entry(_rosenbrock, (-5.12, 5.12), 1, range(2, 10_001)),
    "schwefel12": _Entry(_schwefel12, (-65.536, 65.536), 0),
    "rastrigin": _Entry(_rastrigin, (-5.12, 5.12), 0, gradient=gradients.rastrigin),
    "griewank": _Entry(_griewank, (-600, 600), 0, gradient=gradients.griewank),
    "brown": _Entry(_brown, (-25, 25), 1, range(2, 101), gradient=gradients.brown),
    "corana": _Entry(
        _corana,
        (-10_000, 10_000),
        0,
        range(1, 21),
        lambda n: np.array(CORANA_WEIGHTS[:n], dtype=float),
        gradients.corana,
    ),
    "schwefel": _Entry(_schwefel, (-512, 511), 420.96875, gradient=gradients.schwefel),
    "sle": _Entry(lozano.linear_system, (-127, 127), 1, range(10, 11), lozano.linear_system_data),
    "cheb": _Entry(lozano.chebyshev, (-512, 512), lozano.T8, range(9, 10), lozano.chebyshev_data),
    "fms": _Entry(lozano.fm_sound, (-6.4, 6.35), lozano.FM_TARGET, range(6, 7), lozano.fm_sound_data),
}


@dataclass(frozen=True)
class Classic(ContinuousProblem):
    """One of `FUNCTIONS`. `box` replaces its usual range, and `start` is a smaller one to begin in."""

    function: str
    label: str = ""
    box: tuple[float, float] | None = None
    start: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.function not in FUNCTIONS:
            raise ValueError(unknown("classic function", self.function, FUNCTIONS))
        if self.dimension not in (entry := FUNCTIONS[self.function]).dimensions:
            raise ValueError(f"classic/{self.function} has dimension {entry.span}, not {self.dimension}.")

    @property
    def name(self) -> str:
        return self.label or f"classic/{self.function}-D{self.dimension}"

    @property
    def start_bounds(self) -> tuple[Vector, Vector]:
        if self.start is None:
            return super().start_bounds
        return np.full(self.dimension, float(self.start[0])), np.full(self.dimension, float(self.start[1]))

    def _define(self) -> Definition:
        entry = FUNCTIONS[self.function]
        optimum = np.full(self.dimension, entry.optimum, dtype=np.float64)
        data, box = entry.make_data(self.dimension), self.box or entry.box
        return Definition(entry.objective, data, *box, optimum=optimum, gradient=entry.gradient)
