"""Cell formation: group machines and parts into k cells for the greatest grouping efficacy.

The variables are the cell of each machine and then of each part, from 1 to k; they are rounded. The value
is minus the efficacy, so the error is how far that falls short of the best known.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....common.kernels.compiled import Flags, Vector, inline_kernel, objective_kernel
from ...data import DataFile
from ..problem import ContinuousProblem, Definition
from .stand_ins import minimal_standard

# The data: four settings, each member's start in the list of partners, that list, and room for two tallies.
MACHINES, CELLS, ONES, BEST_KNOWN, STARTS = range(5)

_MATRIX_40_BY_100 = DataFile(
    "cell/cr_40x100.txt",
    "d4cc8fff5247f60b96162d5615cfea91b9e5be95a9f86172971c4bf1ff1446ed",
    (
        "https://raw.githubusercontent.com/GabrielCFormiga/manufacturing-cell-formation/"
        "cea41509b9d6f388bb7842f073fcb1f572a02a12/data/instances/testset_a/40x100_Chandrasekharan_Rajagopalan%281987%29.txt",
    ),
)
_INSTANCES = {170: ("Cell-1 (stand-in)", 6, 326 / 736), 140: ("Cell-2", 10, 384 / 457)}


@dataclass(frozen=True)
class CellFormation(ContinuousProblem):
    """A stand-in for the paper's Cell-1 (dimension 170), or Cell-2 (dimension 140).

    The paper gives only Cell-2's size; that it is Chandrasekharan and Rajagopalan's (1987) is our inference.
    """

    def __post_init__(self) -> None:
        if self.dimension not in _INSTANCES:
            raise ValueError(
                f"The cell-formation instances have dimension 170 and 140, not {self.dimension}."
            )

    @property
    def name(self) -> str:
        return _INSTANCES[self.dimension][0]

    def load(self) -> None:
        _ = self.incidence

    @cached_property
    def incidence(self) -> Flags:
        """Machines by parts."""
        return (
            _planted_matrix()
            if self.dimension == 170
            else _read_matrix(_MATRIX_40_BY_100.locate().read_text())
        )

    def _define(self) -> Definition:
        (_, cells, best_known), machines = _INSTANCES[self.dimension], len(self.incidence)
        partners = [machines + np.flatnonzero(row) for row in self.incidence] + [
            np.flatnonzero(c) for c in self.incidence.T
        ]
        starts = STARTS + self.dimension + 1 + np.cumsum([0, *map(len, partners)])
        data = np.r_[
            machines,
            cells,
            self.incidence.sum(),
            best_known,
            starts,
            np.concatenate(partners),
            np.zeros(2 * cells + 2),
        ]
        return Definition(_shortfall, data, 1, cells, -best_known)


@inline_kernel
def count_cells(labels: Vector, data: Vector) -> tuple[int, int]:
    """The ones inside the cells, and the cells' area. The data's last two rows get each cell's machines and parts."""
    machines, k = int(data[MACHINES]), int(data[CELLS])
    machines_in, parts_in = data[-2 * k - 2 : -k - 1], data[-k - 1 :]
    machines_in[:], parts_in[:] = 0, 0
    inside, area = 0, 0.0
    for member in range(len(labels)):
        (machines_in if member < machines else parts_in)[_cell(labels[member], k)] += 1
    for machine in range(machines):
        cell = _cell(labels[machine], k)
        for part in data[int(data[STARTS + machine]) : int(data[STARTS + machine + 1])]:
            inside += _cell(labels[np.uint32(part)], k) == cell
    for cell in range(1, k + 1):
        area += machines_in[cell] * parts_in[cell]
    return inside, int(area)


@inline_kernel
def shortfall_of(inside: int, area: int, data: Vector) -> float:
    return float(data[BEST_KNOWN] - inside / (data[ONES] + area - inside))


@objective_kernel
def _shortfall(labels: Vector, data: Vector, noise: float) -> float:
    for label in labels:
        if np.isnan(label):
            return np.nan
    inside, area = count_cells(labels, data)
    return shortfall_of(inside, area, data)


@inline_kernel
def _cell(label: float, k: int) -> int:
    return np.uint32(min(label if label > 1 else 1.0, k) + 0.5)  # type: ignore[return-value]


def _planted_matrix() -> Flags:
    """22 x 148 with six planted groups: a one has a chance of 55% inside its group, and 8% outside."""
    draws, columns = minimal_standard(22148), []
    for _ in range(148):
        family = next(draws) % 6
        column: list[int] = []
        while not any(column):
            column = [next(draws) % 100 < (55 if machine % 6 == family else 8) for machine in range(22)]
        columns.append(column)
    return np.array(columns).T


def _read_matrix(text: str) -> Flags:
    size, *rows = (
        [int(word) for word in line.split()] for line in text.splitlines() if line.strip() and line[0] != "#"
    )
    matrix = np.zeros(size, dtype=np.bool_)
    for machine, *parts in rows:
        matrix[machine - 1, np.array(parts) - 1] = True
    return matrix
