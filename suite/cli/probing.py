"""`memetica probe`."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from .common import Jobs, Json, print_json, tell


def probe(
    algorithm: Annotated[str, typer.Argument(help="A built-in name, or file.py:function.")],
    seed: Annotated[int, typer.Option(min=0, metavar="S", help="The master seed.")] = 1,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw where its runs end, as PNG, SVG or PDF.")
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Add Kudela's test, of 26 million evaluations.")
    ] = False,
    runs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Add Kudela's test, with N runs in place of 20.")
    ] = None,
    jobs: Jobs = None,
    as_json: Json = False,
) -> None:
    """Find out whether an optimiser repeats under a seed, and whether it is drawn to the centre of the box."""
    from ..own import probing

    with redirect_stdout(sys.stderr):  # for what the optimiser prints
        found = probing.probe(algorithm, seed, plot=plot, full=runs or full, jobs=jobs)
    print_json(found.to_dict()) if as_json else print(found)
    if plot:
        tell(f"Picture: {plot}")
