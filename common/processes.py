"""Child processes that never outlive their parent, and how many there may be."""

import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from types import SimpleNamespace

import loky
import psutil
from loky.backend.utils import kill_process_tree

# Processes are already parallel; threads inside them would only compete.
ONE_THREAD = {
    f"{library}_THREADS": "1"
    for library in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM", "NUMBA_NUM")
}

_FILES_FOR_EACH = 8  # pipes, which the parent holds open for each child
_FILES_BESIDES = 24
_jobs: ContextVar[int | None] = ContextVar("jobs", default=None)


def job_count() -> int:
    """What the user asked for, or else one for each core."""
    return _jobs.get() or int(loky.cpu_count())


@contextmanager
def limited_to(jobs: int | None) -> Iterator[None]:
    token = _jobs.set(jobs or _jobs.get())
    try:
        yield
    finally:
        _jobs.reset(token)


def room_for(processes: int) -> int:
    """How many of them the limit on open files allows, after raising it as far as is needed and permitted."""
    if os.name != "posix":
        return processes
    import resource

    needed = psutil.Process().num_fds() + _FILES_BESIDES + _FILES_FOR_EACH * processes
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= needed:
        return processes
    with suppress(OSError, ValueError):  # macOS has a further limit of its own
        wanted = needed if hard == resource.RLIM_INFINITY else min(needed, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
        soft = wanted
    return max(1, processes + (soft - needed) // _FILES_FOR_EACH)


def become_child_of(parent: int) -> None:
    """In a new process: leave Ctrl-C to the parent, and end when it does, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[parent], daemon=True).start()


def _end_with(parent: int) -> None:
    if os.name == "posix":
        while os.getppid() == parent:
            time.sleep(0.2)
    else:  # an orphan there keeps its parent's id
        with suppress(psutil.NoSuchProcess):
            psutil.Process(parent).wait()
    kill_process_tree(SimpleNamespace(pid=os.getpid(), kill=partial(os._exit, 1)))  # and any simulator
