"""One run, as it is sent to a worker and as it comes back."""

import math
import pickle
import random
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..algorithms import Algorithm, Outcome
from ..problems import Problem
from .experiment import Cell
from .provenance import Provenance, this_machine
from .user_code import pack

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


class Parcel(NamedTuple):
    """A task for the road. Only the process that makes the run unpacks it, and does so afresh for each run."""

    cell: str
    run: int
    problem: bytes
    algorithm: bytes
    budget: int | None
    seed: int


class Packer:
    """Packs each problem and algorithm once."""

    def __init__(self) -> None:
        self._packed: dict[int, bytes] = {}

    def parcel(self, task: Task) -> Parcel:
        cell = task.cell
        for part in (cell.problem, cell.algorithm):
            if id(part) not in self._packed:
                self._packed[id(part)] = pack(part)
        problem, algorithm = self._packed[id(cell.problem)], self._packed[id(cell.algorithm)]
        return Parcel(cell.key, task.run, problem, algorithm, cell.budget, cell.seed_of(task.run))


def failed(parcel: Parcel, reason: str, seconds: float = 0.0) -> Result:
    return Result(parcel.cell, parcel.run, Outcome(math.nan, 0), seconds, reason)


def perform(batch: Sequence[Parcel]) -> Delivery:
    """Make the runs in this process. An exception fails its own run alone."""
    return Delivery([_perform(parcel) for parcel in batch], this_machine())


def warm_up(parcel: Parcel) -> None:
    """Import and compile what a run needs, before its time limit starts."""
    with suppress(Exception):  # the run will fail the same way, and say why
        _unpack(parcel)
    this_machine()


def _unpack(parcel: Parcel) -> tuple[Problem, Algorithm]:
    problem, algorithm = pickle.loads(parcel.problem), pickle.loads(parcel.algorithm)
    if (pair := (type(algorithm), problem.name)) not in _warmed_up:
        algorithm.warm_up(problem)
        _warmed_up.add(pair)
    return problem, algorithm


def _perform(parcel: Parcel) -> Result:
    start = time.process_time()
    try:
        problem, algorithm = _unpack(parcel)
        # A user's code may draw from the global generators; they get a stream of their own.
        np.random.seed([parcel.seed >> 32, parcel.seed & 0xFFFFFFFF])  # noqa: NPY002
        random.seed(f"global {parcel.seed}")
        start, clock = time.process_time(), time.perf_counter()
        outcome = algorithm.run(problem, parcel.budget, np.random.default_rng(parcel.seed))
    except BaseException as error:  # a user's code may even call sys.exit
        return failed(parcel, _explain(error), time.process_time() - start)
    return Result(
        parcel.cell, parcel.run, outcome, time.process_time() - start, elapsed=time.perf_counter() - clock
    )


def _explain(error: BaseException) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})"[:2000]
