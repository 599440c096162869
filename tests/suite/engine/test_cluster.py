"""On a real Dask scheduler and real workers, all on the loopback address."""

import importlib.util
import json
import os
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from subprocess import DEVNULL

import pytest

from memetica import problems, suite
from memetica.suite.engine import cluster
from memetica.suite.engine.user_code import load_function
from tests.conftest import lacking
from tests.suite import optimisers
from tests.suite.running import (
    BOWL,
    BUDGET,
    RUNS,
    Script,
    command,
    have_ended,
    in_this_process,
    main,
    python,
    query,
    quick_main,
    unbroken,
    wait_for,
)

pytestmark = [pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals"), pytest.mark.slow]

LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


class Cluster:
    def __init__(self, folder, stack):
        if not importlib.util.find_spec("distributed"):
            lacking("Dask")
        self._start = lambda *command: stack.enter_context(
            python("-m", *command, *LOOPBACK, cwd=folder, stdout=DEVNULL, stderr=DEVNULL)
        )
        details = folder / "scheduler.json"
        self.scheduler = self._start(
            "distributed.cli.dask_scheduler", "--port", 0, "--scheduler-file", details
        )
        wait_for(lambda: details.exists() and details.read_text().endswith("}"))
        self.address = json.loads(details.read_text())["address"]

    def add_worker(self, *options):
        return self._start("distributed.cli.dask_worker", self.address, "--nthreads", 1, *options)


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """One worker, under a nanny that replaces it when it dies."""
    with ExitStack() as stack:
        started = Cluster(tmp_path_factory.mktemp("cluster"), stack)
        started.add_worker()
        yield started


@pytest.mark.compiled
def test_a_cluster_gives_the_values_of_local_runs_without_the_users_files(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    (tmp_path / "helper_of_mine.py").write_text("from numpy.random import rand")
    (tmp_path / "mine.py").write_text(
        "import helper_of_mine as helper\n"
        "def mine(problem, budget, rng): problem(helper.rand(budget, problem.dimension))"
    )
    algorithms = {"mine": load_function("mine.py:mine", tmp_path), "mde": "mde-pbx"}
    for file in tmp_path.glob("*.py"):
        file.unlink()
    experiment = algorithms, [problems.get("cec2005/F4"), BOWL], 3, 300

    there = suite.benchmark(*experiment, scheduler=dask.address)
    with in_this_process():
        here = suite.benchmark(*experiment)

    assert there["value"].nunique() == 12
    assert there.drop(columns="seconds").equals(here.drop(columns="seconds"))


def test_a_killed_dask_worker_costs_nothing_and_a_crash_fails_its_run_alone(dask, tmp_path):
    script = Script(tmp_path)
    script.order(3, "hang")
    script.order(5, "crash")
    mine = partial(optimisers.scripted, folder=str(tmp_path))

    def kill_the_worker():
        process, simulator = script.hanging()
        process.suspend()
        script.order(3, "")
        process.parent().kill()
        process.resume()
        return [process, simulator]

    with ThreadPoolExecutor() as threads:
        orphans = threads.submit(kill_the_worker)
        with pytest.warns(UserWarning, match="1 of 6 runs failed.*process died"):
            runs = suite.benchmark({"mine": mine}, [BOWL], RUNS, BUDGET, scheduler=dask.address)

    assert runs["value"].drop(4).tolist() == unbroken()[:4] + unbroken()[5:]
    wait_for(lambda: have_ended(orphans.result()))


def test_a_killed_command_leaves_no_process_on_the_cluster_and_resumes_anywhere(dask, tmp_path, capsys):
    script = Script(tmp_path)
    script.order(4, "hang")
    with command(*script.command, "--scheduler", dask.address) as process:
        busy = script.hanging()
        process.kill()

    wait_for(lambda: have_ended(busy))
    script.cancel_orders()
    quick_main(capsys, *script.command)
    assert script.values() == unbroken()


@pytest.mark.compiled
def test_a_worker_with_other_code_makes_no_run(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CODE", "edited")

    with pytest.raises(OSError, match=r"a worker has other code than this command \(digest \w+, not edited"):
        suite.benchmark(["de"], [BOWL], runs=2, budget=BUDGET, store=tmp_path / "a", scheduler=dask.address)
    assert query(tmp_path / "a", "SELECT * FROM runs") == []


def test_a_lost_scheduler_ends_in_a_message(dask, tmp_path, capsys):
    """The last test on this cluster."""
    script = Script(tmp_path)
    script.order(4, "hang")

    def kill_the_scheduler():
        busy = script.hanging()
        dask.scheduler.kill()
        return busy

    with ThreadPoolExecutor() as threads:
        busy = threads.submit(kill_the_scheduler)
        told = main(capsys, *script.command, "--scheduler", dask.address, status=2).err

    assert "was lost" in told
    assert "The same command resumes" in told
    wait_for(lambda: have_ended(busy.result()))


def test_an_address_where_no_scheduler_listens_is_refused(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(cluster, "_SECONDS_TO_CONNECT", 0.1)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        told = main(capsys, *Script(tmp_path).command, "--scheduler", address, status=2).err

    assert f"No Dask scheduler answered at {address}" in told


def test_without_dask_the_message_names_the_extra(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)

    assert "[cluster]" in main(capsys, *Script(tmp_path).command, "--scheduler", "127.0.0.1:0", status=2).err
