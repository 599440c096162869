"""What the tests of the runner share: an experiment whose results can be calculated, and ways to run it."""

import csv
import hashlib
import signal
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import numpy as np
import psutil
import pytest

from memetica import problems
from memetica.suite import cli
from memetica.suite.engine import runner, tasks
from memetica.suite.engine.workers import Workers
from tests.suite import optimisers

OPTIMISERS = Path(optimisers.__file__).resolve().as_posix()
BUDGET, RUNS = 20, 6
BOWL = problems.from_function(optimisers.bowl, [(-1, 1)] * 2)


def seed_of(run, problem="bowl", master=1):
    """As docs/formats.md defines it."""
    return int(hashlib.sha256(f"{master}/{problem}/{run}".encode()).hexdigest()[:16], 16) // 2


def sampled(run, scale=1.0, **naming):
    """The values that `optimisers.sample` meets on `BOWL`, in order."""
    points = scale * np.random.default_rng(seed_of(run, **naming)).uniform(-1, 1, (BUDGET, 2))
    return [float(x @ x) for x in points]


def unbroken(runs=RUNS, **options):
    return [min(sampled(run, **options)) for run in range(1, runs + 1)]


class Script:
    """An experiment of `optimisers.scripted` and `optimisers.sample` on `BOWL`, in a folder."""

    def __init__(self, folder):
        self.folder, self.out = folder, folder / "out"
        self.store, self.report = self.out / "store.sqlite", self.out / "trial"
        self.file = folder / "trial.toml"
        self.file.write_text(f"""
            runs = {RUNS}
            budget = {BUDGET}
            problems = [{{ function = "{OPTIMISERS}:bowl", bounds = [-1, 1], dimension = 2 }}]
            [algorithms]
            mine = {{ function = "{OPTIMISERS}:scripted", folder = "{folder.as_posix()}" }}
            half = {{ function = "{OPTIMISERS}:sample", scale = 0.5 }}
        """)
        self.command = ["run", self.file, "--out", self.out]

    def order(self, run, deed):
        (self.folder / str(seed_of(run))).write_text(deed)

    def cancel_orders(self):
        for run in range(1, RUNS + 1):
            (self.folder / str(seed_of(run))).unlink(missing_ok=True)

    def started(self):
        """The numbers of the runs of `scripted` that began since the last call."""
        log, numbers = self.folder / "log", {str(seed_of(run)): run for run in range(1, RUNS + 1)}
        seeds = log.read_text().split() if log.exists() else []
        log.unlink(missing_ok=True)
        return sorted(numbers[seed] for seed in seeds)

    def hanging(self):
        """Waits for a run to hang. Returns its process, and that of its simulator."""
        marker = wait_for(lambda: next(self.folder.glob("hanging-*"), None))
        marker.unlink()
        return [psutil.Process(int(pid)) for pid in marker.name.split("-")[1:]]

    def values(self, algorithm="mine"):
        return [
            float(row["value"] or "nan")
            for row in rows_of(self.report / "runs.csv")
            if row["algorithm"] == algorithm
        ]


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def query(store, sql):
    """No rows, while the store has yet to be made."""
    if store.exists():
        with closing(sqlite3.connect(store, timeout=60)) as db, suppress(sqlite3.OperationalError):
            return db.execute(sql).fetchall()
    return []


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return found


def have_ended(processes):
    def has_ended(process):
        with suppress(psutil.NoSuchProcess):
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        return True

    return all(map(has_ended, processes))


@contextmanager
def python(*arguments, **options):
    """A Python process in a group of its own, as a shell starts it. It does not outlive the block."""
    command = [sys.executable, *map(str, arguments)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # In a background job Ctrl-C is ignored, and the process would inherit that.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen(command, start_new_session=True, **streams | options)
    signal.signal(signal.SIGINT, earlier)
    with process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                family = (
                    psutil.Process(process.pid).children(recursive=True) if process.poll() is None else []
                )
                process.kill()
                for child in family:
                    child.kill()


def command(*arguments, **options):
    return python("-m", "memetica.suite", *arguments, **options)


@contextmanager
def in_this_process():
    """Runs are packed and made as ever, but without the second that a worker takes to start. Yields the batches."""
    batches = []

    def submit(batch, time_limit):
        batches.append(batch)
        (future := Future()).set_result(tasks.perform(batch))
        return future

    @contextmanager
    def workers(jobs):
        yield Workers(submit, lambda: 1, lambda: None)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runner, "local_workers", workers)
        yield batches


def main(capsys, *arguments, status=0):
    """The command line, in this process. Returns its output."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "argv", ["memetica", *map(str, arguments)])
        patch.delenv("MEMETICA_DEBUG", raising=False)
        with pytest.raises(SystemExit) as stop:
            cli.main()
    output = capsys.readouterr()
    assert stop.value.code == status, output
    return output


@contextmanager
def without_figures():
    """Drawing is most of a small report's time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "memetica.reports.html.save_figure", lambda _, paths, **__: [path.touch() for path in paths]
        )
        yield


def quick_main(capsys, *arguments, status=0):
    with in_this_process(), without_figures():
        return main(capsys, *arguments, status=status)
