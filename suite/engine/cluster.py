"""A Dask cluster's workers, behind the same interface as local ones."""

import logging
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from types import SimpleNamespace
from typing import Any

from .tasks import Delivery, Parcel
from .workers import CODE, Workers, WorkersError, end_processes, perform_isolated

_SECONDS_TO_CONNECT = 10
_SECONDS_BETWEEN_CHECKS = 2
_watched: set[str] = set()  # the clients that this worker has served


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """Problems and functions travel with the runs, so workers need Memetica but no shared disk."""
    client = _connect(address)
    executor = client.get_executor(pure=False)

    @contextmanager
    def explaining_loss() -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Dask has many ways to say so
            raise WorkersError(
                f"The Dask scheduler at {address} was lost ({error}). The same command resumes."
            ) from error

    @explaining_loss()
    def submit(batch: Sequence[Parcel], time_limit: float | None) -> Future[Delivery]:
        future: Future[Delivery] = executor.submit(_perform_for, client.id, CODE, batch, time_limit)
        return future

    @explaining_loss()
    def count() -> int:
        return sum(client.nthreads().values())

    def stop() -> None:
        if client.status == "running":
            with suppress(OSError):
                executor.shutdown(wait=False)
                client.run(end_processes, client.id, on_error="ignore")

    with _without_dasks_log(), client:
        try:
            yield Workers(submit, count, stop)
        finally:
            stop()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError(
            "A scheduler needs Dask. Install Memetica with its extra: pip install '.[cluster]'."
        ) from None
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"No Dask scheduler answered at {address} ({error}).") from None


@contextmanager
def _without_dasks_log() -> Iterator[None]:
    """It would add tracebacks to a message of ours."""
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        yield
    finally:
        log.disabled = was_disabled


# The rest runs on the cluster.


def _perform_for(client: str, code: str, batch: Sequence[Parcel], time_limit: float | None) -> Delivery:
    if client not in _watched:
        _watched.add(client)
        _end_processes_with(client)
    return perform_isolated(client, batch, time_limit, code)


def _end_processes_with(client: str) -> None:
    """See that they end with this worker, and with a command that is killed and cannot clear up."""
    from distributed import get_client, get_worker

    def watch() -> None:
        with suppress(Exception):  # without its scheduler, the worker closes
            while own_client.run_on_scheduler(_is_connected, client):
                time.sleep(_SECONDS_BETWEEN_CHECKS)
            end_processes(client)

    worker, own_client = get_worker(), get_client()
    extension = SimpleNamespace(close=partial(end_processes, client))
    worker.loop.add_callback(worker.extensions.setdefault, f"memetica-{client}", extension)
    threading.Thread(target=watch, daemon=True).start()


def _is_connected(client: str, dask_scheduler: Any) -> bool:
    return client in dask_scheduler.clients
