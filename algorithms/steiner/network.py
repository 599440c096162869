"""The working solution Z = T ∪ S with its minimum spanning tree, in arrays that are allocated once."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...common.kernels.compiled import (
    Flags,
    Indices,
    Matrix,
    Vector,
    inline_kernel,
    kernel_without_allocation,
)
from ...common.kernels.lanes import (
    LANES,
    Lanes,
    least,
    lesser,
    load,
    nan_where_same,
    spread,
    store,
    tagged,
    where_less,
)
from ...common.kernels.linear_algebra import zero_rows

Index = int | np.integer[Any]

# A key is a squared length with an index in its lowest bits, so a minimum over keys is an arg-min. Keys sort alike
# as doubles and as integers. The price is that lengths within 2e-12 of each other, relatively, count as equal.
_INDEX = (1 << 14) - 1
_NUMBERS = np.arange(_INDEX + 1)
_PLACES = _NUMBERS.astype(np.float64)

_SMALL = 256  # with so few points, a key holds both ends of its edge, and lengths within 1e-11 count as equal
_ENDS = _SMALL * _SMALL - 1

_TRIED = 1024

NO_OFFERS = np.empty((0, 0))
MAX_TERMINALS = 4000
"""A key's index must hold twice the number of points."""


class Network(NamedTuple):
    """Points 0 to `terminals` - 1 are the terminals; the Steiner points follow, up to `size[0]`.

    A network may be a window on a larger tree. Points of one group are then joined outside it, at no cost.
    """

    terminals: int
    size: Indices  # one cell
    length: Vector  # one cell
    x: Vector
    y: Vector
    edges: NDArray[np.uint32]  # a row an edge
    degree: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]  # a row a point: its first three neighbours, and a cell for any more
    unsettled: Flags
    scratch: Indices
    groups: Vector | None
    offers: Matrix  # for a small network: the keys of all edges, of which the terminals' are known beforehand
    tried: Indices  # see `is_new_triple`


def network_of(terminals: Matrix) -> Network:
    """A network of the terminals alone, with room for as many Steiner points. Its tree is not yet built."""
    p = len(terminals)
    room = 2 * p + 32
    x, y = np.zeros((2, room))
    x[:p], y[:p] = terminals.T
    edges, degree, neighbours = (np.zeros(shape, np.uint32) for shape in ((room, 2), room, (room, 4)))
    unsettled, scratch = np.zeros(room, np.bool_), np.zeros(room, np.int64)
    offers = zero_rows(room, room) if 2 * p <= _SMALL else NO_OFFERS
    z = Network(
        p,
        np.array([p]),
        np.zeros(1),
        x,
        y,
        edges,
        degree,
        neighbours,
        unsettled,
        scratch,
        None,
        offers,
        np.zeros(_TRIED + 1, np.int64),
    )
    _fill_offers(z, 0)
    return z


@inline_kernel
def add_point(z: Network, x: float, y: float) -> None:
    z.x[z.size[0]], z.y[z.size[0]] = x, y
    z.size[0] += 1


@inline_kernel
def copy_points(source: Network, target: Network) -> None:
    target.size[0] = source.size[0]
    for s in range(source.terminals, source.size[0]):
        target.x[s], target.y[s] = source.x[s], source.y[s]


@kernel_without_allocation
def build_tree(z: Network) -> None:
    """Prim's algorithm from point 0. Edges come out as (child, parent), in the order of joining."""
    _clear_tree(z)
    if len(z.offers):
        _fill_offers(z, z.terminals)
        _prim_on_offers(z)
    else:
        _prim(z)
        for edge in range(z.size[0] - 1):
            _connect(z, edge, z.edges[edge, 0], z.edges[edge, 1])


