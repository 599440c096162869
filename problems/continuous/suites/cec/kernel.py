"""The kernels for every function of the three suites.

A function is one or more components. A component forms z = A(x - o) + offset, and sums basic functions of z's blocks.
Most of the matrices are sparse, so rows with like columns are taken eight at a time, as a *tile* that holds only the
columns in which one of them is not 0.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .....common.kernels.compiled import Indices, Matrix, Vector, inline_kernel, objective_kernel
from .....common.kernels.lanes import LANES, load, multiply_add, spread, store, sum_of
from .....common.kernels.linear_algebra import padded
from .....common.kernels.views import part, rest
from ...basic.numbered import basic_function

# The data starts with a head for the function, and one for each component. Whole numbers are kept as their bits.
_HEAD = 16
_COMPONENTS = 0
_LAMBDA, _SPREAD, _BIAS, _DISTANCE, _ROWS, _BLOCK_COUNT = range(6)
_Y, _TILED, _Z, _SHIFT, _OFFSET, _CELLS, _COLUMNS, _ENDS, _PLACES, _BLOCKS = range(
    6, 16
)  # where each of these starts


class Block(NamedTuple):
    kind: int
    rows: Matrix
    offset: float


class Component(NamedTuple):
    shift: Vector
    blocks: Sequence[Block]
    scale: float
    sigma: float
    bias: float


@objective_kernel
def single(x: Vector, data: Vector, noise: float) -> float:
    """A simple function or a hybrid."""
    words = data.view(np.int64)
    head = rest(words, _HEAD)
    squares = _shift(x, rest(data, head[_SHIFT]), rest(data, head[_Y]))
    _multiply(data, words, head)
    _put_in_order(data, words, head)
    value = _sum_of_blocks(data, words, head)
    return math.nan if math.isnan(squares) else value  # some hybrids ignore a coordinate


@objective_kernel
def composition(x: Vector, data: Vector, noise: float) -> float:
    """In stages over all components, so that no stage waits for the stores of the last."""
    words = data.view(np.int64)
    count, weighted, weights, plain = words[_COMPONENTS], 0.0, 0.0, 0.0
    for k in range(1, count + 1):
        head = rest(words, k * _HEAD)
        data[k * _HEAD + _DISTANCE] = _shift(x, rest(data, head[_SHIFT]), rest(data, head[_Y]))
    for k in range(1, count + 1):
        _multiply(data, words, rest(words, k * _HEAD))
    for k in range(1, count + 1):
        _put_in_order(data, words, rest(words, k * _HEAD))
    for k in range(1, count + 1):
        cells = rest(data, k * _HEAD)
        squares = cells[_DISTANCE]
        w = math.exp(-squares * cells[_SPREAD]) / math.sqrt(squares) if squares != 0 else 1e99
        value = cells[_LAMBDA] * _sum_of_blocks(data, words, rest(words, k * _HEAD)) + cells[_BIAS]
        weighted, weights, plain = weighted + w * value, weights + w, plain + value
    return float(weighted / weights if weights != 0 else plain / count)


@inline_kernel
def _shift(x: Vector, shift: Vector, y: Vector) -> float:
    """Form y = x - o, and return its squared length."""
    whole, sums, squares = len(x) & -LANES, spread(0.0), 0.0
    for j in range(0, whole, LANES):
        gaps = load(x, j) - load(shift, j)
        store(y, j, gaps)
        sums = multiply_add(gaps, gaps, sums)
    for j in range(np.uint64(whole), np.uint64(len(x))):
        y[j] = gap = x[j] - shift[j]
        squares += gap * gap
    return sum_of(sums) + squares


@inline_kernel
def _multiply(data: Vector, words: Indices, head: Indices) -> None:
    """Ay + offset. Each tile has an even number of columns, since two sums in turn do not wait for each other."""
    y, cells, offset = rest(data, head[_Y]), rest(data, head[_CELLS]), rest(data, head[_OFFSET])
    columns, ends, tiled = rest(words, head[_COLUMNS]), rest(words, head[_ENDS]), rest(data, head[_TILED])
    column = 0
    for tile in range(padded(head[_ROWS]) // LANES):
        even = odd = spread(0.0)
        end = ends[tile]
        while column < end:
            a, b = np.uint64(columns[np.uint64(column)]), np.uint64(columns[np.uint64(column + 1)])
            even = multiply_add(spread(y[a]), load(cells, LANES * column), even)
            odd = multiply_add(spread(y[b]), load(cells, LANES * column + LANES), odd)
            column += 2
        store(tiled, LANES * tile, (even + odd) + load(offset, LANES * tile))


@inline_kernel
def _put_in_order(data: Vector, words: Indices, head: Indices) -> None:
    z, tiled, places = rest(data, head[_Z]), rest(data, head[_TILED]), rest(words, head[_PLACES])
    for i in range(head[_ROWS] if head[_Z] != head[_TILED] else 0):
        z[i] = tiled[np.uint64(places[i])]


@inline_kernel
def _sum_of_blocks(data: Vector, words: Indices, head: Indices) -> float:
    total, start, table = 0.0, head[_Z], rest(words, head[_BLOCKS])
    for i in range(head[_BLOCK_COUNT]):
        kind, size = table[2 * i], table[2 * i + 1]
        total, start = total + basic_function(kind, part(data, start, size)), start + size
    return total


def pack(components: Sequence[Component]) -> Vector:
    heads, sections = np.zeros((1 + len(components), _HEAD)), list[Vector]()
    words = heads.view(np.int64)

    def put(values: Vector | Indices) -> int:
        """Where they will stand."""
        start, cells = heads.size + sum(map(len, sections)), np.ravel(values).view(np.float64)
        sections.append(np.pad(cells, (0, -len(cells) % LANES)))
        return start

    d = len(components[0].shift)
    words[0, _COMPONENTS] = len(components)
    for k, (shift, its_blocks, scale, sigma, bias) in enumerate(components, start=1):
        matrix = np.vstack([block.rows for block in its_blocks])
        offset = np.concatenate([np.full(len(block.rows), float(block.offset)) for block in its_blocks])
        order = _best_order(matrix)
        tiles = _tiles(matrix[order])
        heads[k, :_DISTANCE] = scale, sigma and 1 / (2 * d * sigma**2), bias
        tiled = put(offset)
        z = put(offset) if (np.diff(order) < 0).any() else tiled
        words[k, _ROWS : _BLOCKS + 1] = (
            *(len(matrix), len(its_blocks), put(shift), tiled, z, put(shift), put(offset[order])),
            put(np.vstack([cells for _, cells in tiles])),
            put(np.concatenate([columns for columns, _ in tiles])),
            put(np.cumsum([len(columns) for columns, _ in tiles])),
            put(np.argsort(order)),
            put(np.array([(block.kind, len(block.rows)) for block in its_blocks])),
        )
    return np.concatenate([heads.ravel(), *sections])


def _best_order(matrix: Matrix) -> Indices:
    """The rows by their first column that is not 0, unless putting z back in order would cost more than that saves."""
    given, grouped = np.arange(len(matrix)), np.argsort((matrix != 0).argmax(axis=1), kind="stable")
    work, less = (sum(len(columns) for columns, _ in _tiles(matrix[order])) for order in (given, grouped))
    return grouped if less + len(matrix) < work else given


def _tiles(matrix: Matrix) -> list[tuple[Indices, Matrix]]:
    """For each eight rows: their columns, and those columns' cells."""
    tiles = []
    for rows in np.pad(matrix, ((0, -len(matrix) % LANES), (0, 0))).reshape(-1, LANES, matrix.shape[1]):
        columns = np.flatnonzero(rows.any(axis=0))
        spare = len(columns) % 2
        tiles.append((np.pad(columns, (0, spare)), np.pad(rows.T[columns], ((0, spare), (0, 0)))))
    return tiles
