"""A Steiner tree as text, as JSON data and as a picture."""

from typing import TYPE_CHECKING, Any

from ..algorithms.steiner import SteinerTree
from ..problems.steiner.degrees import Projection

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def tree_as_dict(tree: SteinerTree, projection: Projection | None = None) -> dict[str, Any]:
    return {
        "length": tree.length,
        "mst_length": tree.mst_length,
        "ratio": tree.ratio,
        "steiner_points": _steiner_points(tree, projection),
        "edges": tree.edges.tolist(),
    } | ({"unit": "km"} if projection else {})


def tree_as_text(tree: SteinerTree, projection: Projection | None = None) -> str:
    first, points = len(tree.terminals), _steiner_points(tree, projection)
    unit, axes = (" km", "longitude, latitude") if projection else ("", "x, y")
    lines = [
        f"Terminals:      {first}",
        f"Steiner points: {len(tree.steiner_points)}",
        f"Length:         {tree.length:.12g}{unit}",
        f"MST length:     {tree.mst_length:.12g}{unit}",
        f"Ratio:          {tree.ratio:.9f} ({1 - tree.ratio:.3%} shorter)",
        f"\nSteiner points (index, {axes}); the terminals are the input rows, from 0:",
        *(f"{index} {x!r} {y!r}" for index, (x, y) in enumerate(points, start=first)),
        "\nEdges:",
        *(f"{a} {b}" for a, b in tree.edges.tolist()),
    ]
    return "\n".join(lines)


def _steiner_points(tree: SteinerTree, projection: Projection | None) -> Any:
    return (projection.to_degrees(tree.steiner_points) if projection else tree.steiner_points).tolist()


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
    canvas.legend(
        right.lines, ["Terminal (given)", "Steiner point (added)"], loc="outside lower center", ncols=2
    )