@kernel_without_allocation
def _fill_offers(z: Network, known: int) -> None:
    """The keys of the edges that have an end past the first `known` points."""
    n = z.size[0]
    for parent in range(n if len(z.offers) else 0):
        x, y, tag, row = spread(z.x[parent]), spread(z.y[parent]), _tag(parent * _SMALL), z.offers[parent]
        for i in range(known if parent < known else 0, n, LANES):
            squares = _squares(load(z.x, i) - x, load(z.y, i) - y)
            store(row, i, tagged(squares, _ENDS, tagged(tag, 0, load(_NUMBERS, i))))


@inline_kernel
def _prim_on_offers(z: Network) -> None:
    key, n, joined, parent, taken = z.scratch, z.size[0], 0, 0, spread(np.inf)
    for i in range(0, n, LANES):
        store(key, i, spread(1e300))
    store(key, n, spread(np.nan))
    key[0] = _bits(np.nan)
    for edge in range(n - 1):
        row, nearest = z.offers[np.uint64(joined)], spread(np.inf)
        for i in range(0, n, LANES):
            keys = load(key, i)
            keys = lesser(load(row, i), nan_where_same(keys, taken, keys))
            store(key, i, keys)
            nearest = lesser(keys, nearest)
        if edge:  # one step late, while the processor would otherwise wait for the minimum
            _connect(z, edge - 1, joined, parent)
        best = least(nearest)
        joined, taken = _bits(best) & (_SMALL - 1), spread(best)
        parent = (_bits(best) & _ENDS) // _SMALL
    if n > 1:
        _connect(z, n - 2, joined, parent)


@inline_kernel
def _prim(z: Network) -> None:
    key, n, joined = z.scratch, z.size[0], 0
    for i in range(0, n, LANES):
        store(key, i, spread(1e300))
    store(
        key, n, spread(np.nan)
    )  # the key of a point in the tree, which `lesser` neither replaces nor prefers
    for edge in range(n - 1):
        x, y, parent, nearest = spread(z.x[joined]), spread(z.y[joined]), _tag(joined), spread(np.inf)
        for i in range(0, n, LANES):
            squares, points = _squares(load(z.x, i) - x, load(z.y, i) - y), load(_NUMBERS, i)
            offers = tagged(_all_unless_joined(z.groups, i, joined, squares), _INDEX, parent)
            keys = lesser(offers, nan_where_same(points, parent, load(key, i)))
            store(key, i, keys)
            nearest = lesser(tagged(keys, _INDEX, points), nearest)
        joined = _bits(least(nearest)) & _INDEX
        z.edges[edge, 0], z.edges[edge, 1] = joined, key[joined] & _INDEX


@inline_kernel
def plan_insertion(z: Network, x: float, y: float, kept: Indices) -> int:
    """Find the tree of `z` plus (x, y) in linear time (Chin and Houck, 1978); return the new point's degree.

    `z` must come straight from `build_tree`. Join the new point to all others; then, from the leaves up,
    cut the longest edge of each cycle. In `kept`, 2i is the edge from point i to the new one; 2i + 1 is edge i.
    """
    n, longest, degree = z.size[0], z.scratch, 0
    for i in range(n):
        longest[i] = _key(_square(z.x[i] - x, z.y[i] - y), 2 * i)  # on the path from i to the new point
    for edge in range(n - 2, -1, -1):
        child, parent = z.edges[edge, 0], z.edges[edge, 1]
        below, upwards = longest[child], _key(_squared_length(z, child, parent), 2 * edge + 1)
        kept[edge] = min(below, upwards) & _INDEX
        longest[parent] = min(longest[parent], max(below, upwards))
    kept[n - 1] = longest[0] & _INDEX
    for edge in range(n):
        degree += 1 - (kept[edge] & 1)
    return degree


@inline_kernel
def insert_point(z: Network, x: float, y: float, kept: Indices, target: Network) -> None:
    """Make `target` the network `z` plus (x, y), with the tree that `plan_insertion` found."""
    copy_points(z, target)
    add_point(target, x, y)
    _clear_tree(target)
    for edge in range(z.size[0]):
        i = kept[edge] >> 1
        a, b = (np.int64(z.edges[i, 0]), np.int64(z.edges[i, 1])) if kept[edge] & 1 else (i, z.size[0])
        _connect(target, edge, a, b)


