"""Where runs are made: in processes that can crash or be killed without harm to any other run.

Each thread of an executor, here or on a Dask worker, owns one process and feeds it batches. So a crash or
an overrun is always traced to its run, and is handled the same way everywhere.
"""

import multiprocessing
import os
import signal
import sys
import threading
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import loky

from ...common.processes import ONE_THREAD, become_child_of, job_count, room_for
from ...common.sources import digest_of_runs
from .provenance import this_machine
from .tasks import BATCH_SECONDS, Delivery, Parcel, failed, perform, warm_up

MAX_JOBS = 1024

# Compiling takes hundreds of megabytes, which loky takes for a leak. Its remedy, a new process, loses no run.
warnings.filterwarnings("ignore", "A worker (was restarted|stopped) while some jobs")

CODE = digest_of_runs()  # as this process imported it

_NO_CRASH_DUMP = {"PYTHONFAULTHANDLER": os.environ.get("PYTHONFAULTHANDLER", "")}  # loky would print pages
_processes: dict[str, dict[int, "_Process"]] = {}  # by owner, then by thread; commands may share a cluster
_ended: set[str] = set()
_registry = threading.Lock()


@dataclass(frozen=True)
class Workers:
    submit: Callable[[Sequence[Parcel], float | None], Future[Delivery]]  # a batch, and a run's time limit
    count: Callable[[], int]  # a cluster can grow
    stop: Callable[[], None]  # ends every run in progress


class WorkersError(OSError):
    """The workers failed, and no run is to blame."""


@contextmanager
def local_workers(jobs: int | None) -> Iterator[Workers]:
    """`jobs` processes on this machine, or one for each core. None outlives the context."""
    if jobs is not None and (type(jobs) is not int or not 1 <= jobs <= MAX_JOBS):
        raise ValueError(f"jobs must be a whole number from 1 to {MAX_JOBS}, not {jobs!r}.")
    count, owner = room_for(jobs or job_count()), uuid.uuid4().hex
    if jobs and count < jobs:
        raise ValueError(
            f"The limit on open files allows {count} of the {jobs} worker processes. Ask for fewer with "
            f"--jobs, or raise the limit with `ulimit -n`."
        )

    def submit(batch: Sequence[Parcel], time_limit: float | None) -> Future[Delivery]:
        return executor.submit(perform_isolated, owner, batch, time_limit)

    def stop() -> None:
        executor.shutdown(wait=False, cancel_futures=True)
        end_processes(owner)

    with ThreadPoolExecutor(count) as executor:
        try:
            yield Workers(submit, lambda: count, stop)
        finally:
            stop()


def end_processes(owner: str) -> None:
    with _registry:
        _ended.add(owner)
        processes = _processes.pop(owner, {})
    for process in processes.values():
        process.close()


def perform_isolated(
    owner: str, batch: Sequence[Parcel], time_limit: float | None, code: str = CODE
) -> Delivery:
    """Make the runs in this thread's process, if it has that `code`. With a `time_limit`, the batch is one run."""
    with _registry:
        if owner in _ended:
            raise CancelledError
        process = _processes.setdefault(owner, {}).setdefault(threading.get_ident(), _Process())
    reason = ""
    for _ in range(2 if len(batch) == 1 else 1):  # a first death may be no fault of the run
        try:
            if time_limit is not None:
                process.call(warm_up, batch[0])
            delivery: Delivery = process.call(partial(_perform_with, code), batch, time_limit)
        except TimeoutError:
            reason = f"passed the time limit of {time_limit:g} s"
            break
        except BrokenExecutor as error:
            reason = _cause_of_death(error)
        else:
            return delivery
    if len(batch) == 1:
        return Delivery([failed(batch[0], reason)], this_machine())
    singly: list[Delivery] = []  # to find the run that crashed
    for parcel in batch:
        singly.append(perform_isolated(owner, [parcel], time_limit, code))
        if singly[-1].results[0].failure or singly[-1].results[0].elapsed > BATCH_SECONDS:
            break
    return Delivery([delivery.results[0] for delivery in singly], singly[0].provenance)


class _Process:
    """One process, started on first use and again after its death."""

    def __init__(self) -> None:
        self._executor: loky.ProcessPoolExecutor | None = None
        self._lock = threading.Lock()
        self._closed = False

    def call(self, function: Callable[[Any], Any], argument: object, timeout: float | None = None) -> Any:
        try:
            with self._lock:
                if self._closed:
                    raise CancelledError
                if self._executor is None:
                    self._executor = self._start()
                future = self._executor.submit(function, argument)
            return future.result(timeout)
        except (TimeoutError, BrokenExecutor):
            self._kill()
            if self._closed:
                raise CancelledError from None
            raise

    def close(self) -> None:
        self._closed = True
        self._kill()

    def _start(self) -> loky.ProcessPoolExecutor:
        multiprocessing.current_process().daemon = False  # a Dask worker is one, and could have no children
        variables = ONE_THREAD | _NO_CRASH_DUMP
        executor = loky.ProcessPoolExecutor(1, initializer=_serve, initargs=(os.getpid(),), env=variables)
        if hasattr(signal, "pthread_sigmask"):  # inherited, this shields the process while Python starts
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        return executor

    def _kill(self) -> None:
        with self._lock:
            if self._executor is not None:
                feeder = getattr(self._executor._call_queue, "_thread", None)
                self._executor.shutdown(kill_workers=True)
                if feeder is not None:  # if Python exits while it frees its semaphores, loky warns of a leak
                    feeder.join(timeout=1)
                self._executor = None


def _serve(parent: int) -> None:
    """Standard output is kept for the parent's answer."""
    become_child_of(parent)
    os.dup2(2, 1)
    sys.stdout = sys.stderr  # which keeps no lines in a buffer, to be lost at the end


def _perform_with(code: str, batch: Sequence[Parcel]) -> Delivery:
    """Runs are stored under the keys of the command's code, so no other code may make them."""
    if code != CODE:
        raise WorkersError(
            f"a worker has other code than this command (digest {CODE}, not {code}). Install the same Memetica "
            "everywhere, and restart Python after changing it"
        )
    return perform(batch)


def _cause_of_death(error: BrokenExecutor) -> str:
    _, _, after = str(error).partition("exit codes of the workers are {")
    return f"its process died ({after.partition('}')[0] or 'no exit code'})"
