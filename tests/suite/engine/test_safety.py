"""No run comes from the wrong code, and a command leaves nothing behind that it should not."""

import os
import shutil
import signal
import socket
import tracemalloc
from dataclasses import dataclass
from pathlib import Path

import numba
import numpy as np
import pandas as pd
import psutil
import pytest

from memetica import algorithms, problems, suite
from memetica.algorithms.continuous import G3
from memetica.common import sources
from memetica.problems.continuous import Classic
from memetica.reports import files, problem_figures, sharing
from memetica.suite.engine.identity import describe
from memetica.suite.engine.runner import open_runner
from memetica.suite.engine.user_code import explain
from tests.suite.running import Script, command, have_ended, in_this_process, main, python, wait_for

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def values(entrants, problem="cec2017/F5-D10", **options):
    with in_this_process():
        return suite.benchmark(entrants, [problem], runs=1, **options)["value"].tolist()


def test_a_users_class_never_gets_the_shipped_runs_of_ours_with_that_name():
    @dataclass(frozen=True)
    class Jso(algorithms.Algorithm):
        def run(self, problem, budget, rng):
            return algorithms.Outcome(123.0, budget)

    assert values({"mine": Jso()}) == [123]


def test_an_edited_subclass_is_run_again_and_an_unedited_one_is_not(tmp_path):
    def subclass(value):
        class Sub(G3):
            def run(self, problem, budget, rng):
                return algorithms.Outcome(value, budget)

        return Sub()

    assert [values({"a": subclass(value)}, store=tmp_path / "s") for value in (1.0, 22.0)] == [[1], [22]]
    assert describe(subclass(1.0)) == describe(subclass(1.0))


def test_settings_that_are_no_fields_tell_two_instances_apart():
    class Sub(G3):
        def __init__(self, step):
            self.step = step

        def run(self, problem, budget, rng):
            return algorithms.Outcome(self.step, budget)

    assert values({"a": Sub(1.0), "b": Sub(2.0)}) == [1, 2]


def test_a_users_problem_is_known_by_its_code_and_its_settings_and_not_by_what_it_has_loaded():
    def problem(budget, scale=1):
        class Mine(Classic):
            def limit(self):
                return budget

        Mine.__name__, (made := Mine(2, "sphere")).scale = "Classic", scale
        return made

    loaded = problem(1)
    loaded(np.zeros(2))
    keys = [
        str(describe(each)) for each in (Classic(2, "sphere"), problem(1), problem(2), problem(1, scale=2))
    ]

    assert len(set(keys)) == 4
    assert str(describe(loaded)) == keys[1]


def test_the_digest_of_the_code_follows_an_edit_and_not_a_line_ending(tmp_path, monkeypatch):
    shutil.copytree(sources.ROOT / "algorithms", tmp_path / "algorithms")
    monkeypatch.setattr(sources, "ROOT", tmp_path)
    digests, file = [sources.digest_of_runs()], tmp_path / "algorithms/own.py"
    for old, new in ((b"\n", b"\r\n"), (b"3", b"4")):
        file.write_bytes(file.read_bytes().replace(old, new))
        digests.append(sources.digest_of_runs())

    assert digests[0] == digests[1] != digests[2]


def test_a_workers_numba_has_one_thread():
    threads = problems.from_function(lambda x: float(numba.config.NUMBA_NUM_THREADS), [(0, 1)])

    assert suite.benchmark(["de"], [threads], runs=2, budget=1, jobs=1)["value"].tolist() == [1, 1]


@on_posix
@pytest.mark.parametrize(("hard", "status"), [(200, 0), (30, 2)])
@pytest.mark.slow
def test_the_limit_on_open_files_is_raised_or_named(tmp_path, hard, status):
    start = f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (24, {hard}))"
    start += "; from memetica.suite.cli import main; main()"
    with python("-c", start, *Script(tmp_path).command, "--jobs", 2) as process:
        _, told = process.communicate()

    assert process.returncode == status, told
    assert ("--jobs, or raise the limit with `ulimit -n`" in told) == bool(status)


