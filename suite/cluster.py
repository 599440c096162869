"""A Dask cluster's workers, behind the same interface as local ones."""

from collections.abc import Iterator
from contextlib import contextmanager

from .workers import Workers, end_processes

_SECONDS_TO_CONNECT = 10


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """Problems and functions travel with the runs, so workers need Memetica but no shared disk."""
    try:
        from distributed import Client
    except ImportError:
        raise ValueError(
            "--scheduler needs Dask. Install Memetica with its extra: pip install '.[cluster]'."
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"No Dask scheduler answered at {address} ({error}).") from None
    executor = client.get_executor(pure=False)

    def count() -> int:
        return max(1, int(client.scheduler_info().get("total_threads", 0) or sum(client.nthreads().values())))

    def stop() -> None:
        if client.status == "running":
            executor.shutdown(wait=False)
            client.run(end_processes, client.id, on_error="ignore")

    with client:
        try:
            yield Workers(executor, count, stop, client.id)
        finally:
            stop()
