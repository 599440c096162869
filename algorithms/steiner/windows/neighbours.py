"""Yao's graph (1982): each point's nearest neighbour in each of eight directions.

It contains the minimum spanning tree, and links a cluster to the next as a Delaunay triangulation would.
But it needs no exact arithmetic, so grids, lines and near-repeats are not special cases.
"""

import numpy as np

from ....common.kernels.compiled import Indices, Matrix, Vector, inline_kernel, kernel
from ....common.kernels.powers import square

OCTANTS = 8
_LEAF = 8  # points


def yao_graph(points: Matrix) -> Indices:
    """A row for each of the distinct `points`: its nearest neighbour in each closed octant, or -1."""
    order, spans, boxes = _kd_tree(points)
    found = _nearest_by_octant(points[order], spans, boxes)
    graph = np.empty_like(found)
    graph[order] = np.where(found < 0, -1, order[found])
    return graph


def _kd_tree(points: Matrix) -> tuple[Indices, Indices, Matrix]:
    """Node i has children 2i and 2i + 1, holds `order[start:stop]`, and has a box (left, bottom, right, top)."""
    nodes = 2 << (len(points) // _LEAF).bit_length()
    order, spans, boxes = np.arange(len(points)), np.zeros((nodes, 2), np.int64), np.zeros((nodes, 4))
    spans[1] = 0, len(points)
    for node in range(1, nodes):
        start, stop = spans[node]
        own = points[order[start:stop]]
        low, high = own.min(axis=0), own.max(axis=0)
        boxes[node] = *low, *high
        if 2 * node < nodes:
            half = (stop - start) // 2
            order[start:stop] = order[start:stop][own[:, (high - low).argmax()].argsort(kind="stable")]
            spans[2 * node], spans[2 * node + 1] = (start, start + half), (start + half, stop)
    return order, spans, boxes


@kernel
def _nearest_by_octant(points: Matrix, spans: Indices, boxes: Matrix) -> Indices:
    graph, least, stack = np.full((len(points), OCTANTS), -1), np.empty(OCTANTS), np.empty(64, np.int64)
    for i in range(len(points)):
        x, y = points[i, 0], points[i, 1]
        least[:], stack[0], depth = np.inf, 1, 1
        while depth:
            depth -= 1
            node = stack[depth]
            box = boxes[node, 0] - x, boxes[node, 1] - y, boxes[node, 2] - x, boxes[node, 3] - y
            if not _may_hold_nearer(box, least):
                continue
            if 2 * node < len(spans):
                near = 2 * node + (i >= spans[2 * node, 1])  # on the side of point i, and so searched first
                stack[depth], stack[depth + 1] = near ^ 1, near
                depth += 2
                continue
            for j in range(spans[node, 0], spans[node, 1]):
                dx, dy = points[j, 0] - x, points[j, 1] - y
                for octant in range(OCTANTS):
                    if dx * dx + dy * dy < least[octant] and j != i and _meets((dx, dy, dx, dy), octant):
                        least[octant], graph[i, octant] = dx * dx + dy * dy, j
    return graph


@inline_kernel
def _may_hold_nearer(box: tuple[float, float, float, float], least: Vector) -> bool:
    left, bottom, right, top = box
    nearest = square(max(left, -right, 0.0)) + square(max(bottom, -top, 0.0))
    may = False
    for octant in range(OCTANTS):
        may |= nearest < least[octant] and _meets(box, octant)
    return may


@inline_kernel
def _meets(box: tuple[float, float, float, float], octant: int) -> bool:
    """The octant's three bits are the reflections that turn it into 0 <= y <= x."""
    left, bottom, right, top = box
    if octant & 1:
        left, right = -right, -left
    if octant & 2:
        bottom, top = -top, -bottom
    if octant & 4:
        left, bottom, right, top = bottom, left, top, right
    return top >= 0 and right >= max(bottom, 0.0)
