"""The solver: passes over the terminals, with a window opened at each."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, Matrix, kernel_without_allocation
from ...algorithm import thin_improvements
from ...parameters import number
from ..correction import CAPS_HIT, TRIES
from ..network import Network
from ..tree import Found, Pace, SteinerAlgorithm
from .neighbours import yao_graph
from .search import ruin_and_recreate
from .squares import add_squares, squares_to_join
from .whole_tree import WholeTree, complete, empty_tree, spanning_tree, steiner_points_and_edges
from .window import Window, choose, lift_out, new_networks, new_window, put_back, sized

_CORE = 8  # terminals
_ROUNDS = 74  # for each terminal, at effort 1
_ROUNDS_IN_FIRST_PASS = 2  # so that a run that is cut short has been everywhere
_ROUNDS_IN_PASS = 12
_LEAST_WINDOWS = 40  # in a pass
_WINDOWS_IN_BATCH = 32
_HEAT, _COLD_FROM = 0.05, 0.85


@dataclass(frozen=True)
class RuinAndRecreate(SteinerAlgorithm):
    """Our solver, for up to a million terminals. An evaluation is one round of ruin and recreate."""

    revision: ClassVar[int] = 2
    max_terminals: ClassVar[int] = 1_000_000

    effort: float = number(
        1.0, 0.01, 10_000, "Time is in proportion to this, and to the number of terminals."
    )

    def _search(self, terminals: Matrix, rng: Generator, pace: Pace) -> Found:
        graph = yao_graph(terminals)
        tree = spanning_tree(terminals, graph)
        points, mst_edges = steiner_points_and_edges(tree)
        edges, mst_length, trace = mst_edges, tree.length[0], [(1, 1.0)]
        if len(squares := squares_to_join(terminals, graph, pace, rng)):
            add_squares(tree := empty_tree(terminals), squares)
            complete(tree, mst_edges)
        centres, passes = _centres(terminals, mst_edges), self._rounds_by_pass()
        window, networks, tally = new_window(), new_networks(), np.zeros(2, np.int64)
        done, total = 0, sum(passes) * len(centres)
        for rounds in passes:
            for batch in np.array_split(rng.permutation(centres), 1 + len(centres) // _WINDOWS_IN_BATCH):
                if (progress := pace(done / total)) >= 1:
                    break
                heat = _heat(progress) if done >= passes[0] * len(centres) else 0.0
                _search_around(batch, tree, graph, window, networks, rounds, heat, tally, rng)
                done += rounds * len(batch)
            if tree.length[0] / mst_length < trace[-1][1]:
                points, edges = steiner_points_and_edges(tree)
                trace.append((1 + done, tree.length[0] / mst_length))
            if progress >= 1:
                break
        counts = {"tries": int(tally[TRIES]), "caps_hit": int(tally[CAPS_HIT])}
        return Found(points, edges, mst_edges, 1 + done, counts, thin_improvements(np.array(trace)))

    def _rounds_by_pass(self) -> list[int]:
        rounds = math.ceil(_ROUNDS * self.effort)
        first = min(rounds, _ROUNDS_IN_FIRST_PASS)
        whole, rest = divmod(rounds - first, _ROUNDS_IN_PASS)
        return [first, *[_ROUNDS_IN_PASS] * whole, *[rest] * (rest > 0)]


def _centres(terminals: Matrix, mst_edges: Indices) -> Indices:
    """Every terminal, and more often the ends of long edges: between clusters, a few carry most of the length."""
    lengths = np.hypot(*(terminals[mst_edges[:, 0]] - terminals[mst_edges[:, 1]]).T)
    visits = np.minimum(lengths / (3 * lengths.mean()), 20).astype(np.int64)
    centres = np.r_[: len(terminals), mst_edges.repeat(visits, axis=0).ravel()]
    return np.resize(centres, max(len(centres), min(_LEAST_WINDOWS, 4 * len(centres))))


def _heat(progress: float) -> float:
    """Grids and their like need it: there a flaw must wander until it meets another."""
    return _HEAT * max(0.0, 1 - progress / _COLD_FROM)


@kernel_without_allocation
def _search_around(
    centres: Indices,
    tree: WholeTree,
    graph: Indices,
    window: Window,
    networks: tuple[Network, Network, Network],
    rounds: int,
    heat: float,
    tally: Indices,
    rng: Generator,
) -> None:
    for centre in centres:
        core = choose(window, tree, graph, centre, _CORE, rng)
        if window.terminals[0] >= 3:
            z = sized(networks[0], window)
            lift_out(window, tree, z)
            ruin_and_recreate(
                z, sized(networks[1], window), sized(networks[2], window), core, rounds, heat, tally, rng
            )
            put_back(window, tree, z)
