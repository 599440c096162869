"""Progress on standard error: a bar in a terminal, and a line now and then in a log."""

import time
from datetime import timedelta
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

_SECONDS_BETWEEN_LINES = 30


class ProgressBar:
    """Time left follows from the pace so far: every round holds the same mix of cells."""

    def __init__(self, title: str, total: int, visible: bool = True, unit: str = "runs") -> None:
        self._title, self._total, self._unit, self._done = title, total, unit, 0
        self._start = self._last_line = time.monotonic()
        self._first: tuple[float, int] | None = None  # when the first results came, and how many
        self._worked: float | None = None
        self._console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
        self._visible = visible and total > 0
        self._live = self._visible and self._console.is_terminal
        columns = (
            TextColumn(title, markup=False),
            BarColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}"),
        )
        self._bar = Progress(*columns, console=self._console, refresh_per_second=4, redirect_stdout=False)
        self._task = self._bar.add_task(self._status(), total=total)

    def __enter__(self) -> Self:
        if self._live:
            self._bar.start()
        elif self._visible:
            self._console.print(f"{self._title}: {self._total:,} {self._unit} to make")
        return self

    def __exit__(self, *exception: object) -> None:
        if self._live:
            self._bar.stop()

    def advance(self, count: int, seconds: float | None = None) -> None:
        """`seconds` is what these added to the clock, without compiling. By default the clock itself is read."""
        self._done += count
        self._worked = None if seconds is None else (self._worked or 0) + seconds
        self._first = self._first or (time.monotonic(), count)
        self._bar.update(self._task, completed=self._done, description=self._status())
        due = self._done == self._total or time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES
        if self._visible and not self._live and due:
            self._console.print(f"{self._title}: {self._status()}")
            self._last_line = time.monotonic()

    def _status(self) -> str:
        status, now = f"{self._done:,} of {self._total:,} {self._unit}", time.monotonic()
        if self._done == self._total:
            return f"{status} in {timedelta(seconds=round(now - self._start))}"
        if self._first is None:
            return f"{status}, starting (the first start compiles)"
        since, early = self._first
        if self._done - early < min(self._total / 20, 50):  # too few to go by
            return status
        pace = (now - since) / (self._done - early) if self._worked is None else self._worked / self._done
        left = pace * (self._total - self._done)
        return f"{status}, {timedelta(seconds=round(left))} left"
