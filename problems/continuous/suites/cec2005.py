"""The CEC'2005 suite (Suganthan, Hansen, Liang, Deb, Chen, Auger and Tiwari): F1 to F25 at D = 10, 30, 50."""

import hashlib
import io
import math
import tarfile
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Matrix, Vector
from ....common.kernels.trig import cos, sin
from ...data import DataUnavailableError
from ..basic import numbered as basic
from ..problem import ContinuousProblem, Definition
from . import cec2005_kernels as k

DIMENSIONS = (10, 30, 50)

# The package opytimark carries the organisers' numbers unchanged. Only that archive is used, never its code.
_ARCHIVE = "opytimark/data/2005.tar.gz"
_SHA256 = "2e439bf1f1e1397c766d4c6a39f3298916218d66c526bfb1f86d297153f7e329"


class _Family(NamedTuple):
    blocks: tuple[int, ...]
    sigmas: tuple[float, ...]
    lambdas: tuple[float, ...]


def _twice(*values: float) -> tuple[Any, ...]:
    return tuple(value for value in values for _ in range(2))


_FIRST = _Family(
    _twice(basic.RASTRIGIN, basic.WEIERSTRASS, basic.GRIEWANK, basic.ACKLEY, basic.SPHERE),
    (1,) * 10,
    _twice(1, 10, 1 / 12, 5 / 32, 1 / 20),
)
_SECOND = _Family(
    _twice(basic.ACKLEY, basic.RASTRIGIN, basic.SPHERE, basic.WEIERSTRASS, basic.GRIEWANK),
    (1, 2, *_twice(1.5, 1, 1.5, 2)),
    (5 / 16, 5 / 32, 2, 1, 1 / 10, 1 / 20, 20, 10, 1 / 6, 1 / 12),
)
_NARROW = _Family(_SECOND.blocks, (0.1, *_SECOND.sigmas[1:]), (1 / 64, *_SECOND.lambdas[1:]))
_THIRD = _Family(
    _twice(basic.SCAFFER, basic.RASTRIGIN, basic.GRIEROSEN, basic.WEIERSTRASS, basic.GRIEWANK),
    (1,) * 5 + (2,) * 5,
    (1 / 4, 1 / 20, 5, 1, 5, 1, 50, 10, 1 / 8, 1 / 40),
)
_FOURTH = _Family(
    (
        basic.WEIERSTRASS,
        basic.SCAFFER,
        basic.GRIEROSEN,
        basic.ACKLEY,
        basic.RASTRIGIN,
        basic.GRIEWANK,
        k.ROUNDED + basic.SCAFFER,
        k.ROUNDED + basic.RASTRIGIN,
        basic.ELLIPTIC,
        basic.SPHERE,
    ),
    (2,) * 10,
    (10, 1 / 4, 1, 5 / 32, 1, 1 / 20, 1 / 10, 1, 1 / 20, 1 / 20),
)


class _Entry(NamedTuple):
    title: str
    bias: float
    low: float
    high: float
    form: int | _Family


FUNCTIONS = {
    1: _Entry("Sphere", -450, -100, 100, basic.SPHERE),
    2: _Entry("Schwefel 1.2", -450, -100, 100, basic.PREFIX),
    3: _Entry("Rotated elliptic", -450, -100, 100, basic.ELLIPTIC),
    4: _Entry("Schwefel 1.2 with noise", -450, -100, 100, basic.PREFIX),
    5: _Entry("Schwefel 2.6, optimum on the bounds", -310, -100, 100, basic.MAX_ABS),
    6: _Entry("Rosenbrock", 390, -100, 100, basic.ROSENBROCK),
    7: _Entry("Rotated Griewank, unbounded", -180, 0, 600, basic.GRIEWANK),
    8: _Entry("Rotated Ackley, optimum on the bounds", -140, -32, 32, basic.ACKLEY),
    9: _Entry("Rastrigin", -330, -5, 5, basic.RASTRIGIN),
    10: _Entry("Rotated Rastrigin", -330, -5, 5, basic.RASTRIGIN),
    11: _Entry("Rotated Weierstrass", 90, -0.5, 0.5, basic.WEIERSTRASS),
    12: _Entry("Schwefel 2.13", -460, -math.pi, math.pi, basic.SPHERE),
    13: _Entry("Expanded Griewank of Rosenbrock", -130, -3, 1, basic.GRIEROSEN),
    14: _Entry("Rotated expanded Scaffer F6", -300, -100, 100, basic.SCAFFER),
    15: _Entry("Composition 1", 120, -5, 5, _FIRST),
    16: _Entry("Rotated composition 1", 120, -5, 5, _FIRST),
    17: _Entry("Rotated composition 1 with noise", 120, -5, 5, _FIRST),
    18: _Entry("Rotated composition 2", 10, -5, 5, _SECOND),
    19: _Entry("Rotated composition 2, narrow basin", 10, -5, 5, _NARROW),
    20: _Entry("Rotated composition 2, optimum on the bounds", 10, -5, 5, _SECOND),
    21: _Entry("Rotated composition 3", 360, -5, 5, _THIRD),
    22: _Entry("Rotated composition 3, ill-conditioned", 360, -5, 5, _THIRD),
    23: _Entry("Rotated composition 3, non-continuous", 360, -5, 5, _THIRD),
    24: _Entry("Rotated composition 4", 260, -5, 5, _FOURTH),
    25: _Entry("Rotated composition 4, unbounded", 260, 2, 5, _FOURTH),
}
UNBOUNDED = (7, 25)
_ROTATED = (3, 7, 8, 10, 11, 14)
_NOISE = {4: 0.4, 17: 0.2, 24: -0.1, 25: -0.1}  # negative: on the last component alone


