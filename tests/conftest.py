import gc
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from memetica.analysis.words import naming_options_as

INTERPRETED = os.environ.get("NUMBA_DISABLE_JIT") == "1"

# Seeded, and patient with a first call that compiles.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=4 if INTERPRETED else 40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

os.environ["MEMETICA_OFFLINE"] = "1"
gc.set_threshold(100_000)  # as the command line does
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests are parallel already


def lacking(what):
    """Skip for want of something that the project does not ship. CI has all of it, so there this fails."""
    (pytest.fail if os.environ.get("MEMETICA_STRICT_TESTS") else pytest.skip)(f"needs {what}")


def needed(package):
    if not importlib.util.find_spec(package):
        lacking(f"the package {package}")
    return importlib.import_module(package)


def _turn(item):
    """Two workers begin by compiling different kernels, which all later tests find cached, and end on short files."""
    first = "tests/algorithms/test_minimize", "tests/algorithms/test_steiner", "tests/problems"
    later = item.nodeid.startswith("tests/analysis")
    return next(
        (turn for turn, start in enumerate(first) if item.nodeid.startswith(start)), len(first) + later
    )


def pytest_collection_modifyitems(items):
    items.sort(key=_turn)
    if INTERPRETED:
        for item in items:
            if item.get_closest_marker("compiled"):
                item.add_marker(pytest.mark.skip(reason="too slow without compilation"))


def pytest_sessionfinish():
    gc.freeze()  # sorting through all that the compiler has left would take seconds


@pytest.fixture
def flags():
    """Messages name options as on the command line."""
    with naming_options_as("flags"):
        yield


@pytest.fixture(scope="session")
def data():
    """The folder of third-party instances, test vectors and results files."""
    folder = os.environ.get("MEMETICA_DATA")
    if not folder or not Path(folder).is_dir():
        lacking("the third-party data in $MEMETICA_DATA")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def memetica():
    """Runs the command line in a process of its own, and checks its exit status."""

    def run(*arguments, status=0, **options):
        command = [sys.executable, "-m", "memetica.suite", *map(str, arguments)]
        command[1:1] = ["-W", "error::DeprecationWarning"]
        done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run
