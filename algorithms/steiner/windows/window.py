"""A window: a few full components, lifted out of the whole tree to be solved again as a small network.

A full component is a part of the tree whose leaves are terminals and whose other points are Steiner points.
Components meet only at terminals, so nothing outside a window moves when its own points do.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ....common.kernels.compiled import Indices, inline_kernel, kernel_without_allocation
from ....common.kernels.powers import square
from ..network import NO_OFFERS, Network, add_point, are_apart, build_tree, network_of
from .neighbours import OCTANTS
from .whole_tree import NONE, WholeTree, add_edge, bottleneck, distance, piece_of, pop, push, remove_edge

MAX_TERMINALS = 48  # in a window, and so in a full component


class Window(NamedTuple):
    """Three stacks of the whole tree's indices, each with its height in cell 0."""

    terminals: Indices  # those of the core come first
    steiner_points: Indices
    edges: Indices


def new_window() -> Window:
    return Window(*np.zeros((3, 4 * MAX_TERMINALS), np.int64))


def new_networks() -> tuple[Network, Network, Network]:
    """Room for a window's best network and two more, which share their groups."""
    a, b, c = (network_of(np.zeros((MAX_TERMINALS, 2)))._replace(offers=NO_OFFERS) for _ in range(3))
    groups = np.arange(len(a.x), dtype=np.float64)
    return a._replace(groups=groups), b._replace(groups=groups), c._replace(groups=groups)


@inline_kernel
def sized(room: Network, window: Window) -> Network:
    return Network(window.terminals[0], *room[1:])


@kernel_without_allocation
def choose(window: Window, tree: WholeTree, graph: Indices, centre: int, size: int, rng: Generator) -> int:
    """Grow a core of up to `size` terminals around `centre`, and take in its components. Returns its size."""
    terminals = window.terminals
    terminals[0] = window.steiner_points[0] = window.edges[0] = 0
    push(terminals, centre)
    for _ in range(4 * size):
        member = terminals[1 + int(terminals[0] * square(rng.random()))]  # early members keep the core round
        neighbour = graph[member, int(OCTANTS * rng.random())]
        if neighbour != NONE and terminals[0] < size and _position(terminals, neighbour) == NONE:
            push(terminals, neighbour)
    core = int(terminals[0])
    for member in terminals[1 : 1 + core]:
        end = tree.first_end[member]
        while end != NONE:
            _take_component(window, tree, end >> 1)
            end = tree.next_end[end]
    # A new link within the core closes a cycle, which is best opened at its bottleneck, however far away.
    for member in terminals[2 : 1 + core]:
        edge = bottleneck(tree, centre, member)
        if edge != NONE:
            _take_component(window, tree, edge)
    return core


@kernel_without_allocation
def lift_out(window: Window, tree: WholeTree, z: Network) -> None:
    """Move the window's components from `tree` into `z`, with the centre at the origin to keep all digits."""
    for edge in window.edges[1 : 1 + window.edges[0]]:
        remove_edge(tree, edge)
    origin = tree.points[window.terminals[1]]
    z.size[0] = 0
    for points in (window.terminals, window.steiner_points):
        for point in points[1 : 1 + points[0]]:
            add_point(z, tree.points[point, 0] - origin[0], tree.points[point, 1] - origin[1])
    for point in window.steiner_points[1 : 1 + window.steiner_points[0]]:
        push(tree.spare_points, point)
    for i in range(len(z.x)):
        z.groups[i] = piece_of(tree, window.terminals[1 + i]) if i < z.terminals else -i  # type: ignore[index]
    build_tree(z)


@kernel_without_allocation
def put_back(window: Window, tree: WholeTree, z: Network) -> None:
    """Move the corrected network `z` into `tree`, which it makes whole again."""
    origin, point_of = tree.points[window.terminals[1]], window.terminals[1:]
    for s in range(z.terminals, z.size[0]):
        point_of[s] = pop(tree.spare_points)
        tree.points[point_of[s], 0], tree.points[point_of[s], 1] = origin[0] + z.x[s], origin[1] + z.y[s]
    for edge in range(z.size[0] - 1):
        a, b = z.edges[edge, 0], z.edges[edge, 1]
        if are_apart(z.groups, a, b):
            worth = distance(tree, point_of[a], point_of[b]) + _shortcut(z, a, b) + _shortcut(z, b, a)
            add_edge(tree, point_of[a], point_of[b], worth)


@inline_kernel
def _shortcut(z: Network, point: int, lost: int) -> float:
    """What is saved by straightening a Steiner point's other two edges, once that to `lost` is gone."""
    if point < z.terminals:
        return 0.0
    i, j, k = z.neighbours[point, 0], z.neighbours[point, 1], z.neighbours[point, 2]
    a, b = k if i == lost else i, k if j == lost else j
    return _distance(z, a, point) + _distance(z, point, b) - _distance(z, a, b)


@inline_kernel
def _distance(z: Network, a: int, b: int) -> float:
    return float(np.sqrt(square(z.x[a] - z.x[b]) + square(z.y[a] - z.y[b])))


@kernel_without_allocation
def _take_component(window: Window, tree: WholeTree, edge: int) -> None:
    """Add the full component that holds `edge`, unless it is there already or would not fit."""
    terminals, steiner_points, edges = window
    if _position(edges, edge) != NONE:
        return
    heights = terminals[0], steiner_points[0], edges[0]
    push(edges, edge)
    visited = heights[2]
    while visited < edges[0]:
        visited += 1
        for point in tree.point_at[2 * edges[visited] : 2 * edges[visited] + 2]:
            stack = terminals if point < tree.terminals else steiner_points
            if _position(stack, point) == NONE:
                push(stack, point)
                end = NONE if point < tree.terminals else tree.first_end[point]
                while end != NONE:
                    if end >> 1 != edges[visited]:
                        push(edges, end >> 1)
                    end = tree.next_end[end]
    if terminals[0] > MAX_TERMINALS:
        terminals[0], steiner_points[0], edges[0] = heights


@inline_kernel
def _position(stack: Indices, item: int) -> int:
    for i in range(1, 1 + stack[0]):
        if stack[i] == item:
            return i
    return NONE