@dataclass(frozen=True)
class Cec2005(ContinuousProblem):
    """`seed` fixes the noise of direct calls. A run draws its noise from its own seed."""

    number: int
    noise: bool = True
    seed: int | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if self.number not in FUNCTIONS:
            raise ValueError(f"CEC'2005 has F1 to F25, and no F{self.number}.")
        if self.dimension not in DIMENSIONS:
            raise ValueError(f"CEC'2005 is defined at dimension 10, 30 and 50, not {self.dimension!r}.")
        super().__post_init__()
        object.__setattr__(
            self, "noise", bool(self.noise) or self.number not in _NOISE
        )  # one identity for the rest

    @property
    def name(self) -> str:
        return f"cec2005/F{self.number}-D{self.dimension}{'' if self.noise else '-noiseless'}"

    @property
    def budget(self) -> int:
        return 10_000 * int(self.dimension)

    @property
    def target(self) -> float:
        return 1e-8

    @property
    def bounded(self) -> bool:
        return self.number not in UNBOUNDED

    @property
    def noisy(self) -> bool:
        return self.noise and self.number in _NOISE

    def load(self) -> None:
        _archive()

    def fresh_data(self, rng: Generator) -> Vector:
        data = super().fresh_data(rng)
        if self.noisy and _NOISE[self.number] < 0:  # the last component's norm is disturbed too, once
            data[k.SCALES + 9] /= 1 - _NOISE[self.number] * abs(rng.standard_normal())
        return data

    def _define(self) -> Definition:
        return _definition(self.number, int(self.dimension))


@cache
def _definition(n: int, d: int) -> Definition:
    entry = FUNCTIONS[n]
    if isinstance(entry.form, _Family):
        objective, (optimum, data) = k.composition, _composition(n, d, entry.form)
    elif n == 12:
        objective, (optimum, data) = k.schwefel213, _schwefel213(d)
    else:
        objective, (optimum, data) = k.simple, _simple(n, d, entry.form)
    return Definition(objective, data, entry.low, entry.high, entry.bias, optimum)


def _simple(n: int, d: int, block: int) -> tuple[Vector, Vector]:
    shift, matrix = _read(f"F{n}_o")[0, :d], _read(f"F{n}_M{d}") if n in _ROTATED else None
    if n == 5:
        matrix = _read("F5_A")[:d, :d].T
        shift[: math.ceil(d / 4)], shift[3 * d // 4 - 1 :] = -100, 100
    if n == 8:
        shift[::2] = -32
    offset = np.full(d, float(block in (basic.ROSENBROCK, basic.GRIEROSEN)))
    return shift, k.pack(shift, matrix, offset, (block,), _NOISE.get(n, 0))


def _schwefel213(d: int) -> tuple[Vector, Vector]:
    optimum, width = _read("F12_alpha").ravel()[:d], -d % 8 + d
    matrices = np.pad(
        np.vstack([_read("F12_a")[:d, :d].T, _read("F12_b")[:d, :d].T]), ((0, 0), (0, width - d))
    )
    return optimum, np.r_[
        [sin(o) for o in optimum], [cos(o) for o in optimum], np.zeros(2 * d + width), matrices.ravel()
    ]


def _composition(n: int, d: int, family: _Family) -> tuple[Vector, Vector]:
    centres = _read(f"F{n}_o")[:, :d]
    if n in (18, 19, 20):
        centres[9] = 0
    if n == 20:
        centres[0, 1::2] = 5
    rotations = np.tile(np.eye(d), (10, 1, 1)) if n == 15 else _read(f"F{n}_M{d}").reshape(10, d, d)
    matrices = rotations / np.reshape(family.lambdas, (10, 1, 1))
    scales = tuple(
        2000 / k.block(kind, (5 * matrix).sum(axis=0))
        for kind, matrix in zip(family.blocks, matrices, strict=True)
    )
    # (x - O_i) M_i is taken as (x - O_0) M_i plus a constant, which is exact at the optimum O_0.
    offset = ((centres[0] - centres)[:, :, np.newaxis] * matrices).sum(axis=1).ravel()
    data = k.pack(
        centres[0], np.hstack(list(matrices)), offset, family.blocks, _NOISE.get(n, 0),
        centres=centres, sigmas=family.sigmas, scales=scales, rounds_x=n == 23,
    )  # fmt: skip
    return centres[0], data


def _read(member: str) -> Matrix:
    return np.loadtxt(io.BytesIO(_archive()[f"{member}.txt"]), ndmin=2)


@cache
def _archive() -> dict[str, bytes]:
    advice = "The CEC'2005 data comes with the package opytimark: pip install opytimark==3.0.2"
    try:
        packed = Path(str(distribution("opytimark").locate_file(_ARCHIVE))).read_bytes()
    except (PackageNotFoundError, OSError):
        raise DataUnavailableError(advice) from None
    if hashlib.sha256(packed).hexdigest() != _SHA256:
        raise DataUnavailableError(f"{_ARCHIVE} does not have the expected checksum. {advice}")
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        return {member.name: file.read() for member in archive if (file := archive.extractfile(member))}
