"""The `memetica` command. Each command imports what it needs when it runs, so that --help is instant."""

import os
import sys

import typer

from . import experiments, papers, results, steiner

app = typer.Typer(
    help="Re-run papers on memetic algorithms, and test your own optimiser or results the same way.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    *(papers.reproduce, papers.tables, papers.audit, papers.verify),
    *(results.compare, steiner.steiner),
    *(experiments.run, experiments.tune, experiments.export, experiments.list_),
    papers.reference,
):
    app.command(command.__name__.rstrip("_"))(command)


def main() -> None:
    """A user's mistake ends in one message and status 2. Set MEMETICA_DEBUG to see its traceback."""
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app(prog_name="memetica")
    except (ValueError, OSError) as error:
        if os.environ.get("MEMETICA_DEBUG"):
            raise
        message = (
            f"{error.filename}: {error.strerror}." if isinstance(error, OSError) and error.filename else error
        )
        print(f"Error: {message}", file=sys.stderr)
        sys.exit(2)
