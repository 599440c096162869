"""Makes the runs that a store lacks."""

import sys
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path

from ...algorithms.traces import CHECKPOINTS
from ...common.processes import limited_to
from .cluster import cluster_workers
from .experiment import Cell, Experiment
from .progress import ProgressBar
from .store import Store
from .tasks import BATCH_SECONDS, Delivery, Packer, Task
from .user_code import explain
from .workers import Workers, WorkersError, local_workers

_BATCH_RUNS = 1000
_OVERHEAD_SECONDS = 1e-4
_STORING_SECONDS = 6e-4  # sending and saving a run
_NO_WORKERS = "The scheduler has no workers left. Waiting for workers; finished runs are stored."


@dataclass(frozen=True)
class Runner:
    store: Store
    workers: Workers
    time_limit: float | None = None  # for one run, in seconds
    show_progress: bool = False
    keeps_checkpoints: bool = False  # they are large, and only CEC 2026's score reads them

    def complete(self, experiments: Sequence[Experiment], title: str = "") -> None:
        """Make every run that is missing or has failed: run 1 of each cell first, then run 2, and so on.

        Runs are saved as they arrive, so this may be interrupted at any time and called again.
        """
        self.perform(_Missing(self.store, experiments), title)
        for experiment in experiments:
            with ProgressBar(experiment.name, experiment.adaptive_runs, self.show_progress) as progress:
                experiment.resolve(partial(self._values, progress))

    def lacks(self, experiments: Sequence[Experiment]) -> bool:
        """Whether `complete` would have runs to make, other than those of a tuning."""
        return bool(len(_Missing(self.store, experiments)))

    def perform(self, tasks: "Sequence[Task] | _Missing", title: str = "") -> None:
        """Make these runs, in about this order, and save them."""
        queue, packer = _Queue(tasks, 1 if self.time_limit else _BATCH_RUNS), Packer()
        pending: dict[Future[Delivery], list[Task]] = {}
        had_workers = False
        with ProgressBar(title, len(tasks), self.show_progress) as progress:
            try:
                while queue or pending:
                    room = max(1, 2 * (count := self.workers.count()))
                    if had_workers and not count and self.show_progress:
                        print(_NO_WORKERS, file=sys.stderr)
                    had_workers = bool(count)
                    while queue and len(pending) < room:
                        batch = queue.take()
                        pending[self.workers.submit(list(map(packer.parcel, batch)), self.time_limit)] = batch
                    for future in wait(pending, timeout=1, return_when=FIRST_COMPLETED).done:
                        self._save(delivery := _delivery_of(future))
                        queue.settle(pending.pop(future), delivery)
                        worked = sum(result.elapsed + _STORING_SECONDS for result in delivery.results)
                        progress.advance(len(delivery.results), worked / max(1, self.workers.count()))
            except (KeyboardInterrupt, WorkersError):
                for future in pending:
                    if future.done() and not future.cancelled() and future.exception() is None:
                        self._save(future.result())
                raise

    def _save(self, delivery: Delivery) -> None:
        for result in () if self.keeps_checkpoints else delivery.results:
            if isinstance(traces := result.outcome.traces, dict):
                traces.pop(CHECKPOINTS, None)
        self.store.save(*delivery)

    def _values(self, progress: ProgressBar, step: Experiment) -> list[float]:
        replace(self, show_progress=False).perform(_Missing(self.store, [step]))
        progress.advance(len(step.cells))
        return self.store.first_values(step)


@contextmanager
def open_runner(
    store: Path | None,
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    show_progress: bool = False,
) -> Iterator[Runner]:
    """A runner on the store at that path, or on a temporary one, with local workers or a Dask scheduler's."""
    check_time_limit(time_limit)
    pool = cluster_workers(scheduler) if scheduler else local_workers(jobs)
    with pool as workers, Store(store) as opened, limited_to(jobs):  # which holds for drawing a report too
        yield Runner(opened, workers, time_limit, show_progress)


def check_time_limit(seconds: object) -> None:
    if seconds is None:
        return
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds < 1e8:
        raise ValueError(f"time_limit must be a positive number of seconds, not {seconds!r}.")


def _delivery_of(future: Future[Delivery]) -> Delivery:
    try:
        return future.result()
    except Exception as error:  # a run's own failure is in its result, and never comes here
        cause = "their scheduler was lost" if future.cancelled() else explain(error)
        raise WorkersError(f"The workers failed ({cause}). The same command resumes.") from error


class _Missing:
    """The runs that a store lacks, round by round. They are never listed: there may be millions."""

    def __init__(self, store: Store, experiments: Sequence[Experiment]) -> None:
        cells: dict[str, Cell] = {}  # experiments may share them
        runs: dict[str, int] = {}
        for experiment in sorted(experiments, key=lambda experiment: experiment.runs):
            for cell in experiment.cells:
                cells[cell.key], runs[cell.key] = cell, experiment.runs
        self._cells = [
            (cell, runs[cell.key], store.finished(cell.key, runs[cell.key]).union(range(1, cell.shipped + 1)))
            for cell in _sharers_together(cells)
        ]

    def __len__(self) -> int:
        return sum(runs - len(finished) for _, runs, finished in self._cells)

    def __iter__(self) -> Iterator[Task]:
        for run in range(1, max((runs for _, runs, _ in self._cells), default=0) + 1):
            for cell, runs, finished in self._cells:
                if run <= runs and run not in finished:
                    yield Task(cell, run)


def _sharers_together(cells: Mapping[str, Cell]) -> list[Cell]:
    """In their order, but that a cell goes straight after the one that it builds on."""
    place: dict[str | None, int] = {key: i for i, key in enumerate(cells)}
    return sorted(
        cells.values(), key=lambda cell: (place.get(cell.builds_on, place[cell.key]), cell.builds_on in place)
    )


class _Queue:
    """Hands out tasks in batches. It guesses a run's time from its cell's last, or else its algorithm's longest."""

    def __init__(self, tasks: Iterable[Task], batch_runs: int) -> None:
        self._tasks, self._later, self._batch_runs = deque[Task](), iter(tasks), batch_runs
        self._of_cell: dict[str, float] = {}
        self._of_algorithm: dict[type, float] = {}

    def __bool__(self) -> bool:
        if not self._tasks:
            self._tasks.extend(islice(self._later, self._batch_runs))
        return bool(self._tasks)

    def take(self) -> list[Task]:
        batch: list[Task] = []
        total = 0.0
        while self and len(batch) < self._batch_runs:
            cell = self._tasks[0].cell
            total += self._of_cell.get(cell.key, self._of_algorithm.get(type(cell.algorithm), BATCH_SECONDS))
            if batch and total > BATCH_SECONDS and not self._tasks[0].builds_on(batch[-1]):
                break
            batch.append(self._tasks.popleft())
        return batch

    def settle(self, batch: Sequence[Task], delivery: Delivery) -> None:
        """Learn from the runs that were made, and take back the rest."""
        for (cell, _), result in zip(batch, delivery.results, strict=False):
            seconds, kind = result.elapsed + _OVERHEAD_SECONDS, type(cell.algorithm)
            self._of_cell[cell.key] = seconds
            self._of_algorithm[kind] = max(seconds, self._of_algorithm.get(kind, 0.0))
        self._tasks.extendleft(reversed(batch[len(delivery.results) :]))