@inline_kernel
def find_nearest(z: Network, x: float, y: float, count: int, nearest: Indices) -> None:
    """Put the points nearest to (x, y) in the first `count` cells of `nearest`."""
    key, n = z.scratch, z.size[0]
    for i in range(0, n, LANES):
        keys = tagged(_squares(load(z.x, i) - spread(x), load(z.y, i) - spread(y)), _INDEX, load(_NUMBERS, i))
        store(key, i, where_less(load(_PLACES, i), spread(n), keys, spread(np.inf)))
    previous = -1.0
    for rank in range(count):
        farther = spread(np.inf)
        for i in range(0, n, LANES):
            keys = load(key, i)
            farther = lesser(where_less(spread(previous), keys, keys, spread(np.inf)), farther)
        previous = least(farther)
        nearest[rank] = _bits(previous) & _INDEX


@inline_kernel
def forget_triples(z: Network) -> None:
    z.tried[_TRIED] += 1
    if z.tried[_TRIED] >> 20:  # an entry has room for no larger a number
        z.tried[:] = 0


@inline_kernel
def is_new_triple(z: Network, i: int, j: int, k: int) -> bool:
    """False only if these points were asked about since `forget_triples`. Some are forgotten sooner."""
    low, high = min(i, j, k), max(i, j, k)
    triple = (low << 28) | (i + j + k - low - high) << 14 | high
    slot, entry = (
        np.uint64((low * 7919 + high * 401 + (i + j + k) * 37) & (_TRIED - 1)),
        z.tried[_TRIED] << 42 | triple,
    )
    is_new, z.tried[slot] = z.tried[slot] != entry, entry
    return bool(is_new)


@inline_kernel
def are_apart(groups: Any, a: Index, b: Index) -> bool:
    return bool(groups[a] != groups[b])


@inline_kernel
def _unless_joined(groups: Vector | None, a: Index, b: Index, square: float) -> float:
    if groups is None:  # decided at compile time
        return square
    # A real edge never ties with a joint outside, or the whole tree would get a cycle.
    return square + 1e-300 if are_apart(groups, a, b) else 0.0


@inline_kernel
def _all_unless_joined(groups: Vector | None, i: int, b: int, squares: Lanes) -> Lanes:
    if groups is None:
        return squares
    gaps = load(groups, i) - spread(groups[b])
    return where_less(spread(0.0), gaps * gaps, squares + spread(1e-300), spread(0.0))


@inline_kernel
def _squares(dx: Lanes, dy: Lanes) -> Lanes:
    return dx * dx + dy * dy


@inline_kernel
def _clear_tree(z: Network) -> None:
    z.degree[: z.size[0]] = 0
    z.length[0] = 0


@inline_kernel
def _connect(z: Network, row: int, first: Index, second: Index) -> None:
    a, b = np.uint32(first), np.uint32(second)  # unsigned indices need no check for wrapping around
    z.edges[row, 0], z.edges[row, 1] = a, b
    z.neighbours[a, min(z.degree[a], 3)], z.neighbours[b, min(z.degree[b], 3)] = b, a
    z.degree[a] += 1
    z.degree[b] += 1
    z.length[0] += np.sqrt(_squared_length(z, a, b))


@inline_kernel
def _squared_length(z: Network, a: Index, b: Index) -> float:
    return _unless_joined(z.groups, a, b, _square(z.x[a] - z.x[b], z.y[a] - z.y[b]))


@inline_kernel
def _square(dx: float, dy: float) -> float:
    return dx * dx + dy * dy


@kernel_without_allocation
def _key(square: float, index: int) -> Any:
    return _bits(square) & ~_INDEX | index


@kernel_without_allocation
def _bits(x: float) -> Any:
    return np.float64(x).view(np.int64)


@kernel_without_allocation
def _tag(index: int) -> Lanes:
    return spread(np.int64(index).view(np.float64))
