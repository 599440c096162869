"""A Steiner tree as text, as JSON data and as a picture."""

from typing import TYPE_CHECKING, Any

from ..algorithms.steiner import SteinerTree

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def tree_as_dict(tree: SteinerTree) -> dict[str, Any]:
    return {
        "length": tree.length,
        "mst_length": tree.mst_length,
        "ratio": tree.ratio,
        "steiner_points": tree.steiner_points.tolist(),
        "edges": tree.edges.tolist(),
    }


def tree_as_text(tree: SteinerTree) -> str:
    first = len(tree.terminals)
    lines = [
        f"Terminals:      {first}",
        f"Steiner points: {len(tree.steiner_points)}",
        f"Length:         {tree.length:.12g}",
        f"MST length:     {tree.mst_length:.12g}",
        f"Ratio:          {tree.ratio:.9f} ({1 - tree.ratio:.3%} shorter)",
        "\nSteiner points (index, x, y); the terminals are the input rows, from 0:",
        *(f"{index} {x!r} {y!r}" for index, (x, y) in enumerate(tree.steiner_points.tolist(), start=first)),
        "\nEdges:",
        *(f"{a} {b}" for a, b in tree.edges.tolist()),
    ]
    return "\n".join(lines)


def draw_tree_beside_mst(canvas: "Canvas", tree: SteinerTree) -> None:
    from ..reports.plots import draw_network

    left, right = canvas.subplots(1, 2)
    count = len(tree.terminals)
    draw_network(left, tree.terminals, tree.mst_edges, count, f"Minimum spanning tree: {tree.mst_length:.6g}")
    draw_network(
        right,
        tree.points,
        tree.edges,
        count,
        f"Steiner tree: {tree.length:.6g} ({1 - tree.ratio:.2%} shorter)",
    )
