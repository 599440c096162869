"""The `memetica` command. Each command imports what it needs when it runs, so that --help is instant."""

import atexit
import gc
import os
import re
import sys
import warnings
from typing import Annotated

import typer

from . import designs, experiments, papers, probing, results, steiner
from .common import sigterm_as_ctrl_c, tell
from .heartbeat import signs_of_life

app = typer.Typer(
    help="Re-run papers on memetic algorithms, and test your own optimiser or results the same way.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    *(papers.reproduce, papers.tables, papers.audit, papers.verify),
    *(results.compare, designs.check, probing.probe, steiner.steiner),
    *(experiments.run, experiments.tune, experiments.export, experiments.list_, experiments.compile_),
    papers.reference,
):
    # Given a short help, the list of commands wraps it, and does not cut it.
    first_sentence = re.split(r"(?<=\.)\s", command.__doc__ or "")[0]
    app.command(command.__name__.rstrip("_"), short_help=first_sentence)(command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"memetica {version('memetica')}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    context.with_resource(signs_of_life())
    if context.invoked_subcommand != "steiner":  # its compiled search could not be interrupted
        context.with_resource(sigterm_as_ctrl_c())
    context.with_resource(warnings.catch_warnings())
    warnings.showwarning = lambda message, *_, **__: tell(f"Warning: {message}")
    if context.invoked_subcommand in ("compare", "steiner", "run", "tune"):
        from ...analysis.words import naming_options_as

        context.with_resource(naming_options_as("flags"))


def main() -> None:
    """A user's mistake ends in one message and status 2. Set MEMETICA_DEBUG to see its traceback."""
    gc.set_threshold(100_000, 40)  # at the defaults, a sixth of a report's time goes to looking for garbage
    atexit.register(gc.freeze)  # and up to a second would go to that on the way out
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app(prog_name="memetica")
    except (ValueError, OSError, MemoryError) as error:
        if os.environ.get("MEMETICA_DEBUG"):
            raise
        message = (
            f"{error.filename}: {error.strerror}." if isinstance(error, OSError) and error.filename else error
        )
        print(f"Error: {message}", file=sys.stderr)
        sys.exit(2)
