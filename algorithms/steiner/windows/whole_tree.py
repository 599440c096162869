"""The tree on all terminals, whose edges and Steiner points come and go."""

import math
from typing import NamedTuple

import numpy as np

from ....common.kernels.compiled import Indices, Matrix, Vector, inline_kernel, kernel_without_allocation
from ....common.kernels.powers import square
from .link_cut import Forest, cut, heaviest_between, link, new_forest, root_of, set_weight

NONE = -1


class WholeTree(NamedTuple):
    """Edge e has the two ends 2e and 2e + 1. The ends at one point form a linked list."""

    terminals: int
    points: Matrix  # the terminals, then room for Steiner points
    length: Vector  # one cell
    point_at: Indices  # by end; NONE while the edge is spare
    next_end: Indices  # by end
    first_end: Indices  # by point
    spare_points: Indices  # a stack, with its height in cell 0
    spare_edges: Indices  # likewise
    forest: Forest  # a node for each point, then one for each edge


def spanning_tree(terminals: Matrix, graph: Indices) -> WholeTree:
    """The minimum spanning tree of a graph given as rows of neighbours, by Kruskal's algorithm."""
    tree, a, b = empty_tree(terminals), np.nonzero(graph >= 0)[0], graph[graph >= 0]
    complete(tree, np.column_stack([a, b]))
    return tree


def empty_tree(terminals: Matrix) -> WholeTree:
    n = len(terminals)
    return WholeTree(
        terminals=n,
        points=np.vstack([terminals, np.zeros((n, 2))]),
        length=np.zeros(1),
        point_at=np.full(4 * n, NONE),
        next_end=np.full(4 * n, NONE),
        first_end=np.full(2 * n, NONE),
        spare_points=np.r_[n, n : 2 * n],
        spare_edges=np.r_[2 * n, : 2 * n],
        forest=new_forest(4 * n),
    )


def complete(tree: WholeTree, edges: Indices) -> None:
    """Add those of these edges that join two pieces, the shortest first."""
    a, b = edges.T
    shortest_first = np.hypot(*(tree.points[a] - tree.points[b]).T).argsort(kind="stable")
    _add_those_that_join(tree, a[shortest_first], b[shortest_first])


def steiner_points_and_edges(tree: WholeTree) -> tuple[Matrix, Indices]:
    """The Steiner points in use, and the edges with those points numbered on from the terminals."""
    used, edges = np.unique(tree.point_at[tree.point_at != NONE], return_inverse=True)
    return tree.points[used[tree.terminals :]], edges.reshape(-1, 2)


@kernel_without_allocation
def add_edge(tree: WholeTree, a: int, b: int, worth: float) -> None:
    """`worth` is what the tree would gain by losing this edge."""
    edge = pop(tree.spare_edges)
    set_weight(tree.forest, _edge_node(tree, edge), worth)
    for end, point in ((2 * edge, a), (2 * edge + 1, b)):
        tree.point_at[end], tree.next_end[end], tree.first_end[point] = point, tree.first_end[point], end
        link(tree.forest, _edge_node(tree, edge), 1 + point)
    tree.length[0] += distance(tree, a, b)


@kernel_without_allocation
def remove_edge(tree: WholeTree, edge: int) -> None:
    tree.length[0] -= distance(tree, tree.point_at[2 * edge], tree.point_at[2 * edge + 1])
    for end in (2 * edge, 2 * edge + 1):
        point = tree.point_at[end]
        cut(tree.forest, _edge_node(tree, edge), 1 + point)
        tree.point_at[end] = NONE
        if tree.first_end[point] == end:
            tree.first_end[point] = tree.next_end[end]
        else:
            before = tree.first_end[point]
            while tree.next_end[before] != end:
                before = tree.next_end[before]
            tree.next_end[before] = tree.next_end[end]
    push(tree.spare_edges, edge)


@inline_kernel
def bottleneck(tree: WholeTree, a: int, b: int) -> int:
    """The edge of most worth between two points that are joined, or NONE if none has any."""
    return max(NONE, heaviest_between(tree.forest, 1 + a, 1 + b) - _edge_node(tree, 0))


@inline_kernel
def piece_of(tree: WholeTree, point: int) -> int:
    """The same for points that are joined, until the tree changes."""
    return root_of(tree.forest, 1 + point)


@inline_kernel
def distance(tree: WholeTree, a: int, b: int) -> float:
    return math.sqrt(
        square(tree.points[a, 0] - tree.points[b, 0]) + square(tree.points[a, 1] - tree.points[b, 1])
    )


@inline_kernel
def push(stack: Indices, item: int) -> None:
    stack[0] += 1
    stack[stack[0]] = item


@inline_kernel
def pop(stack: Indices) -> int:
    stack[0] -= 1
    return int(stack[stack[0] + 1])


@inline_kernel
def _edge_node(tree: WholeTree, edge: int) -> int:
    return 1 + len(tree.points) + edge


@kernel_without_allocation
def _add_those_that_join(tree: WholeTree, a: Indices, b: Indices) -> None:
    for i in range(len(a)):
        if piece_of(tree, a[i]) != piece_of(tree, b[i]):
            add_edge(tree, a[i], b[i], distance(tree, a[i], b[i]))
