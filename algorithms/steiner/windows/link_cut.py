"""Link-cut trees (Sleator and Tarjan, 1985): a changing forest that answers in logarithmic time whether two
nodes are joined, and which node is the heaviest between them.

Each path of the forest is a splay tree. Node 0 stands for none.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....common.kernels.compiled import inline_kernel, kernel_without_allocation

Forest = NDArray[Any]

_NODE = np.dtype(
    [
        *((name, np.uint32) for name in ("left", "right", "parent", "heaviest", "reversed", "below")),
        ("weight", np.float64),
    ]
)


def new_forest(nodes: int) -> Forest:
    """Lone nodes 1 to `nodes`, of no weight."""
    return np.zeros(nodes + 1, _NODE)


@inline_kernel
def set_weight(forest: Forest, lone_node: int, weight: float) -> None:
    forest[lone_node]["weight"], forest[lone_node]["heaviest"] = weight, lone_node


@kernel_without_allocation
def link(forest: Forest, a: int, b: int) -> None:
    _make_root(forest, a)
    _expose(forest, b)
    forest[a]["parent"] = b


@kernel_without_allocation
def cut(forest: Forest, a: int, b: int) -> None:
    _make_root(forest, a)
    _expose(forest, b)
    forest[b]["left"] = forest[a]["parent"] = 0
    _update(forest, b)


@kernel_without_allocation
def heaviest_between(forest: Forest, a: int, b: int) -> int:
    """For two nodes that are joined."""
    _make_root(forest, a)
    _expose(forest, b)
    return np.intp(forest[b]["heaviest"])  # type: ignore[return-value]


@kernel_without_allocation
def root_of(forest: Forest, node: int) -> int:
    """The same for nodes that are joined, until the next call of another function."""
    _expose(forest, node)
    while forest[node]["left"]:
        node = forest[node]["left"]
        _push(forest, node)
    _splay(forest, node)
    return node


@inline_kernel
def _make_root(forest: Forest, node: int) -> None:
    _expose(forest, node)
    forest[node]["reversed"] ^= 1


@kernel_without_allocation
def _expose(forest: Forest, node: int) -> None:
    """Make the path from the root to `node` one splay tree, with `node` on top."""
    top, below = node, 0
    while top:
        _splay(forest, top)
        forest[top]["right"] = below
        _update(forest, top)
        top, below = forest[top]["parent"], top
    _splay(forest, node)


@kernel_without_allocation
def _splay(forest: Forest, node: int) -> None:
    top = node
    while not _is_top(forest, top):
        forest[forest[top]["parent"]]["below"] = top
        top = forest[top]["parent"]
    while top != node:
        _push(forest, top)
        top = forest[top]["below"]
    _push(forest, node)
    while not _is_top(forest, node):
        parent = forest[node]["parent"]
        if not _is_top(forest, parent):
            in_line = (forest[parent]["left"] == node) == (forest[forest[parent]["parent"]]["left"] == parent)
            _rotate(forest, parent if in_line else node)
        _rotate(forest, node)
    _update(forest, node)


@inline_kernel
def _rotate(forest: Forest, node: int) -> None:
    """Lift `node` above its parent."""
    parent = forest[node]["parent"]
    lower, upper, above = forest[node], forest[parent], forest[forest[parent]["parent"]]
    if above["left"] == parent:
        above["left"] = node
    elif above["right"] == parent:
        above["right"] = node
    if upper["left"] == node:
        moved = upper["left"] = lower["right"]
        lower["right"] = parent
    else:
        moved = upper["right"] = lower["left"]
        lower["left"] = parent
    lower["parent"], upper["parent"], forest[moved]["parent"] = upper["parent"], node, parent
    _update(forest, parent)


@inline_kernel
def _is_top(forest: Forest, node: int) -> bool:
    above = forest[forest[node]["parent"]]
    return bool(above["left"] != node and above["right"] != node)


@inline_kernel
def _push(forest: Forest, node: int) -> None:
    own = forest[node]
    if own["reversed"]:
        own["left"], own["right"], own["reversed"] = own["right"], own["left"], 0
        forest[own["left"]]["reversed"] ^= 1
        forest[own["right"]]["reversed"] ^= 1


@inline_kernel
def _update(forest: Forest, node: int) -> None:
    own = forest[node]
    left, right = forest[own["left"]]["heaviest"], forest[own["right"]]["heaviest"]
    child = left if forest[left]["weight"] > forest[right]["weight"] else right
    own["heaviest"] = child if forest[child]["weight"] > own["weight"] else node