@on_posix
@pytest.mark.skipif(os.cpu_count() < 2, reason="one core draws alone")
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL], ids=str)
@pytest.mark.slow
def test_a_command_that_is_killed_while_it_draws_leaves_no_process_and_no_draft(tmp_path, ending):
    rows = [(f"F{p}", a, np.sin(p + r) + k) for p in range(45) for k, a in enumerate("abc") for r in range(3)]
    pd.DataFrame(rows, columns=["problem", "algorithm", "value"]).to_csv(tmp_path / "long.csv", index=False)
    with command("compare", tmp_path / "long.csv", "--out", out := tmp_path / "o") as process:
        wait_for(
            lambda: any("LokyProcess" in str(c.cmdline()) for c in psutil.Process(process.pid).children())
        )
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(ending)
        process.wait()
        wait_for(lambda: have_ended(children), 30)

    assert bool(list(out.glob(".writing-*"))) == (ending == signal.SIGKILL)
    with files.replacing(out):
        pass
    assert list(out.glob(".writing-*")) == []


def test_only_an_abandoned_draft_is_cleared(tmp_path):
    kept = [f".writing-{os.getpid()}-abcdefgh", ".writing-99999999-onserver", ".writing-a-novel"]
    for name in [*kept, abandoned := ".writing-99999999-abcdefgh"]:
        (tmp_path / name).mkdir()
    for name in (kept[0], kept[2], abandoned):
        (tmp_path / name / f"on-{socket.gethostname()}").touch()

    with files.replacing(tmp_path):
        pass

    assert {path.name for path in tmp_path.glob(".writing-*")} == set(kept)


def test_one_job_means_one_process_for_drawing_too(monkeypatch):
    monkeypatch.setattr("loky.cpu_count", lambda: 4)
    monkeypatch.setattr("loky.ProcessPoolExecutor", lambda *_, **__: pytest.fail("a helper was started"))

    with open_runner(None, 1):
        assert sharing.share_out([os.getpid] * 3, "os") == [os.getpid()] * 3


def test_a_file_that_cannot_be_replaced_leaves_the_whole_earlier_report(tmp_path, monkeypatch):
    def write(text):
        with files.replacing(tmp_path) as draft:
            for name in names:
                (draft / name).write_text(text)

    def replace_unless_open(path, target, replace=Path.replace):
        if tmp_path / "runs.csv" in (path, target):
            raise PermissionError(13, "Access is denied")
        return replace(path, target)

    names = [*"abcdef", "runs.csv", "index.html"]
    write("old")
    monkeypatch.setattr(Path, "replace", replace_unless_open)

    with pytest.raises(OSError, match=r"runs\.csv cannot be replaced .* Close any program"):
        write("new")
    assert {(tmp_path / name).read_text() for name in names} == {"old"}


def test_no_figure_gets_the_name_of_a_device_of_windows():
    assert problem_figures._file_names({"a": "CON", "b": "F1"}) == {"a": "1-CON", "b": "2-F1"}


@pytest.mark.parametrize("method", ["l-shade", "jso", "nl-shade-lbc", "l-srtde", "de"])
def test_a_population_is_no_larger_than_the_budget_can_evaluate(method):
    def peak(dimension):
        tracemalloc.start()
        algorithms.minimize(lambda x: x[0], [(-1, 1)] * dimension, method, budget=100)
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(2)
    assert peak(2000) < 20 * 100 * 2000 * 8  # twenty copies of 100 points


def test_a_failure_in_a_notebook_names_its_function():
    exec(compile("def mine():\n    1 / 0", "/tmp/ipykernel_7/2493493204.py", "exec"), scope := {})
    with pytest.raises(ZeroDivisionError) as failure:
        scope["mine"]()

    assert explain(failure.value).endswith("(in mine, line 2 of its cell)")


def test_too_many_results_or_points_are_refused_before_they_are_parsed(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("memetica.analysis.reading.results.MAX_RESULTS", 10)
    monkeypatch.setattr("memetica.analysis.runs.MAX_RESULTS", 10)
    monkeypatch.setattr("memetica.analysis.reading.results.read_sheets", None)
    monkeypatch.setattr("memetica.suite.own.point_tables.parse_numbers", None)
    (results := tmp_path / "r.csv").write_text("problem,algorithm,value\n" + "F1,a,1.5\r\n" * 12)
    (points := tmp_path / "p.csv").write_text("x,y\n" + "1,2\n" * 4001)

    assert "past the limit of 10" in main(capsys, "compare", results, status=2).err
    assert (
        "4,001 points are past the limit of 4,000"
        in main(capsys, "steiner", points, "--algorithm", "nn3", status=2).err
    )


@pytest.mark.parametrize("units", ["-,-", "m,m", "[km],[km]", "(deg),(deg)"])
def test_a_row_of_units_under_the_header_of_points_is_no_point(tmp_path, units):
    (path := tmp_path / "p.csv").write_text(f"x,y\n{units}\n0,0\n3,4\n")

    assert suite.read_terminals(path).tolist() == [[0, 0], [3, 4]]
