"""Options and output that the commands share."""

import json
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ..engine.runner import Runner

INTERRUPTED = 130

Out = Annotated[Path, typer.Option(metavar="DIR", help="Folder for the reports and the store.")]
Jobs = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Worker processes. [default: one for each core]")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
]
Json = Annotated[bool, typer.Option("--json", help="Write JSON alone to standard output.")]
Decimal = Annotated[
    str | None, typer.Option(metavar="MARK", help="The decimal mark, '.' or ',', if the file leaves it open.")
]
Delimiter = Annotated[
    str | None,
    typer.Option(metavar="CHARACTER", help="The delimiter between cells: a character, `tab` or `space`."),
]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="Such as cp1251, for a legacy code page.")]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")]


def print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False))


def tell(message: str) -> None:
    """For the reader, on standard error."""
    print(message, file=sys.stderr)


@contextmanager
def command_runner(
    store: Path | None, jobs: int | None, scheduler: str | None = None, time_limit: float | None = None
) -> Iterator["Runner"]:
    from ..engine.runner import open_runner

    with open_runner(store, jobs, scheduler, time_limit, show_progress=True) as runner:
        if not runner.workers.count():
            tell(f"The scheduler at {scheduler} has no workers yet. Runs start when one joins.")
        yield runner


@contextmanager
def sigterm_as_ctrl_c() -> Iterator[None]:
    """So that a command clears up after itself when `kill` or a batch system ends it."""
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, earlier)
