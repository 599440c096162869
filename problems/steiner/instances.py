"""Sets of terminals: seeded random ones, OR-Library's, and a user's own."""

import csv
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ...common.kernels.compiled import Matrix
from ..data import DataFile
from ..problem import Problem
from .formats import parse_estein

MAX_COORDINATE = 1e150  # its square is still a double

_MIRRORS = (
    "https://raw.githubusercontent.com/jackson-chris/BDMST/39e30336525b1e5ed5f790f8033a7887d4145908/input/estein/",
    "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/",
)


@dataclass(frozen=True)
class SteinerProblem(Problem):
    """Minimise the Steiner ratio: the tree's length over that of the terminals' minimum spanning tree."""

    @cached_property
    def terminals(self) -> Matrix:
        """One row (x, y) for each terminal."""
        return self._make_terminals()

    def load(self) -> None:
        _ = self.terminals

    def _make_terminals(self) -> Matrix:
        raise NotImplementedError


@dataclass(frozen=True)
class RandomProblem(SteinerProblem):
    """`size` terminals, uniform on the unit square."""

    size: int
    index: int
    seed: int

    @property
    def name(self) -> str:
        return f"random{self.size}-{self.index:02}"

    def _make_terminals(self) -> Matrix:
        return np.random.default_rng([self.seed, self.size, self.index]).random((self.size, 2))


@dataclass(frozen=True)
class OrLibraryProblem(SteinerProblem):
    """Instance `index`, counted from 1, of one of Beasley's files, such as `estein50`."""

    collection: str
    index: int

    @property
    def name(self) -> str:
        return f"{self.collection}-{self.index:02}"

    @property
    def optimal_ratio(self) -> float:
        """The least Steiner ratio, as computed by the exact solver GeoSteiner 5.3."""
        return _optimal_ratios()[self.collection, self.index]

    def _make_terminals(self) -> Matrix:
        name = f"{self.collection}.txt"
        checksum = next(row["sha256"] for row in _rows("checksums.csv") if row["file"] == name)
        path = DataFile(f"orlib/{name}", checksum, tuple(mirror + name for mirror in _MIRRORS)).locate()
        return _instances_in(path)[self.index - 1]


@dataclass(frozen=True, eq=False)
class UserProblem(SteinerProblem):
    """Terminals of your own, under a label."""

    label: str
    points: Matrix

    __eq__, __hash__ = object.__eq__, object.__hash__  # arrays have neither

    @property
    def name(self) -> str:
        return self.label

    def _make_terminals(self) -> Matrix:
        return as_terminals(self.points)


def or_library(collection: str) -> list[OrLibraryProblem]:
    """The problems of one OR-Library file whose optima are known: `estein1` to `estein1000`."""
    problems = [OrLibraryProblem(name, index) for name, index in _optimal_ratios() if name == collection]
    if not problems:
        known = ", ".join(dict.fromkeys(name for name, _ in _optimal_ratios()))
        raise ValueError(
            f"OR-Library has no collection {collection!r} with known optima. Choose from {known}."
        )
    return problems


def as_terminals(points: ArrayLike) -> Matrix:
    """`points` as a checked array with one row (x, y) for each."""
    terminals = np.array(points, dtype=np.float64, order="C")
    if terminals.ndim != 2 or terminals.shape[1] != 2 or len(terminals) == 0:
        raise ValueError(
            f"Terminals must be one or more rows of x and y, not an array of shape {terminals.shape}."
        )
    if (bad := np.flatnonzero(~(np.abs(terminals) <= MAX_COORDINATE).all(axis=1))).size:
        raise ValueError(
            f"Point {bad[0] + 1} is {tuple(terminals[bad[0]].tolist())}. Coordinates must be numbers no "
            f"larger than {MAX_COORDINATE:g}."
        )
    return terminals


@cache
def _instances_in(path: Path) -> list[Matrix]:
    return parse_estein(path.read_text(encoding="ascii"))


@cache
def _optimal_ratios() -> dict[tuple[str, int], float]:
    rows = _rows("optima.csv")
    return {
        (row["set"], int(row["index"])): float(row["smt_length"]) / float(row["mst_length"]) for row in rows
    }


def _rows(file: str) -> list[dict[str, str]]:
    return list(csv.DictReader(Path(__file__).with_name(file).read_text(encoding="utf-8").splitlines()))
