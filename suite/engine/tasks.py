"""One run, as it is sent to a worker and as it comes back."""

import math
import random
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numba
import numpy as np

from ...algorithms import Algorithm, Outcome
from ...common.kernels.compiled import kernel
from ...problems import Problem
from .experiment import Cell
from .packing import pack, unpack
from .provenance import Provenance, this_machine
from .user_code import explain

BATCH_SECONDS = 0.2  # short runs travel together, to spread the cost of a message and a transaction
_RUNS_CHECKED_FOR_NOISE = 3  # of each cell; it costs a call of a function that may be dear

_warmed_up: set[str] = set()  # cells


class Task(NamedTuple):
    cell: Cell
    run: int  # from 1

    def builds_on(self, other: "Task") -> bool:
        return (self.cell.builds_on, self.run) == (other.cell.key, other.run)


class Result(NamedTuple):
    cell: str  # its key
    run: int
    outcome: Outcome
    seconds: float  # of CPU time
    failure: str | None = None
    elapsed: float = 0.0  # on the clock: a run may wait for a simulator


class Delivery(NamedTuple):
    """What one worker made of a batch of tasks: the first of them at least, and in their order."""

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
    builds_on: str | None = None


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
        return Parcel(
            cell.key, task.run, problem, algorithm, cell.budget, cell.seed_of(task.run), cell.builds_on
        )


def failed(parcel: Parcel, reason: str, seconds: float = 0.0, elapsed: float = BATCH_SECONDS) -> Result:
    """By default it counts as slow, so that the other runs of a cell that crashes travel alone."""
    return Result(parcel.cell, parcel.run, Outcome(math.nan, 0), seconds, reason, elapsed)


def perform(batch: Sequence[Parcel]) -> Delivery:
    """Make the runs in this process. An exception fails its own run alone.

    A batch that proves slow is cut short, so that finished runs do not wait here unsaved.
    """
    deadline = time.monotonic() + 2 * BATCH_SECONDS
    results = [_perform(batch[0])]
    for parcel in batch[1:]:
        last = results[-1]
        if (parcel.builds_on, parcel.run) == (last.cell, last.run) and not last.failure:
            result = _perform(parcel, last.outcome)
            results.append(result._replace(seconds=last.seconds + result.seconds))  # what it costs by itself
        elif time.monotonic() < deadline:
            results.append(_perform(parcel))
        else:
            break
    return Delivery(results, this_machine())


def warm_up(parcel: Parcel) -> None:
    """Import and compile what a run needs, before its time limit starts."""
    with suppress(Exception):  # the run will fail the same way, and say why
        _unpack(parcel)
        seed_global_generators(parcel.seed)
    this_machine()


def _unpack(parcel: Parcel) -> tuple[Problem, Algorithm]:
    problem = unpack(parcel.problem, f"problem {parcel.seed}")
    algorithm = unpack(parcel.algorithm, f"algorithm {parcel.seed}")
    if parcel.cell not in _warmed_up:
        algorithm.warm_up(problem)
        _warmed_up.add(parcel.cell)
    return problem, algorithm


def _perform(parcel: Parcel, earlier: Outcome | None = None) -> Result:
    start, clock = time.process_time(), time.perf_counter()
    try:
        problem, algorithm = _unpack(parcel)
        seed_global_generators(parcel.seed)
        start, clock = time.process_time(), time.perf_counter()
        run = algorithm.run if earlier is None else partial(algorithm.run_after, earlier)
        outcome = run(problem, parcel.budget, np.random.default_rng(parcel.seed))
        seconds = time.process_time() - start
        if oddities := problem.review(
            outcome.best_x, outcome.value, again=parcel.run <= _RUNS_CHECKED_FOR_NOISE
        ):
            outcome = replace(outcome, counts={**outcome.counts, **oddities})
    except BaseException as error:  # a user's code may even call sys.exit
        return failed(parcel, explain(error), time.process_time() - start, time.perf_counter() - clock)
    return Result(parcel.cell, parcel.run, outcome, seconds, elapsed=time.perf_counter() - clock)


def seed_global_generators(seed: int) -> None:
    """A user's code may draw from NumPy's, from Python's, or from numba's stand-ins for those two."""
    np.random.seed([seed >> 32, seed & 0xFFFFFFFF])  # noqa: NPY002
    random.seed(f"global {seed}")
    seeds = random.getrandbits(32), random.getrandbits(32)
    if not numba.config.DISABLE_JIT:
        _seed_numba(*seeds)


@kernel
def _seed_numba(numpy_seed: int, python_seed: int) -> None:
    np.random.seed(numpy_seed)  # noqa: NPY002
    random.seed(python_seed)
