"""Runs that fail, and processes that are killed. The values of an unbroken run are calculated, not run."""

import os
import re
import signal
from functools import partial

import numpy as np
import psutil
import pytest

from memetica import suite
from tests.suite import optimisers
from tests.suite.running import (
    BOWL,
    BUDGET,
    RUNS,
    Script,
    command,
    have_ended,
    main,
    query,
    quick_main,
    unbroken,
    wait_for,
    without_figures,
)

pytestmark = [pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals"), pytest.mark.slow]


@pytest.fixture
def script(tmp_path):
    return Script(tmp_path)


def test_runs_that_raise_or_crash_fail_alone_and_only_they_are_retried(script, capsys):
    for run, deed in {2: "raise", 3: "exit", 5: "crash"}.items():
        script.order(run, deed)
    with without_figures():
        told = main(capsys, *script.command, "--jobs", 1, status=1).err

    reasons = dict(query(script.store, "SELECT run, failure FROM runs WHERE failure NOT NULL"))
    assert reasons.keys() == {2, 3, 5}
    assert re.fullmatch(r"ZeroDivisionError: no luck \(optimisers.py, line \d+\)", reasons[2])
    assert reasons[3].startswith("SystemExit: 3")
    assert reasons[5] == "its process died (SIGKILL(-9))"
    expected = [np.nan if run in reasons else value for run, value in enumerate(unbroken(), start=1)]
    np.testing.assert_equal(script.values(), expected)
    assert script.values("half") == unbroken(scale=0.5)
    assert "3 of 12 runs failed" in told
    assert "3 of 12 runs failed" in (script.report / "index.html").read_text()
    assert "failed" in (script.report / "tables/results.tex").read_text()

    script.cancel_orders()
    script.started()
    quick_main(capsys, *script.command)

    assert script.started() == [2, 3, 5]
    assert script.values() == unbroken()
    assert not (script.report / "tables/failures.csv").exists()


def test_a_run_past_the_time_limit_fails_alone_and_its_simulator_is_ended(script):
    script.order(2, "hang")
    mine = partial(optimisers.scripted, folder=str(script.folder))

    with pytest.warns(UserWarning, match="1 of 2 runs failed.*passed the time limit of 3 s"):
        runs = suite.benchmark({"mine": mine}, [BOWL], 2, BUDGET, jobs=1, time_limit=3)

    np.testing.assert_equal(runs["value"].tolist(), [*unbroken(1), np.nan])
    [marker] = script.folder.glob("hanging-*")
    pids = [int(pid) for pid in marker.name.split("-")[1:]]
    wait_for(lambda: have_ended([process for process in psutil.process_iter() if process.pid in pids]))


def test_a_killed_worker_costs_nothing_and_a_second_command_may_share_the_store(script, capsys):
    script.order(4, "hang")
    with command(*script.command, "--jobs", 1, "--json") as first:
        worker, simulator = script.hanging()
        worker.suspend()
        script.cancel_orders()
        quick_main(capsys, *script.command)  # makes and stores the runs that the first is still making
        simulator.kill()
        worker.kill()
        _, told = first.communicate()

    assert first.returncode == 0, told
    assert script.values() == unbroken()
    assert query(script.store, "SELECT count(*), count(failure) FROM runs") == [(2 * RUNS, 0)]
    assert script.started().count(4) == 3  # killed, by the second command, and again by the first


@pytest.mark.parametrize(
    ("stop", "status"),
    [
        pytest.param(lambda pid: os.killpg(pid, signal.SIGINT), 130, id="Ctrl-C"),
        pytest.param(lambda pid: os.kill(pid, signal.SIGTERM), 130, id="terminated"),
        pytest.param(lambda pid: os.kill(pid, signal.SIGKILL), -9, id="killed"),
    ],
)
def test_a_stopped_command_leaves_no_process_and_resumes_to_the_same_values(script, capsys, stop, status):
    script.order(4, "hang")
    with command(*script.command, "--jobs", 1) as process:
        _, simulator = script.hanging()
        wait_for(lambda: query(script.store, "SELECT count(*) FROM runs WHERE run = 1") == [(2,)])
        family = psutil.Process(process.pid).children(recursive=True)
        stop(process.pid)
        _, told = process.communicate()

    assert process.returncode == status, told
    assert "Traceback" not in told
    assert simulator in family
    wait_for(lambda: have_ended(family))
    if status == 130:
        rounds = len(script.values())
        assert f"Stopped early: this covers {rounds} of {RUNS}" in (script.report / "index.html").read_text()
        assert script.values() == unbroken(rounds)

    [(cell,)] = query(script.store, "SELECT json_extract(cells, '$[0][3]') FROM experiments")
    saved = {run for (run,) in query(script.store, f"SELECT run FROM runs WHERE cell = '{cell}'")}
    script.cancel_orders()
    script.started()
    quick_main(capsys, *script.command)

    assert script.started() == sorted(set(range(1, RUNS + 1)) - saved)
    assert (script.values(), script.values("half")) == (unbroken(), unbroken(scale=0.5))
    assert query(script.store, "SELECT count(*) FROM runs") == [(2 * RUNS,)]


@pytest.mark.compiled
def test_a_study_that_is_killed_on_two_workers_resumes_to_the_runs_of_one(tmp_path, capsys):
    study = "reproduce", "estp", "--quick", "--only", "random10", "--out"
    broken, whole = tmp_path / "broken", tmp_path / "whole"
    with command(*study, broken, "--jobs", 2, "--runs", 1000) as process:  # too many to finish
        wait_for(lambda: len(query(broken / "store.sqlite", "SELECT 1 FROM runs")) > 40)
        family = psutil.Process(process.pid).children(recursive=True)
        process.kill()
    wait_for(lambda: have_ended(family))

    for out in (broken, whole):
        quick_main(capsys, *study, out)

    everything = "SELECT cell, run, value, evaluations, counts, traces FROM runs WHERE run <= 2 ORDER BY 1, 2"
    assert len(runs := query(whole / "store.sqlite", everything)) == 6 * 16 * 2
    assert query(broken / "store.sqlite", everything) == runs
    assert (broken / "estp/tables/table01.csv").read_text() == (whole / "estp/tables/table01.csv").read_text()


def test_a_report_is_replaced_whole_or_not_at_all(script, capsys, monkeypatch):
    def files():
        return {path: path.read_bytes() for path in script.report.rglob("*") if path.is_file()}

    def full_disk(frame, path):
        raise OSError(28, "No space left on device", str(path))

    quick_main(capsys, *script.command)
    before = files()
    script.file.write_text(script.file.read_text().replace("0.5", "0.25"))
    monkeypatch.setattr("memetica.suite.own.benchmark_report.write_csv", full_disk)  # its last file

    assert "No space left on device" in quick_main(capsys, *script.command, status=2).err
    assert files() == before
