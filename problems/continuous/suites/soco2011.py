"""The SOCO'2011 suite (Herrera, Lozano and Molina): F1 to F19, as its C code computes them."""

import hashlib
import os
import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....common.kernels.compiled import Matrix, Vector, objective_kernel
from ...data import DataFile, DataUnavailableError
from ..basic import numbered as basic
from ..problem import ContinuousProblem, Definition

_MIRROR = "https://raw.githubusercontent.com/lsgo-metaheuristics/SACCDE/88c56c7b8748d2ceae30a877417b9f4e12075ae4/SOCO_SI/"
_HEADERS = tuple(
    DataFile(f"soco2011/{name}", sha256, (_MIRROR + name,))
    for name, sha256 in (
        ("cec08data.h", "f647323d5f626825a1f5bf0b12003b6a813d3db5886a7294d52fd0acbf7eb67c"),
        ("f7f11data.h", "79eeacc3654d3d7e609ede1dcdbdef5527406d4ed8fc38c6eeb5562f37c7ec26"),
    )
)
_VECTORS = (*range(1, 12), 15, 19)
_ARRAYS = (
    "sphere",
    "schwefel",
    "rosenbrock",
    "rastrigin",
    "griewank",
    "ackley",
    *(f"f{n}" for n in _VECTORS[6:]),
)
_SHA256_OF_VALUES = "b52c17b9a265521cef281aafc6511b7ce39a232b1329d061a5926cc46e9f814b"
_KINDS = (  # of F1 to F11
    basic.SPHERE, basic.MAX_ABS, basic.ROSENBROCK, basic.RASTRIGIN, basic.GRIEWANK, basic.ACKLEY,
    basic.SUM_AND_PRODUCT, basic.PREFIX, basic.SCHAFFER_RING, basic.BOHACHEVSKY, basic.SCHAFFER_CHAIN,
)  # fmt: skip


class _Entry(NamedTuple):
    """A hybrid gives a `share` of the coordinates to the block of function `first`, and the rest to its own."""

    title: str
    limit: float
    block: int  # by the number of the function that is this block alone
    bias: float = 0
    first: int = 0
    share: float = 0


FUNCTIONS = {
    1: _Entry("Sphere", 100, 1, -450),
    2: _Entry("Schwefel 2.21", 100, 2, -450),
    3: _Entry("Rosenbrock", 100, 3, 390),
    4: _Entry("Rastrigin", 5, 4, -330),
    5: _Entry("Griewank", 600, 5, -180),
    6: _Entry("Ackley", 32, 6, -140),
    7: _Entry("Schwefel 2.22", 10, 7),
    8: _Entry("Schwefel 1.2", 65.536, 8),
    9: _Entry("Extended f10", 100, 9),
    10: _Entry("Bohachevsky", 15, 10),
    11: _Entry("Schaffer", 100, 11),
    12: _Entry("Hybrid of F9 (25%) and F1", 100, 1, first=9, share=0.25),
    13: _Entry("Hybrid of F9 (25%) and F3", 100, 3, first=9, share=0.25),
    14: _Entry("Hybrid of F9 (25%) and F4", 5, 4, first=9, share=0.25),
    15: _Entry("Hybrid of F10 (25%) and F7", 10, 7, first=10, share=0.25),
    16: _Entry("Hybrid of F9 (50%) and F1", 100, 1, first=9, share=0.5),
    17: _Entry("Hybrid of F9 (75%) and F3", 100, 3, first=9, share=0.75),
    18: _Entry("Hybrid of F9 (75%) and F4", 5, 4, first=9, share=0.75),
    19: _Entry("Hybrid of F10 (75%) and F7", 10, 7, first=10, share=0.75),
}


@dataclass(frozen=True)
class Soco2011(ContinuousProblem):
    """`limit` replaces the usual range by ±limit, which may leave the optimum outside."""

    number: int
    limit: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.number not in FUNCTIONS:
            raise ValueError(f"SOCO'2011 has F1 to F19, and no F{self.number}.")
        if not 8 <= self.dimension <= 1000:  # each part of a hybrid needs two coordinates
            raise ValueError(f"SOCO'2011 is defined at dimension 8 to 1000, not {self.dimension}.")
        if self.limit is not None and not 0 < self.limit < np.inf:
            raise ValueError(f"The limit must be a positive number, not {self.limit!r}.")

    @property
    def name(self) -> str:
        return f"soco2011/F{self.number}-D{self.dimension}"

    @property
    def budget(self) -> int:
        return 5000 * int(self.dimension)

    def load(self) -> None:
        _ = self._shift

    @cached_property
    def _shift(self) -> Vector:
        vector = self.number if self.number in _VECTORS else FUNCTIONS[self.number].block
        shift: Vector = _shift_vectors(os.environ.get("MEMETICA_DATA"))[
            _VECTORS.index(vector), : self.dimension
        ].copy()
        return shift

    def _define(self) -> Definition:
        entry, d, optimum = FUNCTIONS[self.number], self.dimension, self._shift.copy()
        dealt = 2 * int(d * min(entry.share, 1 - entry.share))
        rest = list(range(dealt, d))
        p, q = (
            [*range(0, dealt, 2), *rest * (entry.share > 0.5)],
            [*range(1, dealt, 2), *rest * (entry.share <= 0.5)],
        )
        if (
            self.number not in _VECTORS
        ):  # the first part is not shifted, and the second takes the vector's start
            optimum[p], optimum[q] = 0, self._shift[: len(q)]
        if self.number == 2:  # the suite's C code leaves this coordinate unshifted
            optimum[0] = 0
        kinds = _KINDS[entry.first - 1], _KINDS[entry.block - 1]
        data = np.r_[kinds, len(p), p + q, optimum[p + q], np.zeros(d)]
        limit = self.limit or entry.limit
        return Definition(_objective, data, -limit, limit, entry.bias, optimum)


@objective_kernel
def _objective(x: Vector, data: Vector, noise: float) -> float:
    d, split = len(x), int(data[2])
    order, shift, z = data[3 : 3 + d], data[3 + d : 3 + 2 * d], data[3 + 2 * d :]
    for i in range(d):
        z[i] = x[np.uint32(order[i])] - shift[i]
    return (_block(int(data[0]), z[:split]) if split else 0.0) + _block(int(data[1]), z[split:])


@objective_kernel
def _block(kind: int, z: Vector) -> float:
    if kind == basic.ROSENBROCK:
        for i in range(len(z)):
            z[i] += 1
    return basic.basic_function(kind, z)


@cache
def _shift_vectors(folder: str | None) -> Matrix:
    """From the files soco2011/shift_fNN.txt in the data folder, or else from the suite's two C headers."""
    files = [Path(folder or "", "soco2011", f"shift_f{number:02}.txt") for number in _VECTORS]
    if folder and all(file.is_file() for file in files):
        texts = [file.read_text(encoding="utf-8-sig", errors="replace") for file in files]
    else:
        source = "".join(header.locate().read_text(encoding="latin-1") for header in _HEADERS)
        arrays = dict(re.findall(r"double\s+(\w+)\s*\[\s*1000\s*\]\s*=\s*\{([^}]*)\}", source))
        texts = [arrays.get(name, "") for name in _ARRAYS]
    values = np.array(
        [number for text in texts for number in re.findall(r"[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?", text)],
        dtype="<f8",
    )
    if hashlib.sha256(values.tobytes()).hexdigest() != _SHA256_OF_VALUES:
        raise DataUnavailableError(
            f"The SOCO'2011 shift vectors do not have the expected checksum. They are at {_MIRROR}"
        )
    return values.reshape(len(_VECTORS), -1)
