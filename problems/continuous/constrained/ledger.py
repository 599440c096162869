"""The record of one run on a constrained problem. It keeps the best point, whatever the algorithm believes.

It is one vector, since that is all that a compiled objective is handed: a head, the records of the best point, the
last design, the best design, the table of the variables, and the last design's constraints.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....common.kernels.compiled import Vector, inline_kernel, kernel_without_allocation
from ....common.kernels.views import part, rest
from .formulas import call_formulas
from .order import standing, violations
from .variables import decode

MAX_CONSTRAINTS = 10_000

# The head. Its first cells are whole numbers, kept as their bits.
_FORMULAS, _DIMENSION, _CONSTRAINTS_AT, _INEQUALITIES, _EQUALITIES, _BY_INDEX, _RECORD_COUNT = range(7)
_TOLERANCE, _BIAS, _GOAL, _SPENT, _SUCCESS_AT, _IS_INSIDE, ERROR, PHI, _HEAD = range(7, 16)

# A record is of the best point within so many evaluations.
_UNTIL, _ERROR, _VIOLATION, _LARGEST, _VIOLATED, _ABOVE_1, _ABOVE_HUNDREDTH, _RECORD = range(8)
_AT_CHECKPOINTS = {
    "value": _ERROR,
    "violation": _VIOLATION,
    "violated": _VIOLATED,
    "above_1": _ABOVE_1,
    "above_0.01": _ABOVE_HUNDREDTH,
}


class Protocol(NamedTuple):
    """A run succeeds at a feasible point with an error of at most `goal`. Its best is noted at each checkpoint."""

    goal: float = -math.inf
    checkpoints: Sequence[int] = ()


class Best(NamedTuple):
    design: Vector
    error: float
    violation: float  # v
    largest: float  # of max(0, g) and |h|, as SciPy reports it


class Ledger:
    def __init__(self, dimension: int, table: Vector, tolerance: float, protocol: Protocol) -> None:
        records = np.full((1 + len(protocol.checkpoints), _RECORD), np.inf)
        records[1:, _UNTIL] = protocol.checkpoints
        front = np.concatenate([np.zeros(_HEAD), records.ravel(), np.full(2 * dimension, np.nan), table])
        self.cells = np.concatenate([front, np.zeros(MAX_CONSTRAINTS)])
        self._words = self.cells.view(np.int64)
        self._words[[_DIMENSION, _CONSTRAINTS_AT, _RECORD_COUNT]] = dimension, len(front), len(records)
        self.cells[[_TOLERANCE, _GOAL]] = tolerance, protocol.goal
        self._records = self.cells[_HEAD : _HEAD + records.size].reshape(records.shape)
        self._design, self._best = self.cells[_HEAD + records.size :][: 2 * dimension].reshape(2, -1)
        self._constraints = self.cells[len(front) :]

    def use_formulas(
        self, address: int, inequalities: int, equalities: int, bias: float, by_index: bool
    ) -> None:
        """For `judge`."""
        self._words[[_FORMULAS, _INEQUALITIES, _EQUALITIES, _BY_INDEX]] = (
            address,
            inequalities,
            equalities,
            by_index,
        )
        self.cells[_BIAS] = bias

    def open_entry(self, x: Vector) -> Vector:
        """For an objective in Python: the design to evaluate. `close_entry` takes its results."""
        _open_entry(x, self.cells)
        return np.array(self._design)

    def close_entry(self, error: float, g: Vector, h: Vector) -> float:
        """Returns the point's `standing`."""
        self._words[_INEQUALITIES], self._words[_EQUALITIES] = len(g), len(h)
        self._constraints[: len(g)], self._constraints[len(g) : len(g) + len(h)] = g, h
        return _close_entry(error, self.cells)

    @property
    def last(self) -> tuple[float, Vector, Vector]:
        """The last error and constraints."""
        ends = self._words[_INEQUALITIES], self._words[_INEQUALITIES] + self._words[_EQUALITIES]
        constraints = self._constraints[: ends[1]].copy()
        return float(self.cells[ERROR]), constraints[: ends[0]], constraints[ends[0] :]

    @property
    def best(self) -> Best:
        """Its error is infinite until a point has given numbers."""
        return Best(self._best.copy(), *self._records[0, _ERROR : _LARGEST + 1].tolist())

    def counts(self, budget: int) -> dict[str, float]:
        """The evaluations until the first success, if there was one, and the records of the checkpoints."""
        counts = {"success_at": float(self.cells[_SUCCESS_AT])} if self.cells[_SUCCESS_AT] else {}
        for record in self._records[1:].tolist():
            if record[_UNTIL] <= budget and record[_ERROR] < math.inf:
                counts |= {
                    f"{name}_at_{record[_UNTIL]:.0f}": record[at] for name, at in _AT_CHECKPOINTS.items()
                }
        return counts


