"""`memetica steiner`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from .common import Decimal, Delimiter, Json, Sheet, print_json

_PICTURES = (".png", ".svg", ".pdf")


def steiner(
    file: Annotated[
        Path, typer.Argument(help="Points: CSV, text, a workbook, estein or .stp.", readable=False)
    ],
    instance: Annotated[
        int | None, typer.Option(metavar="K", help="Which instance of the file, from 1.")
    ] = None,
    algorithm: Annotated[str, typer.Option(metavar="NAME", help="See `memetica list`.")] = "ip1.0",
    seed: Annotated[int, typer.Option(min=0, metavar="S")] = 1,
    as_json: Json = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the tree, as PNG, SVG or PDF.")
    ] = None,
    sheet: Sheet = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
) -> None:
    """Join your points in the plane by a short Steiner tree."""
    from ...algorithms.steiner import VARIANTS
    from ...problems.suggestions import unknown
    from ..terminals import read_terminals
    from ..trees import draw_tree_beside_mst, tree_as_dict, tree_as_text

    if algorithm not in VARIANTS:
        raise ValueError(unknown("algorithm", algorithm, VARIANTS))
    if plot is not None and plot.suffix.lower() not in _PICTURES:
        raise ValueError(f"The picture's name must end in {', '.join(_PICTURES)}; {plot} does not.")
    terminals = read_terminals(file, instance, decimal=decimal, sheet=sheet, delimiter=delimiter)
    if plot is not None:
        plot.parent.mkdir(parents=True, exist_ok=True)
    tree = VARIANTS[algorithm].solve(terminals, seed)
    if as_json:
        print_json(tree_as_dict(tree))
    else:
        print(tree_as_text(tree))
    if plot is not None:
        from ...reports import Figure, save_figure

        save_figure(Figure("tree", "", "", partial(draw_tree_beside_mst, tree=tree), (10, 5)), [plot])
