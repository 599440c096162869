"""Sharing slow, independent jobs with a few helper processes."""

import gc
import importlib
import os
import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import TypeVar

Result = TypeVar("Result")

_MOST_HELPERS = 3  # each spends seconds on its imports


def share_out(jobs: Sequence[Callable[[], Result]], needs: str, delay: float = 0.0) -> list[Result]:
    """The jobs' results, in order. This process works from the front, and helpers from the back.

    A helper starts after `delay` seconds, and takes no job before it has imported the module `needs`, so it never
    holds anything up. What a helper fails at is done again here, where any error is raised.
    """
    import loky

    from ..common.processes import ONE_THREAD, job_count

    waiting, results, done = deque(enumerate(jobs)), dict[int, Result](), threading.Event()
    busy, executors = [], list[loky.ProcessPoolExecutor]()

    def help_out(working: threading.Lock, executor: loky.ProcessPoolExecutor) -> None:
        try:
            if not done.wait(delay):
                executor.submit(_import, needs).result()
                with working:
                    while True:
                        index, job = waiting.pop()
                        results[index] = executor.submit(job).result()
        except Exception:  # also when no job is left
            return

    try:
        for _ in range(min(_MOST_HELPERS, job_count() - 1, len(jobs) - 1)):
            busy.append(threading.Lock())
            executors.append(
                loky.ProcessPoolExecutor(
                    1, initializer=_stay_quiet, initargs=[os.getpid(), gc.get_threshold()], env=ONE_THREAD
                )
            )
            threading.Thread(target=help_out, args=(busy[-1], executors[-1]), daemon=True).start()
        while taken := _first_of(waiting):
            results[taken[0]] = taken[1]()
        for working in busy:
            with working:
                pass
    finally:
        done.set()
        waiting.clear()
        for executor in executors:
            executor.shutdown(kill_workers=True)
    return [results[index] if index in results else job() for index, job in enumerate(jobs)]


def _first_of(waiting: deque[tuple[int, Callable[[], Result]]]) -> tuple[int, Callable[[], Result]] | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _import(module: str) -> None:
    importlib.import_module(module)


def _stay_quiet(parent: int, collection_thresholds: tuple[int, int, int]) -> None:
    """All messages are the parent's."""
    from ..common.processes import become_child_of

    become_child_of(parent)
    gc.set_threshold(*collection_thresholds)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
