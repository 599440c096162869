"""Makes the runs that a store lacks."""

from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path

from .cluster import cluster_workers
from .experiment import Cell, Experiment
from .progress import ProgressBar
from .store import Store
from .tasks import Delivery, Packer, Task
from .workers import Workers, local_workers, perform_isolated

_BATCH_SECONDS = 0.2  # short runs travel together, to spread the cost of a message and a transaction
_BATCH_RUNS = 500
_OVERHEAD_SECONDS = 1e-4


@dataclass(frozen=True)
class Runner:
    store: Store
    workers: Workers
    time_limit: float | None = None  # for one run, in seconds
    show_progress: bool = False

    def complete(self, experiments: Sequence[Experiment], title: str = "") -> None:
        """Make every run that is missing or has failed: run 1 of each cell first, then run 2, and so on.

        Runs are saved as they arrive, so this may be interrupted at any time and called again.
        """
        self.perform(self._missing(experiments), title)
        for experiment in experiments:
            with ProgressBar(experiment.name, experiment.adaptive_runs, self.show_progress) as progress:
                experiment.resolve(partial(self._values, progress))

    def _values(self, progress: ProgressBar, step: Experiment) -> list[float]:
        replace(self, show_progress=False).perform(self._missing([step]))
        progress.advance(len(step.cells))
        return self.store.first_values(step)

    def perform(self, tasks: Sequence[Task], title: str = "") -> None:
        """Make these runs, in about this order, and save them."""
        costs, packer = _Costs(), Packer()
        batches = ([task] for task in tasks) if self.time_limit else costs.batches(tasks)
        pending: dict[Future[Delivery], list[Task]] = {}
        with ProgressBar(title, len(tasks), self.show_progress) as progress:
            try:
                while True:
                    for batch in islice(batches, max(0, 2 * self.workers.count() - len(pending))):
                        parcels, owner = [packer.parcel(task) for task in batch], self.workers.owner
                        pending[
                            self.workers.executor.submit(perform_isolated, parcels, self.time_limit, owner)
                        ] = batch
                    if not pending:
                        return
                    for future in wait(pending, timeout=1, return_when=FIRST_COMPLETED).done:
                        self.store.save(*future.result())
                        costs.learn(batch := pending.pop(future), future.result())
                        progress.advance(len(batch))
            except KeyboardInterrupt:
                for future in pending:
                    if future.done() and not future.cancelled() and future.exception() is None:
                        self.store.save(*future.result())
                raise

    def _missing(self, experiments: Sequence[Experiment]) -> list[Task]:
        wanted: dict[str, tuple[Cell, int]] = {}  # experiments may share cells
        for experiment in sorted(experiments, key=lambda experiment: experiment.runs):
            wanted.update({cell.key: (cell, experiment.runs) for cell in experiment.cells})
        tasks = []
        for key, (cell, runs) in wanted.items():
            finished = self.store.finished(key)
            tasks += [Task(cell, run) for run in range(1, runs + 1) if run not in finished]
        return sorted(tasks, key=lambda task: task.run)


@contextmanager
def open_runner(
    store: Path | None,
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    show_progress: bool = False,
) -> Iterator[Runner]:
    """A runner on the store at that path, or on a temporary one, with local workers or a Dask scheduler's."""
    if time_limit is not None and (
        isinstance(time_limit, bool) or not isinstance(time_limit, int | float) or not 0 < time_limit < 1e8
    ):
        raise ValueError(f"time_limit must be a positive number of seconds, not {time_limit!r}.")
    with cluster_workers(scheduler) if scheduler else local_workers(jobs) as workers, Store(store) as opened:
        yield Runner(opened, workers, time_limit, show_progress)


class _Costs:
    """Guesses a run's time from the last run of its cell, or else the longest of its algorithm."""

    def __init__(self) -> None:
        self._of_cell: dict[str, float] = {}
        self._of_algorithm: dict[str, float] = {}

    def learn(self, batch: Sequence[Task], delivery: Delivery) -> None:
        for (cell, _), result in zip(batch, delivery.results, strict=True):
            seconds = _BATCH_SECONDS if result.failure else result.elapsed
            self._of_cell[cell.key] = seconds
            self._of_algorithm[cell.label] = max(seconds, self._of_algorithm.get(cell.label, 0.0))

    def batches(self, tasks: Sequence[Task]) -> Iterator[list[Task]]:
        batch: list[Task] = []
        total = 0.0
        for task in tasks:
            guess = self._of_cell.get(task.cell.key, self._of_algorithm.get(task.cell.label, _BATCH_SECONDS))
            if batch and (total + guess > _BATCH_SECONDS or len(batch) == _BATCH_RUNS):
                yield batch
                batch, total = [], 0.0
            batch.append(task)
            total += guess + _OVERHEAD_SECONDS
        if batch:
            yield batch
