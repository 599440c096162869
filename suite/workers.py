"""Where runs are made: in processes that can crash or be killed without harm to any other run.

Each thread of an executor, here or on a Dask worker, owns one process and feeds it batches. So a crash or
an overrun is always traced to its run, and is handled the same way everywhere.
"""

import multiprocessing
import os
import signal
import threading
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import loky

from .provenance import this_machine
from .tasks import Delivery, Parcel, failed, perform, warm_up

MAX_JOBS = 1024

# Runs are already parallel; threads inside them would only compete.
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_processes: dict[str, dict[int, "_Process"]] = {}  # by owner, then by thread
_ended: set[str] = set()
_registry = threading.Lock()


@dataclass(frozen=True)
class Workers:
    executor: Executor
    count: Callable[[], int]  # a cluster can grow
    stop: Callable[[], None]  # ends every run in progress
    owner: str  # keeps apart the processes of commands that share a cluster


@contextmanager
def local_workers(jobs: int | None) -> Iterator[Workers]:
    """`jobs` processes on this machine, or one for each core. None outlives the context."""
    if jobs is not None and (type(jobs) is not int or not 1 <= jobs <= MAX_JOBS):
        raise ValueError(f"jobs must be a whole number from 1 to {MAX_JOBS}, not {jobs!r}.")
    count, owner = jobs or loky.cpu_count(), uuid.uuid4().hex

    def stop() -> None:
        executor.shutdown(wait=False, cancel_futures=True)
        end_processes(owner)

    with ThreadPoolExecutor(count) as executor:
        try:
            yield Workers(executor, lambda: count, stop, owner)
        finally:
            stop()


def end_processes(owner: str) -> None:
    with _registry:
        _ended.add(owner)
        processes = _processes.pop(owner, {})
    for process in processes.values():
        process.close()


def perform_isolated(batch: Sequence[Parcel], time_limit: float | None, owner: str) -> Delivery:
    """Make the runs in this thread's process. With a `time_limit`, in seconds, the batch is one run."""
    with _registry:
        if owner in _ended:
            raise CancelledError
        process = _processes.setdefault(owner, {}).setdefault(threading.get_ident(), _Process())
    reason = ""
    for _ in range(2 if len(batch) == 1 else 1):  # a first death may be no fault of the run
        try:
            if time_limit is not None:
                process.call(warm_up, batch[0])
            delivery: Delivery = process.call(perform, batch, time_limit)
        except TimeoutError:
            reason = f"passed the time limit of {time_limit:g} s"
            break
        except BrokenExecutor as error:
            reason = _cause_of_death(error)
        else:
            return delivery
    if len(batch) == 1:
        return Delivery([failed(batch[0], reason)], this_machine())
    singly = [perform_isolated([parcel], time_limit, owner) for parcel in batch]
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
        executor = loky.ProcessPoolExecutor(1, initializer=_serve, initargs=(os.getpid(),), env=_ONE_THREAD)
        if hasattr(signal, "pthread_sigmask"):  # inherited, this shields the process while Python starts
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        return executor

    def _kill(self) -> None:
        with self._lock:
            if self._executor is not None:
                self._executor.shutdown(kill_workers=True)
                self._executor = None


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, keep standard output for its answer, and end when it does."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    if os.name == "posix":
        threading.Thread(target=end_with_parent, daemon=True).start()


def _cause_of_death(error: BrokenExecutor) -> str:
    _, _, after = str(error).partition("exit codes of the workers are {")
    return f"its process died ({after.partition('}')[0] or 'no exit code'})"
