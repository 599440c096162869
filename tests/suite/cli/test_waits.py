"""No command is silent for long, and slow jobs are shared."""

import json
import os
import subprocess
import sys
import time
from functools import partial

import pytest

from memetica.reports.sharing import share_out
from memetica.suite import load_study, study_names
from memetica.suite.cli import heartbeat
from memetica.suite.engine.progress import ProgressBar
from memetica.suite.replication.outline import shipped_outline
from tests.suite.running import wait_for

pytestmark = pytest.mark.slow


def test_a_silent_command_gives_signs_of_life_that_keep_out_of_its_output(capsys, monkeypatch):
    monkeypatch.setattr(heartbeat, "_PATIENCE", 0)
    seen = []
    with heartbeat.signs_of_life():
        wait_for(lambda: seen.append(capsys.readouterr().err) or "".join(seen).startswith("Working .."))
        print(json.dumps({"best": "A"}))
        print("Done.", file=sys.stderr)
    output = capsys.readouterr()

    assert output.out == '{"best": "A"}\n'
    assert "\nDone.\n" in output.err


def test_the_time_left_leaves_compilation_out(monkeypatch):
    clock = iter(range(0, 10**6, 600))  # ten minutes pass at every look
    monkeypatch.setattr(time, "monotonic", lambda: next(clock))
    bar = ProgressBar("trial", 100, visible=False)
    for _ in range(2):
        bar.advance(10, seconds=5)

    assert bar._status() == "20 of 100 runs, 0:00:40 left"


@pytest.mark.parametrize("name", study_names())
def test_what_is_shipped_beside_the_runs_is_up_to_date(name):
    assert shipped_outline(name) == load_study(name).outline


def test_listing_imports_no_study():
    script = (
        "import sys, memetica.suite.cli.listing as it; [f() for f in it.KINDS.values()]; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()

    assert not {"pandas", "matplotlib", "scipy.stats"} & set(loaded)


def test_a_helper_takes_jobs_from_the_back_and_what_it_fails_at_is_done_here(tmp_path, monkeypatch):
    monkeypatch.setattr("loky.cpu_count", lambda: 2)
    here, marker = os.getpid(), tmp_path / "taken"

    def only_here():
        marker.touch()
        return 1 / (os.getpid() == here)

    results = share_out([partial(wait_for, marker.exists), only_here, os.getpid], needs="json")

    assert results[:2] == [True, 1.0]
    assert results[2] != here


@pytest.mark.compiled
def test_after_compile_a_run_compiles_nothing(memetica, tmp_path):
    options = {"env": os.environ | {"MEMETICA_CACHE": str(tmp_path / "cache")}, "cwd": tmp_path}
    (tmp_path / "mine.py").write_text(
        "def f(x): return x[0]\ndef g(problem, *_): problem([problem.lower_bounds])"
    )
    (tmp_path / "a.toml").write_text(
        'runs = 1\nbudget = 50\nalgorithms = ["de", "mine.py:g"]\n'
        'problems = ["location/LA-200", { function = "mine.py:f", bounds = [[0, 1], [0, 9]] }]'
    )
    memetica("compile", "de", "location", "--jobs", 1, **options)
    compiled = set(tmp_path.rglob("*.nbc"))

    memetica("run", "a.toml", "--jobs", 1, **options)

    assert compiled == set(tmp_path.rglob("*.nbc")) != set()
    assert "Did you mean 'jso'" in memetica("compile", "jsso", status=2).stderr