@kernel_without_allocation
def judge(x: Vector, ledger: Vector, noise: float) -> float:
    """The objective of a built-in constrained problem: it enters x in the ledger, and gives its `standing`."""
    design, (g, h) = part(ledger, _open_entry(x, ledger), len(x)), _last_constraints(ledger)
    f = call_formulas(ledger.view(np.int64)[_FORMULAS], design, g, h)
    return _close_entry(f - ledger[_BIAS], ledger)


@inline_kernel
def places_of_constraints(ledger: Vector) -> tuple[int, int, int]:
    """Where the last design's inequalities start, where its equalities do, and where those end."""
    words = ledger.view(np.int64)
    start, middle = words[_CONSTRAINTS_AT], words[_CONSTRAINTS_AT] + words[_INEQUALITIES]
    return start, middle, middle + words[_EQUALITIES]


@inline_kernel
def _last_constraints(ledger: Vector) -> tuple[Vector, Vector]:
    """Only for kernels without allocation: any other would release views that it does not own."""
    start, middle, end = places_of_constraints(ledger)
    return part(ledger, start, middle - start), part(ledger, middle, end - middle)


@inline_kernel
def pass_over(ledger: Vector) -> None:
    """Count an evaluation that was used up without a point."""
    ledger[_SPENT] += 1
    ledger[ERROR] = ledger[PHI] = math.inf
    for constraints in _last_constraints(ledger):
        constraints[:] = math.nan


@inline_kernel
def _open_entry(x: Vector, ledger: Vector) -> int:
    """Returns where the design starts."""
    words = ledger.view(np.int64)
    start, n = _HEAD + _RECORD * words[_RECORD_COUNT], words[_DIMENSION]
    design = part(ledger, start, n)
    ledger[_IS_INSIDE] = decode(x, rest(ledger, start + 2 * n), words[_BY_INDEX] == 1, design)
    return int(start)


@inline_kernel
def _close_entry(error: float, ledger: Vector) -> float:
    g, h = _last_constraints(ledger)
    phi, v = violations(g, h, ledger[_TOLERANCE]) if math.isfinite(error) else (math.inf, math.inf)
    ledger[_SPENT] += 1
    ledger[ERROR], ledger[PHI] = error, phi
    best_error, best_v = ledger[_HEAD + _ERROR], ledger[_HEAD + _VIOLATION]
    if ledger[_IS_INSIDE] and (v < best_v or (v == best_v < math.inf and error < best_error)):
        _keep(error, v, ledger)
    return standing(error, phi)


@kernel_without_allocation
def _keep(error: float, v: float, ledger: Vector) -> None:
    words, (g, h) = ledger.view(np.int64), _last_constraints(ledger)
    largest, violated, above_1, above_hundredth = 0.0, 0.0, 0.0, 0.0
    for j in range(len(g) + len(h)):
        size, allowed = (g[j], 0.0) if j < len(g) else (abs(h[j - len(g)]), ledger[_TOLERANCE])
        largest, violated = max(largest, size), violated + (size > allowed)
        above_1, above_hundredth = above_1 + (size > 1), above_hundredth + (size > 0.01)
    for k in range(words[_RECORD_COUNT]):
        record = part(ledger, _HEAD + _RECORD * k, _RECORD)
        if ledger[_SPENT] <= record[_UNTIL]:
            record[_ERROR], record[_VIOLATION], record[_LARGEST] = error, v, largest
            record[_VIOLATED], record[_ABOVE_1], record[_ABOVE_HUNDREDTH] = violated, above_1, above_hundredth
    start, n = _HEAD + _RECORD * words[_RECORD_COUNT], words[_DIMENSION]
    for j in range(start, start + n):
        ledger[j + n] = ledger[j]
    if v == 0 and error <= ledger[_GOAL] and not ledger[_SUCCESS_AT]:
        ledger[_SUCCESS_AT] = ledger[_SPENT]
