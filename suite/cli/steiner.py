"""`memetica steiner`."""

import signal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .common import Decimal, Delimiter, Encoding, Json, Sheet, print_json

if TYPE_CHECKING:
    from ...algorithms.steiner import SteinerTree
    from ...common.kernels.compiled import Matrix

_SOLVER = "ruin-recreate"
_QUIET_UP_TO = 3000  # terminals times effort
_PICTURES = (".png", ".svg", ".pdf")


def steiner(
    file: Annotated[
        Path,
        typer.Argument(
            help="Points: CSV, text, a workbook, GeoJSON, estein, .stp or TSPLIB.", readable=False
        ),
    ],
    instance: Annotated[
        int | None, typer.Option(metavar="K", help="Which instance of the file, from 1.")
    ] = None,
    project: Annotated[
        bool, typer.Option("--project", help="The points are degrees: project them, and give lengths in km.")
    ] = False,
    algorithm: Annotated[str, typer.Option(metavar="NAME", help="See `memetica list`.")] = _SOLVER,
    effort: Annotated[
        float | None,
        typer.Option(metavar="E", help="Time spent, in proportion. [default: 1, about 1 ms a point]"),
    ] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Stop by then, with the best tree so far.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, metavar="S", help="The same seed gives the same tree.")] = 1,
    as_json: Json = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the tree, as PNG, SVG or PDF.")
    ] = None,
    columns: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="X Y", help="Those of a table, by header or by number from 1."),
    ] = None,
    sheet: Sheet = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Join your points in the plane by a short Steiner tree."""
    from ...algorithms.steiner import VARIANTS, RuinAndRecreate
    from ...common.suggestions import unknown
    from ..own.terminals import read_map
    from ..trees import draw_tree_beside_mst, tree_as_dict, tree_as_text

    if algorithm != _SOLVER and algorithm not in VARIANTS:
        raise ValueError(unknown("algorithm", algorithm, [_SOLVER, *VARIANTS]))
    if algorithm != _SOLVER and (effort, time_limit) != (None, None):
        raise ValueError(
            f"--effort and --time-limit are for {_SOLVER}; {algorithm} has the paper's settings."
        )
    if plot is not None and plot.suffix.lower() not in _PICTURES:
        raise ValueError(f"The picture's name must end in {', '.join(_PICTURES)}; {plot} does not.")
    most = VARIANTS.get(algorithm, RuinAndRecreate).max_terminals
    terminals, projection = read_map(
        file,
        instance,
        project,
        decimal,
        most,
        columns=columns,
        sheet=sheet,
        delimiter=delimiter,
        encoding=encoding,
    )
    if plot is not None:
        plot.parent.mkdir(parents=True, exist_ok=True)
    if algorithm == _SOLVER:
        tree = _solve_with_progress(terminals, 1.0 if effort is None else effort, seed, time_limit)
    else:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # the run is one compiled call, which Python cannot stop
        tree = VARIANTS[algorithm].solve(terminals, seed)
    if as_json:
        print_json(tree_as_dict(tree, projection))
    else:
        print(tree_as_text(tree, projection))
    if plot is not None:
        from ...reports import Figure, save_figure

        save_figure(Figure("tree", "", "", partial(draw_tree_beside_mst, tree=tree), (10, 5)), [plot])


def _solve_with_progress(
    terminals: "Matrix", effort: float, seed: int, time_limit: float | None
) -> "SteinerTree":
    from ...algorithms import steiner_tree
    from ..engine.progress import ProgressBar

    steps, shown = 100, 0

    def show(done: float) -> None:
        nonlocal shown
        if (step := int(steps * done)) > shown:
            bar.advance(step - shown)
            shown = step

    with ProgressBar("steiner", steps, len(terminals) * effort > _QUIET_UP_TO, unit="steps") as bar:
        tree = steiner_tree(terminals, effort=effort, seed=seed, time_limit=time_limit, progress=show)
        show(1.0)
    return tree
