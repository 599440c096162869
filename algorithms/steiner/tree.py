"""A Steiner tree, and the base of the algorithms that find one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ...common.kernels.compiled import Indices, Matrix
from ...problems.problem import Problem
from ...problems.steiner import SteinerProblem, as_terminals
from ..algorithm import Algorithm, Outcome

Pace = Callable[[float], float]
"""From the share of a search that is done, the share to act on: at 1 it ends. The paper's algorithms never ask."""


@dataclass(frozen=True, eq=False)
class SteinerTree:
    """`edges` index `points`: the terminals as given, repeats included, and then the Steiner points."""

    terminals: Matrix = field(repr=False)
    steiner_points: Matrix = field(repr=False)
    edges: Indices = field(repr=False)
    mst_edges: Indices = field(repr=False)
    length: float
    mst_length: float

    @property
    def points(self) -> Matrix:
        return np.vstack([self.terminals, self.steiner_points])

    @property
    def ratio(self) -> float:
        """The Steiner ratio; 1 where all terminals coincide."""
        return self.length / self.mst_length if self.mst_length else 1.0


class Found(NamedTuple):
    """A tree on distinct terminals in the unit square, with what it cost."""

    steiner_points: Matrix
    edges: Indices
    mst_edges: Indices
    evaluations: int
    counts: Mapping[str, float]
    trace: Matrix
    for_follower: "Found | None" = None  # what another algorithm would make of the same search


def unhurried(done: float) -> float:
    return done


@dataclass(frozen=True)
class SteinerAlgorithm(Algorithm):
    """Takes care of repeated points, scale and trivial sizes, so that `_search` need not."""

    max_terminals: ClassVar[int]

    def solve(
        self, points: ArrayLike, seed: int | Generator | None = None, pace: Pace = unhurried
    ) -> SteinerTree:
        """A tree that joins `points`, and is no longer than their minimum spanning tree."""
        search = partial(self._search, rng=np.random.default_rng(seed), pace=pace)
        return self._solve(as_terminals(points), search)[0]

    def run(self, problem: SteinerProblem, budget: int | None, rng: Generator) -> Outcome:
        return self._outcome(problem, partial(self._search, rng=rng, pace=unhurried))

    def check(self, problem: Problem, budget: int | None) -> None:
        if not isinstance(problem, SteinerProblem):
            raise ValueError(f"it finds Steiner trees, and {problem.name} is not a set of terminals")

    def warm_up(self, problem: Problem | None) -> None:
        self.solve([(0, 0), (1, 0), (0, 1), (1, 1)], seed=0)

    def _search(self, terminals: Matrix, rng: Generator, pace: Pace) -> Found:
        raise NotImplementedError

    def _outcome(self, problem: SteinerProblem, search: Callable[[Matrix], Found]) -> Outcome:
        tree, found = self._solve(problem.terminals, search)
        counts, best_x = (
            {**found.counts, "steiner_points": len(tree.steiner_points)},
            tree.steiner_points.ravel(),
        )
        return Outcome(
            tree.ratio,
            found.evaluations,
            counts,
            {"best": found.trace},
            best_x,
            for_follower=found.for_follower,
        )

    def _solve(self, terminals: Matrix, search: Callable[[Matrix], Found]) -> tuple[SteinerTree, Found]:
        if len(terminals) > self.max_terminals:
            raise ValueError(
                f"{len(terminals):,} terminals are past this algorithm's limit of {self.max_terminals:,}."
            )
        corner = terminals.min(axis=0)
        scale = np.ptp(terminals, axis=0).max() or 1.0
        unit = (terminals - corner) / scale
        _, first, inverse = np.unique(unit, axis=0, return_index=True, return_inverse=True)
        distinct, original = np.sort(first), first[inverse.ravel()]
        if len(distinct) < 3:
            path = np.array([[0, 1]])[: len(distinct) - 1]
            found = Found(np.empty((0, 2)), path, path, 1, {}, np.ones((1, 2)))
        else:
            found = search(unit[distinct])

        steiner_points = corner + scale * found.steiner_points
        points = np.vstack([terminals, steiner_points])
        row_of = np.r_[distinct, len(terminals) : len(points)]
        repeats = np.flatnonzero(original != np.arange(len(terminals)))
        edges, mst_edges = (
            np.vstack([row_of[tree], np.column_stack([repeats, original[repeats]])])
            for tree in (found.edges, found.mst_edges)
        )
        length, mst_length = (
            float(np.hypot(*(points[a] - points[b]).T).sum()) for a, b in (edges.T, mst_edges.T)
        )
        if length >= mst_length:
            steiner_points, edges, length = steiner_points[:0], mst_edges, mst_length
        return SteinerTree(terminals, steiner_points, edges, mst_edges, length, mst_length), found
