"""One run, as it is sent to a worker and as it comes back."""

import math
import time
import traceback
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..algorithms import Outcome
from .experiment import Cell
from .provenance import Provenance, this_machine

_warmed_up: set[tuple[type, str]] = set()


class Task(NamedTuple):
    cell: Cell
    run: int  # from 1


class Result(NamedTuple):
    cell: str  # its key
    run: int
    outcome: Outcome
    seconds: float  # of CPU time
    failure: str | None = None
    elapsed: float = 0.0  # on the clock: a run may wait for a simulator


class Delivery(NamedTuple):
    """What one worker made of a batch of tasks."""

    results: list[Result]
    provenance: Provenance


def failed(task: Task, reason: str, seconds: float = 0.0) -> Result:
    return Result(task.cell.key, task.run, Outcome(math.nan, 0), seconds, reason)


def perform(batch: Sequence[Task]) -> Delivery:
    """Make the runs in this process. An exception fails its own run alone."""
    return Delivery([_perform(task) for task in batch], this_machine())


def warm_up(cell: Cell) -> None:
    if (pair := (type(cell.algorithm), cell.problem.name)) not in _warmed_up:
        cell.algorithm.warm_up(cell.problem)
        _warmed_up.add(pair)


def _perform(task: Task) -> Result:
    cell, start = task.cell, time.process_time()
    try:
        warm_up(cell)
        start, clock = time.process_time(), time.perf_counter()
        outcome = cell.algorithm.run(cell.problem, cell.budget, np.random.default_rng(cell.seed_of(task.run)))
    except BaseException as error:  # a user's code may even call sys.exit
        return failed(task, _explain(error), time.process_time() - start)
    return Result(
        cell.key, task.run, outcome, time.process_time() - start, elapsed=time.perf_counter() - clock
    )


def _explain(error: BaseException) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({place.filename}, line {place.lineno})"
